import { createHash } from "node:crypto";
import type { Message, WithWarnings } from "../../support/message.js";
import { cleaned } from "./clean.js";
import { detect, type Kind } from "./detect.js";
import { withMeaning } from "./meaning/meaning.js";
import { outline } from "./outline.js";
import { collectPictures } from "./pictures.js";
import { about, skipped, unreadable } from "./problems.js";
import type { Reader, ReadOptions, ScanReader, SourceFile } from "./reader.js";
import type { Source } from "./source.js";

const READERS: Record<Kind, () => Promise<Reader>> = {
  markdown: async () => (await import("./readers/text.js")).readMarkdown,
  text: async () => (await import("./readers/text.js")).readText,
  csv: async () => (await import("./readers/csv.js")).readCsv,
  json: async () => (await import("./readers/json.js")).readJson,
  document: async () => (await import("./readers/document.js")).readDocument,
  html: async () => (await import("./readers/html.js")).readHtml,
  mail: async () => (await import("./readers/mail.js")).readMail,
  spreadsheet: async () => (await import("./readers/spreadsheet.js")).readSpreadsheet,
  slides: async () => (await import("./readers/slides.js")).readSlides,
  pdf: async () => (await import("./readers/pdf.js")).readPdf,
  legacyText: async () => (await import("./readers/legacy.js")).readLegacyText,
  legacySlides: async () => (await import("./readers/legacy.js")).readLegacySlides,
  drawing: async () => (await import("./readers/drawing.js")).readDrawing,
  picture: async () => (await import("./readers/picture.js")).readPicture,
};

export function hashOf(bytes: Uint8Array): string {
  return createHash("sha256").update(bytes).digest("hex");
}

async function parse(file: SourceFile): Promise<Source> {
  const read = await READERS[detect(file.name, file.bytes)]();
  const reading = await read(file);
  const parts = outline(cleaned(reading.parts, file));
  const { blocks, notes } = withMeaning(
    parts.filter((part) => part.kind !== "picture"),
    file,
  );
  const { pictures, links } = await collectPictures(file, parts);
  if (blocks.length + pictures.length + links.length === 0) {
    throw unreadable({
      en: "It holds no text and no picture. Check that it was saved in full.",
      ko: "글도 그림도 없습니다. 제대로 저장되었는지 확인해 주세요.",
    });
  }
  const source: Source = {
    name: file.name,
    hash: hashOf(file.bytes),
    blocks,
    pictures,
    notes: [...(reading.notes ?? []), ...notes],
  };
  if (links.length > 0) source.links = links;
  if (reading.scanned) source.scanned = true;
  return source;
}

/** Reads one file. One that cannot be read gives no source and a warning; a stop or a failing `readScan` throws. */
export async function readSource(
  name: string,
  bytes: Uint8Array,
  options: ReadOptions = {},
): Promise<WithWarnings<Source | undefined>> {
  const warnings: Message[] = [];
  const warn = (message: Message): void => void warnings.push(about(name, message));
  const { readScan: ask, signal } = options;
  let scanFailed = false;
  const readScan: ScanReader | undefined =
    ask &&
    (async (...scan) => {
      try {
        return await ask(...scan);
      } catch (error) {
        scanFailed = true;
        throw error;
      }
    });
  try {
    return { value: await parse({ name: name.normalize("NFC"), bytes, warn, readScan, signal }), warnings };
  } catch (error) {
    if (signal?.aborted || scanFailed) throw error;
    return { value: undefined, warnings: [...warnings, skipped(name, error)] };
  }
}
