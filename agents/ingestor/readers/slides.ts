import { linkedBytes, mainPart, relatedParts } from "../../../formats/docx/parts.js";
import { Package } from "../../../formats/package.js";
import { parseXml, type XmlElement } from "../../../formats/xml.js";
import { withPicturedText } from "../pictured.js";
import type { Part, Reading, SourceFile } from "../reader.js";
import type { SourceNote } from "../source.js";
import { type GridCell, type GridRow, plainRow } from "../tables/cells.js";
import { readGrid } from "../tables/grid.js";

const FURNITURE = ["sldNum", "dt", "ftr", "hdr", "sldImg"];
const TITLES = ["title", "ctrTitle"];

interface Slide {
  files: Package;
  part: string;
  place: string;
}

function textOf(parent: XmlElement): string {
  const nodes = parent.all("a:p", "a:t", "a:br");
  return nodes
    .filter(
      (node) => node.name !== "a:t" || !/^(sng|dbl)Strike$/.test(node.parent?.child("a:rPr")?.get("strike") ?? ""),
    )
    .map((node) => (node.name === "a:t" ? node.text() : "\n"))
    .join("")
    .trim();
}

/** A placeholder with no type is the slide's body. */
function roleOf(shape: XmlElement): string | undefined {
  const placeholder = shape.child("p:nvSpPr", "p:nvPr", "p:ph");
  return placeholder && (placeholder.get("type") ?? "body");
}

function textParts(shape: XmlElement, place: string): Part[] {
  const role = roleOf(shape) ?? "";
  if (FURNITURE.includes(role)) return [];
  if (TITLES.includes(role)) return [{ kind: "heading", place, level: 1, text: textOf(shape) }];
  return shape.all("a:p").flatMap((paragraph): Part[] => {
    const style = paragraph.child("a:pPr");
    const text = textOf(paragraph);
    const bulleted = role === "body" ? !style?.child("a:buNone") : !!style?.elements("a:buChar", "a:buAutoNum").length;
    if (bulleted) return [{ kind: "item", place, depth: style?.number("lvl") ?? 0, text }];
    const run = paragraph.child("a:r", "a:rPr");
    const size = (run?.number("sz", 1800) ?? 1800) / 100;
    return text.split("\n").map((line) => ({ kind: "line", place, text: line, size }));
  });
}

function tableRows(table: XmlElement, place: string): GridRow[] {
  const rows: GridRow[] = [];
  const on = (cell: XmlElement, name: string): boolean => ["1", "true"].includes(cell.get(name) ?? "");
  for (const row of table.elements("a:tr")) {
    const cells: (GridCell | undefined)[] = [];
    for (const cell of row.elements("a:tc")) {
      const merged = on(cell, "hMerge")
        ? cells.at(-1)
        : on(cell, "vMerge")
          ? rows.at(-1)?.cells[cells.length]
          : undefined;
      cells.push(merged ?? { text: textOf(cell) });
    }
    rows.push({ place, cells });
  }
  return rows;
}

/** A chart keeps a copy of its numbers, which reads as a table with one column for each series. */
function chartRows(chart: XmlElement, place: string): GridRow[] {
  const values = (parent: XmlElement | undefined): Map<string | undefined, string> =>
    new Map(parent?.all("c:pt").map((point) => [point.get("idx"), point.text().trim()]));
  const series = chart.all("c:ser");
  const numbers = series.map((one) => values(one.child("c:val")));
  return [
    plainRow(place, ["", ...series.map((one) => one.child("c:tx")?.all("c:v")[0]?.text() ?? "")]),
    ...[...values(series[0]?.child("c:cat"))].map(([at, name]) =>
      plainRow(place, [name, ...numbers.map((one) => one.get(at) ?? "")]),
    ),
  ];
}

function linkedXml({ files, part }: Slide, id: string | undefined): XmlElement | undefined {
  const bytes = id === undefined ? undefined : linkedBytes(files, part, id);
  return bytes && parseXml(new TextDecoder().decode(bytes));
}

function shapeParts(shape: XmlElement, slide: Slide): Part[] {
  const { files, part, place } = slide;
  if (shape.name === "p:sp") return textParts(shape, place);
  if (shape.name === "p:pic") {
    const content = linkedBytes(files, part, shape.all("a:blip")[0]?.get("r:embed"));
    return content ? [{ kind: "picture", place, alt: shape.all("p:cNvPr")[0]?.get("descr") ?? "", content }] : [];
  }
  const chart = linkedXml(slide, shape.all("c:chart")[0]?.get("r:id"));
  const diagram = linkedXml(slide, shape.all("dgm:relIds")[0]?.get("r:dm"));
  return [
    ...shape.all("a:tbl").flatMap((table) => readGrid(tableRows(table, place))),
    ...(chart ? readGrid(chartRows(chart, place)) : []),
    ...(diagram?.all("a:p") ?? []).map(
      (paragraph): Part => ({ kind: "item", place, depth: 0, text: textOf(paragraph) }),
    ),
  ];
}

/** Shapes are stored from back to front. The title is read first, wherever it lies. */
function slideParts(root: XmlElement, slide: Slide): Part[] {
  const shapes = root.all("p:sp", "p:pic", "p:graphicFrame").filter((shape) => !shape.closest("mc:Fallback"));
  const parts = shapes.flatMap((shape) => shapeParts(shape, slide));
  const title =
    parts.find((part) => part.kind === "heading" && part.text) ??
    parts.filter((part) => part.kind === "line").sort((a, b) => (b.size ?? 0) - (a.size ?? 0))[0];
  if (title?.kind !== "heading" && title?.kind !== "line") return parts;
  const rest = parts
    .filter((part) => part !== title)
    .map((part) => (part.kind === "line" ? { ...part, size: undefined } : part));
  return [{ kind: "heading", place: slide.place, level: 1, text: title.text }, ...rest];
}

/** PPTX, and through LibreOffice also PPT and ODP. Speaker's notes are remarks, and hidden slides are left out. */
export function readSlides(file: SourceFile): Promise<Reading> {
  const files = new Package(file.bytes);
  const main = mainPart(files);
  const names = new Map(relatedParts(files, main, "slide").map((name) => [files.bytes(name), name]));
  const parts: Part[] = [];
  const notes: SourceNote[] = [];
  for (const [index, entry] of (files.xml(main).child("p:sldIdLst")?.elements() ?? []).entries()) {
    const part = names.get(linkedBytes(files, main, entry.get("r:id")));
    if (!part || ["0", "false"].includes(files.xml(part).get("show") ?? "")) continue;
    const place = `slide ${index + 1}`;
    parts.push(...slideParts(files.xml(part), { files, part, place }));
    const spoken = relatedParts(files, part, "notesSlide").flatMap((name) => files.xml(name).all("p:sp"));
    const text = spoken
      .filter((shape) => roleOf(shape) === "body")
      .map(textOf)
      .join(" ")
      .trim();
    if (text) notes.push({ author: "", text, anchor: place, replies: [] });
  }
  return withPicturedText({ parts, notes }, file, (part) => part.place);
}
