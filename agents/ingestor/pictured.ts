import { shorten } from "../../support/text.js";
import { MAX_SCANNED_PAGES } from "./limits.js";
import { count } from "./lines.js";
import { textsOf } from "./meaning/texts.js";
import { measure } from "./pictures.js";
import type { Part, Reading, SourceFile } from "./reader.js";
import { Scanner } from "./scans.js";
import { FEW_LETTERS, pageOf, showsWriting } from "./strokes.js";

/** A narrower picture is an illustration, whatever it shows. */
const LEAST_WIDTH = 800;

function lettersIn(part: Part): number {
  if (part.kind === "picture") return 0;
  return count(part.kind === "line" ? part.text : textsOf(part).join(""), /\p{L}/gu);
}

async function holdsWriting(bytes: Uint8Array): Promise<boolean> {
  const size = await measure(bytes).catch(() => undefined);
  return !!size && size.format !== "svg" && size.width >= LEAST_WIDTH && showsWriting(bytes).catch(() => false);
}

/** Reads the pictures of a slide, or of a whole document, that has next to no text. `unitOf` says which a part is in. */
export async function withPicturedText(
  reading: Reading,
  file: SourceFile,
  unitOf: (part: Part) => string,
): Promise<Reading> {
  const letters = new Map<string, number>();
  for (const part of reading.parts) letters.set(unitOf(part), (letters.get(unitOf(part)) ?? 0) + lettersIn(part));
  const scanner = new Scanner(file);
  const met = new Set<Uint8Array>();
  const [parts, unread]: [Part[], string[]] = [[], []];
  let left = MAX_SCANNED_PAGES;
  try {
    for (const part of reading.parts) {
      parts.push(part);
      if (part.kind !== "picture" || typeof part.content === "string" || met.has(part.content)) continue;
      met.add(part.content);
      if ((letters.get(unitOf(part)) ?? 0) >= FEW_LETTERS || !(await holdsWriting(part.content))) continue;
      const text = left-- > 0 ? await scanner.read(await pageOf(part.content), part.place) : undefined;
      if (text) parts.push(...text);
      else unread.push(part.place);
    }
  } finally {
    await scanner.close();
  }
  if (unread.length > 0) scanner.warnUnread(shorten([...new Set(unread)].join(", "), 80));
  return { ...reading, parts, scanned: scanner.wantedModel };
}
