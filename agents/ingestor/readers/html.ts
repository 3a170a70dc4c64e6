import { DomUtils, parseDocument } from "htmlparser2";
import { bufferOf, decode } from "../decode.js";
import { MAX_NESTING } from "../limits.js";
import { tooDeep } from "../problems.js";
import type { Part, Reading, SourceFile } from "../reader.js";
import type { GridCell, GridRow } from "../tables/cells.js";
import { readGrid } from "../tables/grid.js";

type Node = ReturnType<typeof parseDocument>["children"][number];
type Element = Extract<Node, { attribs: unknown }>;

const UNSEEN = /^(head|title|script|style|noscript|template|svg|nav|select|button|iframe|del|s|strike)$/;
const BLOCK =
  /^(p|div|br|hr|li|ul|ol|dl|dd|dt|h[1-6]|pre|blockquote|section|article|main|aside|header|footer|address|figure|figcaption|caption|table|tr|td|th|details|summary|body)$/;
const UNSEEN_STYLE = /display\s*:\s*none|text-decoration[\w-]*\s*:[^;}]{0,60}line-through/i;
const WIDEST_SPAN = 200;

function isShown(node: Node): node is Element {
  return DomUtils.isTag(node) && !UNSEEN.test(node.name) && node.attribs.hidden === undefined;
}

function childrenOf(parent: Element, name: RegExp): Element[] {
  return parent.children.filter(isShown).filter((child) => name.test(child.name));
}

function inputText({ attribs: { type = "text", checked, value = "" } }: Element): string {
  if (/^(checkbox|radio)$/i.test(type)) return checked === undefined ? " ☐ " : " ☒ ";
  return /^(text|email|tel|date|number|url)$/i.test(type) ? ` ${value} ` : "";
}

/** Collects the text between block edges into lines. */
class Walk {
  readonly parts: Part[] = [];
  private text = "";
  private plain = false;
  private start = 0;

  constructor(private readonly placeOf: (offset: number) => string) {}

  visit(node: Node, around: string[]): void {
    if (around.length > MAX_NESTING) throw tooDeep();
    if (DomUtils.isText(node)) {
      if (!this.text.trim()) this.start = node.startIndex ?? 0;
      this.plain ||= node.data.trim() !== "" && !around.some((name) => name === "b" || name === "strong");
      this.text += around.includes("pre") ? node.data : node.data.replace(/\s+/g, " ");
    }
    if (!isShown(node)) return;
    const place = this.placeOf(node.startIndex ?? 0);
    const inside = [...around, node.name];
    if (node.name === "img")
      this.parts.push({ kind: "picture", place, alt: node.attribs.alt ?? "", content: node.attribs.src ?? "" });
    if (node.name === "input") this.text += inputText(node);
    const isDefinition = node.name === "dd" && this.text.endsWith(": ");
    if (BLOCK.test(node.name) && !isDefinition) this.flush(around);
    if (node.name === "table" && this.table(node, inside)) return;
    for (const child of node.children) this.visit(child, inside);
    if (node.name === "dt") this.text = `${this.text.replace(/[\s:]*$/, "")}: `;
    else if (BLOCK.test(node.name)) this.flush(inside);
  }

  flush(around: string[]): void {
    const { text, plain } = this;
    [this.text, this.plain] = ["", false];
    if (!text.trim()) return;
    const place = this.placeOf(this.start);
    const level = Number(around.findLast((name) => /^h[1-6]$/.test(name))?.[1]);
    const lists = around.filter((name) => name === "ul" || name === "ol");
    const depth = lists.length - 1;
    if (level) this.parts.push({ kind: "heading", place, level, text });
    else if (depth >= 0)
      this.parts.push({ kind: "item", place, depth, text, ...(lists.at(-1) === "ol" && { ordered: true }) });
    else for (const line of text.split("\n")) this.parts.push({ kind: "line", place, text: line, bold: !plain });
  }

  private cell(source: Element, around: string[], pictures: Part[]): GridCell {
    const walk = new Walk(this.placeOf);
    walk.visit(
      source,
      around.filter((name) => name !== "ul" && name !== "ol"),
    );
    pictures.push(...walk.parts.filter((part) => part.kind === "picture"));
    const texts = walk.parts.filter((part) => "text" in part);
    const bold = texts.length > 0 && texts.every((part) => part.kind === "line" && part.bold);
    return { text: texts.map((part) => part.text).join("\n"), label: source.name === "th" || bold };
  }

  /** False for a table that only lays out the page. */
  private table(table: Element, around: string[]): boolean {
    if (DomUtils.existsOne((inner) => /^(table|h[12])$/.test(inner.name), table.children)) return false;
    const sources = [table, ...childrenOf(table, /^t(head|body|foot)$/)].flatMap((group) => childrenOf(group, /^tr$/));
    const rows: GridRow[] = sources.map((row) => ({ place: this.placeOf(row.startIndex ?? 0), cells: [] }));
    const pictures: Part[] = [];
    const span = (value: string | undefined): number => Math.min(Math.max(Number(value) || 1, 1), WIDEST_SPAN);
    sources.forEach((row, index) => {
      let column = 0;
      for (const source of childrenOf(row, /^t[dh]$/)) {
        while (rows[index]?.cells[column]) column++;
        const cell = this.cell(source, around, pictures);
        for (const { cells } of rows.slice(index, index + span(source.attribs.rowspan))) {
          for (let step = 0; step < span(source.attribs.colspan); step++) cells[column + step] = cell;
        }
      }
    });
    for (const caption of childrenOf(table, /^caption$/)) this.visit(caption, around);
    for (const part of [...readGrid(rows), ...pictures]) this.parts.push(part);
    return true;
  }
}

/** Empties what is hidden or struck through, so that a cell stays a cell. Google Docs and Notion strike by a class. */
function dropUnseen(nodes: Node[]): void {
  const css = DomUtils.textContent(DomUtils.getElementsByTagName("style", nodes));
  const struck = css.split("}").flatMap((rule) => {
    const [selector = "", body = ""] = rule.split("{");
    return body.includes("line-through") ? (/^\s*\w*\.([\w-]+)\s*$/.exec(selector)?.slice(1) ?? []) : [];
  });
  const isStruck = ({ attribs }: Element): boolean =>
    UNSEEN_STYLE.test(attribs.style ?? "") || !!attribs.class?.split(/\s+/).some((name) => struck.includes(name));
  for (const element of DomUtils.findAll(isStruck, nodes)) element.children = [];
}

export function parseHtml(html: string): Part[] {
  const breaks = [...html.matchAll(/\n/g)].map(({ index }) => index);
  let line = 0;
  const walk = new Walk((offset) => {
    while (line > 0 && (breaks[line - 1] ?? 0) >= offset) line--;
    while ((breaks[line] ?? offset) < offset) line++;
    return `line ${line + 1}`;
  });
  const { children } = parseDocument(html, { withStartIndices: true });
  dropUnseen(children);
  for (const node of children) walk.visit(node, []);
  walk.flush([]);
  return walk.parts;
}

export async function readHtml(file: SourceFile): Promise<Reading> {
  const declared = /(?:charset|encoding)\s*=\s*["']?([\w-]+)/i.exec(bufferOf(file.bytes).toString("latin1", 0, 2048));
  return { parts: parseHtml(await decode(file, declared?.[1])) };
}
