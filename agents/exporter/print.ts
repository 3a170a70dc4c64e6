import { resolve } from "node:path";
import { HEADER } from "../../formats/hwpx/parts.js";
import { printCopy } from "../../formats/libreoffice/print-copy.js";
import { withResident } from "../../formats/libreoffice/resident.js";
import { aborted, type Conversion, convertManyWithLibreOffice, findLibreOffice } from "../../formats/libreoffice.js";
import { sniff } from "../../formats/open.js";
import { Package } from "../../formats/package.js";
import { markedAsResult } from "../../formats/result-mark.js";
import { loadHwpEngine } from "../../formats/rhwp.js";
import { DokkitError, reasonOf } from "../../support/errors.js";
import type { WithWarnings } from "../../support/message.js";
import { keep, keptKeys, keyOf, recall } from "./cache.js";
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

/** A result prints as it did before it was marked as one. A damaged package is left for the printer to report. */
function regardlessOfMark(bytes: Uint8Array): Uint8Array {
  try {
    return markedAsResult(bytes);
  } catch {
    return bytes;
  }
}

/** What LibreOffice prints also depends on which one it is. */
function keyFor(work: string, bytes: Uint8Array, { template }: PrintOptions): string {
  return keyOf(work, regardlessOfMark(bytes), template, findLibreOffice());
}

/** LibreOffice writes the time and a random id into a PDF. Without them, equal documents give equal bytes. */
function timeless(pdf: Uint8Array): Uint8Array {
  const text = Buffer.from(pdf).toString("latin1");
  const stamps = /(?<=\/CreationDate ?\(D:)\d{14}|(?<=\/DocChecksum \/)\w{32}|(?<=\/ID \[ ?<(?:\w{32}>\s*<)?)\w{32}/g;
  // The tail holds them. Each keeps its length, so that the file's offsets hold.
  const tail = Math.max(0, text.lastIndexOf("endstream"));
  const fixed = text.slice(tail).replace(stamps, ({ length }) => "20000101".padEnd(length, "0"));
  return Buffer.from(text.slice(0, tail) + fixed, "latin1");
}

async function withPages(converted: Conversion): Promise<Outcome> {
  if (converted instanceof Error) throw converted;
  const pdf = timeless(converted);
  const { readPdf } = await import("./pdf-text.js");
  return { value: { pdf, ...(await readPdf(pdf)) }, warnings: [] };
}

export function fontsOf(template: Uint8Array | undefined): string[] {
  if (!template || sniff(template) !== "zip" || isHangulDocument(template)) return [];
  const key = keyOf("fonts", template);
  return recall<string[]>(key) ?? keep(key, printCopy(template).fonts);
}

/** Layouts that are being made, by their keys. All applicants of a batch ask for the blank form's at once. */
const begun = new Map<string, Promise<unknown>>();

/** Others can wait for the work. Where it fails or is stopped, each of them tries again. */
function announced<T>(key: string, work: Promise<T>): Promise<T> {
  const forget = (): boolean => begun.delete(key);
  begun.set(key, work.then(forget, forget));
  return work;
}

/** The page gates compare a result with its blank form. */
async function layOutAhead(template: Uint8Array, signal: AbortSignal): Promise<unknown> {
  const { startThread } = await import("./hwpx-pdf/thread.js");
  if (!startThread()) return loadHwpEngine();
  const key = keyFor("layout", template, {});
  const { sheetsOf } = await import("./hwpx-pdf/sheets.js");
  if (begun.has(key) || keptKeys().has(key)) return undefined;
  void announced(
    key,
    sheetsOf(template, { signal }).then((laid) => keep(key, laid)),
  );
  return undefined;
}

/** Begins what the prints of this form will wait for, until `signal` fires. The first reports whatever goes wrong. */
export async function warmUp(template: Uint8Array, signal: AbortSignal): Promise<void> {
  const begin = async (): Promise<unknown> => {
    if (isHangulDocument(template)) return layOutAhead(template, signal);
    const program = findLibreOffice();
    return program && withResident(resolve(program), fontsOf(template), async () => undefined);
  };
  await begin().catch(() => undefined);
}

async function printInOffice(copies: ReturnType<typeof printCopy>[], options: PrintOptions): Promise<Outcome[]> {
  const documents = copies.map(({ bytes }) => bytes);
  // With the blank form's fonts, every draft of it asks for the same ones, and can use the same LibreOffice.
  const fonts = copies.flatMap((copy) => [...copy.fonts, ...fontsOf(options.template)]);
  // PDF.js loads while LibreOffice works. `withPages` reports it if that fails.
  if (copies.length > 0) import("./pdf-text.js").then(({ loadReader }) => loadReader()).catch(() => undefined);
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
export async function layOut(
  bytes: Uint8Array,
  options: PrintOptions = {},
): Promise<WithWarnings<LaidOut | undefined>> {
  const key = keyFor("layout", bytes, options);
  if (begun.has(key)) await begun.get(key);
  const known = recall<LaidOut>(key);
  const make = async (): Promise<WithWarnings<LaidOut | undefined>> => {
    const made = await layOutAnew(bytes, options).catch(notPrinted);
    if (made.value && !options.signal?.aborted) keep(key, made.value);
    return made;
  };
  const outcome = known ? { value: known, warnings: [] } : await announced(key, make());
  if (options.signal?.aborted) throw aborted();
  return outcome;
}
