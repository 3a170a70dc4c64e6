import { hexColor } from "../../../formats/colors.js";
import type { Alignment, Spacing, VerticalAlignment } from "../../../formats/model.js";
import type { Message } from "../../../support/message.js";
import { arrayOf, integer, objectOf, oneOf, type Schema, string, strings } from "../../models/schema.js";
import type { ChoiceField, Field, Reservation } from "../analysis.js";

export const EDIT_KINDS = [
  "line",
  "choice",
  "prose",
  "rows",
  "boxes",
  "figure",
  "field",
  "mark",
  "shape",
  "copy",
  "remove",
  "restore",
  "break",
  "join",
  "keep",
  "skip",
  "reserve",
  "release",
  "rule",
] as const;

/**
 * One change to a form, by a model or the user. It is one flat record, which every service's structured output can
 * express. `docs/edits.md` says which keys each kind reads.
 */
export interface Edit extends Spacing {
  /** Default: `line`. */
  do?: (typeof EDIT_KINDS)[number];
  /** Addresses such as `p12`, `c7-c9` or `rows c10-c21`, with spaces between several. */
  at?: string;
  /** For prose and figures: the block to write under. */
  after?: string;
  label?: string;
  text?: string;
  /** The part of the paragraph that is meant, by its words or by its offsets. */
  find?: string;
  span?: [number, number];
  /** The line's spaces are taken as they are written. */
  exact?: boolean;
  options?: string[];
  chosen?: string[];
  how?: ChoiceField["how"];
  mark?: string;
  rows?: string[][];
  trim?: boolean;
  bullets?: string[];
  /** For prose: the paragraph of the form that its own are to look like. */
  like?: string;
  summary?: boolean;
  /** A figure's data, which the illustrator checks. */
  figure?: object;
  caption?: string;
  times?: number;
  for?: Reservation;
  rule?: "pages" | "words" | "characters" | "mask" | "amount" | "type";
  font?: string;
  max?: number;
  align?: Alignment;
  size?: number;
  bold?: boolean;
  /** Six hex digits, or `form` for the colour that the form has at that place. */
  color?: string;
  merge?: boolean;
  width?: number;
  height?: number;
  valign?: VerticalAlignment;
  /** `none`, or six hex digits. */
  shade?: string;
  question?: string;
  quotes?: string[];
  why?: string;
}

const flag: Schema = { type: "boolean" };
const between = (minimum: number, maximum: number): Schema => ({ type: "number", minimum, maximum });

export function editSchema(figure: Schema = { type: "object" }): Schema {
  return objectOf({
    do: oneOf(...EDIT_KINDS),
    at: string,
    after: string,
    label: string,
    text: string,
    find: string,
    span: { ...arrayOf(integer), minItems: 2, maxItems: 2 },
    exact: flag,
    options: strings,
    chosen: strings,
    how: oneOf("bold", "underline", "highlight", "strike", "delete"),
    mark: string,
    rows: arrayOf(strings),
    trim: flag,
    bullets: strings,
    like: string,
    summary: flag,
    figure,
    caption: string,
    times: { type: "integer", minimum: 1, maximum: 50 },
    for: oneOf("signature", "consent", "office"),
    rule: oneOf("pages", "words", "characters", "mask", "amount", "type"),
    font: { type: "string", maxLength: 60 },
    max: { type: "number", minimum: 0 },
    align: oneOf("left", "center", "right", "justify"),
    size: { type: "number", minimum: 4, maximum: 40 },
    bold: flag,
    color: { type: "string", pattern: "^(?:#?[0-9A-Fa-f]{6}|form)$" },
    merge: flag,
    width: between(1, 2000),
    height: between(1, 2000),
    valign: oneOf("top", "center", "bottom"),
    shade: string,
    indent: between(0, 1000),
    hang: between(0, 1000),
    above: between(0, 500),
    below: between(0, 500),
    spacing: between(0.7, 3),
    question: string,
    quotes: strings,
    why: string,
  });
}

/** The short way to write a `line` edit: its address, a space, and the line. */
export function lineEdit(line: string): Edit {
  const [, at = "", text = ""] = /^\s*([^\s:]*):? ?(.*)$/s.exec(line) ?? [];
  return { at, text: /^".*"$/s.test(text) && text.split('"').length === 3 ? text.slice(1, -1) : text };
}

/** A field's look, with what an edit asks for. */
export function lookOf({ align, size, bold, color }: Edit, earlier?: Field["look"]): Field["look"] {
  const look = {
    align: align ?? earlier?.align,
    size: size ?? earlier?.size,
    bold: bold ?? earlier?.bold,
    color: hexColor(color) ?? earlier?.color,
  };
  return Object.values(look).some((value) => value !== undefined) ? look : undefined;
}

export function nameOf(edit: Edit): string {
  return [edit.do === "line" ? "" : edit.do, edit.at ?? edit.after ?? edit.label].filter(Boolean).join(" ");
}

/** What an edit gives one field. With none of these keys, the field waits for a writer. */
export interface Said {
  field: string;
  /** The edit's name, for messages. */
  edit: string;
  text?: string;
  selected?: string[];
  rows?: string[][];
  figure?: object;
  /** In a section, words of the paragraph that the figure follows. */
  after?: string;
  /** The field has no answer. An empty question is put in Dokkit's own words. */
  question?: string;
  quotes?: string[];
}

/** An edit, or a part of one, that is not in the document. */
export interface Refused {
  edit: string;
  reason: Message;
}

/** Thrown by an edit that the document does not bear out. Nothing of that edit is kept. */
export class Refusal extends Error {
  readonly reason: Message;

  constructor(en: string, ko: string) {
    super(en);
    this.reason = { en, ko };
  }
}

export function required<Key extends keyof Edit>(edit: Edit, key: Key): NonNullable<Edit[Key]> {
  const value = edit[key];
  if (value === undefined || value === null) throw new Refusal(`it needs \`${key}\`.`, `\`${key}\` 값이 필요합니다.`);
  return value;
}
