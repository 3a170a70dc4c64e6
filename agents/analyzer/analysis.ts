import type { Copy } from "../../formats/copies.js";
import type { Alignment, Format, Page, Spacing, Span, TextMark, VerticalAlignment } from "../../formats/model.js";
import type { Points } from "../../formats/units.js";
import type { Language } from "../../support/message.js";
import type { BudgetLimit } from "./call.js";

/** What a form asks for. Strings such as `p12`, `c7`, `t2`, `b1` and `k3` are ids in the template's document model. */
export interface Analysis {
  format: Format;
  language: Language;
  title: string;
  page: Page;
  /** The titles of the forms in the file. Most files hold one. */
  forms: string[];
  /** In reading order. */
  fields: Field[];
  removals: Removal[];
  /** Text that looks like a guide but may be fixed wording. It stays, and is reported. */
  doubts: Doubt[];
  rules: Rule[];
  contents: ContentsEntry[];
  /** A model read the form and replied with edits, so the fields are its own and not the detectors'. */
  read?: boolean;
  /** Parts that do not apply to this applicant or are reserved, as blocks or cells. They raise no questions. */
  skipped?: {
    blocks: string[];
    why: string;
    reserved?: Reservation;
    /** What the person is told to sign or tick there, with the field that stands for it, if one does. */
    task?: { label: string; field?: string };
  }[];
  marks?: Mark[];
  /** In the order in which they were asked for. A later one outranks an earlier. */
  shapes?: Shape[];
  /** The typeface and size that the form prescribes for prose. */
  type?: { font?: string; size?: number };
  /** Top-level blocks that start a page, and cells of top-level tables whose row does. */
  breaks?: string[];
  /** Top-level blocks that start no page, although the form has them do so. */
  joins?: string[];
  /** Runs of top-level blocks that stay on one page. */
  together?: string[][];
  /** Blank lines that were restored, and that no fix of the pages may take. */
  kept?: string[];
  /** All ids in an analysis refer to the template `withCopies`. */
  copies?: Copy[];
}

/** A part of a paragraph. */
export interface Stretch extends Span {
  paragraph: string;
}

/** A change in the look of words that stay. `align` is the whole paragraph's. */
export interface Mark extends Stretch, TextMark {
  align?: Alignment;
}

/** A change in the geometry of a cell or a paragraph. On a cell, spacing is for the paragraphs that it ends up with. */
export interface Shape extends Spacing {
  at: string;
  /** It is for the prose that is written under the block `at`. */
  under?: true;
  /** The other cells of the rectangle that this one is merged over. */
  merged?: string[];
  width?: Points;
  height?: Points;
  valign?: VerticalAlignment;
  /** Six hex digits. */
  shade?: string;
}

/** What is recorded about a field or a removal that an edit made. */
export interface Edited {
  /** A writer's name, or `user`. */
  by?: string;
  /** The form's plain wording that gives way. */
  was?: string;
  /** The reason given for taking away binding wording, or for writing in a reserved place. */
  why?: string;
}

/** How a value meets the words around it, as the author of a line showed it. */
export interface Fit {
  before: string;
  after: string;
  /** Where the rest of a gap goes, so that what follows stays in its place. */
  spare?: "before" | "after" | "around";
  /** The line was spaced by its author, and none of its gaps gives way. */
  exact?: boolean;
  /** Its place among several values in one blank. */
  order?: number;
}

export type Field = ValueField | ChoiceField | SectionField | ListField | ImageField;

/** Why a field is not for a writer. Only the user's own answer goes in. */
export type Reservation = "signature" | "consent" | "office";

interface FieldBase extends Edited {
  /** Made from the label, and unique in the form. */
  id: string;
  label: string;
  /** Other names that the form gives it: a tag, a prompt, the second language. */
  aliases: string[];
  /** The headers and headings that it stands under, nearest first. They tell whose name or phone is meant. */
  context: string[];
  /** What the form says about the answer. */
  guide: string;
  /** An index into `forms`. */
  form: number;
  reserved?: Reservation;
  /** Asked for by an edit, in place of the form's own. */
  look?: { align?: Alignment; size?: Points; bold?: boolean; color?: string };
}

/** A place that takes a value. `blank` is what stands there in the template, and shows how to write the value. */
export type Slot = (
  | { kind: "cell"; cell: string; blank: string }
  | ({ kind: "span"; paragraph: string; blank: string; fit?: Fit } & Span)
  | {
      kind: "control";
      control: string;
      blank: string /** Spaces that a line showed before the value. */;
      lead?: string;
    }
  | { kind: "digits"; cells: string[] }
) & {
  /** In place of its field's. */
  look?: FieldBase["look"];
};

/** A name, a date, an amount or another short fact. Every slot shows the same value. */
export interface ValueField extends FieldBase {
  kind: "value";
  slots: Slot[];
  /** The unit that the label or a neighbouring cell prints. The value is converted to it and written without it. */
  unit?: string;
}

export interface ChoiceOption {
  text: string;
  /** The box to tick. Options without one are picked by writing their text into the field's slots. */
  box?: Slot;
  /** Where the option is printed, in a choice that is marked on its words. */
  words?: Stretch;
}

export interface ChoiceField extends FieldBase {
  kind: "choice";
  options: ChoiceOption[];
  multiple: boolean;
  slots: Slot[];
  /** The mark that the form asks for, where it names one. */
  mark?: string;
  /** With no boxes: what happens to the chosen words, or for `strike` and `delete` to the others. */
  how?: "bold" | "underline" | "highlight" | "strike" | "delete";
}

/** One level of the form's own outline, such as `◦` or `-`. */
export interface OutlineLevel {
  /** The stub paragraph to model new ones on. */
  like: string;
  /** The bullet to type. Empty where the paragraph's list style draws it. */
  bullet: string;
  /** New paragraphs are more of the form's own, and keep its type too. */
  same?: boolean;
}

/** Prose: a narrative section, or a cell that holds a summary. */
export interface SectionField extends FieldBase {
  kind: "section";
  place: { kind: "cell"; cell: string } | { kind: "flow"; after: string } | { kind: "control"; control: string };
  /** The paragraph that gives its font to plain text. */
  like: string;
  outline: OutlineLevel[];
  /** Stubs and spacer paragraphs that go once the section has an answer. */
  stubs: string[];
  /** It sums up what other sections say at length, in a few lines. */
  summary: boolean;
  /** The width that text, tables and figures have. */
  width: Points;
}

export interface ListColumn {
  label: string;
  /** The column in the table's grid. */
  column: number;
  /** Row numbers are written by the renderer. Amounts are summed in the total row. */
  role: "number" | "amount" | "text";
  unit?: string;
  /** The form has written each row's value, such as a team's roles. It stays, and only added rows take the entry's. */
  preset?: boolean;
  /** What the first sample row shows. */
  sample: string;
}

/** A table with one row for each entry. */
export interface ListField extends FieldBase {
  kind: "list";
  table: string;
  columns: ListColumn[];
  /** The sample and empty rows that the entries replace. */
  first: number;
  last: number;
  /** The cell that takes each column's sum, by grid column. */
  totals: { column: number; cell: string; blank: string }[];
  /** Under the last of several lists with subtotals, the cells that take the sum of them all. */
  grandTotals?: ListField["totals"];
  maxRows?: number;
  /** Whether the rows that no entry needs stay. Left out, only empty ones do. */
  keepsRows?: boolean;
}

export interface ImageField extends FieldBase {
  kind: "image";
  cell: string;
  captionCell?: string;
  /** Only a `figure` may be drawn or generated. The others must be the user's own. */
  purpose: "figure" | "portrait" | "seal" | "logo" | "document";
  width: Points;
  height: Points;
}

/** Text that is no part of the finished form. */
export type Removal = Edited &
  (
    | { kind: "guide"; blocks: string[]; text: string }
    | ({
        kind: "span";
        paragraph: string;
        text: string /** Spaces to leave in its place. */;
        room?: number /** A line break to leave there. */;
        breaks?: boolean;
      } & Span)
    | { kind: "pages"; blocks: string[]; text: string }
    /** `blocks` are the cells that lie wholly in the rows. */
    | { kind: "rows"; table: string; first: number; last: number; blocks: string[]; text: string }
    /** With no index, all of the paragraph's drawings. Its text stays, so `blocks` is empty. */
    | { kind: "picture"; paragraph: string; index?: number; blocks: string[]; text: string }
  );

export interface Doubt {
  block: string;
  text: string;
}

export type MaskedKind = "name" | "birth" | "gender" | "school" | "employer" | "contact";

/** `quote` is the form's own wording. An approximate limit was given as "about" (내외). */
export type Rule = { quote: string } & (
  | {
      kind: "pages";
      max: number;
      approximate: boolean;
      /** The heading it is limited to. */
      scope?: string;
      /** The first and the last top-level block that it covers. They outrank `scope`. With no `to`, it ends where its form does. */
      from?: string;
      to?: string;
    }
  | { kind: "length"; max: number; unit: "characters" | "words"; field: string }
  | { kind: "mask"; what: MaskedKind[]; from?: string; to?: string }
  | { kind: "amount"; max: number; approximate: boolean /** What is capped. */; label: string; field?: string }
  | { kind: "upload"; bytes: number }
  /** From the call. It joins the rules for a review, and is not stored with them. */
  | ({ kind: "budget" } & BudgetLimit)
);

/** An entry of a table of contents. The span is its page number. */
export interface ContentsEntry extends Span {
  /** The number that an edit gave it, in place of the one that is measured. */
  page?: string;
  paragraph: string;
  title: string;
}
