import { createRequire } from "node:module";
import { readVocabulary } from "../support/knowledge.js";

const SYMBOL_FONT = /^(Wingdings( [23])?|Webdings|Symbol)$/i;
/** Files give a symbol font's letter either plainly or moved up to here. */
const PRIVATE_PAGE = 0xf000;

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

export function isSymbolFont(font: string | undefined): font is string {
  return font !== undefined && SYMBOL_FONT.test(font);
}

/** What text in a symbol font shows, in Unicode: the `R` of Wingdings 2 is `☑`. Few systems have those fonts. */
export function symbolsIn(font: string, text: string): string {
  const table = createRequire(import.meta.url)("dingbat-to-unicode") as typeof import("dingbat-to-unicode");
  return text.replace(/[!-\u00ff\uf021-\uf0ff]/g, (character) => {
    const code = character.charCodeAt(0) % 0x100;
    const bullet = /^Wingdings$/i.test(font) ? likenessOf(String.fromCharCode(PRIVATE_PAGE + code)) : undefined;
    const symbol = table.codePoint(font, code)?.string ?? character;
    return bullet ?? likenessOf(symbol) ?? symbol;
  });
}
