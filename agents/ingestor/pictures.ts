import { posix } from "node:path";
import { shorten } from "../../support/text.js";
import { MAX_PIXELS } from "./limits.js";
import { tooLarge } from "./problems.js";
import type { FoundPicture, SourceFile } from "./reader.js";
import type { PictureLink, SourceBlock, SourcePicture } from "./source.js";
import { words } from "./words.js";

/** Smaller pictures inside a document are bullets, icons and rules. */
const LEAST_SIDE = 48;
const NEARBY_LENGTH = 240;

export interface Measures {
  width: number;
  height: number;
  format: string;
}

export function requirePixels(width: number, height: number): void {
  const millions = MAX_PIXELS / 1e6;
  if (width * height > MAX_PIXELS) throw tooLarge({ en: `${millions} megapixels`, ko: `${millions}메가픽셀` });
}

/** Reads only the header, so a giant picture is refused before it takes memory. */
export async function measure(bytes: Uint8Array): Promise<Measures> {
  const { default: sharp } = await import("sharp");
  const { width, height, format } = await sharp(bytes, { limitInputPixels: false }).metadata();
  requirePixels(width, height);
  return { width, height, format };
}

function describe(parts: (SourceBlock | FoundPicture)[], index: number, alt: string): Omit<PictureLink, "name"> {
  const textAt = (at: number): string => {
    const part = parts[at];
    return part?.kind === "paragraph" || part?.kind === "item" ? part.text : "";
  };
  const heading = parts.findLast((part, at) => at < index && part.kind === "heading");
  const around = [textAt(index + 1), textAt(index - 1)];
  const caption = around.find((text) => words.caption.test(text)) ?? (words.automaticAlt.test(alt) ? "" : alt);
  const nearby = [heading?.kind === "heading" ? heading.text : "", ...around.reverse()].filter(Boolean);
  return { caption, nearby: nearby.map((text) => shorten(text, NEARBY_LENGTH)).join("\n") };
}

/** The name in the source folder that an address stands for. Nothing is opened or fetched by it. */
function linkedName(from: string, address: string): string {
  const path = address.replaceAll("\\", "/").replace(/(%[0-9a-f]{2})+/gi, (escaped) => {
    return Buffer.from(escaped.replaceAll("%", ""), "hex").toString();
  });
  return posix.join(posix.dirname(from), path).normalize("NFC");
}

function contentOf({ content }: FoundPicture): Uint8Array | string {
  const data = typeof content === "string" ? /^data:image\/[\w+.-]+;base64,/.exec(content) : null;
  return data ? Buffer.from(data.input.slice(data[0].length), "base64") : content;
}

/** Names a file's pictures and gives each its caption and surroundings. */
export async function collectPictures(
  file: SourceFile,
  parts: (SourceBlock | FoundPicture)[],
): Promise<{ pictures: SourcePicture[]; links: PictureLink[] }> {
  const pictures: SourcePicture[] = [];
  const links: PictureLink[] = [];
  const unusable: string[] = [];
  for (const [index, part] of parts.entries()) {
    if (part.kind !== "picture") continue;
    const bytes = contentOf(part);
    const description = describe(parts, index, part.alt);
    if (typeof bytes === "string") {
      links.push({ name: linkedName(file.name, bytes), ...description });
      continue;
    }
    if (part.name) {
      pictures.push({ name: part.name, place: part.place, bytes, ...description });
      continue;
    }
    if (pictures.some((known) => Buffer.compare(known.bytes, bytes) === 0)) continue;
    const size = await measure(bytes).catch(() => undefined);
    if (!size || size.format === "svg") unusable.push(part.place);
    else if (Math.min(size.width, size.height) >= LEAST_SIDE) {
      const name = `${file.name}-${pictures.length + 1}.${size.format}`;
      pictures.push({ name, place: part.place, bytes, ...description });
    }
  }
  if (unusable.length > 0) {
    const places = shorten([...new Set(unusable)].join(", "), 80);
    file.warn({
      en: `Pictures that are too large, damaged or of another format were left out (${places}). Put those that matter into the folder as PNG or JPEG.`,
      ko: `너무 크거나 손상되었거나 형식이 다른 그림을 뺐습니다(${places}). 필요한 그림은 PNG나 JPEG로 폴더에 넣어 주세요.`,
    });
  }
  return { pictures, links };
}
