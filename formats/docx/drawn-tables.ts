import { isBlack } from "../colors.js";
import { Package } from "../package.js";
import { fromEmu, type Points, toTwips } from "../units.js";
import { element, type XmlElement } from "../xml.js";
import { mainRunProperties } from "./build.js";
import { mainPart } from "./parts.js";
import { ensure, setProperty } from "./properties.js";
import { removeDrawing } from "./remove.js";
import { DocxStyles } from "./styles.js";
import { syntax, textNode } from "./syntax.js";

/**
 * A form converted from PDF can hold a table as one picture of its lines, with text boxes laid over it. Nothing in it
 * can grow, so a long answer would be cut off and no row could be added. It is rebuilt as a table with the same text.
 */
interface Shape {
  left: Points;
  right: Points;
  top: Points;
  bottom: Points;
  /** One for each row that the box runs through. */
  entries: XmlElement[][];
}

interface DrawnCell {
  left: Points;
  paragraphs: XmlElement[];
}

const LEAST_BOXES = 6;
const ROW_HEIGHT: Points = 26;

const textIn = (paragraph: XmlElement): string =>
  syntax
    .pieces(paragraph)
    .map(({ text }) => text)
    .join("");

function boundsOf(shape: XmlElement): Omit<Shape, "entries"> {
  const [transform] = shape.all("a:xfrm");
  const at = (child: string, side: string): Points => fromEmu(transform?.child(child)?.number(side) ?? 0);
  const [left, top] = [at("a:off", "x"), at("a:off", "y")];
  return { left, top, right: left + at("a:ext", "cx"), bottom: top + at("a:ext", "cy") };
}

/** A remark in brackets or after ※ belongs to the line before it. */
function shapesOf(box: XmlElement): Shape[] {
  const entries: XmlElement[][] = [];
  for (const paragraph of box.all("w:p").filter((one) => textIn(one).trim())) {
    if (/^\s*[(※]/.test(textIn(paragraph)) && entries.length > 0) entries.at(-1)?.push(paragraph);
    else entries.push([paragraph]);
  }
  const bounds = boundsOf(box);
  const [first] = entries[0] ?? [];
  const [head, tail] = first ? textIn(first).trim().split("\t") : [];
  if (!first || !head || !tail) return entries.length > 0 ? [{ ...bounds, entries }] : [];
  // Two headers with a tab between them, over numbered lines: the numbers are a column of their own.
  const withText = (model: XmlElement, text: string): XmlElement[] => {
    const style = mainRunProperties(model)?.clone() ?? element("w:rPr");
    return [element("w:p", {}, element("w:r", {}, style, textNode(text)))];
  };
  const middle = bounds.left + (bounds.right - bounds.left) * 0.4;
  const numbers = entries.slice(1).map(([line = first], index) => withText(line, String(index + 1)));
  return [
    { ...bounds, right: middle - 6, entries: [withText(first, head), ...numbers] },
    { ...bounds, left: middle + 6, entries: [withText(first, tail), ...entries.slice(1)] },
  ];
}

/** Boxes that overlap in height form a band. Each column starts halfway between its box and the one before. */
function rowsOf(shapes: Shape[], left: Points): DrawnCell[][] | undefined {
  const bands: Shape[][] = [];
  for (const shape of shapes.toSorted((a, b) => a.top - b.top)) {
    if (bands.at(-1)?.some(({ bottom }) => shape.top < bottom)) bands.at(-1)?.push(shape);
    else bands.push([shape]);
  }
  const rows: DrawnCell[][] = [];
  for (const band of bands.map((boxes) => boxes.sort((a, b) => a.left - b.left))) {
    const count = band[0]?.entries.length ?? 0;
    if (band.some((shape, index) => shape.entries.length !== count || shape.left < (band[index - 1]?.right ?? 0)))
      return undefined;
    const trailsOff =
      band.length === 1 && /^[.…\s]+$/.test(band.flatMap(({ entries }) => entries.flat().map(textIn)).join(""));
    const starts = band.map((shape, index) =>
      index === 0 ? left : Math.max(shape.left - 30, ((band[index - 1]?.right ?? 0) + shape.left) / 2),
    );
    for (let row = 0; row < count && !trailsOff; row++) {
      rows.push(band.map(({ entries }, column) => ({ left: starts[column] ?? left, paragraphs: entries[row] ?? [] })));
    }
  }
  return rows.filter((row) => row.length > 1).length >= 2 ? rows : undefined;
}

function tableOf(
  rows: DrawnCell[][],
  right: Points,
  width: Points,
  isLabel: (paragraph: XmlElement) => boolean,
): XmlElement {
  const lines = [...new Set([...rows.flat().map(({ left }) => left), right])].sort((a, b) => a - b);
  const twips = (from: Points, to: Points): number => toTwips(((to - from) * width) / (right - (lines[0] ?? 0)));
  const border = { "w:val": "single", "w:sz": 4, "w:space": 0, "w:color": "000000" };
  const settings = element("w:tblPr").append(
    element("w:tblW", { "w:w": toTwips(width), "w:type": "dxa" }),
    element("w:jc", { "w:val": "center" }),
    element(
      "w:tblBorders",
      {},
      ...["top", "left", "bottom", "right", "insideH", "insideV"].map((side) => element(`w:${side}`, border)),
    ),
    element("w:tblLayout", { "w:type": "fixed" }),
  );
  const cellOf = ({ left, paragraphs }: DrawnCell, end: Points): XmlElement => {
    const properties = element("w:tcPr", {}, element("w:tcW", { "w:w": twips(left, end), "w:type": "dxa" }));
    setProperty(properties, "w:gridSpan", { "w:val": lines.indexOf(end) - lines.indexOf(left) });
    if (paragraphs.every(isLabel))
      setProperty(properties, "w:shd", { "w:val": "clear", "w:color": "auto", "w:fill": "D9D9D9" });
    setProperty(properties, "w:vAlign", { "w:val": "center" });
    for (const paragraph of paragraphs) {
      setProperty(ensure(paragraph, "w:pPr").removeChildren("w:ind", "w:spacing", "w:tabs", "w:numPr"), "w:jc", {
        "w:val": "center",
      });
    }
    return element("w:tc", {}, properties, ...paragraphs);
  };
  const rowOf = (cells: DrawnCell[]): XmlElement =>
    element("w:tr", {}, element("w:trPr", {}, element("w:trHeight", { "w:val": toTwips(ROW_HEIGHT) }))).append(
      ...cells.map((cell, index) => cellOf(cell, cells[index + 1]?.left ?? right)),
    );
  const grid = lines.slice(1).map((line, index) => element("w:gridCol", { "w:w": twips(lines[index] ?? 0, line) }));
  return element("w:tbl", {}, settings, element("w:tblGrid", {}, ...grid), ...rows.map(rowOf));
}

function rebuild(group: XmlElement, styles: DocxStyles): void {
  const boxes = group.elements("wps:wsp").filter((shape) => shape.child("wps:txbx"));
  const [backdrop] = group.elements("pic:pic").map(boundsOf);
  const drawing = group.closest("mc:AlternateContent") ?? group.closest("w:drawing");
  const host = drawing?.closest("w:p");
  if (!backdrop || !drawing || host?.parent?.name !== "w:body" || boxes.length < LEAST_BOXES) return;
  const shapes = boxes.flatMap((box) => shapesOf(box.clone()));
  const isLabel = (paragraph: XmlElement): boolean => {
    const style = styles.textStyle(paragraph, mainRunProperties(paragraph));
    return isBlack(style.color) && !style.italic;
  };
  const onBackdrop = shapes.every(
    ({ left, right, top, bottom }) =>
      left >= backdrop.left && right <= backdrop.right && top >= backdrop.top && bottom <= backdrop.bottom + 1,
  );
  const labels = shapes.flatMap(({ entries }) => entries.flat()).map(isLabel);
  // Without both labels and coloured samples it is a diagram, and stays one.
  const rows =
    onBackdrop && labels.includes(true) && labels.includes(false) ? rowsOf(shapes, backdrop.left) : undefined;
  if (!rows) return;
  host.after(tableOf(rows, backdrop.right, backdrop.right - backdrop.left, isLabel), element("w:p"));
  removeDrawing(drawing);
}

/** The same bytes, unless they are a DOCX with such a drawn table. */
export function withRealTables(bytes: Uint8Array): Uint8Array {
  const files = new Package(bytes);
  const main = mainPart(files);
  if (!Buffer.from(files.bytes(main) ?? []).includes("<wpg:wgp")) return bytes;
  const styles = new DocxStyles(files);
  for (const group of files.xml(main).all("wpg:wgp")) rebuild(group, styles);
  return files.xml(main).changed ? files.save() : bytes;
}
