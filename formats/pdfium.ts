import { requireVendored } from "../support/vendored.js";

/** PDFium is WebAssembly, so drawing a PDF needs no system tool. */
export function pdfiumPackage(): typeof import("@hyzyla/pdfium") {
  return requireVendored("@hyzyla/pdfium/dist/index.cjs");
}
