import { getDocumentProxy } from "unpdf";
import { MAX_PIXELS } from "../limits.js";
import { passwordProtected } from "../problems.js";

export type Pdf = Awaited<ReturnType<typeof getDocumentProxy>>;
export type PdfPage = Awaited<ReturnType<Pdf["getPage"]>>;

/** PDF.js needs this method of Node 21 to load a font. Without it, it silently gives pages with nothing drawn. */
function provideTransfer(): void {
  if ("transferToFixedLength" in ArrayBuffer.prototype) return;
  Object.defineProperty(ArrayBuffer.prototype, "transferToFixedLength", {
    configurable: true,
    writable: true,
    value(this: ArrayBuffer, length: number = this.byteLength): ArrayBuffer {
      const copy = new Uint8Array(length);
      copy.set(new Uint8Array(structuredClone(this, { transfer: [this] })).subarray(0, length));
      return copy.buffer;
    },
  });
}

export async function openPdf(bytes: Uint8Array): Promise<Pdf> {
  provideTransfer();
  try {
    // PDF.js takes over the array that it is given.
    return await getDocumentProxy(new Uint8Array(bytes), { verbosity: 0, maxImageSize: MAX_PIXELS });
  } catch (error) {
    throw error instanceof Error && error.name === "PasswordException" ? passwordProtected() : error;
  }
}
