import type { Cell, Paragraph, Table } from "../../formats/model.js";
import { cellsAcross, gridOf, paragraphsIn, textOf } from "../../formats/walk.js";
import { squeeze, tidy } from "../../support/text.js";
import { type Role, roleOf } from "./cell-roles.js";
import { findDummies } from "./dummies.js";
import { cleanLabel, isSentence, unitOfNote } from "./labels.js";
import { isKnownLabel, isPersonsDetail } from "./lexicon.js";
import { without } from "./placeholders.js";
import type { Survey } from "./survey.js";
import { BLANKS, GUIDES } from "./vocabulary.js";

export interface CellLabel {
  label: string;
  context: string[];
  /** The label stands above the cell, not beside it. */
  above: boolean;
}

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
    const role = this.roles.get(cell) ?? roleOf(cell, this.left(cell), this.survey);
    this.roles.set(cell, role);
    return role;
  }

  isOpen(cell: Cell | undefined): boolean {
    return ["empty", "sample", "blank"].includes(this.role(cell));
  }

  /** The cell's wording as a label. Empty where it holds none, or holds prose or options. */
  labelIn(cell: Cell | undefined): string {
    if (!cell || !["label", "tinted"].includes(this.role(cell))) return "";
    const paragraphs = paragraphsIn(cell.blocks).filter((paragraph) => !this.survey.guides.has(paragraph));
    const text = tidy(paragraphs.map((one) => without(one.text, one.controls)).join(" "));
    const asks = /[가-힣]/.test(text)
      ? cell.shaded && GUIDES.request.test(text)
      : text.includes("?") || GUIDES.request.test(text);
    const isNote = text.length > LONGEST_LABEL * (asks ? 3 : 1) || (isSentence(text) && /[가-힣]/.test(text) && !asks);
    const isOption =
      /.[□☐☒■☑]|\[\s*\]/.test(text) ||
      this.isBox(this.left(cell)) ||
      (/^[□☐]/.test(text) && !cell.shaded && this.across(cell.row).length > 1);
    return isNote || isOption || !(/\p{L}/u.test(text) || BLANKS.years.test(text)) ? "" : cleanLabel(text);
  }

  /** `City: ____` in one cell is a field by itself, and names no other cell. */
  holdsOwnBlank(cell: Cell | undefined): boolean {
    if (!cell) return false;
    const lines = paragraphsIn(cell.blocks);
    const leadsIntoField = ({ text, controls }: Paragraph, index: number): boolean =>
      controls.some(
        ({ kind, start }) =>
          kind !== "checkbox" && (/[:：]\s*$/.test(text.slice(0, start)) || (index > 0 && start === 0)),
      );
    const isOpenEnded = (other: Cell | undefined): boolean =>
      !!other && !other.shaded && /[:：]$/.test(this.text(other));
    return (
      lines.some((line, index) => /[:：]\s*_{3}/.test(line.text) || leadsIntoField(line, index)) ||
      (isOpenEnded(cell) && isOpenEnded(this.right(cell) ?? this.left(cell)))
    );
  }

  /** The money unit that a note over the table, or in its first row, sets for its amounts. */
  get unit(): string | undefined {
    const before = this.survey.before(this.table, 3).filter((block) => textOf([block]).trim());
    const notes = [...this.across(0).flatMap(({ blocks }) => blocks), ...before.slice(0, 1)];
    return notes.map((block) => (block.kind === "paragraph" ? unitOfNote(block.text) : undefined)).find(Boolean);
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
  rowLabels(cell: Cell): Cell[] {
    const found: Cell[] = [];
    let adjoining = true;
    for (const other of this.across(cell.row)
      .filter(({ column }) => column < cell.column)
      .reverse()) {
      if (found.at(-1)?.shaded && !other.shaded && other.rowSpan === 1) adjoining = false;
      const opensRow = other.column === 0 && other.shaded && this.right(other)?.shaded === true;
      const governs = opensRow || other.rowSpan > (found.at(-1) ?? cell).rowSpan || other.row < cell.row;
      if (this.labelIn(other) && !this.holdsOwnBlank(other) && (adjoining || governs || found.length === 0))
        found.push(other);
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
      this.labelIn(cell) !== "" &&
      !this.holdsOwnBlank(cell) &&
      !answered &&
      !isAnswer &&
      !/[:：].|^\([^)]*\)$|^[ㆍ·•]|제호$/.test(this.text(cell))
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
        !BLANKS.total.test(this.text(this.across(other.row)[0])) &&
        this.rowLabels(cell).length > 0 &&
        this.layoutOf(other.row) !== this.layoutOf(cell.row)
      )
        break;
      const isOwn = other === this.above(cell) && other.shaded && !this.labelIn(this.left(cell));
      if (this.isHeader(other) && this.hasAnswers(other.row) && this.rowLabels(cell).length > 0 && !isOwn) break;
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
      const label = others.length === 0 && !this.holdsOwnBlank(only) ? this.labelIn(only) : "";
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
      !this.holdsOwnBlank(above) &&
      (above?.shaded || this.role(cell) !== "empty" || cell.height > 30 || /[:?]$/.test(this.text(above)));
    if (stacked) return { label: this.labelIn(above), context: this.survey.headingsOver(this.table), above: true };
    // The row's label has an answer of its own where the header's row has too.
    const sideIsAnothers = !adjoins && headers[0] !== undefined && this.hasAnswers(headers[0].row);
    const byHeader = headers.length > 0 && (!side || sideIsGroup || sideIsAnothers);
    if (!byHeader && !(adjoins || (side && (headers.length > 0 || this.role(cell) !== "empty")))) return undefined;
    // In a matrix of people, the column says what is asked and the row says of whom.
    const asksByColumn = isPersonsDetail(this.labelIn(headers[0])) && !isKnownLabel(this.labelIn(side));
    const sides = beside.slice(sideIsAnothers && !sideIsGroup ? 1 : 0);
    const ordered = byHeader
      ? [...headers, ...sides]
      : asksByColumn
        ? [headers[0], ...beside]
        : [side, ...headers, ...beside.slice(1)];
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
