import { isBlack, isWhite } from "../../../formats/colors.js";
import type {
  Appearance,
  Block,
  Box,
  Cell,
  Control,
  FormDocument,
  Paragraph,
  Table,
  TextStyle,
} from "../../../formats/model.js";
import { legible } from "../edits/words.js";
import { huesOf } from "../palette.js";
import { unboxedCells } from "./lines.js";

/** Notes to print after a node's address, by id. */
export type Notes = Map<string, string[]>;

const INDENT = "  ";

function tintOf(style: TextStyle): string {
  const hues = isWhite(style.color) ? [] : huesOf(style);
  return hues.join(" ") || (isBlack(style.color) || isWhite(style.color) ? "" : "coloured");
}

/** The exact text, with what is coloured, italic or highlighted in ⟦ ⟧. */
function quotedText(paragraph: Paragraph, appearance: Appearance): string {
  const text = legible(paragraph.text);
  const marked = [...paragraph.runs.filter(({ style }) => tintOf(style)), ...appearance.highlightsIn(paragraph)];
  const edges = [...new Set([0, ...marked.flatMap(({ start, end }) => [start, end])])].sort((a, b) => a - b);
  const parts = edges.map((from, at) => {
    const words = text.slice(from, edges[at + 1]);
    return words.trim() && marked.some(({ start, end }) => start <= from && from < end) ? `⟦${words}⟧` : words;
  });
  return JSON.stringify(parts.join("").replace(/⟧(\s*)⟦/g, "$1"));
}

function signNote({ at, sign }: { at: number; sign: string }, { text }: Paragraph): string {
  const [word] = /\S{1,12}/u.exec(text.slice(at)) ?? [];
  return `shows ${legible(sign)}${text.slice(0, at).trim() ? (word ? ` before ${JSON.stringify(word)}` : " last") : ""}`;
}

function controlNote({ id, kind, title, name, options, start, end, ...more }: Control, { text }: Paragraph): string {
  const shown = more.held ?? text.slice(start, end);
  const words = [title || name, more.caption, more.dateFormat].filter(Boolean).join(", ");
  const place = kind === "checkbox" || shown.trim() === text.trim() ? "" : ` ${JSON.stringify(shown)}`;
  return `${id} ${kind}${place}${words && ` (${words})`}${options.length > 0 ? ` ${JSON.stringify(options)}` : ""}`;
}

function traitsOf(paragraph: Paragraph, inCell: boolean, appearance: Appearance): string[] {
  const { id, text, runs, pictures, controls } = paragraph;
  const words = runs.filter(({ start, end }) => text.slice(start, end).trim());
  const marker = appearance.numberOf(paragraph) ?? paragraph.marker;
  const size = ({ width, height }: { width: number; height: number }): string =>
    `${Math.round(width)}×${Math.round(height)}`;
  return [
    ...new Set(words.map(({ style }) => tintOf(style))),
    appearance.highlightsIn(paragraph).some(({ start, end }) => end > start) ? "highlighted" : "",
    marker ? `numbered ${legible(marker)}` : "",
    ...appearance.signsIn(paragraph).map((sign) => signNote(sign, paragraph)),
    !inCell && words[0] ? `${words[0].style.size}pt` : "",
    !inCell && words.length > 0 && words.every(({ style }) => style.bold) ? "bold" : "",
    !inCell && words.length > 0 && /center|right/.test(paragraph.align) ? paragraph.align : "",
    runs.some(({ start, end, style }) => style.underline && /\t|\s{2}/.test(text.slice(start, end)))
      ? "underlined gap"
      : "",
    ...controls.map((control) => controlNote(control, paragraph)),
    ...pictures.map(
      (picture, at) =>
        `picture ${id}.img${at + 1} ${size(picture)}${picture.alt && ` ${JSON.stringify(picture.alt.slice(0, 80))}`}`,
    ),
    paragraph.hasObjects && pictures.length === 0
      ? text.trim()
        ? "anchors a drawing, or the table or box below"
        : `drawing ${id}.img`
      : "",
  ].filter(Boolean);
}

class Transcript {
  constructor(
    private readonly notes: Notes,
    private readonly appearance: Appearance,
  ) {}

  /** Empty paragraphs that follow each other share a line. */
  lines(blocks: Block[], inCell = false): string[] {
    const lines: string[] = [];
    let empty: { first: string; rest: string } | undefined;
    for (const block of blocks) {
      const own = this.block(block, inCell);
      const rest =
        own.length === 1 && block.kind === "paragraph" && !block.text.trim()
          ? own[0]?.slice(block.id.length)
          : undefined;
      if (rest !== undefined && empty?.rest === rest) {
        lines[lines.length - 1] = `${empty.first}-${block.id}${rest}`;
        continue;
      }
      lines.push(...own);
      empty = rest === undefined ? undefined : { first: block.id, rest };
    }
    return lines;
  }

  private noted(id: string, traits: string[] = []): string {
    const all = [...traits, ...(this.notes.get(id) ?? [])];
    return all.length > 0 ? ` <${all.join("; ")}>` : "";
  }

  private block(block: Block, inCell: boolean): string[] {
    const own =
      block.kind === "paragraph"
        ? [
            `${block.id} ${quotedText(block, this.appearance)}${this.noted(block.id, traitsOf(block, inCell, this.appearance))}`,
          ]
        : block.kind === "table"
          ? this.table(block)
          : this.box(block);
    const page = "--- new page ---";
    return inCell ? own : [...(block.breakBefore ? [page] : []), ...own, ...(block.breakAfter ? [page] : [])];
  }

  private box({ id, frames }: Box): string[] {
    const inside = frames.flatMap(({ blocks, width, height, x, y }) => [
      `frame ${Math.round(width)}×${Math.round(height)}${frames.length > 1 ? ` at ${Math.round(x)},${Math.round(y)}` : ""}`,
      ...this.lines(blocks, true).map((line) => INDENT + line),
    ]);
    return [`${id} text box${this.noted(id)}`, ...inside.map((line) => INDENT + line)];
  }

  private table(table: Table): string[] {
    const { id, rows } = table;
    const unboxed = unboxedCells(table, this.appearance);
    const isLayout = unboxed.size === rows.flat().length;
    const signs = (cell: Cell): string =>
      (this.appearance.linesOf(cell, table).diagonal ? "╳" : "") + (unboxed.has(cell) && !isLayout ? "~" : "");
    const lines = rows.flatMap((cells) => {
      const shown = cells.map((cell) => this.cell(cell, signs(cell)));
      const row = shown
        .map((own) => own.join(`\n${INDENT}`))
        .join(shown.some(({ length }) => length > 1) ? "\n| " : " | ");
      return cells.length > 0 ? `- ${row}`.split("\n") : [];
    });
    return [`${id} table${this.noted(id, isLayout ? ["no borders"] : [])}`, ...lines];
  }

  private cell(cell: Cell, signs: string): string[] {
    const { id, blocks, width, height, rowSpan, columnSpan } = cell;
    const [only] = blocks;
    const isEmpty = blocks.every((block) => block.kind === "paragraph" && !block.text.trim());
    const shape = [
      `${Math.round(width)}${isEmpty && height > 0 && (height < 9 || height > 45) ? `×${Math.round(height)}` : ""}`,
      columnSpan > 1 ? `→${columnSpan}` : "",
      rowSpan > 1 ? `↓${rowSpan}` : "",
      cell.shaded ? "#" : "",
      signs,
    ];
    const head = `${id}[${shape.join("")}]`;
    const traits = cell.deleted ? ["deleted as a tracked change"] : [];
    if (blocks.length !== 1 || only?.kind !== "paragraph")
      return [head + this.noted(id, traits), ...this.lines(blocks, true)];
    return [
      `${head} ${quotedText(only, this.appearance)}${this.noted(id, [...traits, ...traitsOf(only, true, this.appearance), ...(this.notes.get(only.id) ?? [])])}`,
    ];
  }
}

/** All of a form, with nothing shortened: for each top-level block, its lines. `knowledge/prompts/edits.md` has the legend. */
export function transcriptOf(document: FormDocument, notes: Notes): { block: Block; lines: string[] }[] {
  const transcript = new Transcript(notes, document.appearance());
  const groups: Block[][] = [];
  for (const block of [...document.body, ...document.margins]) {
    const last = groups.at(-1)?.at(-1);
    const isEmpty = (one: Block | undefined): boolean => one?.kind === "paragraph" && !one.text.trim();
    if (isEmpty(block) && isEmpty(last) && block !== document.margins[0]) groups.at(-1)?.push(block);
    else groups.push([block]);
  }
  return groups.map((group) => ({
    block: group[0] as Block,
    lines: [
      ...(group[0] === document.margins[0] ? ["--- headers, footers and notes ---"] : []),
      ...transcript.lines(group),
    ],
  }));
}
