import type { Cell, Control, Paragraph, Span } from "../../../formats/model.js";
import { textOf } from "../../../formats/walk.js";
import { matchesOf } from "../../../support/knowledge.js";
import { tidy } from "../../../support/text.js";
import type { ChoiceOption, Slot } from "../analysis.js";
import { type Grid, gridFor } from "../grid.js";
import { cleanLabel, isSentence, unitAtStart } from "../labels.js";
import type { Naming } from "../naming.js";
import type { Survey } from "../survey.js";
import { BLANKS } from "../vocabulary.js";

const BOX = /[□☐☑☒■▢❏\uf06f\uf0a8]|\[\s{1,4}\]|(?<!\p{Sc})\[\s?[√✓✔○●■VvXx]\s?\]|\(\s{1,4}\)|\(\s?[√✓✔○]\s?\)/gu;

interface Mark extends Span {
  slot: Slot;
  /** It could as well be a bullet or a pair of brackets. */
  weak: boolean;
  control?: Control;
}

interface Group extends Naming {
  at: Paragraph;
  last: Paragraph;
  options: (ChoiceOption & { paragraph: Paragraph; mark: Mark })[];
}

function marksIn(survey: Survey, paragraph: Paragraph): Mark[] {
  const { cell, table } = survey.placeOf(paragraph);
  const boxes = paragraph.controls.filter(({ kind }) => kind === "checkbox");
  const native = boxes.map((control): Mark => {
    const { id, start, end, checked } = control;
    return { start, end, control, weak: false, slot: { kind: "control", control: id, blank: checked ? "☒" : "☐" } };
  });
  const typed = matchesOf(BOX, paragraph.text)
    .filter((match) => !boxes.some(({ start, end }) => start <= match.index && match.index < end))
    .map(({ 0: blank, index }): Mark => {
      const span = { start: index, end: index + blank.length };
      return { ...span, weak: /^[□■❏(]/.test(blank), slot: { kind: "span", paragraph: paragraph.id, blank, ...span } };
    });
  const drawn = cell && table && !paragraph.text.trim() && gridFor(table, survey).isBox(cell);
  if (drawn) return [{ start: 0, end: 0, weak: true, slot: { kind: "cell", cell: cell.id, blank: "□" } }];
  return [...native, ...typed].sort((a, b) => a.start - b.start);
}

function optionText(text: string): string {
  return tidy(text.split(/[\n※]/)[0] ?? "")
    .replace(/^[\s,/·)]+|[\s,/·(]+$/g, "")
    .replace(/\s*\([^)]*$/, "")
    .replace(/^([^(]*)\)$/, "$1");
}

/** Boxes follow their options where the line ends in a box and does not start with one. */
function readLine(text: string, marks: Mark[]): { lead: string; options: string[] } {
  const captions = marks.map(({ control }) => tidy(control?.caption ?? ""));
  if (captions.every(Boolean)) return { lead: text.slice(0, marks[0]?.start), options: captions };
  const gaps = [0, ...marks.map(({ end }) => end)].map((from, index) => text.slice(from, marks[index]?.start));
  const [first = "", ...rest] = gaps;
  // `Mr ☐ Mrs ☐ Other (please state)`: the last option has a blank in place of a box.
  const endsInOther =
    marks.length > 1 &&
    /^\s*\p{L}{1,6}\s*$/u.test(first) &&
    BLANKS.otherOption.test(rest.at(-1) ?? "") &&
    rest.slice(0, -1).every((gap) => /^\s{2}/.test(gap));
  if (!endsInOther && (/[\p{L}\d]/u.test(rest.at(-1) ?? "") || !/\p{L}/u.test(first)))
    return { lead: first, options: rest.map(optionText) };
  const [, lead = "", option = first] =
    (marks.length > 1 ? /^(.*(?:[:：?]|\s{2}|\t))\s*(\S.*)$/s.exec(first.trimEnd()) : null) ?? [];
  return { lead, options: [option, ...rest.slice(0, -1)].map(optionText) };
}

/** A box alone in its cell belongs to the words in the next cell, or at the end of a row to those in the one before. */
function neighbourOption(grid: Grid, cell: Cell): string {
  const ticksBefore = !grid.right(cell) || !grid.text(grid.right(cell));
  const neighbour = ticksBefore ? grid.left(cell) : grid.right(cell);
  const header = grid.labelIn(grid.columnHeaders(cell)[0]);
  const inMatrix = [grid.left(cell), grid.right(cell)].some((other) => grid.isBox(other));
  return inMatrix ? header : tidy(textOf(neighbour?.blocks ?? []));
}

function nameGroup(survey: Survey, paragraph: Paragraph, lead: string): Naming {
  const { cell, table } = survey.placeOf(paragraph);
  const earlier = survey.wordingBefore(paragraph);
  const intro = earlier && marksIn(survey, earlier).length === 0 && earlier.text.length < 300 ? earlier.text : "";
  const inTable: string[] = [];
  if (cell && table) {
    const grid = gridFor(table, survey);
    const ownOption = grid.isBox(cell) && !grid.right(cell) ? grid.left(cell) : undefined;
    inTable.push(
      ...grid.rowLabels(ownOption ?? cell).map((other) => grid.labelIn(other)),
      grid.band(cell.row),
      survey.wordingBefore(table)?.text.slice(0, 200) ?? "",
    );
  }
  const names = [lead, intro, ...inTable, ...survey.headingsOver(paragraph)].map(cleanLabel);
  const [label = "", ...context] = new Set(names.filter((name) => /\p{L}/u.test(name)));
  return { label, context };
}

/** One `□` is a bullet, and so are several that each open a paragraph with other text between them. */
function isChoice(survey: Survey, { options }: Group): boolean {
  if (options.some(({ mark }) => !mark.weak)) return true;
  if (options.length < 2 || options.every(({ mark }) => mark.slot.kind === "span" && mark.slot.blank === "■"))
    return false;
  if (
    options.filter(({ paragraph }) => !survey.placeOf(paragraph).cell && /[:：](?:\s*$|\s{2})/.test(paragraph.text))
      .length >
    options.length / 2
  )
    return false;
  const brackets = options.every(({ mark }) => mark.slot.kind === "span" && mark.slot.blank.startsWith("("));
  if (brackets)
    return (
      options.every(({ text }) => text.length <= 20 && unitAtStart(text) === undefined) &&
      new Set(options.map(({ paragraph }) => paragraph)).size < options.length
    );
  return (
    options.some(({ paragraph }) => survey.placeOf(paragraph).cell) || options.every(({ text }) => text.length < 60)
  );
}

function continues(survey: Survey, group: Group, paragraph: Paragraph, naming: Naming): boolean {
  const [here, there] = [survey.placeOf(paragraph), survey.placeOf(group.last)];
  const isOneLine = group.options.length > 1 && group.at === group.last;
  if (isOneLine && isSentence(paragraph.text) && !group.options.some(({ text }) => isSentence(text))) return false;
  if (here.siblings === there.siblings)
    return survey.before(paragraph).find((block) => textOf([block]).trim()) === group.last;
  return here.table !== undefined && here.table === there.table && naming.label === group.label;
}

/** Options with boxes to tick: typed, native, or drawn as a bullet. */
export function detectChoices(survey: Survey): void {
  const groups: Group[] = [];
  for (const paragraph of survey.paragraphs) {
    const { cell, table } = survey.placeOf(paragraph);
    const marks = survey.isFree(paragraph) && !survey.guides.has(paragraph) ? marksIn(survey, paragraph) : [];
    if (marks.length === 0 || BLANKS.tickMark.test(paragraph.text)) continue;
    const line = readLine(paragraph.text, marks);
    const naming = nameGroup(survey, paragraph, line.lead);
    const alone = marks.length === 1 && !line.options[0];
    const texts = alone ? [cell && table ? neighbourOption(gridFor(table, survey), cell) : naming.label] : line.options;
    const options = marks
      .map((mark, index) => ({ text: texts[index] || (mark.control?.caption ?? ""), box: mark.slot, paragraph, mark }))
      .filter(({ text }) => text);
    const open = groups.findLast(
      (group, index) => index >= groups.length - 3 && !line.lead.trim() && continues(survey, group, paragraph, naming),
    );
    if (open) Object.assign(open, { last: paragraph, options: [...open.options, ...options] });
    else groups.push({ ...naming, at: paragraph, last: paragraph, options });
  }
  const mark = survey.paragraphs.map(({ text }) => BLANKS.tickMark.exec(text)?.[0]).find(Boolean);
  for (const group of groups.filter((candidate) => isChoice(survey, candidate))) {
    for (const { paragraph, mark } of group.options) survey.claimSpan(paragraph, mark);
    const options = group.options.map(({ text, box }) => ({ text, box }));
    const label = group.label || options.map(({ text }) => text).join(" / ");
    const multiple = !BLANKS.single.test(label) && !group.options.every(({ mark }) => mark.control?.exclusive);
    survey.add(
      { kind: "choice", label, context: group.context, options, multiple, slots: [], mark },
      group.at,
      group.options[0]?.mark.start,
    );
  }
}
