import type { Paragraph } from "../../../../formats/model.js";
import { emsOf } from "../../../../support/text.js";
import type { PageLayout, PrintedLine } from "../../../exporter/pages.js";
import { sizeOf } from "../../../renderer/styles.js";
import { type Placed, place } from "../../reading/placement.js";
import { letters } from "../../reading/text.js";
import { words } from "../../reading/words.js";
import type { Fault, View } from "./fault.js";

/** A longer address or link cannot be kept on one line. */
const LONGEST_WORD = 24;
/** In a longer paragraph, a number may break at its hyphen like any word. */
const LONGEST_VALUE = 40;
/** In ems. */
const NARROW_DIGIT = 0.48;
/** As shares of a line's height: how far two lines must reach into each other, and their letters in all. */
const COLLISION = { down: 0.45, across: 0.7 };
/** Fewer letters do not tell whose a line is. */
const LEAST_PART = 6;

/** The word that the end of a printed line cuts in two, if it does. */
function cutWord({ text }: Paragraph, line: PrintedLine, next: PrintedLine): string | undefined {
  if (next.top < line.bottom - (line.bottom - line.top) / 2) return undefined;
  const [tail = "", head = ""] = [line.text.trim().split(" ").at(-1), next.text.trim().split(" ")[0]];
  if (!text.includes(tail + head) || text.includes(`${tail} ${head}`)) return undefined;
  const seam = `${tail}\n${head}`;
  const isName = words.shortName.test(text.trim());
  const isNumber = text.length <= LONGEST_VALUE && /\d-\n\d/.test(seam);
  const [latin = ""] = /[!-~]*[A-Za-z\d][,.]?\n[,.]?[A-Za-z\d][!-~]*/.exec(seam) ?? [];
  const isCut = isName || isNumber || (latin !== "" && latin.length <= LONGEST_WORD);
  return isCut ? tail + head : undefined;
}

/** Written names, numbers and Latin words that break over two lines. Korean prose may break anywhere. */
export function brokenWords({ sheet, placement }: View): Fault[] {
  return [...placement].flatMap(([paragraph, { lines }]) => {
    if (lines.length < 2 || !sheet.isWritten(paragraph)) return [];
    return lines.slice(1).flatMap((next, at): Fault[] => {
      const word = cutWord(paragraph, lines[at] as PrintedLine, next);
      if (!word || sheet.origin(paragraph)?.text.includes(word)) return [];
      return [
        {
          kind: "broken",
          ids: [sheet.idOf(sheet.cellOf(paragraph)?.cell ?? paragraph)],
          near: word,
          page: next.page + 1,
        },
      ];
    });
  });
}

/** From where to where each letter and digit of a line reaches. */
function inkOf({ text, starts, top, bottom, right }: PrintedLine): [number, number][] {
  const ink: [number, number][] = [];
  starts.forEach((start, at) => {
    const letter = text[at] ?? "";
    const end = Math.min(starts[at + 1] ?? right, start + emsOf(letter) * (bottom - top));
    if (end > start && /[\p{L}\p{N}]/u.test(letter)) ink.push([start, end]);
  });
  return ink;
}

/** Letters of a fallback font are painted apart, into the gaps of a line, so it is letters that must meet. */
function collide(a: PrintedLine, b: PrintedLine): boolean {
  const shared = Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top);
  const height = Math.min(a.bottom - a.top, b.bottom - b.top);
  if (shared < height * COLLISION.down || a.right <= b.left || b.right <= a.left || a.text === b.text) return false;
  const others = inkOf(b);
  let covered = 0;
  for (const [start, end] of inkOf(a))
    for (const [from, to] of others) covered += Math.max(0, Math.min(end, to) - Math.max(start, from));
  return covered >= height * COLLISION.across;
}

const collisions = new WeakMap<PageLayout, PrintedLine[]>();

function collisionsOn(page: PageLayout): PrintedLine[] {
  const known = collisions.get(page);
  if (known) return known;
  const lines = [...page.lines].sort((a, b) => a.top - b.top);
  const hit = new Set<PrintedLine>();
  lines.forEach((line, at) => {
    for (let other = lines[++at]; other && other.top < line.bottom; other = lines[++at])
      if (collide(line, other)) hit.add(line).add(other);
  });
  collisions.set(page, [...hit]);
  return [...hit];
}

function collidingLine({ lines }: Placed, layout: PageLayout[] = []): Placed["lines"][number] | undefined {
  return lines.find(({ page, text, top }) => {
    const own = layout[page];
    return own && collisionsOn(own).some((one) => one.text === text && one.top === top);
  });
}

/** Text that prints over other text, and did not in the blank form. */
export function overprints({ sheet, placement, printed, subject: { blank, template } }: View): Fault[] {
  const hits = (printed.layout ?? []).flatMap((own, page) => collisionsOn(own).map(({ text }) => ({ text, page })));
  if (hits.length === 0) return [];
  return sheet.paragraphs.flatMap((paragraph): Fault[] => {
    const [placed, isWritten] = [placement.get(paragraph), sheet.isWritten(paragraph)];
    // Text that runs out of its column also loses letters, and then its paragraph is not found as a whole.
    const isPart = ({ text }: { text: string }): boolean =>
      letters(text).length >= LEAST_PART && letters(paragraph.text).includes(letters(text));
    const hit = placed ? collidingLine(placed, printed.layout) : isWritten && hits.find(isPart);
    if (!hit) return [];
    const origin = sheet.origin(paragraph);
    const before = origin && blank && template && place(template.document.body, blank).get(origin);
    // Without the blank form's pages, its own wording may have overlapped from the start.
    const old = before && collidingLine(before, blank?.layout);
    const cameSo = isWritten ? old?.text === hit.text : !blank || old;
    return cameSo ? [] : [{ kind: "overlap", ids: [sheet.idOf(paragraph)], near: hit.text, page: hit.page + 1 }];
  });
}

/** Written numbers that are wider than their cell. Only an HWPX cell never widens for its text. */
export function overwideNumbers({ sheet, subject }: View): Fault[] {
  if (subject.document.format !== "hwpx") return [];
  return sheet.paragraphs.flatMap((paragraph): Fault[] => {
    const cell = sheet.cellOf(paragraph)?.cell;
    const word = paragraph.text
      .match(/\d{2,}/g)
      ?.find((one) => cell && one.length * NARROW_DIGIT * sizeOf(paragraph) > cell.width);
    return cell && word && sheet.isWritten(paragraph) ? [{ kind: "broken", ids: [sheet.idOf(cell)], near: word }] : [];
  });
}
