import { withCopies } from "../../formats/copies.js";
import { openDocument } from "../../formats/open.js";
import type { WithWarnings } from "../../support/message.js";
import type { Analysis, Field, Removal } from "../analyzer/analysis.js";
import { type Answer, contentText } from "../evidence/answers.js";
import { Canvas } from "./canvas.js";
import { writeChoice } from "./choices.js";
import { crowdedBlocks, mendFlow, steerPages } from "./flow.js";
import type { PlacedPicture, Rendered, RenderInput } from "./input.js";
import { writeGrandTotals, writeList } from "./lists.js";
import { applyMarks, joinPages, keepTogether, removePictures, startPages } from "./marks.js";
import { writeFiguresUnder, writeImage } from "./pictures.js";
import { writeSection } from "./sections.js";
import { finishShapes, mergeCells, prepareShapes } from "./shapes.js";
import { offerGaps } from "./shown-lines.js";
import { clearSlots, writeValue } from "./values.js";

function writeField(canvas: Canvas, field: Field, answer: Answer | undefined, pictures: PlacedPicture[]): void {
  switch (field.kind) {
    case "value":
      if (answer && contentText(answer).trim()) writeValue(canvas, field, contentText(answer).trim(), answer.exact);
      else clearSlots(canvas, field, field.slots);
      break;
    case "choice":
      writeChoice(canvas, field, answer && contentText(answer).split("\n"));
      break;
    case "list":
      writeFiguresUnder(canvas, field, pictures);
      break;
    case "section":
      writeSection(canvas, field, answer ? contentText(answer) : "", pictures);
      break;
    case "image":
      writeImage(canvas, field, pictures[0]);
      break;
  }
}

function remove(canvas: Canvas, removal: Removal): void {
  if (removal.kind === "guide") for (const id of removal.blocks) canvas.remove(id);
  const paragraph = removal.kind === "span" ? canvas.addresses.paragraph(removal.paragraph) : undefined;
  if (paragraph && removal.kind === "span")
    canvas.replace(paragraph, removal, (removal.breaks ? "\n" : "") + " ".repeat(removal.room ?? 0), "form");
}

/** Row by row, so that two removals may name the same one. */
function rowRemovals({ document, addresses }: Canvas, analysis: Analysis): { first: number; make: () => void }[] {
  const rows = new Map<string, { first: number; make: () => void }>();
  for (const removal of analysis.removals.filter((candidate) => candidate.kind === "rows")) {
    const table = addresses.table(removal.table);
    for (let first = removal.first; table && first <= removal.last; first++)
      rows.set(`${table.id} ${first}`, { first, make: () => document.removeRows(table, { first, last: first }) });
  }
  return [...rows.values()];
}

function removePages({ document, addresses }: Canvas, analysis: Analysis): void {
  for (const removal of analysis.removals.filter((candidate) => candidate.kind === "pages")) {
    const blocks = removal.blocks.flatMap((id) => addresses.blocks.get(id) ?? []);
    document.removePages(blocks, document.body[document.body.findLastIndex((block) => blocks.includes(block)) + 1]);
  }
}

/** The finished form. It always starts from the untouched template, so the same input gives the same bytes. */
export function render(input: RenderInput): WithWarnings<Rendered> {
  const { analysis, pictures } = input;
  const document = openDocument(withCopies(input.template, analysis.copies));
  const canvas = new Canvas(document, analysis.language, analysis, crowdedBlocks(document, input.flow));
  const answers = new Map(input.answers.map((answer) => [answer.field, answer]));
  const answered = analysis.fields.filter(({ id }) => answers.has(id));
  // In a file with several forms, those that got no answer stay as they were issued.
  const used = analysis.fields.filter(
    ({ form, by }) => by !== undefined || analysis.forms.length < 2 || answered.some((field) => field.form === form),
  );
  applyMarks(canvas, analysis);
  removePictures(canvas, analysis);
  for (const field of prepareShapes(canvas, analysis, used)) {
    writeField(
      canvas,
      field,
      answers.get(field.id),
      pictures.filter((picture) => picture.field === field.id),
    );
  }
  canvas.flush();
  // Rows are rebuilt last and from the bottom up, since doing so moves the rows below them.
  const lists = used
    .filter((field) => field.kind === "list")
    .map((field) => {
      const answer = answers.get(field.id);
      return { field, rows: answer?.kind === "list" ? answer.rows : [] };
    });
  writeGrandTotals(canvas, lists);
  const rebuilds = lists.map(({ field, rows }) => ({ ...field, make: () => writeList(canvas, field, rows) }));
  for (const { make } of [...rebuilds, ...rowRemovals(canvas, analysis)].sort((a, b) => b.first - a.first)) make();
  offerGaps(canvas, analysis);
  for (const removal of analysis.removals) remove(canvas, removal);
  for (const entry of analysis.contents) {
    const [paragraph, page] = [
      canvas.addresses.paragraph(entry.paragraph),
      entry.page ?? input.pageNumbers?.[entry.paragraph],
    ];
    if (paragraph && page !== undefined) canvas.replace(paragraph, entry, String(page), "form");
  }
  mendFlow(canvas, analysis, answered, input.breakTables ?? []);
  startPages(canvas, analysis);
  joinPages(canvas, analysis);
  keepTogether(canvas, analysis);
  mergeCells(canvas, analysis);
  if (input.flow) steerPages(canvas, input.flow);
  finishShapes(canvas, analysis);
  canvas.finish();
  removePages(canvas, analysis);
  return { value: { bytes: canvas.document.save(), written: canvas.written }, warnings: canvas.warnings };
}
