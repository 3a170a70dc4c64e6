import type { Block, Cell, Paragraph } from "../../../formats/model.js";
import { paragraphsIn, textOf } from "../../../formats/walk.js";
import { matchesOf } from "../../../support/knowledge.js";
import { squeeze } from "../../../support/text.js";
import { gridFor } from "../grid.js";
import { binds, isGuideTitle } from "../guides.js";
import { placeholdersIn } from "../placeholders.js";
import type { Survey } from "../survey.js";
import { GUIDES, LINES } from "../vocabulary.js";
import { isStub } from "./stubs.js";

/** More text than this between two page breaks is several pages, and a note about one page cannot mean them all. */
const MOST_ON_A_PAGE = 3000;
const TITLE_SIZE = 14;
/** A page's title is among its first lines. */
const TITLE_REACH = 3;

function pagesOf(body: Block[]): Block[][] {
  const pages: Block[][] = [];
  body.forEach((block, index) => {
    if (index === 0 || block.breakBefore || body[index - 1]?.breakAfter) pages.push([]);
    pages.at(-1)?.push(block);
  });
  return pages;
}

/** The note means its own page, or names the page that it stands on by that page's title. */
function orderIn(page: Block[]): { note: Paragraph; title: Paragraph | undefined } | undefined {
  const written = paragraphsIn(page).filter(({ text }) => text.trim());
  for (const note of written) {
    const [order] = matchesOf(GUIDES.deletePage, note.text);
    if (!order) continue;
    const clause = note.text.slice(Math.max(0, order.index - 20), order.index + order[0].length);
    const name = squeeze(
      GUIDES.namedPage.exec(clause)?.groups?.name ?? GUIDES.pageName.exec(clause)?.[0] ?? "",
    ).toLowerCase();
    const names = ({ text }: Paragraph): boolean => name !== "" && squeeze(text).toLowerCase().includes(name);
    const titles = written.filter((paragraph) => paragraph.text.length < 60 && paragraph.text !== note.text);
    if (
      GUIDES.thisPage.test(clause) ||
      titles.slice(0, 2).some((title) => names(title) && written.indexOf(title) < TITLE_REACH)
    )
      return { note, title: titles.find(names) };
  }
  return undefined;
}

function largestType(block: Block): number {
  return Math.max(
    0,
    ...paragraphsIn([block]).flatMap(({ text, runs }) => (text.trim() ? runs.map(({ style }) => style.size) : [])),
  );
}

/** It asks for an answer or a signature. */
function holdsFields(survey: Survey, block: Block): boolean {
  const paragraphs = paragraphsIn([block]).filter((paragraph) => !survey.guides.has(paragraph));
  if (paragraphs.some(binds)) return true;
  if (
    paragraphs.some(
      (one) =>
        one.controls.length > 0 || placeholdersIn(one, survey.palette).some(({ name }) => !LINES.hangul.test(name)),
    )
  )
    return true;
  if (block.kind === "paragraph") return isStub(block) && block.text.trim() !== "";
  if (block.kind !== "table" || block.rows.length < 2) return false;
  const grid = gridFor(block, survey);
  const waits = (cell: Cell): boolean =>
    grid.isOpen(cell) && cell.width > 50 && grid.left(cell)?.shaded === true && grid.labelIn(grid.left(cell)) !== "";
  const hasEmptyRow = block.rows.some(
    (row) =>
      row.length > 2 &&
      row.every((cell) => grid.role(cell) === "empty" && cell.width > 20 && !grid.isSpacerRow(cell.row)),
  );
  return (
    block.rows.flat().filter(waits).length >= 2 ||
    (hasEmptyRow && !survey.guides.covers(block) && block.rows[0]?.every(({ shaded }) => shaded) === true)
  );
}

/**
 * A page often ends only because it is full, with no break in the file. So it is taken to start at its title, and to
 * end before anything that asks for an answer, opens an attachment, or has a title as large as its own.
 */
function extentOf(survey: Survey, stretch: Block[]): Block[] {
  const order = orderIn(stretch);
  if (!order) return [];
  const at = (paragraph: Paragraph): number => stretch.indexOf(survey.placeOf(paragraph).top);
  const marks = [order.note, order.title ?? order.note].map(at);
  const [from, to] = [Math.min(...marks), Math.max(...marks)];
  const start = stretch.slice(0, from).some((block) => holdsFields(survey, block)) ? from : 0;
  const titleSize = Math.max(...stretch.slice(start, to + 1).map(largestType));
  const isTitle = (block: Block): boolean =>
    largestType(block) >= Math.max(titleSize, TITLE_SIZE) && textOf([block]).trim().length < 80;
  const end = stretch.findIndex(
    (block, index) =>
      index > to && (isTitle(block) || GUIDES.attachment.test(textOf([block])) || holdsFields(survey, block)),
  );
  const page = stretch.slice(start, end < 0 ? undefined : end);
  return squeeze(textOf(page)).length <= MOST_ON_A_PAGE ? page : [];
}

export function detectPagesToDelete(survey: Survey): void {
  const { body } = survey.document;
  const doomed = pagesOf(body)
    .map((stretch) => extentOf(survey, stretch))
    .filter((page) => page.length > 0);
  if (doomed.flat().length === body.length) return;
  for (const page of doomed) {
    survey.claim(...page);
    survey.removals.push({
      kind: "pages",
      blocks: page.map(({ id }) => id),
      text: textOf(page)
        .replace(/\n\s*\n/g, "\n")
        .trim(),
    });
  }
}

/** A box of guide text with a worked example in it holds no fields, however much it looks like a table to fill. */
export function detectWorkedExamples(survey: Survey): void {
  for (const table of survey.tables) {
    const [cell, ...others] = table.rows.flat();
    const holdsTable = others.length > 0 || cell?.blocks.some((block) => block.kind === "table");
    if (!survey.isFree(table) || !holdsTable || !survey.guides.covers(table)) continue;
    survey.claim(table);
    survey.removals.push({ kind: "guide", blocks: [table.id], text: textOf([table]).trim() });
  }
}

/** A box of instructions that nothing orders deleted stays, as a doubt. Its colons and brackets are no blanks. */
export function detectInstructionBoxes(survey: Survey): void {
  for (const table of survey.tables.filter((one) => survey.isFree(one) && one.rows.length <= 3)) {
    const [title, ...lines] = paragraphsIn([table]).filter(({ text }) => text.trim());
    const isTitled = title && isGuideTitle(title.text) && LINES.hangul.test(title.text);
    if (!isTitled || lines.length < 2 || survey.guides.has(title) || lines.some((line) => survey.guides.has(line)))
      continue;
    survey.claim(...table.rows.flat());
    survey.doubts.push(title);
  }
}
