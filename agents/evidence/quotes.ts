import { blockText, type Source } from "../ingestor/source.js";
import type { Evidence } from "./answers.js";
import { bare } from "./vocabulary.js";

interface Text {
  source: string;
  letters: string;
  /** Where each block starts in `letters`. */
  places: { start: number; place: string }[];
}

export type Locate = (quote: string) => Evidence | undefined;

/** Like `bare`, but `1.5` stays apart from `15`. */
function lettersOf(text: string): string {
  return bare(text.replace(/(?<=\d)\.(?=\d)/g, "ㆍ"));
}

function textOf(source: Source): Text {
  const pieces = [
    ...source.blocks.map((block) => ({ place: block.place, text: blockText(block) })),
    ...source.pictures.map((picture) => ({ place: picture.place, text: picture.caption })),
  ];
  const text: Text = { source: source.name, letters: "", places: [] };
  for (const piece of pieces) {
    text.places.push({ start: text.letters.length, place: piece.place });
    text.letters += lettersOf(piece.text);
  }
  return text;
}

/** Finds a quote's file and place, so that a writer cannot be wrong about either. `…` and `|` may stand for gaps. */
export function createLocator(sources: Source[]): Locate {
  let texts: Text[] | undefined;
  return (quote) => {
    texts ??= sources.map(textOf);
    const parts = quote
      .split(/…|\.{3}|\||\n/)
      .map(lettersOf)
      .filter(Boolean);
    const [longest] = parts.toSorted((a, b) => b.length - a.length);
    if (!longest) return undefined;
    const text = texts.find(({ letters }) => parts.every((part) => letters.includes(part)));
    if (!text) return undefined;
    const whole = text.letters.indexOf(parts.join(""));
    const at = whole >= 0 ? whole : text.letters.indexOf(longest);
    return { source: text.source, place: text.places.findLast(({ start }) => start <= at)?.place ?? "", quote };
  };
}
