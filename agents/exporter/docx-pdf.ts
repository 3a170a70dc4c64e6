import { type ConversionOptions, convertManyWithLibreOffice } from "../../formats/libreoffice.js";
import { sniff } from "../../formats/open.js";
import { Package } from "../../formats/package.js";
import { reasonOf } from "../../support/errors.js";
import { readVocabulary } from "../../support/knowledge.js";
import type { Printed } from "./pages.js";

const TEXT_PART = /^word\/(document|styles|header|footer)[^/]*\.xml$/;

/** Hangul set in a theme's font, or in one without Hangul, comes out in the usual Korean font. */
function fontsOf(bytes: Uint8Array): string[] {
  const { usual } = readVocabulary<{ usual: string[] }>("fonts");
  if (sniff(bytes) !== "zip") return usual;
  const files = new Package(bytes);
  const parts = files.names().filter((name) => TEXT_PART.test(name));
  const xml = parts.map((name) => new TextDecoder().decode(files.bytes(name))).join("");
  const named = [...xml.matchAll(/ w:(?:ascii|hAnsi|eastAsia)="([^"]+)"/g)].map((match) => match[1] ?? "");
  return [...new Set(named), ...(/\p{Script=Hangul}/u.test(xml) ? usual : [])];
}

async function withPages(pdf: Uint8Array): Promise<Printed> {
  const { extractText, getDocumentProxy } = await import("unpdf");
  // PDF.js takes over the buffer that it is given.
  const document = await getDocumentProxy(new Uint8Array(pdf), { verbosity: 0 });
  try {
    return { pdf, pages: (await extractText(document)).text };
  } finally {
    await document.loadingTask.destroy();
  }
}

export async function printDocx(documents: Uint8Array[], options: ConversionOptions): Promise<(Printed | Error)[]> {
  const fonts = documents.flatMap(fontsOf);
  const results: (Printed | Error)[] = [];
  for (const result of await convertManyWithLibreOffice(documents, "pdf", { ...options, fonts })) {
    results.push(
      result instanceof Error ? result : await withPages(result).catch((error) => new Error(reasonOf(error))),
    );
  }
  return results;
}
