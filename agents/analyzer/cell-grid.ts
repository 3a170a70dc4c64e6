import type { Cell, Paragraph, Table } from "../../formats/model.js";
import { cellsAcross, gridOf, paragraphsIn, textOf } from "../../formats/walk.js";
import { squeeze, tidy } from "../../support/text.js";
import { type Role, roleOf } from "./cell-roles.js";
import { findDummies } from "./dummies.js";
import { cleanLabel, isSentence, unitOfNote } from "./labels.js";
import { without } from "./placeholders.js";
import type { Survey } from "./survey.js";
import { BLANKS, GUIDES } from "./vocabulary.js";

const LONGEST_LABEL = 160;
const THINNEST_ROW = 11;
const LEAST_PRESET_ROWS = 6;
const BOX_ALONE = /^[□☐☒▢❏\uf06f\uf071\uf0a8]$/u;

/** One table, with what each cell holds and is for. */
export class CellGrid {
  readonly cells: (Cell | undefined)[][];
  private readonly roles = new Map<Cell, Role>();
  private readonly labels = new Map<Cell, string>();
  private readonly texts = new Map<Cell, string>();
  private readonly rows: (readonly Cell[])[] = [];

  constructor(
    readonly table: Table,
    protected readonly survey: Survey,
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

  across(row: number): readonly Cell[] {
    this.rows[row] ??= cellsAcross(this.cells[row]);
    return this.rows[row];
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
    const label = this.labels.get(cell) ?? this.readLabel(cell);
    this.labels.set(cell, label);
    return label;
  }

  private readLabel(cell: Cell): string {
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

  text(cell: Cell | undefined): string {
    if (!cell) return "";
    const text = this.texts.get(cell) ?? squeeze(textOf(cell.blocks));
    this.texts.set(cell, text);
    return text;
  }
}
