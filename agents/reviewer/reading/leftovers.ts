import type { FormDocument, Paragraph } from "../../../formats/model.js";
import { gridOf, paragraphsIn, tablesIn, textOf } from "../../../formats/walk.js";
import { matchesOf } from "../../../support/knowledge.js";
import { squeeze } from "../../../support/text.js";
import { type Dummy, findDummies, overlaps } from "../../analyzer/dummies.js";
import { sourceText } from "../../ingestor/source.js";
import { maskedKinds } from "../../renderer/masking/mask.js";
import type { Line } from "./alignment.js";
import type { Subject } from "./subject.js";
import { letters } from "./text.js";
import { words } from "./words.js";

/** A dummy in the saved document. */
export interface Leftover extends Dummy {
  line: Line;
  text: string;
  /** The field whose answer brought it in. Without one, it is the form's own. */
  answer?: string;
}

/** The cells of a timetable that hold only marks, under a month or another period. */
function scheduleMarks(document: FormDocument): Set<Paragraph> {
  const marks = tablesIn(document.body).flatMap((table) => {
    const marked = table.rows.flat().filter((cell) => /^[○◯●◎Oo〇]+$/.test(squeeze(textOf(cell.blocks))));
    const grid = marked.length > 0 ? gridOf(table.rows) : [];
    return marked.filter((cell) =>
      grid.slice(0, cell.row).some((row) => words.period.test(squeeze(textOf(row[cell.column]?.blocks ?? [])))),
    );
  });
  return new Set(marks.flatMap((cell) => paragraphsIn(cell.blocks)));
}

/** A `○` in filled text hides something: on the form's order, or because the sources hide it too. */
export function isMask(
  { analysis, sources = [] }: Pick<Subject, "analysis" | "sources">,
  text: string,
  dummy: Dummy,
): boolean {
  if (!text.slice(dummy.start, dummy.end).includes("○")) return false;
  const word = text.slice(dummy.start, dummy.end + 2).trim();
  return (
    maskedKinds(analysis).length > 0 ||
    (/[가-힣]/.test(word) && sources.some((source) => sourceText(source).includes(word)))
  );
}

/** The prompts of the form's fields, such as `[Company Name]`. Without the blank form, brackets may be a person's own. */
function promptsOf({ template }: Subject): string[] {
  const slots = (template?.analysis.fields ?? []).flatMap((field) => (field.kind === "value" ? field.slots : []));
  return [...new Set(slots.flatMap((slot) => ("blank" in slot ? [slot.blank.trim()] : [])))].filter((blank) =>
    words.prompt.test(blank),
  );
}

/** A label's `(dd/mm/yyyy)` says how to write a date, and stays when the date is written. */
function showsHowToWrite(text: string, { start, end }: Dummy): boolean {
  const [before, after] = [text.slice(0, start), text.slice(end)];
  if (!words.datePicture.test(text.slice(start, end))) return false;
  return (/[([][^()[\]]*$/.test(before) && /^[^()[\]]*[)\]]/.test(after)) || words.formatNote.test(before + after);
}

/** A prompt that was never answered is a dummy too, of no particular kind. */
function dummiesIn({ text, controls }: Paragraph, prompts: string[]): Dummy[] {
  const dummies = findDummies(text).filter((dummy) => !showsHowToWrite(text, dummy));
  const spans = [
    ...prompts
      .filter((prompt) => text.includes(prompt))
      .map((prompt) => ({ start: text.indexOf(prompt), end: text.indexOf(prompt) + prompt.length })),
    ...matchesOf(words.plainPrompt, text).map((match) => ({ start: match.index, end: match.index + match[0].length })),
    ...controls.filter(
      ({ kind, prompting, start, end }) => kind !== "checkbox" && prompting && letters(text.slice(start, end)),
    ),
  ];
  for (const { start, end } of spans) {
    if (!dummies.some((dummy) => overlaps(dummy, { start, end }))) dummies.push({ kind: "unknown", start, end });
  }
  return dummies;
}

function answerHolding({ written }: Subject, line: Line, dummy: string): string | undefined {
  const candidates = written.filter(
    ({ text }) => text.includes(dummy) && squeeze(line.paragraph.text).includes(squeeze(text)),
  );
  const here = candidates.find(({ field }) => field === line.field?.id);
  return (here ?? (line.original ? undefined : candidates[0]))?.field;
}

const found = new WeakMap<Line[], Leftover[]>();

/** The dummies of the saved document, without schedule marks and masks. */
export function leftoversOf(subject: Subject): Leftover[] {
  const known = found.get(subject.lines);
  if (known) return known;
  const marks = scheduleMarks(subject.document);
  const prompts = promptsOf(subject);
  const margins = paragraphsIn(subject.document.margins).map(
    (paragraph): Line => ({ paragraph, original: false, form: 0 }),
  );
  const leftovers = [...subject.lines, ...margins]
    .filter(({ paragraph }) => !marks.has(paragraph))
    .flatMap((line) =>
      dummiesIn(line.paragraph, prompts).flatMap((dummy) => {
        const text = line.paragraph.text.slice(dummy.start, dummy.end);
        const answer = subject.template && answerHolding(subject, line, text);
        return answer !== undefined && isMask(subject, line.paragraph.text, dummy)
          ? []
          : [{ ...dummy, line, text, answer }];
      }),
    );
  found.set(subject.lines, leftovers);
  return leftovers;
}
