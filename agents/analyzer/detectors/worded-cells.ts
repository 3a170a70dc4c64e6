import type { Cell, Paragraph, Span } from "../../../formats/model.js";
import { paragraphsIn } from "../../../formats/walk.js";
import { matchesOf } from "../../../support/knowledge.js";
import { squeeze } from "../../../support/text.js";
import { type CellLabel, type Grid, gridFor } from "../grid.js";
import { POSTCODE_LABEL } from "../labels.js";
import { isKnownLabel } from "../lexicon.js";
import type { Survey } from "../survey.js";
import { BLANKS } from "../vocabulary.js";

interface Gap extends Span {
  label: string;
  context: string[];
}

const LONGEST_LINE = 60;

type Reader = (line: Paragraph, named: CellLabel) => Gap[];

/** `(우      )` takes the postcode in its brackets, and the address after them. */
const postcodeBox: Reader = ({ text }, { label, context }) => {
  const { open, room } = BLANKS.postcodeBox.exec(text)?.groups ?? {};
  if (!open || !room) return [];
  return [
    { start: open.length, end: open.length + room.length, label: POSTCODE_LABEL, context: [label, ...context] },
    { start: text.trimEnd().length, end: text.length, label, context },
  ];
};

/** `평점      / 4.5` takes a score before its scale. */
const scale: Reader = ({ text }, { label, context }) => {
  const [, lead, room] = /^(\s*\p{L}*)(\s{2,})\/\s*[\d.]+\s*\p{L}*\s*$/u.exec(text) ?? [];
  if (lead === undefined || !room) return [];
  return [{ start: lead.length, end: lead.length + room.length, label: `${label} ${lead.trim()}`.trim(), context }];
};

/** Beside `학과/학년`, the line `      과    학년` has one gap for each part of the label. */
const gapForEachPart: Reader = ({ text }, { label, context }) => {
  const parts = label.split(/\s*[/·ㆍ]\s*|\s및\s/);
  const gaps = matchesOf(/\s{3,}(?=[가-힣])/g, text);
  if (parts.length < 2 || gaps.length !== parts.length || !/^(?:\s{3,}[가-힣]{1,3})+\s*$/.test(text)) return [];
  return gaps.map(({ 0: room, index }, at) => ({
    start: index,
    end: index + room.length,
    label: parts[at] ?? label,
    context,
  }));
};

/** Beside `업태 / 종목`, a bare slash has an answer on each side. */
const slash: Reader = ({ text }, { label, context }) => {
  const parts = label.split(/\s*\/\s*/);
  const at = text.indexOf("/");
  if (text.trim() !== "/" || parts.length !== 2) return [];
  const spans = [
    { start: 0, end: at },
    { start: at + 1, end: text.length },
  ];
  return spans.map((span, index) => ({ ...span, label: parts[index] ?? label, context }));
};

/** `        (남, 여)` leaves the room before its aside for the answer. */
const roomBeforeAside: Reader = ({ text }, { label, context }) => {
  const room = /^(\s*)\(\s*[가-힣]{1,2}\s*[,/·]\s*[가-힣]{1,2}\s*\)\s*$/.exec(text)?.[1];
  return room !== undefined && isKnownLabel(label) ? [{ start: 0, end: room.length, label, context }] : [];
};

const GAP_BEFORE_UNIT = new RegExp(`(?<lead>[가-힣]*)(?<room>\\s{3,})(?=(?:${BLANKS.unit.source})(?![가-힣]))`, "gu");

/** `총      명 (여성      명)`: the first gap answers the cell's label, and each further one the word before it. */
const gapsBeforeUnits: Reader = ({ text }, { label, context }) => {
  // A spaced-out label may end in a syllable that is also a unit.
  if (/^\s*\p{L}\s+\p{L}\s*$/u.test(text) && isKnownLabel(squeeze(text))) return [];
  if (text.length > LONGEST_LINE || BLANKS.date.test(text) || /[:：□☐[]/.test(text)) return [];
  return matchesOf(GAP_BEFORE_UNIT, text).map(({ index, groups: { lead = "", room = "" } = {} }, at) => {
    const start = index + lead.length;
    const isOwn = at === 0 && lead.length <= 1;
    return {
      start,
      end: start + room.length,
      label: isOwn ? label : lead || label,
      context: isOwn ? context : [label, ...context],
    };
  });
};

const READERS: Reader[] = [postcodeBox, scale, gapForEachPart, slash, roomBeforeAside, gapsBeforeUnits];

/** An empty line over a black note that says when the cell applies. The note is fixed wording, and stays. */
function roomOverNote(grid: Grid, cell: Cell): Paragraph | undefined {
  const [first, ...rest] = paragraphsIn(cell.blocks);
  const notes = rest.filter(({ text }) => text.trim());
  const isRoom = first && !first.text.trim() && !first.hasObjects && grid.role(cell) === "label";
  return isRoom && notes.length > 0 && notes.every(({ text }) => /^\s*※/.test(text)) ? first : undefined;
}

/** Cells beside a label that print some wording of their own around the room for the answer. */
export function detectWordedCells(survey: Survey): void {
  for (const table of survey.tables) {
    const grid = gridFor(table, survey);
    for (const cell of table.rows.flat()) {
      if (cell.shaded || grid.role(cell) !== "label" || !survey.isUntouched(cell) || !grid.labelIn(grid.left(cell)))
        continue;
      const named = grid.labelOf(cell);
      const room = roomOverNote(grid, cell);
      const [line = room, ...others] = room ? [] : paragraphsIn(cell.blocks).filter(({ text }) => text.trim());
      if (!named || !line || others.length > 0 || line.controls.length > 0) continue;
      const gaps = room
        ? [{ start: 0, end: line.text.length, label: named.label, context: named.context }]
        : (READERS.map((read) => read(line, named)).find(({ length }) => length > 0) ?? []);
      for (const { label, context, ...span } of gaps) {
        const blank = line.text.slice(span.start, span.end);
        const slots = [{ kind: "span" as const, paragraph: line.id, ...span, blank }];
        survey.add({ kind: "value", label, context, slots }, line, span.start);
      }
      if (gaps.length > 0) survey.claim(cell);
    }
  }
}
