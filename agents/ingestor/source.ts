/** One file of the user's folder, read into text that can be searched and cited. */
export interface Source {
  /** The path inside the source folder, with `/` and in composed Unicode. */
  name: string;
  /** SHA-256 of the file, in hex. */
  hash: string;
  blocks: SourceBlock[];
  pictures: SourcePicture[];
  /** Comments on the document. They are remarks about the text, and no part of it. */
  notes: SourceNote[];
  /** Picture files of the folder that this text shows. They take their captions from here. */
  links?: PictureLink[];
  /** It holds a scan that no model has read. */
  scanned?: boolean;
}

/**
 * `place` is where a reader finds the block: `line 12`, `page 3`, `slide 4`, `Budget!A2`.
 * Top headings have level 1, and top items depth 0. Every row of a table is as long as its header.
 * Text is plain, with no Markdown marks. A line such as `Name: Kim` is always a block of its own.
 */
export type SourceBlock =
  | { kind: "heading"; place: string; level: number; text: string }
  | { kind: "paragraph"; place: string; text: string }
  | { kind: "item"; place: string; depth: number; text: string; ordered?: true }
  | { kind: "table"; place: string; header: string[]; rows: string[][] };

/** A picture file, or a picture inside a document, as it was stored. */
export interface SourcePicture {
  /** The file's name, or a name made from its document's. */
  name: string;
  place: string;
  bytes: Uint8Array;
  /** Its caption or alt text; empty where it has none. */
  caption: string;
  /** The heading and text around it. */
  nearby: string;
}

export type PictureLink = Pick<SourcePicture, "name" | "caption" | "nearby">;

export interface SourceNote {
  author: string;
  text: string;
  /** The text that the comment is attached to. */
  anchor: string;
  replies: { author: string; text: string }[];
}

export function blockText(block: SourceBlock): string {
  return block.kind === "table" ? [block.header, ...block.rows].map((row) => row.join(" | ")).join("\n") : block.text;
}

export function sourceText(source: Source): string {
  return source.blocks.map(blockText).join("\n");
}
