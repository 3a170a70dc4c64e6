import type { Cell, Paragraph, Table } from "../../formats/model.js";
import { cellsAcross, gridOf, paragraphsIn, textOf } from "../../formats/walk.js";
import { squeeze, tidy } from "../../support/text.js";
import { findDummies } from "./dummies.js";
import { cleanLabel, isSentence } from "./labels.js";
import { placeholdersIn, without } from "./placeholders.js";
import type { Survey } from "./survey.js";
import { BLANKS, GUIDES } from "./vocabulary.js";

/**
 * `sample` holds only guides, prompts or dummies. `tinted` is coloured with no other sign of being a sample.
 * `blank` holds only a unit or a pattern to complete. `label` is any other wording.
 */
export type Role = "empty" | "sample" | "tinted" | "blank" | "label" | "other";

export interface CellLabel {
  label: string;
  context: string[];
  /** The label stands above the cell, not beside it. */
  above: boolean;
}

const whole = (pattern: RegExp, prefix = ""): RegExp => new RegExp(`^\\s*${prefix}(?:${pattern.source})\\s*$`, "iu");
export const UNIT_ALONE: RegExp = whole(BLANKS.unit, "(?:[0○◯ON,.]+|\\(\\s*\\))?\\s*");
const PATTERNS = [UNIT_ALONE, BLANKS.duration, /^\s*[$£€￦₩]\s*$/].concat(
  [BLANKS.date, BLANKS.amountInWords, BLANKS.numbered, BLANKS.enclosed, BLANKS.line].map((pattern) => whole(pattern)),
);
const LONGEST_LABEL = 160;
const THINNEST_ROW = 11;
const LEAST_PRESET_ROWS = 6;
const BOX_ALONE = /^[□☐☒▢❏\uf06f\uf071\uf0a8]$/u;

/** One table, with what each cell is for and which cells name it. */
export class Grid {
  readonly cells: (Cell | undefined)[][];
  private readonly roles = new Map<Cell, Role>();

  constructor(
    readonly table: Table,
    private readonly survey: Survey,
  ) {
    this.cells = gridOf(table.rows);
    for (const cell of this.presetRowNames()) this.roles.set(cell, "label");
  }

  /** A long first column of tinted entries, with nothing beside them, names its rows. Samples would be few, and fill theirs. */
  private presetRowNames(): Cell[] {
    const names = this.table.rows.flatMap(([first, ...rest]) => {
      const [line] = paragraphsIn(first?.blocks ?? []);
      const plain =
        line && /\p{L}{3}/u.test(line.text) && !/^\s*[[<]/.test(line.text) && findDummies(line.text).length === 0;
      const alone = rest.length > 0 && rest.every((cell) => !this.text(cell));
      return first && plain && alone && this.survey.palette.tints(line) && !this.survey.palette.marksAsSample(line)
        ? [first]
        : [];
    });
    return names.length >= LEAST_PRESET_ROWS ? names : [];
  }

  across(row: number): Cell[] {
    return cellsAcross(this.cells[row]);
  }

  left(cell: Cell): Cell | undefined {
    return this.cells[cell.row]?.[cell.column - 1];
  }

  right(cell: Cell): Cell | undefined {
    return this.cells[cell.row]?.[cell.column + cell.columnSpan];
  }

  above(cell: Cell): Cell | undefined {
    return this.cells[cell.row - 1]?.[cell.column];
  }

  below(cell: Cell): Cell | undefined {
    return this.cells[cell.row + cell.rowSpan]?.[cell.column];
  }

  role(cell: Cell | undefined): Role {
    if (!cell) return "other";
    const role = this.roles.get(cell) ?? this.classify(cell);
    this.roles.set(cell, role);
    return role;
  }

  isOpen(cell: Cell | undefined): boolean {
    return ["empty", "sample", "blank"].includes(this.role(cell));
  }

  private isSample(paragraph: Paragraph): boolean {
    const { palette, guides } = this.survey;
    if (guides.has(paragraph) || GUIDES.example.test(paragraph.text)) return true;
    const prompts = paragraph.controls.filter(
      (control) => control.kind !== "checkbox" && (control.prompting || palette.tints(paragraph, control)),
    );
    const dummies = findDummies(paragraph.text);
    const rest = without(paragraph.text, [...prompts, ...placeholdersIn(paragraph, palette), ...dummies]);
    if (rest !== paragraph.text && !/[\p{L}\d]/u.test(rest)) return true;
    const italic = paragraph.runs.some((run) => run.style.italic);
    return (
      palette.tints(paragraph) &&
      (italic || dummies.length > 0 || palette.marksAsSample(paragraph) || /^\s*\[.*\]\s*$/.test(paragraph.text))
    );
  }

  private classify(cell: Cell): Role {
    const paragraphs = paragraphsIn(cell.blocks);
    const written = paragraphs.filter(({ text }) => text.trim());
    const nested = cell.blocks.some((block) => block.kind === "table" && block.rows.flat().length > 1);
    if (nested || (written.length === 0 && paragraphs.some((paragraph) => paragraph.hasObjects))) return "other";
    if (written.length === 0) return "empty";
    const text = written.map((paragraph) => paragraph.text).join(" ");
    const tinted = written.every((paragraph) => this.survey.palette.tints(paragraph));
    if (!cell.shaded && !/^\s*(?:19|20)\d\d\s*년?\s*$/.test(text) && PATTERNS.some((pattern) => pattern.test(text)))
      return "blank";
    if (tinted && cell.shaded && !written.some((one) => this.survey.guides.has(one)) && findDummies(text).length === 0)
      return "label";
    if (tinted ? written.some((one) => this.isSample(one)) : written.every((one) => this.isSample(one)))
      return "sample";
    return tinted ? "tinted" : "label";
  }

  /** The cell's wording as a label. Empty where it holds none, or holds prose or options. */
  labelIn(cell: Cell | undefined): string {
    if (!cell || !["label", "tinted"].includes(this.role(cell))) return "";
    const paragraphs = paragraphsIn(cell.blocks).filter((paragraph) => !this.survey.guides.has(paragraph));
    const text = tidy(paragraphs.map((one) => without(one.text, one.controls)).join(" "));
    const isNote =
      text.length > LONGEST_LABEL * (text.includes("?") ? 3 : 1) || (isSentence(text) && /[가-힣]/.test(text));
    const isOption =
      /.[□☐☒■☑]|\[\s*\]/.test(text) ||
      this.isBox(this.left(cell)) ||
      (/^[□☐]/.test(text) && !cell.shaded && this.across(cell.row).length > 1);
    return isNote || isOption || !/\p{L}|^(?:19|20)\d\d$/u.test(text) ? "" : cleanLabel(text);
  }

  /** A cell that holds nothing but a box to tick, typed or drawn as its paragraph's bullet. */
  isBox(cell: Cell | undefined): boolean {
    const [only, ...others] = paragraphsIn(cell?.blocks ?? []);
    return only !== undefined && others.length === 0 && BOX_ALONE.test(only.text.trim() || (only.marker ?? ""));
  }

  /** An empty row too low to write in. */
  isSpacerRow(row: number): boolean {
    const isThin = (cell: Cell): boolean =>
      cell.height > 0 && Math.max(cell.height, (paragraphsIn(cell.blocks)[0]?.style.size ?? 0) + 3) < THINNEST_ROW;
    return (this.table.rows[row] ?? []).every((cell) => this.role(cell) === "empty" && isThin(cell));
  }

  /** The labels to the left that govern a cell, nearest first. Other fields' labels in the same row are not among them. */
  private rowLabels(cell: Cell): Cell[] {
    const found: Cell[] = [];
    let adjoining = true;
    for (let other = this.left(cell); other; other = this.left(other)) {
      const governs = other.rowSpan > (found.at(-1) ?? cell).rowSpan || other.row < cell.row;
      if (this.labelIn(other) && (adjoining || governs || found.length === 0)) found.push(other);
      else if (found.length > 0) adjoining = false;
    }
    return found;
  }

  /** A header names a column. A label with its own answer beside it does not. */
  private isHeader(cell: Cell): boolean {
    const [before, next] = [this.left(cell), this.right(cell)];
    const answered =
      next !== undefined && (this.isOpen(next) || BLANKS.seal.test(this.text(next))) && !next.shaded && next.width > 20;
    const isAnswer =
      before !== undefined &&
      ((before.shaded && !cell.shaded && !(next && !next.shaded && this.role(next) === "label")) ||
        (/[:：]$/.test(this.text(before)) && !cell.shaded && !paragraphsIn(cell.blocks)[0]?.runs[0]?.style.bold));
    return (
      this.labelIn(cell) !== "" && !answered && !isAnswer && !/[:：].|^\(.*\)$|^[ㆍ·•]|제호$/.test(this.text(cell))
    );
  }

  private layoutOf(row: number): string {
    return this.across(row)
      .filter((cell) => this.role(cell) !== "label")
      .map(({ column }) => column)
      .join();
  }

  private hasAnswers(row: number): boolean {
    return (this.table.rows[row] ?? []).some(
      (cell) =>
        cell.column > 0 &&
        !cell.shaded &&
        cell.width > 30 &&
        this.role(cell) === "empty" &&
        this.labelIn(this.left(cell)) !== "",
    );
  }

  /** The headers above a cell, nearest first, stopping at a row that spans the table. */
  columnHeaders(cell: Cell): Cell[] {
    const found: Cell[] = [];
    for (let other = this.above(cell); other && this.across(other.row).length > 1; other = this.above(other)) {
      // Rows under one header have the same cells. A row with others belongs to another part of the form.
      if (
        !this.isHeader(other) &&
        this.rowLabels(cell).length > 0 &&
        this.layoutOf(other.row) !== this.layoutOf(cell.row)
      )
        break;
      if (this.isHeader(other) && this.hasAnswers(other.row) && this.rowLabels(cell).length > 0) break;
      const fits = other.column <= cell.column && other.column + other.columnSpan >= cell.column + cell.columnSpan;
      const exact = other.column === cell.column && other.columnSpan === cell.columnSpan;
      const mostly = other.shaded && Math.abs(other.width - cell.width) < cell.width / 3;
      if (
        this.isHeader(other) &&
        (found[0] ? fits && other.shaded === found[0].shaded : exact || (fits && other.shaded) || mostly)
      )
        found.push(other);
      else if (found.length > 0 || this.labelIn(other) || other.columnSpan !== cell.columnSpan) break;
    }
    return found;
  }

  /** The nearest row above that spans the table as a title. */
  band(row: number): string {
    for (let index = row - 1; index >= 0; index--) {
      const [only, ...others] = this.across(index).filter(
        (cell) => this.role(cell) !== "empty" || (cell.width > 40 && !cell.shaded),
      );
      const label = others.length === 0 ? this.labelIn(only) : "";
      if (label) return label;
    }
    return "";
  }

  /** What names a cell: the label beside it, or else the header above it, with the labels over those as context. */
  labelOf(cell: Cell): CellLabel | undefined {
    const beside = this.rowLabels(cell);
    const headers = this.columnHeaders(cell);
    const [side] = beside;
    const adjoins = side !== undefined && side === this.left(cell);
    const sideIsGroup = side !== undefined && headers[0] !== undefined && side.row <= headers[0].row;
    const above = this.above(cell);
    const stacked =
      !side &&
      headers.length === 0 &&
      this.across(cell.row).length === 1 &&
      this.labelIn(above) !== "" &&
      (above?.shaded || this.role(cell) !== "empty" || cell.height > 30 || /[:?]$/.test(this.text(above)));
    if (stacked) return { label: this.labelIn(above), context: this.survey.headingsOver(this.table), above: true };
    const byHeader = headers.length > 0 && (!side || sideIsGroup);
    if (!byHeader && !(adjoins || (side && (headers.length > 0 || this.role(cell) !== "empty")))) return undefined;
    const ordered = byHeader ? [...headers, ...beside] : [side as Cell, ...headers, ...beside.slice(1)];
    const [label = "", ...context] = ordered.map((one) => this.labelIn(one));
    const around = [...context, this.band(cell.row), ...this.survey.headingsOver(this.table)];
    return { label, context: [...new Set(around)].filter(Boolean), above: byHeader };
  }

  text(cell: Cell | undefined): string {
    return squeeze(textOf(cell?.blocks ?? []));
  }
}

const grids = new WeakMap<Table, Grid>();

export function gridFor(table: Table, survey: Survey): Grid {
  const grid = grids.get(table) ?? new Grid(table, survey);
  grids.set(table, grid);
  return grid;
}
