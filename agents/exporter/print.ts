import { HEADER } from "../../formats/hwpx/parts.js";
import { aborted } from "../../formats/libreoffice.js";
import { sniff } from "../../formats/open.js";
import { Package } from "../../formats/package.js";
import { DokkitError, reasonOf } from "../../support/errors.js";
import type { WithWarnings } from "../../support/message.js";
import { printDocx } from "./docx-pdf.js";
import type { Printed } from "./pages.js";

export interface PrintOptions {
  signal?: AbortSignal | undefined;
  /** Milliseconds that LibreOffice may take for one document. */
  timeout?: number | undefined;
}

type Outcome = WithWarnings<Printed | undefined>;

function notPrinted(error: unknown): Outcome {
  const { en, ko } =
    error instanceof DokkitError
      ? error.text
      : {
          en: `Drawing the pages failed (${reasonOf(error)}). Open the document and save it as a PDF.`,
          ko: `쪽을 그리지 못했습니다(${reasonOf(error)}). 문서를 열어 PDF로 저장해 주세요.`,
        };
  return { value: undefined, warnings: [{ en: `No PDF was made. ${en}`, ko: `PDF를 만들지 못했습니다. ${ko}` }] };
}

function isHangulDocument(bytes: Uint8Array): boolean {
  const kind = sniff(bytes);
  if (kind === "hwp" || kind === "doc") return kind === "hwp";
  // LibreOffice would print any other bytes as plain text, so they must fail here.
  return new Package(bytes).has(HEADER);
}

/** Prints documents of either format, with one start of LibreOffice for all the DOCX. Each fails alone. */
export async function printMany(documents: Uint8Array[], options: PrintOptions = {}): Promise<Outcome[]> {
  const outcomes: Outcome[] = [];
  const forOffice: { index: number; bytes: Uint8Array }[] = [];
  for (const [index, bytes] of documents.entries()) {
    try {
      if (!isHangulDocument(bytes)) forOffice.push({ index, bytes });
      else outcomes[index] = await (await import("./hwpx-pdf/print.js")).printHwpx(bytes, options.signal);
    } catch (error) {
      outcomes[index] = notPrinted(error);
    }
    if (options.signal?.aborted) throw aborted();
  }
  const results = await printDocx(
    forOffice.map(({ bytes }) => bytes),
    options,
  ).catch((error: unknown) => forOffice.map(() => (error instanceof Error ? error : new Error(reasonOf(error)))));
  if (options.signal?.aborted) throw aborted();
  for (const [place, { index }] of forOffice.entries()) {
    const result = results[place];
    outcomes[index] = result instanceof Error ? notPrinted(result) : { value: result, warnings: [] };
  }
  return outcomes;
}

/** The PDF and the text of its pages. Where none can be made, a warning says why; only an abort throws. */
export async function print(bytes: Uint8Array, options: PrintOptions = {}): Promise<Outcome> {
  const [outcome] = await printMany([bytes], options);
  return outcome as Outcome;
}
