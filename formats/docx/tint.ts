import { Package } from "../package.js";
import { blocksIn } from "../walk.js";
import { DocxDocument } from "./document.js";
import { ensure, setProperty } from "./properties.js";

/** The start of a range of colours that no palette offers. */
const FIRST_COLOR = 0x9b1101;
const ONE_PIXEL = Buffer.from(
  "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg==",
  "base64",
);

/**
 * A copy in which each cell's ground, and each paragraph's ground and letters, have a colour of their own, with the
 * node that each colour stands for. Pictures keep their size and lose their pixels, so that it prints sooner.
 */
export function tinted(bytes: Uint8Array): { bytes: Uint8Array; nodes: Map<number, string> } {
  const files = new Package(bytes);
  const document = new DocxDocument(files);
  const nodes = new Map<number, string>();
  const shade = (node: { id: string }, properties: string): string => {
    const color = FIRST_COLOR + nodes.size;
    nodes.set(color, node.id);
    const fill = color.toString(16);
    const source = document.registry.elementOf(node);
    setProperty(ensure(source, properties), "w:shd", { "w:val": "clear", "w:color": "auto", "w:fill": fill });
    return fill;
  };
  // A text box comes after the paragraph that holds it, so its letters end up in their own colour.
  for (const block of blocksIn([...document.body, ...document.margins])) {
    if (block.kind === "table") for (const cell of block.rows.flat()) shade(cell, "w:tcPr");
    if (block.kind !== "paragraph") continue;
    const color = shade(block, "w:pPr");
    for (const run of document.registry.elementOf(block).all("w:r"))
      setProperty(ensure(run, "w:rPr"), "w:color", { "w:val": color });
  }
  for (const name of files.names()) if (/^word\/media\/.*\.(png|jpe?g)$/i.test(name)) files.put(name, ONE_PIXEL);
  return { bytes: files.save(), nodes };
}
