import { readVocabulary } from "../support/knowledge.js";

let likenesses: Record<string, string> | undefined;

/** A character's code point in hex, as in `U+00B7`. */
export function codeOf(character: string): string {
  return (character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0");
}

/** A character that common fonts have, for one that they lack. */
export function likenessOf(character: string): string | undefined {
  likenesses ??= readVocabulary<Record<string, string>>("symbols");
  return likenesses[codeOf(character)];
}
