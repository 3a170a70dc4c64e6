import sharp from "sharp";
import { heicToJpeg, isHeic } from "../heic.js";
import { measure } from "../pictures.js";
import type { Part, Reading, SourceFile } from "../reader.js";
import { Scanner } from "../scans.js";
import { looksLikePage } from "../strokes.js";

const MODEL_SIDE = 3500;

/** A picture file. Where it shows a page of text, that is read too. */
export async function readPicture(file: SourceFile): Promise<Reading> {
  const bytes = isHeic(file.bytes) ? await heicToJpeg(file.bytes) : file.bytes;
  await measure(bytes);
  const picture: Part = { kind: "picture", place: "picture", alt: "", content: bytes, name: file.name };
  if (!(await looksLikePage(bytes))) return { parts: [picture] };
  const upright = sharp(bytes).rotate().flatten({ background: "white" });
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
