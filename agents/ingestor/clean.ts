import { stripVTControlCharacters } from "node:util";
import { tidy } from "../../support/text.js";
import { KEPT_BREAK } from "./lines.js";
import { LongWords } from "./long-words.js";
import { mapTexts } from "./meaning/texts.js";
import type { Part, SourceFile } from "./reader.js";

/** Control characters, soft hyphens, zero-width spaces and marks of writing direction. */
const INVISIBLE = /(?!\s)\p{Cc}|[\u00ad\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff]/gu;
/** Korean keyboards can type digits and letters twice as wide. */
const FULL_WIDTH = /[０-９Ａ-Ｚａ-ｚ](?:[，．－／]?[０-９Ａ-Ｚａ-ｚ])*/g;
/** Plain text is struck through by a combining stroke after each character. */
const STRUCK = /\P{M}(?:\u0335|\u0336)+/gu;

/** The parts in plain, composed text, without the empty ones. A word too long to be one is left out with a warning. */
export function cleaned(parts: Part[], file: SourceFile): Part[] {
  const long = new LongWords();
  const cleanedAt =
    (place: string) =>
    (raw: string): string => {
      const bounded = long.without(raw, place);
      const lines = stripVTControlCharacters(bounded)
        .replace(INVISIBLE, "")
        .replace(STRUCK, "")
        .replace(FULL_WIDTH, (wide) => wide.normalize("NFKC"))
        .split(KEPT_BREAK);
      return lines.map(tidy).filter(Boolean).join("\n").normalize("NFC");
    };
  const clean = parts.flatMap((part): Part[] => {
    const change = cleanedAt(part.place);
    if (part.kind === "picture") return [{ ...part, alt: change(part.alt) }];
    if (part.kind === "table") return [mapTexts(part, change)];
    const text = change(part.text);
    return text ? [{ ...part, text }] : [];
  });
  long.warn(file);
  return clean;
}
