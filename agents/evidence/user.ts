import { createHash } from "node:crypto";
import type { Source } from "../ingestor/source.js";
import { USER } from "./answers.js";

/** What the user typed, as a source: a fact in an instruction or an answer is as good as one in a file. */
export function userSource(texts: string[]): Source {
  const lines = texts.flatMap((text) => text.split("\n")).filter((line) => line.trim());
  return {
    name: USER,
    hash: createHash("sha256").update(lines.join("\n")).digest("hex"),
    blocks: lines.map((text, index) => ({ kind: "paragraph", place: `line ${index + 1}`, text })),
    pictures: [],
    notes: [],
  };
}
