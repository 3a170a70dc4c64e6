import { getDocumentProxy } from "unpdf";
import { supplyBufferTransfer } from "../../../support/pdfjs.js";
import { MAX_PIXELS } from "../limits.js";
import { passwordProtected } from "../problems.js";
import { requireModestStreams } from "./unpacking.js";

export type Pdf = Awaited<ReturnType<typeof getDocumentProxy>>;
export type PdfPage = Awaited<ReturnType<Pdf["getPage"]>>;

export async function openPdf(bytes: Uint8Array): Promise<Pdf> {
  await requireModestStreams(bytes);
  supplyBufferTransfer();
  try {
    // PDF.js takes over the array that it is given.
    return await getDocumentProxy(new Uint8Array(bytes), { verbosity: 0, maxImageSize: MAX_PIXELS });
  } catch (error) {
    throw error instanceof Error && error.name === "PasswordException" ? passwordProtected() : error;
  }
}
