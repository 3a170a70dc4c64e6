import sharp from "sharp";
import { measure } from "../pictures.js";
import type { Part, Reading, SourceFile } from "../reader.js";
import { Scanner } from "../scans.js";

const PROBE = 800;
const MODEL_SIDE = 3500;
const INK_CONTRAST = 50;

/**
 * Tells a page from a photograph, a drawing or a chart without the seconds that OCR takes: a page is mostly
 * colourless paper, and its rows of pixels cross many short strokes.
 */
async function looksLikeText(bytes: Uint8Array): Promise<boolean> {
  const probe = sharp(bytes).rotate().flatten({ background: "white" }).resize(PROBE, PROBE, { fit: "inside" });
  const { data, info } = await probe.toColourspace("srgb").raw().toBuffer({ resolveWithObject: true });
  let [paper, coloured, busyRows] = [0, 0, 0];
  for (let y = 0; y < info.height; y++) {
    let strokes = 0;
    let onInk = false;
    for (let x = 3; x < info.width; x++) {
      const at = (y * info.width + x) * info.channels;
      const [red = 0, green = 0, blue = 0] = [data[at], data[at + 1], data[at + 2]];
      if (Math.max(red, green, blue) - Math.min(red, green, blue) > 60) coloured++;
      else if (green > 120) paper++;
      const darker = (data[at + 1 - 3 * info.channels] ?? 0) - green > INK_CONTRAST;
      if (darker && !onInk) strokes++;
      onInk = darker;
    }
    if (strokes >= 12) busyRows++;
  }
  const pixels = info.width * info.height;
  return paper > 0.6 * pixels && coloured < 0.04 * pixels && busyRows >= 12;
}

/** A picture file. Where it shows a page of text, that is read too. */
export async function readPicture(file: SourceFile): Promise<Reading> {
  await measure(file.bytes);
  const picture: Part = { kind: "picture", place: "picture", alt: "", content: file.bytes, name: file.name };
  if (!(await looksLikeText(file.bytes))) return { parts: [picture] };
  const upright = sharp(file.bytes).rotate().flatten({ background: "white" });
  const page = upright
    .resize(MODEL_SIDE, MODEL_SIDE, { fit: "inside", withoutEnlargement: true })
    .jpeg({ quality: 92 });
  const scanner = new Scanner(file);
  try {
    const text = await scanner.read(await page.toBuffer(), "picture");
    if (!text && (await scanner.lacksOcr())) scanner.warnUnread("picture");
    return { parts: [picture, ...(text ?? [])], scanned: scanner.wantedModel };
  } finally {
    await scanner.close();
  }
}
