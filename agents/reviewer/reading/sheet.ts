import { diffChars } from "diff";
import type { Block, Cell, Paragraph, Span, Table } from "../../../formats/model.js";
import { isBlank, paragraphsIn, textOf } from "../../../formats/walk.js";
import { squeeze } from "../../../support/text.js";
import type { Form } from "./alignment.js";
import type { Counterparts, Node } from "./counterparts.js";
import type { Subject } from "./subject.js";

/** Where a node stands. */
interface Position {
  parent?: Node;
  siblings: Block[];
}

/** Longer paragraphs are prose, and a diff of their letters is slow. */
const LONGEST_DIFF = 1500;

export const blocksOf = (node: Node): Block[] => ("kind" in node ? [node] : node.blocks);
export const textIn = (node: Node | undefined): string => (node ? textOf(blocksOf(node)) : "");

/** A finished document beside its blank form: what surrounds each node, and what was written into it. */
export class Sheet {
  readonly paragraphs: Paragraph[];
  readonly tables: Table[] = [];
  private readonly positions = new Map<Node, Position>();
  private readonly written = new Map<Node, boolean>();

  constructor(
    readonly body: Block[],
    private readonly counterparts: Counterparts,
    private readonly form: Block[],
  ) {
    this.paragraphs = paragraphsIn(body);
    this.enter(body);
  }

  private enter(siblings: Block[], parent?: Node): void {
    for (const block of siblings) {
      this.positions.set(block, { parent, siblings });
      if (block.kind === "box") for (const frame of block.frames) this.enter(frame.blocks, block);
      if (block.kind !== "table") continue;
      this.tables.push(block);
      for (const cell of block.rows.flat()) {
        this.positions.set(cell, { parent: block, siblings: [] });
        this.enter(cell.blocks, cell);
      }
    }
  }

  /** The node and all that holds it, from the inside out. */
  lineage(node: Node): Node[] {
    const parent = this.positions.get(node)?.parent;
    return [node, ...(parent ? this.lineage(parent) : [])];
  }

  /** The cell that directly holds a block, or the cell itself, with its table. */
  cellOf(node: Node): { cell: Cell; table: Table } | undefined {
    const [cell, table] = this.lineage(node).slice(+("kind" in node));
    return cell && !("kind" in cell) ? { cell, table: table as Table } : undefined;
  }

  /** The nearest sibling that shows something, and the blank lines on the way to it. */
  beside(block: Block, step: 1 | -1): { block?: Block; blanks: number } {
    const siblings = this.positions.get(block)?.siblings ?? [];
    let [at, blanks] = [siblings.indexOf(block) + step, 0];
    for (; siblings[at] && isBlank(siblings[at] as Block); at += step) blanks++;
    return { block: siblings[at], blanks };
  }

  /** The empty lines that directly follow a block. */
  blanksUnder(block: Block): Block[] {
    const siblings = this.positions.get(block)?.siblings ?? [];
    const from = siblings.indexOf(block) + 1;
    return siblings.slice(from, from + this.beside(block, 1).blanks);
  }

  origin<T extends Node>(node: T): T | undefined {
    return this.counterparts.get(node) as T | undefined;
  }

  /** The id of the blank form's node that this one is, or else that holds it, or else that it follows. */
  idOf(node: Node): string {
    const lineage = this.lineage(node);
    const before = this.body.slice(0, this.body.indexOf(lineage.at(-1) as Block)).reverse();
    return [...lineage, ...before].map((one) => this.origin(one)).find(Boolean)?.id ?? "";
  }

  /** The text that stood next to a top-level block in the blank form. */
  onceBeside(block: Block): string[] {
    const shown = this.form.filter((one) => !isBlank(one));
    const at = shown.indexOf(this.origin(block) as Block);
    return at < 0 ? [] : [shown[at - 1], shown[at + 1]].map(textIn);
  }

  /** It shows something that the blank form did not. */
  isWritten(node: Node): boolean {
    const known = this.written.get(node) ?? this.differs(node);
    this.written.set(node, known);
    return known;
  }

  private differs(node: Node): boolean {
    const origin = this.origin(node);
    const pictures = (one: Node | undefined): number =>
      paragraphsIn(one ? blocksOf(one) : []).flatMap((paragraph) => paragraph.pictures).length;
    const text = squeeze(textIn(node));
    return (text !== "" && !squeeze(textIn(origin)).includes(text)) || pictures(node) > pictures(origin);
  }

  /** For each character of a paragraph, its offset in the blank form's, or -1 where it was written. */
  offsets(paragraph: Paragraph): number[] {
    const [was, { text }] = [this.origin(paragraph)?.text ?? "", paragraph];
    if (was === text) return Array.from(text.split("").keys());
    if (was.length + text.length > LONGEST_DIFF) return text.split("").map(() => -1);
    let at = 0;
    return diffChars(was, text).flatMap(({ value, added, removed }) => {
      const offsets = value.split("").map(() => (added ? -1 : at++));
      return removed ? [] : offsets;
    });
  }

  /** Where a span stood in the blank form's paragraph. */
  spanInForm(paragraph: Paragraph, { start, end }: Span): Span {
    const offsets = this.offsets(paragraph);
    const from = offsets.slice(0, start).findLast((offset) => offset >= 0) ?? -1;
    const to = offsets.slice(end).find((offset) => offset >= 0) ?? this.origin(paragraph)?.text.length ?? 0;
    return { start: from + 1, end: to };
  }
}

const sheets = new WeakMap<Block[], Sheet>();

/** One for all gates and rounds that read the same document. */
export function sheetOf({ document: { body }, counterparts }: Subject, form: Form): Sheet {
  const sheet = sheets.get(body) ?? new Sheet(body, counterparts(), form.document.body);
  sheets.set(body, sheet);
  return sheet;
}
