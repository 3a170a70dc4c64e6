import type { Pixels, Points } from "./units.js";
import type { XmlElement } from "./xml.js";

/**
 * The one document model. Its nodes are a snapshot of the file as it was opened: edits change the file and leave
 * the snapshot alone. Ids count nodes in reading order, so the same file always gives the same ids.
 */
export type Block = Paragraph | Table | Box;

export type Format = "docx" | "hwpx";
export type Alignment = "left" | "center" | "right" | "justify";

export interface TextStyle {
  /** Six upper-case hex digits. */
  color: string;
  italic: boolean;
  bold: boolean;
  underline: boolean;
  size: Points;
  struck?: true;
  /** Names the typefaces in the format's own way. It serves only to compare, and to hand to `ParagraphLook`. */
  font?: string;
}

/** Offsets into a paragraph's `text`. */
export interface Span {
  start: number;
  end: number;
}

export interface Run extends Span {
  style: TextStyle;
}

interface Flow {
  id: string;
  /** The block starts a new page. */
  breakBefore: boolean;
  /** What follows the block starts a new page. */
  breakAfter: boolean;
}

export interface Paragraph extends Flow {
  kind: "paragraph";
  /** Tabs are `\t`, line breaks `\n`, and a native check box is `☐` or `☒`. */
  text: string;
  runs: Run[];
  /** The style that text typed at the paragraph's end would get. */
  style: TextStyle;
  controls: Control[];
  /** Content controls that only wrap text and ask for nothing. */
  wrappers?: Control[];
  /** The text of IF fields. The merged values decide what stands there. */
  conditional?: Span[];
  pictures: Picture[];
  /** It holds a picture, a shape, a table or a text box. */
  hasObjects: boolean;
  align: Alignment;
  /** The bullet or number that the file draws before the text, if any. A number is given as `1.`. */
  marker?: string;
  /** 1 for a top heading, where the file's styles say so. */
  headingLevel?: number;
  /** How far in its text starts. */
  indent: Points;
  /** It has a space of its own above it. */
  spaced?: true;
  /** Its line spacing is so small that a second line would print over the first. */
  cramped?: true;
  /** In a footnote that is stored inside its paragraph, that paragraph's id. The note goes when the paragraph does. */
  anchoredIn?: string;
  /** It is an entry of a generated table of contents. */
  inContents: boolean;
}

export interface Table extends Flow {
  kind: "table";
  /** For each row, the cells that start in it, from left to right. */
  rows: Cell[][];
  /** Rows that sit in a native repeating section. */
  repeatingRows: number[];
}

export interface Cell {
  id: string;
  row: number;
  column: number;
  rowSpan: number;
  columnSpan: number;
  width: Points;
  /** The least height; 0 where the file gives none. */
  height: Points;
  shaded: boolean;
  /** The colour of a plain fill. */
  fill?: string;
  /** The room between its left edge and its text. */
  padding?: Points;
  /** No line is drawn above or under it. */
  unruled?: boolean;
  /** It is a tracked deletion, or stands in one. */
  deleted?: boolean;
  blocks: Block[];
}

/** A drawing that holds text: one text box, or a group of them. */
export interface Box extends Flow {
  kind: "box";
  frames: Frame[];
}

/** One text box, placed within its group. */
export interface Frame {
  x: Points;
  y: Points;
  width: Points;
  height: Points;
  blocks: Block[];
}

/** A native field: a content control, a legacy form field, a merge field, a 누름틀 or one of Hangul's form objects. */
export interface Control extends Span {
  id: string;
  kind: "text" | "date" | "dropdown" | "checkbox";
  /** The machine name: a tag, a bookmark or a merge field's name. */
  name: string;
  /** The name or help text meant for people. */
  title: string;
  /** Controls with one key show one value. */
  key?: string;
  /** The file itself says that the content is a prompt and not an answer. */
  prompting: boolean;
  options: string[];
  checked: boolean;
  dateFormat?: string;
  /** The words that a button prints beside its box. They are no part of the paragraph's text. */
  caption?: string;
  /** It is a radio button. */
  exclusive?: boolean;
  /** What an edit or combo box holds. It is no part of the paragraph's text either. */
  held?: string;
  /** The form's author locked its content. */
  locked: boolean;
}

export interface Picture {
  width: Points;
  height: Points;
  alt: string;
  /** The share of the stored image, from 0 to 1, that cropping leaves. */
  shown: { width: number; height: number };
  /** The stored image; undefined for a linked or missing one. */
  bytes: Uint8Array | undefined;
}

export interface Page {
  /** The size of the text area. */
  width: Points;
  height: Points;
}

export interface Image {
  bytes: Uint8Array;
  type: "png" | "jpeg";
  width: Pixels;
  height: Pixels;
}

/** What a new paragraph changes about the one that it is modelled on. */
export interface ParagraphLook {
  align?: Alignment;
  /** Where the first line starts. Giving it also drops the model's bullet or number. */
  indent?: Points;
  /** How much further in the other lines start. */
  hang?: Points;
  /** With `indent`, the room left at the right. */
  inset?: Points;
  spaceBefore?: Points;
  spaceAfter?: Points;
  /** As a multiple of the type size. */
  leading?: number;
  keepWithNext?: boolean;
  /** Drop the model's borders, shading and heading style. */
  plain?: boolean;
  size?: Points;
  /** The `font` of some text in the same file. */
  font?: string;
}

export interface NewText {
  text: string;
  /** Left out, the model's weight stays. */
  bold?: boolean;
  color?: string;
}

/** New content takes its font from the paragraph `like`, and is always black and upright. */
export type NewBlock =
  | { kind: "paragraph"; like: Paragraph; look: ParagraphLook; texts: NewText[] }
  | { kind: "picture"; like: Paragraph; look: ParagraphLook; image: Image; width: Points; height: Points; alt: string }
  | {
      kind: "table";
      like: Paragraph;
      widths: Points[];
      rows: NewBlock[][][] /** It may run over a page. */;
      splits?: boolean;
      /** The header row's. */
      fill: string;
      /** How far in it starts. Left out, it is centred. */
      indent?: Points;
    };

/** `answer` is black and upright; `plain` is that and not bold; `form` keeps the style of the text it replaces. */
export type TextLook = "answer" | "plain" | "form";

/** Rows `first` to `last` give way to one copy of each row named in `patterns`. */
export interface RowPlan {
  first: number;
  last: number;
  patterns: number[];
  /** Columns whose cell spans all these rows as a label, and goes on doing so. */
  labelColumns: number[];
}

/** What changes about words that stay. */
export interface TextMark {
  bold?: boolean;
  underline?: boolean;
  strike?: boolean;
  highlight?: boolean;
  /** Black and upright. */
  black?: boolean;
  color?: string;
  size?: Points;
  /** The letters' width, in percent of their own. */
  scale?: number;
}

/** Rows of a table, both ends included. */
export interface RowRange {
  first: number;
  last: number;
}

export type VerticalAlignment = "top" | "center" | "bottom";

/** What changes about a paragraph. All that is left out stays, its bullet or number too. */
export interface Spacing {
  /** Where the first line starts. */
  indent?: Points;
  /** How much further in the other lines start. */
  hang?: Points;
  above?: Points;
  below?: Points;
  /** Line spacing as the format's own editor counts it: 1.6 is 160% in Hangul, and 1.6 lines in Word. */
  spacing?: number;
}

/** Changes the geometry of a document. What it is told of a cell also holds for the copies that `rebuildRows` made of it. */
export interface Shaper {
  /** Gives each column of the table's grid its width. Do it, and `alignCell`, before any row is rebuilt. */
  setColumns(table: Table, widths: Points[]): void;
  alignCell(cell: Cell, alignment: VerticalAlignment): void;
  /** The cells fill a rectangle. Whatever they hold goes into the first, in reading order. Write into them before. */
  merge(table: Table, cells: Cell[]): void;
  /** The least height of the rows that a cell spans, together. */
  setHeight(table: Table, cell: Cell, height: Points): void;
  /** The paragraphs that a cell now holds. */
  linesIn(table: Table, cell: Cell): XmlElement[];
  /** The paragraphs that were inserted after a block. Ask before any block is removed. */
  linesUnder(block: Block): XmlElement[];
  lineOf(block: Block): XmlElement;
  space(lines: XmlElement[], spacing: Spacing): void;
  /** Takes a paragraph's drawn bullet away and keeps its indents. Returns what parts a typed bullet from the text. */
  dropBullet(paragraph: Paragraph): string;
  /** Cuts a top-level table above a cell's row, and starts a page with the lower part. Do it last, from the bottom up. */
  startPageAt(table: Table, cell: Cell): void;
}

export type Side = "top" | "bottom" | "left" | "right";

export interface CellLines {
  /** The sides on which it draws a visible line. */
  sides: Side[];
  diagonal: boolean;
}

/** What the page shows beyond the snapshot. Only a transcript needs it, so it is worked out when asked for. */
export interface Appearance {
  /** The automatic number before a paragraph, as it prints. */
  numberOf(paragraph: Paragraph): string | undefined;
  highlightsIn(paragraph: Paragraph): Span[];
  /** Circled numbers and the like that print at an offset of the text, and are not in it. */
  signsIn(paragraph: Paragraph): { at: number; sign: string }[];
  linesOf(cell: Cell, table: Table): CellLines;
}

export interface FormDocument {
  readonly format: Format;
  readonly body: Block[];
  /** Headers, footers, footnotes and endnotes. */
  readonly margins: Block[];
  readonly page: Page;
  /** The file came with macros, which a saved copy does not have. */
  readonly hadMacros?: boolean;
  readonly shaper: Shaper;

  /** Offsets refer to the present text, so make several edits to one paragraph from right to left. */
  replaceText(paragraph: Paragraph, span: Span, text: string, look: TextLook): void;
  /** Moves no offset. */
  markText(paragraph: Paragraph, span: Span, mark: TextMark): void;
  alignParagraph(paragraph: Paragraph, align: Alignment): void;
  /** A date or a merged value is written in the control's own format. */
  setControl(control: Control, value: string | boolean): void;
  /** What `setControl` would put into the paragraph's text. Ask before editing. */
  shownIn(control: Control, value: string): string;
  insert(anchor: Block, side: "before" | "after", blocks: NewBlock[]): void;
  /** Keeps what the file needs: section settings, page numbering and a cell's last paragraph. */
  remove(block: Block): void;
  /** Removes one of a paragraph's `pictures`, or with no index all its drawings that hold no text. Go from the last. */
  removePicture(paragraph: Paragraph, index?: number): void;
  /** The `font` of a typeface by its name, which the file need not use yet. */
  fontNamed(name: string): string;
  /** `color` is six hex digits. */
  shadeCell(cell: Cell, color: string): void;
  /** Replaces all that a cell holds. */
  setCell(cell: Cell, blocks: NewBlock[]): void;
  /** Returns the new rows' cells. With several plans for one table, apply the lowest rows' first. */
  rebuildRows(table: Table, plan: RowPlan): Cell[][];
  /** Cells that reach out of the rows shrink. Like `rebuildRows`, it moves the rows below. */
  removeRows(table: Table, rows: RowRange): void;
  /** Adds a copy of the rows under them. A cell that reaches out of them must cover them all, and grows. */
  copyRows(table: Table, rows: RowRange): void;
  /** Adds a copy of the siblings from `first` to `last` after them. */
  copyBlocks(first: Block, last: Block): void;
  /** Makes a top-level block the first of a page. */
  startPage(block: Block): void;
  /** Lets a table run over the end of a page, repeating its first `headerRows` rows. */
  letTableBreak(table: Table, headerRows: number): void;
  /** Moves a table to the next page rather than splitting it. */
  keepTableWhole(table: Table): void;
  /** Rows with no more than `characters` of text move to the next page whole, where the format lets a row say so. */
  keepRowsWhole(table: Table, characters: number): void;
  keepWithNext(block: Block): void;
  /** Leaves about `share` of the spare room in a block: of blank lines, and of rows whose text `isFixed` does not pick. Do it last. */
  tighten(block: Block, share: number, isFixed: (text: string) => boolean): void;
  /** Removes the page breaks that a block holds. Section breaks stay. */
  dropPageBreaks(block: Block): void;
  /** The section that follows this block goes on on the same page, where the format lets it. */
  continueSection(block: Block): void;
  /** Closes the gap that deleted pages leave at the start of the body or before `next`. */
  removePages(blocks: Block[], next: Block | undefined): void;
  /** Ask a document that has not been edited. */
  appearance(): Appearance;
  save(): Uint8Array;
  /** What is structurally wrong with the file. Ask a document that has not been edited. */
  faults(): string[];
}
