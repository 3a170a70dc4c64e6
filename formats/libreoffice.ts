import { promisify } from "node:util";
import libreoffice from "libreoffice-convert";

export interface ConversionOptions {
  signal?: AbortSignal;
}

/** Converts a file that LibreOffice can open to the format with this extension. */
export async function convertWithLibreOffice(
  bytes: Uint8Array,
  to: string,
  _options: ConversionOptions = {},
): Promise<Uint8Array> {
  return promisify(libreoffice.convert)(Buffer.from(bytes), to, undefined);
}
