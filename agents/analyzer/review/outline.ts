import type { Block, Cell, FormDocument, Paragraph } from "../../../formats/model.js";
import { textOf } from "../../../formats/walk.js";
import { shorten, tidy } from "../../../support/text.js";
import { Addresses } from "../addresses.js";
import type { Analysis } from "../analysis.js";
import { placesOf } from "../places.js";

const LONGEST_TEXT = 140;
const LONGEST_GUIDE = 70;
const GUIDE = "guide";

/** What the analysis makes of each node, by id. */
function marksOf(analysis: Analysis, addresses: Addresses): Map<string, Set<string>> {
  const marks = new Map<string, Set<string>>();
  const mark = (id: string, text: string): void => {
    const node = addresses.controls.get(id)?.paragraph.id ?? id;
    marks.set(node, (marks.get(node) ?? new Set()).add(text));
  };
  for (const field of analysis.fields) for (const { id } of placesOf(field, addresses)) mark(id, field.id);
  for (const removal of analysis.removals)
    if (removal.kind === "guide") for (const id of removal.blocks) mark(id, GUIDE);
  for (const { block } of analysis.doubts) mark(block, "doubt");
  return marks;
}

class Outline {
  constructor(private readonly marks: Map<string, Set<string>>) {}

  /** Nothing for an empty paragraph, unless the analysis uses it. */
  lines(block: Block): string[] {
    if (this.marks.get(block.id)?.has(GUIDE)) {
      return [`${block.id}${this.marked(block.id)} ${shorten(tidy(textOf([block])), LONGEST_GUIDE)}`];
    }
    switch (block.kind) {
      case "paragraph":
        return block.text.trim() || this.marks.has(block.id) ? [this.paragraph(block)] : [];
      case "box":
        return this.all(block.frames.flatMap((frame) => frame.blocks));
      case "table":
        return [block.id + this.marked(block.id), ...block.rows.map((cells, row) => this.row(cells, row))];
    }
  }

  /** A run of empty lines that one field owns is shown by its first. */
  all(blocks: Block[]): string[] {
    const lines = blocks.flatMap((block) => this.lines(block));
    const rest = (line = ""): string => line.replace(/^p\d+/, "");
    return lines.filter(
      (line, at) => !/^p\d+«.*» \S?$/.test(line) || rest(line).split("»")[0] !== rest(lines[at - 1]).split("»")[0],
    );
  }

  private marked(id: string): string {
    return [...(this.marks.get(id) ?? [])].map((mark) => `«${mark}»`).join("");
  }

  /** Runs of spaces are blanks to write in, so they stay. */
  private paragraph({ id, text }: Paragraph): string {
    return `${id}${this.marked(id)} ${shorten(text.trim().replaceAll("\n", " "), LONGEST_TEXT) || "∅"}`;
  }

  private row(cells: Cell[], row: number): string {
    const [owner, ...others] = new Set(cells.map((cell) => this.marked(cell.id)));
    const isOwned = owner && others.length === 0 && cells.length > 1;
    if (!isOwned) return ` r${row} ${cells.map((cell) => this.cell(cell)).join(" | ")}`;
    return ` r${row}${owner} ${shorten(cells.map((cell) => tidy(textOf(cell.blocks)) || "∅").join(" | "), LONGEST_GUIDE)}`;
  }

  private cell({ id, blocks }: Cell): string {
    const text = tidy(textOf(blocks));
    const isPlain = blocks.every((block) => block.kind === "paragraph" && !this.marks.has(block.id));
    const isLabel = isPlain && text.length < 25 && !/[:：_□☐[]/.test(text);
    const inside = this.marks.has(id) || isLabel ? shorten(text, LONGEST_GUIDE) : this.all(blocks).join(" ¶");
    return `${id}${this.marked(id)} ${inside || "∅"}`;
  }
}

/** The form with the address of each node and what the analysis makes of it. Pages to delete are left out. */
export function outlineOf(document: FormDocument, analysis: Analysis): string[] {
  const deleted = new Set(analysis.removals.flatMap((removal) => (removal.kind === "pages" ? removal.blocks : [])));
  const blocks = [...document.body, ...document.margins].filter((block) => !deleted.has(block.id));
  return new Outline(marksOf(analysis, new Addresses(document))).all(blocks);
}
