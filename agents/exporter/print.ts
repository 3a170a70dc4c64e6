import { HEADER } from "../../formats/hwpx/parts.js";
import { printCopy } from "../../formats/libreoffice/print-copy.js";
import { aborted, type Conversion, convertManyWithLibreOffice, findLibreOffice } from "../../formats/libreoffice.js";
import { sniff } from "../../formats/open.js";
import { Package } from "../../formats/package.js";
import { DokkitError, reasonOf } from "../../support/errors.js";
import type { WithWarnings } from "../../support/message.js";
import { keep, keyOf, recall } from "./cache.js";
import type { LaidOut, Printed, PrintOptions } from "./pages.js";

type Outcome = WithWarnings<Printed | undefined>;

function notPrinted(error: unknown): WithWarnings<undefined> {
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

/** What LibreOffice prints also depends on which one it is. */
function keyFor(work: string, bytes: Uint8Array, { template }: PrintOptions): string {
  return keyOf(work, bytes, template, findLibreOffice());
}

async function withPages(pdf: Conversion): Promise<Outcome> {
  if (pdf instanceof Error) throw pdf;
  const { readPdf } = await import("./pdf-text.js");
  return { value: { pdf, ...(await readPdf(pdf)) }, warnings: [] };
}

async function printInOffice(copies: ReturnType<typeof printCopy>[], options: PrintOptions): Promise<Outcome[]> {
  const documents = copies.map(({ bytes }) => bytes);
  const fonts = copies.flatMap((copy) => copy.fonts);
  try {
    const outcomes: Outcome[] = [];
    for (const pdf of await convertManyWithLibreOffice(documents, "pdf", { ...options, fonts })) {
      outcomes.push(await withPages(pdf).catch(notPrinted));
    }
    return outcomes;
  } catch (error) {
    return copies.map(() => notPrinted(error));
  }
}

/** Prints documents of either format, with one start of LibreOffice for all the DOCX. Each fails alone. */
export async function printMany(documents: Uint8Array[], options: PrintOptions = {}): Promise<Outcome[]> {
  const outcomes: (Outcome | undefined)[] = [];
  const copies: ReturnType<typeof printCopy>[] = [];
  for (const [index, bytes] of documents.entries()) {
    try {
      if (!isHangulDocument(bytes)) copies.push(printCopy(bytes));
      else outcomes[index] = await (await import("./hwpx-pdf/print.js")).printHwpx(bytes, options);
    } catch (error) {
      outcomes[index] = notPrinted(error);
    }
    if (options.signal?.aborted) throw aborted();
  }
  const fromOffice = await printInOffice(copies, options);
  if (options.signal?.aborted) throw aborted();
  return documents.map((_, index) => outcomes[index] ?? (fromOffice.shift() as Outcome));
}

/** The PDF and the text of its pages. Where none can be made, a warning says why; only an abort throws. */
export async function print(bytes: Uint8Array, options: PrintOptions = {}): Promise<Outcome> {
  if (options.signal?.aborted) throw aborted();
  const key = keyFor("print", bytes, options);
  const known = recall<Outcome>(key);
  if (known) return known;
  const [outcome] = (await printMany([bytes], options)) as [Outcome];
  return outcome.value ? keep(key, outcome, "memory") : outcome;
}

async function layOutAnew(bytes: Uint8Array, options: PrintOptions): Promise<WithWarnings<LaidOut | undefined>> {
  if (isHangulDocument(bytes)) {
    const { sheetsOf } = await import("./hwpx-pdf/sheets.js");
    return { value: await sheetsOf(bytes, options), warnings: [] };
  }
  const { value, warnings } = await print(bytes, options);
  return { value: value?.layout && { pages: value.pages, layout: value.layout }, warnings };
}

/** Each page's text and geometry, for a caller that needs no PDF. Where there is none, a warning says why. */
export async function layOut(bytes: Uint8Array, options: PrintOptions = {}): Promise<WithWarnings<LaidOut | undefined>> {
  const key = keyFor("layout", bytes, options);
  const known = recall<LaidOut>(key);
  const outcome = known ? { value: known, warnings: [] } : await layOutAnew(bytes, options).catch(notPrinted);
  if (options.signal?.aborted) throw aborted();
  if (!known && outcome.value) keep(key, outcome.value);
  return outcome;
}
