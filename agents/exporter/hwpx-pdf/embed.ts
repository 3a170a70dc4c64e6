import { createHash } from "node:crypto";
import { deflateSync } from "node:zlib";
import type { KeptTable } from "../../../formats/font-file.js";
import { keep, keyOf, recall } from "../cache.js";
import { type Face, fileOf } from "./faces.js";
import { subsetOf } from "./subset.js";

const POSTSCRIPT_NAME = 6;
const SYMBOLIC = 4;
/** A CMap's block holds no more. */
const BLOCK = 100;

function toUnicode(texts: [cid: number, text: string][]): string {
  const pairs = texts.map(
    ([cid, text]) =>
      `<${cid.toString(16).padStart(4, "0")}> <${Buffer.from(text, "utf16le").swap16().toString("hex")}>`,
  );
  const blocks = Array.from({ length: Math.ceil(pairs.length / BLOCK) }, (_, at) =>
    pairs.slice(at * BLOCK, (at + 1) * BLOCK),
  );
  return [
    "/CIDInit /ProcSet findresource begin 12 dict begin begincmap",
    "/CIDSystemInfo << /Registry (Adobe) /Ordering (UCS) /Supplement 0 >> def",
    "/CMapName /Adobe-Identity-UCS def /CMapType 2 def",
    "1 begincodespacerange <0000> <ffff> endcodespacerange",
    ...blocks.flatMap((block) => [`${block.length} beginbfchar`, ...block, "endbfchar"]),
    "endcmap CMapName currentdict /CMap defineresource pop end end",
  ].join("\n");
}

/**
 * Writes a face's used glyphs into `font`. PDFKit would number them in order of use, so that one changed letter would
 * change every later page. Here a glyph's number is the font's own.
 */
export function embedFace(
  pdf: PDFKit.PDFDocument,
  font: PDFKit.PDFKitReference,
  face: Face,
  texts: Map<number, string>,
): void {
  const file = fileOf(face);
  const cff = file.isCff;
  const ids = [...texts.keys()].sort((a, b) => a - b);
  const key = keyOf("font", face, ids.join());
  const program = recall<Buffer>(key) ?? keep(key, deflateSync(subsetOf(face, ids), { level: 1 }));
  const object = (data: object, stream?: Buffer | string): PDFKit.PDFKitReference => {
    const reference = pdf.ref(data);
    reference.end(stream);
    return reference;
  };
  const scaled = (units: number): number => (units * 1000) / file.unitsPerEm;
  const signed = (table: KeptTable, at: number): number => scaled(file.table(table).readInt16BE(at));
  const tag = createHash("sha256").update(`${face} ${ids}`).digest().subarray(0, 6);
  const name = `${String.fromCharCode(...tag.map((byte) => 65 + (byte % 26)))}+${file.name(POSTSCRIPT_NAME)}`;
  const descriptor = object({
    Type: "FontDescriptor",
    FontName: name,
    Flags: SYMBOLIC,
    FontBBox: [36, 38, 40, 42].map((at) => signed("head", at)),
    ItalicAngle: 0,
    Ascent: signed("hhea", 4),
    Descent: signed("hhea", 6),
    CapHeight: signed("hhea", 4),
    StemV: 0,
    [cff ? "FontFile3" : "FontFile2"]: object(
      { Filter: "FlateDecode", ...(cff && { Subtype: "CIDFontType0C" }) },
      program,
    ),
  });
  const descendant = object({
    Type: "Font",
    ...(cff ? { Subtype: "CIDFontType0" } : { Subtype: "CIDFontType2", CIDToGIDMap: "Identity" }),
    BaseFont: name,
    // PDFKit writes a plain string as a name, and a boxed one as a string.
    CIDSystemInfo: { Registry: Object("Adobe"), Ordering: Object("Identity"), Supplement: 0 },
    FontDescriptor: descriptor,
    W: ids.flatMap((id) => [file.cidOf(id), [scaled(file.advanceOf(id))]]),
  });
  Object.assign(font.data, {
    Type: "Font",
    Subtype: "Type0",
    BaseFont: name,
    Encoding: "Identity-H",
    DescendantFonts: [descendant],
    ToUnicode: object({}, toUnicode(ids.map((id) => [file.cidOf(id), texts.get(id) ?? ""]))),
  });
  font.end(undefined);
}
