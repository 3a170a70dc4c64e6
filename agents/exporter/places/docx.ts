import { tinted } from "../../../formats/docx/tint.js";
import { printCopy } from "../../../formats/libreoffice/print-copy.js";
import { convertManyWithLibreOffice } from "../../../formats/libreoffice.js";
import { type Pdfium, withPdf } from "../../../formats/pdfium.js";
import { fontsOf } from "../print.js";
import { type Area, Footprints } from "./footprints.js";

const PATH_OBJECT = 2;
/** Room for four 32-bit results. */
const RESULT_BYTES = 16;
/** In ems. A Korean font's own box is so tall that it would reach into the lines around it. */
const ASCENT = 0.85;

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
  return withPdf(pdf, ({ pdfium, pageCount, onPage }) => {
    const prints = new Footprints();
    for (let page = 0; page < pageCount; page++) onPage(page, (sheet) => readPage(pdfium, sheet, page, nodes, prints));
    return prints;
  });
}
