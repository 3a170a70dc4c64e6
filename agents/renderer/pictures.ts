import type { NewBlock, Paragraph } from "../../formats/model.js";
import { fromPixels, type Points } from "../../formats/units.js";
import { paragraphsIn } from "../../formats/walk.js";
import type { ImageField, ListField } from "../analyzer/analysis.js";
import type { Canvas } from "./canvas.js";
import type { PlacedPicture } from "./input.js";

const CELL_PADDING: Points = 14;
const CAPTION_SIZE: Points = 9.5;
const SHARE_OF_PAGE = 0.36;

/** One scale for both sides, so a picture is never stretched. */
function fitted(
  picture: PlacedPicture,
  like: Paragraph,
  room: { width: Points; height: Points },
  inFlow: boolean,
): NewBlock {
  const { image, alt } = picture;
  const width = Math.min(
    room.width,
    picture.width ?? fromPixels(image.width),
    (room.height * image.width) / image.height,
  );
  const look = {
    align: "center" as const,
    indent: 0,
    plain: true,
    leading: 1,
    spaceBefore: inFlow ? 8 : 2,
    spaceAfter: inFlow ? 5 : 2,
    keepWithNext: inFlow,
  };
  return { kind: "picture", like, look, image, alt, width, height: (width * image.height) / image.width };
}

/** A figure in a section, with its numbered caption. */
export function figureBlocks(canvas: Canvas, picture: PlacedPicture, like: Paragraph, width: Points): NewBlock[] {
  const number = canvas.nextFigureNumber();
  const text =
    canvas.language === "ko" ? `[그림 ${number}] ${picture.caption}` : `Figure ${number}. ${picture.caption}`;
  const look = {
    align: "center" as const,
    indent: 0,
    plain: true,
    size: CAPTION_SIZE,
    leading: 1.3,
    spaceBefore: 0,
    spaceAfter: 8,
  };
  const room = { width: width - 4, height: canvas.document.page.height * (picture.width ? 0.8 : SHARE_OF_PAGE) };
  return [fitted(picture, like, room, true), { kind: "paragraph", like, look, texts: [{ text, bold: false }] }];
}

export function writeFiguresUnder(canvas: Canvas, field: ListField, pictures: PlacedPicture[]): void {
  const table = canvas.addresses.top(field.table);
  const header = canvas.addresses.table(field.table)?.rows[field.first - 1]?.[0];
  const like = canvas.bodyFont ?? paragraphsIn(header?.blocks ?? [])[0];
  const { document } = canvas;
  if (table && like)
    document.insert(
      table,
      "after",
      pictures.flatMap((picture) => figureBlocks(canvas, picture, like, document.page.width)),
    );
}

export function writeImage(canvas: Canvas, field: ImageField, picture: PlacedPicture | undefined): void {
  const cell = canvas.addresses.cells.get(field.cell);
  const caption = canvas.addresses.cells.get(field.captionCell ?? "");
  const [like] = paragraphsIn(cell?.blocks ?? []);
  if (!cell || !like) return;
  // A drawing keeps the size that its labels need, and the cell grows. A photograph is fitted to the cell.
  const room = {
    width: field.width - CELL_PADDING,
    height: picture?.width ? canvas.document.page.height : field.height - CELL_PADDING / 2,
  };
  if (picture) canvas.document.setCell(cell, [fitted(picture, like, room, false)]);
  // The frame for a portrait or a seal keeps its wording, since one may be glued or stamped there on paper.
  else if (field.guide && field.purpose === "figure") canvas.fillCell(cell, "");
  if (caption) canvas.fillCell(caption, picture ? `< ${picture.caption} >` : "", { align: "center", indent: 0 });
}
