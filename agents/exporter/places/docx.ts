import { tinted } from "../../../formats/docx/tint.js";
import { printCopy } from "../../../formats/libreoffice/print-copy.js";
import { convertManyWithLibreOffice } from "../../../formats/libreoffice.js";
import { pdfiumPackage } from "../../../formats/pdfium.js";
import { fontsOf } from "../print.js";
import { type Area, Footprints } from "./footprints.js";

type Call = (...args: number[]) => number;

/** The part of PDFium's C interface that is used here. The package's own classes give no colours or boxes. */
type Pdfium = { HEAPU8: Uint8Array; wasmExports: Record<"malloc" | "free", Call> } & Record<
  | `_FPDF_${"InitLibraryWithConfig" | "LoadMemDocument" | "CloseDocument" | "GetPageCount"}`
  | `_FPDF_${"LoadPage" | "ClosePage" | "GetPageWidth" | "GetPageHeight"}`
  | `_FPDFPage_${"CountObjects" | "GetObject"}`
  | `_FPDFPageObj_${"GetType" | "GetFillColor" | "GetBounds"}`
  | "_FPDFPath_GetDrawMode"
  | `_FPDFText_${"LoadPage" | "ClosePage" | "CountChars" | "GetUnicode" | "GetFillColor"}`
  | `_FPDFText_${"GetLooseCharBox" | "GetCharOrigin" | "GetFontSize"}`,
  Call
>;

const PATH_OBJECT = 2;
/** Room for four 32-bit results. */
const RESULT_BYTES = 16;
/** In ems. A Korean font's own box is so tall that it would reach into the lines around it. */
const ASCENT = 0.85;

let started: Promise<Pdfium> | undefined;

async function start(): Promise<Pdfium> {
  const pdfium = await (pdfiumPackage().PDFiumModule as unknown as () => Promise<Pdfium>)();
  pdfium._FPDF_InitLibraryWithConfig(0);
  return pdfium;
}

function readPage(pdfium: Pdfium, sheet: number, page: number, nodes: Map<number, string>, prints: Footprints): void {
  const out = pdfium.wasmExports.malloc(RESULT_BYTES);
  const slots = [out, out + 4, out + 8, out + 12];
  const [width, height] = [pdfium._FPDF_GetPageWidth(sheet), pdfium._FPDF_GetPageHeight(sheet)];
  const nodeOfColor = (): string | undefined => {
    const [red = 0, green = 0, blue = 0] = new Uint32Array(pdfium.HEAPU8.buffer, out, 3);
    return nodes.get((red << 16) | (green << 8) | blue);
  };
  const area = (): Area => {
    const [left = 0, one = 0, right = 0, other = 0] = new Float32Array(pdfium.HEAPU8.buffer, out, 4);
    const [top, bottom] = [1 - Math.max(one, other) / height, 1 - Math.min(one, other) / height];
    return { page, left: left / width, top, right: right / width, bottom };
  };
  for (let index = 0, count = pdfium._FPDFPage_CountObjects(sheet); index < count; index++) {
    const object = pdfium._FPDFPage_GetObject(sheet, index);
    if (pdfium._FPDFPageObj_GetType(object) !== PATH_OBJECT) continue;
    // A line that is only stroked still reports the colour of the last fill.
    pdfium._FPDFPath_GetDrawMode(object, out, out + 4);
    if (pdfium.HEAPU8[out] === 0) continue;
    const id = pdfium._FPDFPageObj_GetFillColor(object, ...slots) && nodeOfColor();
    if (id && pdfium._FPDFPageObj_GetBounds(object, ...slots)) prints.cover(id, area());
  }
  const text = pdfium._FPDFText_LoadPage(sheet);
  for (let index = 0, count = pdfium._FPDFText_CountChars(text); index < count; index++) {
    const id = pdfium._FPDFText_GetFillColor(text, index, ...slots) && nodeOfColor();
    const character = String.fromCodePoint(pdfium._FPDFText_GetUnicode(text, index));
    if (!id || !pdfium._FPDFText_GetLooseCharBox(text, index, out)) continue;
    const box = area();
    pdfium._FPDFText_GetCharOrigin(text, index, out, out + 8);
    const baseline = 1 - (new Float64Array(pdfium.HEAPU8.buffer, out, 2)[1] ?? 0) / height;
    const em = pdfium._FPDFText_GetFontSize(text, index) / height;
    prints.write(id, { character, ...box, top: baseline - em * ASCENT, bottom: baseline + em * (1 - ASCENT) });
  }
  pdfium._FPDFText_ClosePage(text);
  pdfium.wasmExports.free(out);
}

/**
 * A PDF does not say which paragraph or cell stands where, and an empty one leaves no trace in it. So a copy is printed
 * in which each has a colour of its own, which moves nothing, and the colours are read back.
 */
export async function docxFootprints(
  bytes: Uint8Array,
  template: Uint8Array,
  signal?: AbortSignal,
): Promise<Footprints> {
  const { bytes: colored, nodes } = tinted(bytes);
  const copy = printCopy(colored);
  // With the fonts of every other print of this form, the open LibreOffice can serve.
  const fonts = [...copy.fonts, ...fontsOf(template)];
  const [pdf] = await convertManyWithLibreOffice([copy.bytes], "pdf", { fonts, signal });
  if (!(pdf instanceof Uint8Array)) throw pdf;
  started ??= start();
  const pdfium = await started;
  const memory = pdfium.wasmExports.malloc(pdf.length);
  pdfium.HEAPU8.set(pdf, memory);
  const document = pdfium._FPDF_LoadMemDocument(memory, pdf.length, 0);
  const prints = new Footprints();
  try {
    for (let page = 0; page < pdfium._FPDF_GetPageCount(document); page++) {
      const sheet = pdfium._FPDF_LoadPage(document, page);
      readPage(pdfium, sheet, page, nodes, prints);
      pdfium._FPDF_ClosePage(sheet);
    }
  } finally {
    pdfium._FPDF_CloseDocument(document);
    pdfium.wasmExports.free(memory);
  }
  return prints;
}
