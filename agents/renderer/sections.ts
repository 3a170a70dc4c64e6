import type { NewBlock } from "../../formats/model.js";
import type { Points } from "../../formats/units.js";
import { isBlank, paragraphsIn } from "../../formats/walk.js";
import { emsOf, squeeze } from "../../support/text.js";
import type { SectionField } from "../analyzer/analysis.js";
import type { Canvas } from "./canvas.js";
import { blankHeightOf } from "./cells.js";
import type { PlacedPicture } from "./input.js";
import { parseSection, plainText, type SectionBlock } from "./markdown.js";
import { figureBlocks } from "./pictures.js";
import { Prose } from "./prose.js";
import { clearSlots } from "./values.js";

const PADDING_LINE: Points = 10;

function linesOf(block: SectionBlock): string[] {
  return (block.kind === "table" ? block.rows.flat() : [block.text]).map(plainText);
}

/** A figure never comes between a heading and its text, or between a point and the items under it. */
function positionOf(picture: PlacedPicture, blocks: SectionBlock[]): number {
  const words = squeeze(plainText(picture.after).replaceAll("|", ""));
  const found = words ? blocks.findIndex((block) => squeeze(linesOf(block).join("")).includes(words)) : -1;
  const position = found < 0 ? -1 : blocks.findIndex((block, index) => index >= found && block.kind !== "heading");
  const continues = (block: SectionBlock | undefined): boolean =>
    block?.kind === "item" && (block.depth > 0 || blocks[position]?.kind === "paragraph");
  const end = position < 0 ? -1 : blocks.findIndex((_, index) => index >= position && !continues(blocks[index + 1]));
  return end < 0 ? blocks.length - 1 : end;
}

function heightOf(block: NewBlock, width: Points): Points {
  if (block.kind === "picture") return block.height + 12;
  if (block.kind === "table") return block.rows.length * 22;
  const size = block.look.size ?? 10;
  return Math.ceil((emsOf(block.texts.map(({ text }) => text).join("")) * size) / width) * size * 1.5;
}

function anchorOf({ place }: SectionField): string {
  return place.kind === "flow" ? place.after : place.kind === "cell" ? place.cell : place.control;
}

/** A native control holds plain lines. Figures follow its paragraph. */
function writeIntoControl(canvas: Canvas, id: string, blocks: SectionBlock[], figures: NewBlock[]): void {
  const lines = blocks.flatMap((block) => {
    if (block.kind === "table") return block.rows.map((row) => plainText(row.join(" | ")));
    return [`${block.kind === "item" ? "• " : ""}${plainText(block.text)}`];
  });
  canvas.setControl(id, lines.join("\n"));
  const paragraph = canvas.addresses.controls.get(id)?.paragraph;
  if (paragraph && figures.length > 0) canvas.document.insert(paragraph, "after", figures);
}

function leaveEmpty(canvas: Canvas, field: SectionField): void {
  const { place } = field;
  if (place.kind === "cell") clearSlots(canvas, field, [{ kind: "cell", cell: place.cell, blank: "" }]);
  if (place.kind === "control") clearSlots(canvas, field, [{ kind: "control", control: place.control, blank: "" }]);
  const anchor = place.kind === "flow" ? canvas.addresses.blocks.get(place.after) : undefined;
  // A boxed answer area keeps its size. In the flow of the page one empty line marks the gap.
  if (!anchor || canvas.addresses.top(anchor.id) !== anchor || (field.outline.length === 0 && !field.guide)) return;
  canvas.document.insert(anchor, "after", [new Prose(canvas, field, []).gap(12)]);
  for (const stub of field.stubs) canvas.remove(stub);
}

export function writeSection(canvas: Canvas, field: SectionField, markdown: string, pictures: PlacedPicture[]): void {
  const blocks = parseSection(markdown);
  if (blocks.length === 0 && pictures.length === 0) {
    leaveEmpty(canvas, field);
    return;
  }
  const prose = new Prose(canvas, field, blocks);
  const at = anchorOf(field);
  if (field.place.kind === "flow") canvas.bodyFont = prose.body;
  const figuresAfter = (index: number): NewBlock[] =>
    pictures
      .filter((picture) => positionOf(picture, blocks) === index)
      .flatMap((picture) => figureBlocks(canvas, picture, prose.body, field.width));
  for (const line of blocks.flatMap(linesOf)) canvas.note(field, at, line);
  if (field.place.kind === "control") {
    writeIntoControl(canvas, at, blocks, [-1, ...blocks.keys()].flatMap(figuresAfter));
    return;
  }
  // In a section with no text, the figures stand before its first block.
  const content = [
    ...figuresAfter(-1),
    ...blocks.flatMap((block, index) => [...prose.set(block), ...figuresAfter(index)]),
  ];
  const cell = canvas.addresses.cells.get(at);
  const anchor = canvas.addresses.blocks.get(at);
  const height = content.reduce((sum, block) => sum + heightOf(block, field.width), 0);
  canvas.grow(at, height - (cell?.height ?? 0));
  // An answer stands nearer to its own question than to the next. The blank lines that go were what parted them.
  const isParted = canvas.language === "ko" || field.stubs.length > 0 || canvas.addresses.top(at) === anchor;
  const gap = isParted && !field.outline[0]?.same ? [prose.gap(canvas.language === "ko" ? 10 : 8)] : [];
  // Some boxes have no height but that of their blank lines, and keep it under a short answer.
  const lines = cell?.blocks.every(isBlank) && cell.blocks.length > 2 ? paragraphsIn(cell.blocks) : [];
  const spare = blankHeightOf(lines) - height;
  const padding = cell && spare > 0 && cell.height < height + spare ? Math.floor(spare / PADDING_LINE) : 0;
  if (cell) canvas.setCell(cell, [...content, ...Array.from({ length: padding }, () => prose.gap(PADDING_LINE))]);
  else if (anchor) canvas.append(anchor, [...content, ...gap]);
  for (const stub of field.stubs) canvas.remove(stub);
}
