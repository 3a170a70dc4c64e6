import { stripVTControlCharacters } from "node:util";
import { shorten, tidy } from "../../support/text.js";
import { MAX_WORD_LENGTH } from "./limits.js";
import { KEPT_BREAK } from "./lines.js";
import { mapTexts } from "./meaning/texts.js";
import type { Part, SourceFile } from "./reader.js";

/** Control characters, soft hyphens, zero-width spaces and marks of writing direction. */
const INVISIBLE = /(?!\s)\p{Cc}|[\u00ad\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff]/gu;
/** Plain text is struck through by a combining stroke after each character. */
const STRUCK = /\P{M}(?:\u0335|\u0336)+/gu;
/** Chinese and Japanese part their sentences with these signs, and with no space. */
const WORD = /[^\s。、，]+/g;

/** The parts in plain, composed text, without the empty ones. A word too long to be one is left out with a warning. */
export function cleaned(parts: Part[], file: SourceFile): Part[] {
  const overlong = new Set<string>();
  const cleanedAt =
    (place: string) =>
    (raw: string): string => {
      const bounded =
        raw.length <= MAX_WORD_LENGTH
          ? raw
          : raw.replace(WORD, (word) => {
              if (word.length > MAX_WORD_LENGTH) overlong.add(place);
              return word.length > MAX_WORD_LENGTH ? "" : word;
            });
      const lines = stripVTControlCharacters(bounded).replace(INVISIBLE, "").replace(STRUCK, "").split(KEPT_BREAK);
      return lines.map(tidy).filter(Boolean).join("\n").normalize("NFC");
    };
  const clean = parts.flatMap((part): Part[] => {
    const change = cleanedAt(part.place);
    if (part.kind === "picture") return [{ ...part, alt: change(part.alt) }];
    if (part.kind === "table") return [mapTexts(part, change)];
    const text = change(part.text);
    return text ? [{ ...part, text }] : [];
  });
  if (overlong.size > 0) {
    const places = shorten([...overlong].join(", "), 80);
    file.warn({
      en: `Runs of over ${MAX_WORD_LENGTH} characters without a space were left out (${places}). If one is text, put spaces into it.`,
      ko: `띄어쓰기 없이 ${MAX_WORD_LENGTH}자를 넘는 부분은 뺐습니다(${places}). 글이 맞다면 띄어쓰기를 넣어 주세요.`,
    });
  }
  return clean;
}
