import type { Reading, SourceFile } from "../reader.js";

/** An SVG file is kept as it is. It is turned into pixels only if it becomes a figure. */
export function readDrawing({ bytes, name }: SourceFile): Reading {
  return { parts: [{ kind: "picture", place: "picture", alt: "", content: bytes, name }] };
}
