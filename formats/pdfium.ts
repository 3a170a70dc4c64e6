import { requireVendored } from "../support/vendored.js";

/** The part of PDFium's C interface that is used. The package's own classes give no colours, and copy every bitmap. */
export type Pdfium = { HEAPU8: Uint8Array; wasmExports: Record<"malloc" | "free", Call> } & Record<
  | `_FPDF_${"InitLibraryWithConfig" | "LoadMemDocument" | "CloseDocument" | "GetPageCount"}`
  | `_FPDF_${"LoadPage" | "ClosePage" | "GetPageWidth" | "GetPageHeight" | "RenderPageBitmap"}`
  | `_FPDFBitmap_${"CreateEx" | "FillRect" | "Destroy"}`
  | `_FPDFPage_${"CountObjects" | "GetObject"}`
  | `_FPDFPageObj_${"GetType" | "GetFillColor" | "GetBounds"}`
  | "_FPDFPath_GetDrawMode"
  | `_FPDFText_${"LoadPage" | "ClosePage" | "CountChars" | "GetUnicode" | "GetFillColor"}`
  | `_FPDFText_${"GetLooseCharBox" | "GetCharOrigin" | "GetFontSize"}`,
  Call
>;

type Call = (...args: number[]) => number;

export interface OpenPdf {
  pdfium: Pdfium;
  pageCount: number;
  /** `read` gets PDFium's handle of a page, counted from 0. */
  onPage<T>(page: number, read: (sheet: number) => T): T;
}

/** Red, green and blue for each pixel, row by row. */
export interface Bitmap {
  pixels: Uint8Array;
  width: number;
  height: number;
}

export const CHANNELS = 3;
const THREE_BYTES = 2;
const WHITE = 0xffffffff;
const FLAGS = { annotations: 0x01, redFirst: 0x10 };

let started: Promise<Pdfium> | undefined;

/** PDFium is WebAssembly, so drawing a PDF needs no system tool. */
export function pdfiumPackage(): typeof import("@hyzyla/pdfium") {
  return requireVendored("@hyzyla/pdfium/dist/index.cjs");
}

async function start(): Promise<Pdfium> {
  const pdfium = await (pdfiumPackage().PDFiumModule as unknown as () => Promise<Pdfium>)();
  pdfium._FPDF_InitLibraryWithConfig(0);
  return pdfium;
}

function allocate(pdfium: Pdfium, size: number): number {
  const address = pdfium.wasmExports.malloc(size);
  if (!address) throw new Error("PDFium ran out of memory");
  return address;
}

/** Opens a PDF that Dokkit or LibreOffice printed. */
export async function withPdf<T>(pdf: Uint8Array, use: (open: OpenPdf) => T | Promise<T>): Promise<T> {
  started ??= start();
  const pdfium = await started;
  const memory = allocate(pdfium, pdf.length);
  pdfium.HEAPU8.set(pdf, memory);
  const document = pdfium._FPDF_LoadMemDocument(memory, pdf.length, 0);
  const onPage = <R>(page: number, read: (sheet: number) => R): R => {
    const sheet = pdfium._FPDF_LoadPage(document, page);
    if (!sheet) throw new Error(`page ${page + 1} of the PDF is damaged`);
    try {
      return read(sheet);
    } finally {
      pdfium._FPDF_ClosePage(sheet);
    }
  };
  try {
    if (!document) throw new Error("the PDF is damaged");
    return await use({ pdfium, pageCount: pdfium._FPDF_GetPageCount(document), onPage });
  } finally {
    pdfium._FPDF_CloseDocument(document);
    pdfium.wasmExports.free(memory);
  }
}

/** Draws a page on white. The pixels go into `spare` if it has their size: new buffers of megabytes keep V8 collecting. */
export function drawPage({ pdfium, onPage }: OpenPdf, page: number, width: number, spare?: Uint8Array): Bitmap {
  return onPage(page, (sheet) => {
    const height = Math.round((width * pdfium._FPDF_GetPageHeight(sheet)) / pdfium._FPDF_GetPageWidth(sheet));
    const size = width * height * CHANNELS;
    const address = allocate(pdfium, size);
    const bitmap = pdfium._FPDFBitmap_CreateEx(width, height, THREE_BYTES, address, width * CHANNELS);
    try {
      pdfium._FPDFBitmap_FillRect(bitmap, 0, 0, width, height, WHITE);
      pdfium._FPDF_RenderPageBitmap(bitmap, sheet, 0, 0, width, height, 0, FLAGS.annotations | FLAGS.redFirst);
      const pixels = spare?.length === size ? spare : new Uint8Array(size);
      pixels.set(pdfium.HEAPU8.subarray(address, address + size));
      return { pixels, width, height };
    } finally {
      pdfium._FPDFBitmap_Destroy(bitmap);
      pdfium.wasmExports.free(address);
    }
  });
}
