import { convertWithLibreOffice } from "../../../formats/libreoffice.js";
import type { Reading, SourceFile } from "../reader.js";
import { readDocument } from "./document.js";
import { readSlides } from "./slides.js";

/** DOC, RTF and ODT. */
export async function readLegacyText(file: SourceFile): Promise<Reading> {
  return readDocument({ ...file, bytes: await convertWithLibreOffice(file.bytes, "docx", { signal: file.signal }) });
}

/** PPT and ODP. */
export async function readLegacySlides(file: SourceFile): Promise<Reading> {
  return readSlides({ ...file, bytes: await convertWithLibreOffice(file.bytes, "pptx", { signal: file.signal }) });
}
