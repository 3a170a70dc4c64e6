import type { Cell, Table } from "../../formats/model.js";
import { paragraphsIn } from "../../formats/walk.js";
import { CellGrid } from "./cell-grid.js";
import { isKnownLabel, isPersonsDetail } from "./lexicon.js";
import type { Survey } from "./survey.js";
import { BLANKS } from "./vocabulary.js";

export interface CellLabel {
  label: string;
  context: string[];
  /** The label stands above the cell, not beside it. */
  above: boolean;
}

/** One table, with which cells name which. */
export class Grid extends CellGrid {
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
    // In a matrix of people, the column says what is asked and the row says of whom, as does a preset entry.
    const isEntry = side !== undefined && !side.shaded && this.role(this.left(side)) === "empty" && headers[0]?.shaded;
    const asksByColumn = isEntry || (isPersonsDetail(this.labelIn(headers[0])) && !isKnownLabel(this.labelIn(side)));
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
}

/** By survey, so that they go with it: the form's tables live for the whole run. */
const grids = new WeakMap<Survey, Map<Table, Grid>>();

export function gridFor(table: Table, survey: Survey): Grid {
  const known = grids.get(survey) ?? new Map<Table, Grid>();
  const grid = known.get(table) ?? new Grid(table, survey);
  grids.set(survey, known.set(table, grid));
  return grid;
}
