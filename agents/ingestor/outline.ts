import { couldBeTitle, framedTitle, isFact, splitMarker } from "./lines.js";
import { tickedIn } from "./meaning/ticks.js";
import type { FoundPicture, Line, Part } from "./reader.js";
import type { SourceBlock } from "./source.js";
import { words } from "./words.js";

/** Numberings and signs that head a part of a document, from the highest rank down. */
const RANKS = [/^[ⅠⅡⅢⅣⅤⅥⅦⅧⅨⅩ]|^[IVX]+\.\s/, /^\d{1,2}\.\s/, /^\d{1,2}[.-]\d{1,2}\.?\s|^[가-하]\.\s/, /^[□■◆◇]\s/];
const LARGER = 1.07;
const STYLED_TITLE_EMS = 50;

interface Title {
  text: string;
  /** A smaller rank stands higher in the outline. */
  rank: number;
}

/** The size and weight that most of the text has. */
function bodyStyle(lines: Line[]): { size: number; bold: boolean } {
  const lengths = new Map<number, number>();
  let boldness = 0;
  for (const { size = 0, bold, text } of lines) {
    lengths.set(size, (lengths.get(size) ?? 0) + text.length);
    boldness += bold ? text.length : -text.length;
  }
  return { size: [...lengths].sort((a, b) => b[1] - a[1])[0]?.[0] ?? 0, bold: boldness > 0 };
}

function numberingRank(text: string): number {
  const rank = RANKS.findIndex((pattern) => pattern.test(text));
  return rank < 0 ? RANKS.length + 1 : rank;
}

function styledTitles(lines: Line[]): Map<Part, Title> {
  const body = bodyStyle(lines);
  const titles = lines.filter(({ text, size = 0, bold }) => {
    if (!couldBeTitle(text, STYLED_TITLE_EMS) || words.caption.test(text) || /^[※*(]/.test(text)) return false;
    if (size > body.size * LARGER) return true;
    return bold && !body.bold && !isFact(text) && (!splitMarker(text) || numberingRank(text) < RANKS.length);
  });
  const rank = ({ size = 0, text }: Line): number => -100 * size + numberingRank(text);
  return new Map(titles.map((line) => [line, { text: line.text, rank: rank(line) }]));
}

/** A short line at the top of a group. A line of a list is none, so what follows must differ from it. */
function headsGroup(line: Line, previous: Part | undefined, next: Part | undefined): boolean {
  if (!next || !couldBeTitle(line.text) || isFact(line.text) || words.caption.test(line.text)) return false;
  const marker = splitMarker(line.text)?.marker;
  const following = next.kind === "line" ? splitMarker(next.text)?.marker : undefined;
  const preceding = previous?.kind === "line" ? splitMarker(previous.text)?.marker : undefined;
  if (numberingRank(line.text) < RANKS.length) return !marker || (marker !== following && marker !== preceding);
  if (marker || words.aside.test(line.text)) return false;
  if (previous?.kind !== "line" || line.gap) return true;
  return words.sentenceEnd.test(previous.text) && (next.kind !== "line" || !couldBeTitle(next.text) || !!following);
}

function plainTitles(parts: Part[]): Map<Part, Title> {
  const heads = parts.map(
    (part, index) => part.kind === "line" && headsGroup(part, parts[index - 1], parts[index + 1]),
  );
  const titles = new Map<Part, Title>();
  parts.forEach((part, index) => {
    if (part.kind !== "line" || !heads[index]) return;
    const next = parts[index + 1];
    const namesFile = index === 0 && next?.kind === "line" && (next.gap || heads[1]);
    const rank = Math.min(numberingRank(part.text), heads[index + 1] ? RANKS.length : Number.POSITIVE_INFINITY);
    titles.set(part, { text: part.text, rank: namesFile && rank >= RANKS.length ? -1 : rank });
  });
  return titles;
}

/** Where a file marks its headings, by style or by type, a short line that it leaves unmarked is no heading. */
function findTitles(parts: Part[]): Map<Part, Title> {
  const lines = parts.filter((part) => part.kind === "line");
  const styled = styledTitles(lines);
  const marked = styled.size + parts.filter((part) => part.kind === "heading").length;
  const unmarked = marked === 0 || (marked === 1 && (styled.has(parts[0] as Part) || parts[0]?.kind === "heading"));
  const titles = unmarked ? new Map([...plainTitles(parts), ...styled]) : styled;
  for (const line of lines) {
    const text = framedTitle(line.text);
    if (text) titles.set(line, { text, rank: styled.get(line)?.rank ?? RANKS.length + 1 });
    if (titles.has(line) && tickedIn(line.text)) titles.delete(line);
  }
  return titles;
}

/** Follows a list down and up by its indents and, where those are equal, by its markers. */
function depthIn(open: { indent: number; marker: string }[], indent: number, marker: string): number {
  while ((open.at(-1)?.indent ?? indent) > indent) open.pop();
  const known = open.findIndex((level) => level.indent === indent && level.marker === marker);
  if (known >= 0) open.length = known + 1;
  else open.push({ indent, marker });
  return open.length - 1;
}

/**
 * `□` and `■` head the parts of a Korean outline too. Short lines that mix the two, with no points under them, are
 * options, and get the signs that mean nothing else.
 */
function withPlainBoxes(parts: Part[]): Part[] {
  const boxOf = (part: Part | undefined): string =>
    part?.kind === "line" && /^[□■] ?[^□■]+$/.test(part.text) && couldBeTitle(part.text) ? part.text.charAt(0) : "";
  const result = [...parts];
  for (let start = 0, end = 0; start < parts.length; start = ++end) {
    while (boxOf(parts[end])) end++;
    const [run, next] = [parts.slice(start, end) as Line[], parts[end]];
    if (new Set(run.map(boxOf)).size < 2 || (next?.kind === "line" && splitMarker(next.text))) continue;
    for (const [at, line] of run.entries()) {
      result[start + at] = { ...line, text: line.text.replace("□", "☐").replace("■", "☒") };
    }
  }
  return result;
}

/** Decides for each line whether it is a heading, an item or a paragraph. */
export function outline(read: Part[]): (SourceBlock | FoundPicture)[] {
  const parts = withPlainBoxes(read);
  const titles = findTitles(parts);
  let declared = 0;
  let ranks: number[] = [];
  let list: { indent: number; marker: string }[] = [];
  return parts.map((part) => {
    if (part.kind === "heading") [declared, ranks] = [part.level, []];
    const title = titles.get(part);
    const item = part.kind === "line" && !title ? splitMarker(part.text) : undefined;
    if (!item && part.kind !== "picture") list = [];
    if (part.kind !== "line") return part;
    const { place } = part;
    if (title) {
      ranks = [...ranks.filter((rank) => rank < title.rank), title.rank];
      const text = title.text.replace(/^[□■◆◇]\s+|\s*[:：]$/g, "");
      return { kind: "heading", place, level: declared + ranks.length, text };
    }
    if (!item) return { kind: "paragraph", place, text: part.text };
    // A box may say whether an option is ticked, so it stays.
    const text = /[□■]/.test(item.marker) ? part.text : item.text;
    return {
      kind: "item",
      place,
      depth: depthIn(list, part.indent ?? 0, item.marker),
      text,
      ...(/[1가①]/.test(item.marker) && { ordered: true }),
    };
  });
}
