import { isBlack } from "../../formats/colors.js";
import type { Block, Cell, Paragraph, TextStyle } from "../../formats/model.js";
import type { Points } from "../../formats/units.js";
import { paragraphsIn } from "../../formats/walk.js";
import type { Language } from "../../support/message.js";
import type { Addresses } from "../analyzer/addresses.js";
import type { Field } from "../analyzer/analysis.js";

/** `box` is prose in a cell, and `flow` prose on the open page. */
export type Role = "value" | "list" | "box" | "flow";

export interface AnswerType {
  font?: string;
  size: Points;
  /** It has to save room. */
  compact?: boolean;
}

const LEAST_SIZE: Points = 8;
export const COMPACT_LEADING = 1.15;
/** Of the form's printed characters. */
const LEAST_SHARE = 0.15;
const COMPACT_STEP: Points = 1.5;
const USUAL_SIZE: Points = 10;
/** Larger type in a place for an answer is a heading's. Korean plans set their outline in up to 15 points. */
const MOST_SIZE: Record<Role, Points> = { value: 13, list: 12, box: 13, flow: 15 };

const MOST_ENGLISH_SIZE: Points = 12;

const isProse = (role: Role): boolean => role === "box" || role === "flow";

export function mainStyle(paragraph: Paragraph): TextStyle {
  const [main] = paragraph.runs.toSorted((a, b) => b.end - b.start - (a.end - a.start));
  return paragraph.text.trim() && main ? main.style : paragraph.style;
}

export function sizeOf(paragraph: Paragraph): Points {
  return mainStyle(paragraph).size;
}

/** Type that is tiny only because it held a footnote-sized guide, or nothing, is brought up to reading size. */
export function readableSize(paragraph: Paragraph): Points {
  return sizeOf(paragraph) < LEAST_SIZE ? USUAL_SIZE : sizeOf(paragraph);
}

/** The paragraph that shows how a cell is set. */
export function modelOf(cell: Cell | undefined): Paragraph | undefined {
  const paragraphs = paragraphsIn(cell?.blocks ?? []);
  return paragraphs.find(({ text }) => text.trim()) ?? paragraphs[0];
}

export function commonest<T>(votes: [T, number][]): T | undefined {
  const sums = new Map<T, number>();
  for (const [value, weight] of votes) sums.set(value, (sums.get(value) ?? 0) + weight);
  return [...sums].sort((a, b) => b[1] - a[1])[0]?.[0];
}

interface Place {
  role: Role;
  form: number;
  like: Paragraph;
}

function placesOf(field: Field, addresses: Addresses): Place[] {
  const at = (role: Role, likes: (Paragraph | undefined)[]): Place[] =>
    likes.flatMap((like) => (like ? [{ role, form: field.form, like }] : []));
  if (field.kind === "value")
    return at(
      "value",
      field.slots.map((slot) => (slot.kind === "cell" ? modelOf(addresses.cells.get(slot.cell)) : undefined)),
    );
  if (field.kind === "list") return at("list", addresses.table(field.table)?.rows[field.first]?.map(modelOf) ?? []);
  if (field.kind !== "section") return [];
  return at(field.place.kind === "cell" ? "box" : "flow", [addresses.paragraph(field.outline[1]?.like ?? field.like)]);
}

/**
 * One typeface for a form's answers, and one size for each role: those that most of its places for answers have.
 * Authors leave empty cells in whatever style was last used, so no single place is trusted.
 */
export class AnswerStyles {
  private readonly places: Place[];
  /** By top-level block: the form of its first place. */
  private readonly forms: Map<Block | undefined, number>;
  /** The form's own lines. */
  private readonly wording: { style: TextStyle; length: number; top?: Block }[];
  private readonly known = new Map<string, AnswerType>();

  constructor(
    private readonly addresses: Addresses,
    fields: Field[],
    private readonly language: Language,
    /** What the form orders for prose, which outranks what it shows. */
    private readonly prescribed: Partial<AnswerType> = {},
    /** The top-level blocks whose answers have to save room. */
    private readonly crowded = new Set<Block>(),
  ) {
    this.places = fields.flatMap((field) => placesOf(field, addresses));
    this.forms = new Map(this.places.toReversed().map(({ like, form }) => [addresses.top(like.id), form]));
    this.wording = [...addresses.blocks.values()].flatMap((block) =>
      block.kind === "paragraph" && block.text.trim()
        ? [{ style: mainStyle(block), length: block.text.trim().length, top: addresses.top(block.id) }]
        : [],
    );
  }

  /** The type for a role in the form that holds the node `at`. */
  of(role: Role, at: string): AnswerType | undefined {
    const form = this.forms.get(this.addresses.top(at));
    return form === undefined ? undefined : this.inForm(role, form, at);
  }

  inForm(role: Role, form: number, at = ""): AnswerType {
    const type = this.known.get(`${role} ${form}`) ?? this.choose(role, form);
    this.known.set(`${role} ${form}`, type);
    const isCrowded = this.crowded.has(this.addresses.top(at) as Block);
    return isCrowded ? { ...type, size: Math.max(LEAST_SIZE, type.size - COMPACT_STEP), compact: true } : type;
  }

  private choose(role: Role, form: number): AnswerType {
    // A guide's or a heading's type says less about the answer than a plain line's. Prose fills more of the page.
    const weightOf = ({ like, role }: Place): number => {
      const { bold, italic, color } = mainStyle(like);
      const isPlain = !bold && !italic && isBlack(color) && like.headingLevel === undefined;
      return (isPlain ? 1 : 0.2) * (isProse(role) ? 8 : 1);
    };
    const own = this.places.filter((place) => place.form === form);
    const faces = own.filter(({ like }) => like.headingLevel === undefined);
    const preferred = commonest(faces.map((place) => [mainStyle(place.like).font, weightOf(place)]));
    // A typeface that only empty places have is one that nobody chose.
    const printed = this.wording.map(({ style, length }): [string | undefined, number] => [style.font, length]);
    const sum = (votes: typeof printed): number => votes.reduce((total, [, length]) => total + length, 0);
    const isSeen = sum(printed.filter(([one]) => one === preferred)) >= sum(printed) * LEAST_SHARE;
    const font = isSeen ? preferred : commonest(printed);
    // A Korean plan sets its summary boxes smaller than its body. In English all prose is alike.
    const isAlike = (other: Role): boolean =>
      other === role || (this.language === "en" && isProse(role) && isProse(other));
    const most = this.language === "en" ? MOST_ENGLISH_SIZE : MOST_SIZE[role];
    const sized = own.filter((place) => isAlike(place.role) && sizeOf(place.like) <= most);
    const size = commonest(sized.map((place) => [readableSize(place.like), weightOf(place)]));
    const usual =
      role === "list" && own.some((place) => place.role === "value") ? this.inForm("value", form).size : undefined;
    const tops = new Set(own.filter((place) => place.role === "value").map(({ like }) => this.addresses.top(like.id)));
    const labels = this.wording.filter(
      ({ top, style }) => role === "value" && tops.has(top) && style.size >= LEAST_SIZE,
    );
    const labelSize = commonest(labels.map(({ style }) => [style.size, 1]));
    const ceiling = usual ?? Math.max(labelSize ?? Number.POSITIVE_INFINITY, LEAST_SIZE + 1);
    // A box is often a summary that has to fit its page, so it keeps its size.
    const ordered: Partial<AnswerType> =
      role === "flow" ? this.prescribed : role === "box" ? { font: this.prescribed.font } : {};
    return { font: ordered.font || font, size: ordered.size ?? Math.min(size ?? USUAL_SIZE + 1, ceiling) };
  }
}
