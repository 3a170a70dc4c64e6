import { measure } from "../pictures.js";
import type { Reading, SourceFile } from "../reader.js";

export async function readPicture(file: SourceFile): Promise<Reading> {
  await measure(file.bytes);
  return { parts: [{ kind: "picture", place: "picture", alt: "", content: file.bytes, name: file.name }] };
}
