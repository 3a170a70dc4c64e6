import type { Block } from "../../../formats/model.js";
import { blocksIn, textOf } from "../../../formats/walk.js";
import type { Source, SourceBlock } from "../../ingestor/source.js";

/** A document's body as a source: every paragraph, and each table's regular rows under its header. */
export function asSource(body: Block[]): Source {
  const blocks = blocksIn(body).flatMap((block): SourceBlock[] => {
    if (block.kind === "box") return [];
    if (block.kind === "paragraph") return [{ kind: "paragraph", place: "", text: block.text }];
    const [header = [], ...rows] = block.rows.map((row) => row.map((cell) => textOf(cell.blocks)));
    return [{ kind: "table", place: "", header, rows: rows.filter((row) => row.length === header.length) }];
  });
  return { name: "", hash: "", blocks, pictures: [], notes: [] };
}
