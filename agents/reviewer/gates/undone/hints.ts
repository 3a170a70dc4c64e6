import { isBlack } from "../../../../formats/colors.js";
import type { Block, Paragraph } from "../../../../formats/model.js";
import { isBlank, paragraphsIn } from "../../../../formats/walk.js";
import { matchesOf } from "../../../../support/knowledge.js";
import { BLANKS, GUIDES, LINES } from "../../../analyzer/vocabulary.js";
import { type Sheet, textIn } from "../../reading/sheet.js";
import { words } from "../../reading/words.js";
import type { Gap } from "./gap.js";

/** In points. A smaller picture is a logo or an icon. */
const LEAST_SAMPLE = 70;
const LEAST_REPLACED = 2;

function isTinted({ text, runs }: Paragraph): boolean {
  const worded = runs.filter((run) => /\p{L}/u.test(text.slice(run.start, run.end)));
  return worded.length > 0 && worded.every(({ style }) => style.italic || !isBlack(style.color));
}

/** A cell that follows a label and holds nothing but this is where the answer goes. */
function standsInAnswerCell(sheet: Sheet, paragraph: Paragraph): boolean {
  const held = sheet.cellOf(paragraph);
  if (!held || held.cell.shaded || held.cell.column === 0) return false;
  const lines = held.cell.blocks.filter((block) => textIn(block).trim());
  return lines.every((line) => line.kind === "paragraph" && (isTinted(line) || sheet.isWritten(line)));
}

/** The signs that a line which the form came with was only there to be replaced. */
const SIGNS: ((paragraph: Paragraph, sheet: Sheet) => boolean)[] = [
  ({ text }) => GUIDES.stockName.test(text),
  ({ text }) => words.typeHere.test(text),
  ({ text }) => words.ordersItsDeletion.test(text),
  (line, sheet) => isTinted(line) && GUIDES.example.test(line.text) && standsInAnswerCell(sheet, line),
  (line, sheet) => isTinted(line) && GUIDES.instruction.test(line.text) && standsInAnswerCell(sheet, line),
];

/** A black line in brackets is a heading in Korean, and elsewhere if an answer or plain wording follows it. */
function isAHeading(sheet: Sheet, paragraph: Paragraph): boolean {
  const { block } = sheet.beside(paragraph, 1);
  if (isTinted(paragraph)) return false;
  if (LINES.hangul.test(paragraph.text)) return true;
  if (!block) return false;
  return matchesOf(BLANKS.bracket, textIn(sheet.origin(block))).length === 0;
}

const replacements = new WeakMap<Sheet, number>();

/** In an English text whose other square brackets were replaced, one that is left was a prompt as well. */
function isOneOfMany(sheet: Sheet, prompt: string): boolean {
  if (!/^\[[a-z][a-z ,'’/-]+\]$/i.test(prompt)) return false;
  const wasReplaced = (paragraph: Paragraph): boolean =>
    matchesOf(BLANKS.bracket, sheet.origin(paragraph)?.text ?? "").some(([one]) => !paragraph.text.includes(one));
  const count =
    replacements.get(sheet) ?? sheet.paragraphs.filter((one) => sheet.isWritten(one) && wasReplaced(one)).length;
  replacements.set(sheet, count);
  return count >= LEAST_REPLACED;
}

/** An empty bullet is left over beside an answer. With no answer around, it is the blank itself. */
function stubGap(sheet: Sheet, stub: Paragraph): Gap[] {
  if (textIn(sheet.cellOf(stub)?.cell).trim() === stub.text.trim()) return [];
  const nearest = (from: Block, step: 1 | -1): Block | undefined => {
    const { block } = sheet.beside(from, step);
    return block?.kind === "paragraph" && words.emptyStub.test(block.text) ? nearest(block, step) : block;
  };
  const [above, below] = [nearest(stub, -1), nearest(stub, 1)];
  if ([above, below].some((block) => block && sheet.isWritten(block)))
    return [{ kind: "hint", nodes: [stub], label: stub.text }];
  if (sheet.beside(stub, -1).block !== above) return [];
  const heading = above ?? sheet.beside(sheet.cellOf(stub)?.table ?? stub, -1).block;
  return [{ kind: "blank", nodes: [stub], label: textIn(heading) }];
}

function promptsIn(sheet: Sheet, paragraph: Paragraph): Gap[] {
  const was = sheet.origin(paragraph)?.text ?? "";
  return matchesOf(BLANKS.bracket, paragraph.text).flatMap(({ 0: prompt, index: start }): Gap[] => {
    const [inner, end] = [prompt.slice(1, -1), start + prompt.length];
    if (!was.includes(prompt) || !/\p{L}{2}/u.test(inner)) return [];
    if (BLANKS.notAPrompt.test(inner) || words.crossReference.test(inner)) return [];
    const cell = sheet.cellOf(paragraph)?.cell;
    const isAlone = prompt === paragraph.text.trim() && cell !== undefined && cell.column > 0 && !cell.shaded;
    const followsLabel = /[:：]\s*$/.test(paragraph.text.slice(0, start));
    const isPrompt =
      (isAlone && !isAHeading(sheet, paragraph)) ||
      followsLabel ||
      BLANKS.promptVerb.test(inner) ||
      words.namesAValue.test(inner) ||
      (prompt !== paragraph.text.trim() && isOneOfMany(sheet, prompt));
    return isPrompt ? [{ kind: "hint", nodes: [paragraph], span: { start, end }, label: prompt }] : [];
  });
}

function samplePicture(sheet: Sheet, paragraph: Paragraph): Gap[] {
  const own = sheet.origin(paragraph)?.pictures ?? [];
  const kept = paragraph.pictures.filter(
    ({ bytes, width, height }) =>
      Math.min(width, height) >= LEAST_SAMPLE &&
      own.some((other) => bytes && other.bytes && Buffer.compare(bytes, other.bytes) === 0),
  );
  // A picture that opens the file is the issuer's logo.
  if (kept.length === 0 || sheet.paragraphs.find((one) => !isBlank(one)) === paragraph) return [];
  const around = [paragraph, sheet.beside(paragraph, -1).block, sheet.beside(paragraph, 1).block].map(textIn);
  const label = [...around, ...kept.map(({ alt }) => alt)].find((text) => words.sample.test(text));
  const held = sheet.cellOf(paragraph);
  const near =
    held?.table.rows
      .slice(held.cell.row, held.cell.row + 2)
      .flat()
      .filter(({ column }) => column === held.cell.column) ?? [];
  const standsInGuide = paragraphsIn(near.flatMap((cell) => sheet.origin(cell)?.blocks ?? [])).some(isTinted);
  const wasExplained =
    standsInGuide || sheet.onceBeside(paragraph).some((text) => words.sample.test(text) || BLANKS.picture.test(text));
  return label !== undefined || wasExplained
    ? [{ kind: "picture", nodes: [paragraph], label: label ?? around.join(" ") }]
    : [];
}

/** Prompts, sample values, empty bullets and sample pictures that the form came with. */
export function findHints(sheet: Sheet): Gap[] {
  return sheet.paragraphs.flatMap((paragraph): Gap[] => {
    const isUntouched = paragraph.text.trim() !== "" && sheet.origin(paragraph)?.text === paragraph.text;
    if (isUntouched && paragraph.controls.length === 0 && words.emptyStub.test(paragraph.text))
      return stubGap(sheet, paragraph);
    if (isUntouched && !GUIDES.legal.test(paragraph.text) && SIGNS.some((sign) => sign(paragraph, sheet)))
      return [{ kind: "hint", nodes: [paragraph], label: paragraph.text }];
    return [...promptsIn(sheet, paragraph), ...samplePicture(sheet, paragraph)];
  });
}
