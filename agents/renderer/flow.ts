import type { Block, FormDocument, Table } from "../../formats/model.js";
import type { Points } from "../../formats/units.js";
import { isBlank, tablesIn, textOf } from "../../formats/walk.js";
import type { Analysis, Field, SectionField } from "../analyzer/analysis.js";
import { BLANKS } from "../analyzer/vocabulary.js";
import type { Canvas } from "./canvas.js";
import type { PageFlow } from "./input.js";

/** A table shorter than this share of a page moves to the next page whole. A taller one runs over. */
const SHARE_KEPT_WHOLE = 0.6;
/** In characters. A longer row may run over a page, since moving it would leave a gap. */
const LONGEST_WHOLE_ROW = 480;
const LEAST_GROWTH: Points = 30;
/** A row with more text than this is no frame for a photograph. */
const LONGEST_FRAME_TEXT = 80;

function heightOf(table: Table): Points {
  return table.rows.reduce((sum, row) => sum + Math.max(12, ...row.map((cell) => cell.height / cell.rowSpan)), 0);
}

/** The heading or caption over a block, with the blank lines and the note on units between them, nearest first. */
function leadIn(canvas: Canvas, block: Block): Block[] {
  const { body } = canvas.document;
  const before = body
    .slice(0, body.indexOf(block))
    .reverse()
    .filter((other) => !canvas.removed.has(other));
  const isUnitNote = (other: Block): boolean => other.kind === "paragraph" && /^\s*[([]\s*단\s*위/.test(other.text);
  const title = before.findIndex((other) => !isBlank(other) && !isUnitNote(other));
  const found = before[title];
  const isTitle = found && textOf([found]).length < 90 && (found.kind !== "table" || found.rows.length === 1);
  return isTitle && title < 4 ? before.slice(0, title + 1) : [];
}

export function isCaption(block: Block): boolean {
  return block.kind === "paragraph" && /^\s*[<〈]/.test(block.text);
}

/** A blank form breaks the page before a table to leave room for writing. Once that is written, the break only wastes a page. */
function closeUpBefore(canvas: Canvas, caption: Block): void {
  const { body } = canvas.document;
  if (caption.kind !== "paragraph" || !isCaption(caption)) return;
  if (caption.breakBefore) canvas.document.dropPageBreaks(caption);

  for (let index = body.indexOf(caption) - 1; canvas.isSpare(body[index]); index--) {
    const blank = body[index] as Block;
    if (blank.breakBefore || blank.breakAfter) canvas.document.dropPageBreaks(blank);
    canvas.removed.add(blank);
  }
  const previous = body.slice(0, body.indexOf(caption)).findLast((block) => !isBlank(block));
  if (previous?.kind !== "table" || canvas.removed.has(previous)) return;
  const look = { indent: 0, plain: true, size: 10, leading: 1, spaceBefore: 0, spaceAfter: 0 };
  canvas.document.insert(caption, "before", [{ kind: "paragraph", like: caption, look, texts: [] }]);
}

/** Blank lines before a page break can spill onto a page of their own once the text above them has grown. */
function dropBlanksBeforeBreaks(canvas: Canvas): void {
  const { body } = canvas.document;
  body.forEach((block, index) => {
    if (!block.breakBefore && !(isBlank(block) && block.breakAfter) && index < body.length - 1) return;
    for (let at = index - +(!isBlank(block) || block.breakBefore); canvas.isSpare(body[at]); at--) {
      canvas.removed.add(body[at] as Block);
    }
  });
}

/** A question in a row of its own stays on the page with the row that answers it. */
function keepQuestionRow({ addresses, document }: Canvas, { place, like }: SectionField): void {
  const table = addresses.top(like);
  if (place.kind === "flow" || table?.kind !== "table") return;
  const row = table.rows.findIndex(
    ([only, ...others]) => others.length === 0 && only?.blocks.some(({ id }) => id === like),
  );
  const [question, ...others] = table.rows[row - 1] ?? [];
  if (others.length === 0) for (const block of question?.blocks ?? []) document.keepWithNext(block);
}

/** Keeps headings and captions with what they introduce, and lets tables that have grown run over a page. */
export function mendFlow(canvas: Canvas, analysis: Analysis, answered: Field[], breakTables: string[]): void {
  const { document, addresses } = canvas;
  const narrative = answered.some((field) => field.kind === "section" && field.place.kind === "flow");
  for (const field of answered) {
    if (field.kind === "section") keepQuestionRow(canvas, field);
    const start =
      field.kind === "list"
        ? field.table
        : field.kind === "section" && field.place.kind === "flow"
          ? field.place.after
          : "";
    const block = addresses.blocks.get(start);
    if (!block || addresses.top(start) !== block) continue;
    const ownHeading = field.kind === "section" && !canvas.removed.has(block);
    const lead = ownHeading ? [block] : leadIn(canvas, block);
    const title = lead.at(-1);
    const over = field.kind === "section" && title && !title.breakBefore ? leadIn(canvas, title) : [];
    for (const kept of [...lead, ...over]) document.keepWithNext(kept);
    if (narrative && field.kind === "list" && title && !analysis.breaks?.includes(title.id))
      closeUpBefore(canvas, title);
  }
  if (narrative) dropBlanksBeforeBreaks(canvas);
  const written = new Set(canvas.written.map(({ table }) => table));
  for (const table of document.body.filter((block) => block.kind === "table")) {
    if (written.has(table.id)) document.keepRowsWhole(table, LONGEST_WHOLE_ROW);
    const growth = canvas.growth.get(table) ?? 0;
    const tall = growth > LEAST_GROWTH && heightOf(table) + growth > document.page.height * SHARE_KEPT_WHOLE;
    const list = analysis.fields.find((field) => field.kind === "list" && field.table === table.id);
    const headerRows = list?.kind === "list" && list.first <= 2 ? list.first : 0;
    if (tall || breakTables.includes(table.id)) {
      document.letTableBreak(table, headerRows);
      for (const inner of tablesIn([table]).slice(1)) {
        if ((canvas.growth.get(inner) ?? 0) > LEAST_GROWTH) document.letTableBreak(inner, 0);
      }
    } else if (narrative && headerRows > 0) document.keepTableWhole(table);
  }
}

/** Starts a page at a top-level block, and takes out the blank lines that only served to reach it. */
function startPage(canvas: Canvas, block: Block): void {
  const { body } = canvas.document;
  const at = body.indexOf(block);
  const lead = body.slice(body.slice(0, at).findLastIndex((one) => !canvas.isSpare(one)) + 1, at);
  const before = body[at - lead.length - 1];
  if (!before || before.breakAfter || lead.some((blank) => blank.breakBefore || blank.breakAfter)) return;
  for (const blank of lead) canvas.removed.add(blank);
  canvas.document.startPage(block);
}

function stretchOf({ body }: FormDocument, from: string, to: string): Block[] {
  const [first = 0, last = 0] = [from, to].map((id) => body.findIndex((block) => block.id === id));
  return body.slice(first, last + 1);
}

export function crowdedBlocks(document: FormDocument, flow: PageFlow | undefined): Set<Block> {
  return new Set(flow?.tightened.flatMap(({ from, to, compact }) => (compact ? stretchOf(document, from, to) : [])));
}

/** Does what the printed pages called for. Tightening waits until all else is written and removed. */
export function steerPages(canvas: Canvas, { starts, kept, tightened }: PageFlow): void {
  const { document, addresses } = canvas;
  const blocksOf = (ids: string[]): Block[] => ids.flatMap((id) => addresses.blocks.get(id) ?? []);
  for (const block of blocksOf(starts)) startPage(canvas, block);
  for (const block of blocksOf(kept)) document.keepWithNext(block);
  for (const { from, to, share } of tightened) {
    const blocks = stretchOf(document, from, to);
    // Blank lines under a drawing may be the room that it floats over.
    const floatsOver = (at: number): boolean => {
      const above = blocks.slice(0, at).findLast((block) => !isBlank(block));
      return (
        isBlank(blocks[at] as Block) && (above?.kind === "box" || (above?.kind === "paragraph" && above.hasObjects))
      );
    };
    canvas.atLast(() => {
      for (const block of blocks.filter(
        (one, at) => !canvas.removed.has(one) && !canvas.kept.has(one.id) && !floatsOver(at),
      ))
        document.tighten(block, share, (text) => text.length < LONGEST_FRAME_TEXT && BLANKS.portrait.test(text));
    });
  }
}
