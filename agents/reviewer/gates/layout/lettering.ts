import type { Paragraph } from "../../../../formats/model.js";
import type { PageLayout, PrintedLine } from "../../../exporter/pages.js";
import { sizeOf } from "../../../renderer/styles.js";
import { words } from "../../reading/words.js";
import type { Fault, View } from "./fault.js";

/** A longer address or link cannot be kept on one line. */
const LONGEST_WORD = 24;
/** In a longer paragraph, a number may break at its hyphen like any word. */
const LONGEST_VALUE = 40;
/** In ems. */
const NARROW_DIGIT = 0.48;
const LEAST_COLLISIONS = 3;
/** As shares of a line's height. */
const COLLISION = { down: 0.45, across: 0.4 };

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

/** Letters of a fallback font are painted apart, into the gaps of a line, so it is letters that must meet. */
function collide(a: PrintedLine, b: PrintedLine): boolean {
  const height = Math.min(a.bottom - a.top, b.bottom - b.top);
  const shared = Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top);
  if (shared < height * COLLISION.down || a.right <= b.left || b.right <= a.left || a.text === b.text) return false;
  const inked = ({ text, starts }: PrintedLine): number[] =>
    starts.filter((_, at) => /[\p{L}\p{N}]/u.test(text[at] ?? ""));
  const others = inked(b);
  const within = inked(a).filter((start) => start >= b.left && start < b.right);
  const hits = within.filter((start) => others.some((other) => Math.abs(other - start) < height * COLLISION.across));
  return hits.length >= LEAST_COLLISIONS && hits.length > within.length * 0.6;
}

function collisionsOn({ lines }: PageLayout): PrintedLine[] {
  return lines.filter((line) => lines.some((other) => collide(line, other)));
}

/** Text that prints over other text, and did not in the blank form. */
export function overprints({ sheet, placement, printed, subject }: View): Fault[] {
  const known = new Set(subject.blank?.layout?.flatMap(collisionsOn).map(({ text }) => text));
  const hits = (printed.layout ?? []).map((page) => collisionsOn(page).filter(({ text }) => !known.has(text)));
  return [...placement].flatMap(([paragraph, { lines }]): Fault[] => {
    // Without the blank form's pages, its own wording may have overlapped from the start.
    if (!subject.blank && !sheet.isWritten(paragraph)) return [];
    const hit = lines.find(({ page, text, top }) => hits[page]?.some((one) => one.text === text && one.top === top));
    return hit ? [{ kind: "overlap", ids: [sheet.idOf(paragraph)], near: hit.text, page: hit.page + 1 }] : [];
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
