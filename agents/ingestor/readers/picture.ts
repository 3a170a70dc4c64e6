import { heicToJpeg, isHeic } from "../heic.js";
import { measure } from "../pictures.js";
import type { Part, Reading, SourceFile } from "../reader.js";
import { Scanner } from "../scans.js";
import { looksLikePage, pageOf } from "../strokes.js";

/** A picture file. Where it shows a page of text, that is read too. */
export async function readPicture(file: SourceFile): Promise<Reading> {
  const bytes = isHeic(file.bytes) ? await heicToJpeg(file.bytes) : file.bytes;
  await measure(bytes);
  const picture: Part = { kind: "picture", place: "picture", alt: "", content: bytes, name: file.name };
  if (!(await looksLikePage(bytes))) return { parts: [picture] };
  const scanner = new Scanner(file);
  try {
    const text = await scanner.read(await pageOf(bytes), "picture");
    if (!text && (await scanner.lacksOcr())) scanner.warnUnread("picture");
    return { parts: [picture, ...(text ?? [])], scanned: scanner.wantedModel };
  } finally {
    await scanner.close();
  }
}
