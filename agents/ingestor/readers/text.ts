import { emsOf } from "../../../support/text.js";
import { decodeProse } from "../decode.js";
import { isFact, splitMarker, startsBlock } from "../lines.js";
import type { Line, Part, Reading, SourceFile } from "../reader.js";
import { type GridRow, plainRow } from "../tables/cells.js";
import { readGrid } from "../tables/grid.js";
import { words } from "../words.js";

const MARKDOWN = /^#{1,6} \S|^ *\|? *:?-{3,}:? *\|/m;
const RULE = /^\s*([-=_*~─━])\1{2,}\s*$/;
/** Editors and mail programs wrap at 60 to 100 columns. */
const WRAP_EMS = { least: 28, most: 60 };

function cellsOf(line: string): string[] {
  return splitMarker(line.trim()) || isFact(line.split("\t")[0] ?? "") ? [] : line.split("\t");
}

/** Lines with tabs between their cells, as they are pasted from a spreadsheet. */
function tableAt(lines: string[], start: number): GridRow[] {
  const rows: GridRow[] = [];
  for (let at = start; ; at++) {
    const cells = cellsOf(lines[at] ?? "");
    if (cells.length < 2 || (cells.length === 2 && !cells[0]?.trim())) return rows.length > 1 ? rows : [];
    rows.push(plainRow(`line ${at + 1}`, cells));
  }
}

/** The first word of a line would not have fitted on the line above. */
function continues(above: string, text: string, width: number): boolean {
  if (!text || startsBlock(text) || emsOf(above) < WRAP_EMS.least) return false;
  return emsOf(`${above} ${text.split(" ")[0]}`) > width * 0.9;
}

/** The width that a text was wrapped at. It takes two full lines that stop inside a sentence to show a wrap. */
function wrapWidth(lines: string[]): number {
  const width = lines.reduce((most, line) => Math.max(most, /:\/\/|\t/.test(line) ? 0 : emsOf(line)), 0);
  const cut = lines.filter(
    (line, at) => continues(line, lines[at + 1]?.trim() ?? "", width) && !words.sentenceEnd.test(line),
  );
  const endsSentences = lines.some((line) => words.sentenceEnd.test(line));
  return width <= WRAP_EMS.most && cut.length > 1 && endsSentences ? width : Number.POSITIVE_INFINITY;
}

export function parseText(content: string): Part[] {
  const lines = content.split("\n").map((line) => line.replace(/ +$/, ""));
  const width = wrapWidth(lines);
  const parts: Part[][] = [];
  let open: Line | undefined;
  for (let at = 0; at < lines.length; at++) {
    const [line = "", above = ""] = [lines[at], lines[at - 1]];
    const rows = tableAt(lines, at);
    if (rows.length > 0 || !line.trim() || RULE.test(line)) {
      parts.push(readGrid(rows));
      at += Math.max(0, rows.length - 1);
      open = undefined;
    } else if (open && continues(above, line.trim(), width)) {
      open.text += ` ${line.trim()}`;
    } else {
      const indent = line.replaceAll("\t", "    ").search(/\S/);
      open = { kind: "line", place: `line ${at + 1}`, text: line.trim(), indent, gap: !open };
      parts.push([open]);
    }
  }
  return parts.flat();
}

async function asMarkdown(text: string, file: SourceFile): Promise<Reading> {
  return { parts: (await import("./markdown.js")).parseModestMarkdown(text, file) ?? parseText(text) };
}

export async function readMarkdown(file: SourceFile): Promise<Reading> {
  return asMarkdown(await decodeProse(file), file);
}

export async function readText(file: SourceFile): Promise<Reading> {
  const text = await decodeProse(file);
  if (MARKDOWN.test(text)) return asMarkdown(text, file);
  const lines = text.trim().split("\n", 50);
  const looksDelimited = [",", ";"].some((sign) => {
    const counts = lines.map((line) => line.replace(/"[^"]*"/g, "").split(sign).length);
    return lines.length > 2 && counts.every((count) => count > 2 && count === counts[0]) && !lines.some(isFact);
  });
  return { parts: looksDelimited ? (await import("./csv.js")).parseCsv(text, file) : parseText(text) };
}
