import type { Message } from "../../support/message.js";

export type Confidence = "high" | "medium" | "low";

export interface Evidence {
  /** A source's name. */
  source: string;
  place: string;
  /** Word for word from the source. */
  quote: string;
}

/** What goes into a field. It is data: the renderer decides how it is spelled and styled. */
export type Content =
  | { kind: "value"; text: string }
  /** The texts of the chosen options. */
  | { kind: "choice"; selected: string[] }
  /** One cell for each of the field's columns, with `""` for row numbers. No total row: that is computed. */
  | { kind: "list"; rows: string[][] }
  /** `###` sub-headings, paragraphs, nested `-` items, `**bold**` and pipe tables. */
  | { kind: "section"; markdown: string };

export type Answer = Content & {
  field: string;
  /** A writer's name, or `user`. No writer overrides the user. */
  author: string;
  confidence: Confidence;
  evidence: Evidence[];
  /** Its author saw the line that it stands in, so it is written as it is and not respelled for its blank. */
  exact?: boolean;
};

export const USER = "user";

/** Something that only the user can settle. */
export interface Question {
  field: string;
  text: Message;
  /** Its place among the panel's questions, from 1: the most points are at stake on the first. */
  rank?: number;
}

/** All the text of an answer, one line for each option or row. */
export function contentText(content: Content): string {
  switch (content.kind) {
    case "value":
      return content.text;
    case "choice":
      return content.selected.join("\n");
    case "list":
      return content.rows.map((row) => row.join(" | ")).join("\n");
    case "section":
      return content.markdown;
  }
}

/** The same content with every piece of free text passed through `change`. */
export function mapText<T extends Content>(content: T, change: (text: string) => string): T {
  switch (content.kind) {
    case "value":
      return { ...content, text: change(content.text) };
    case "choice":
      return content;
    case "list":
      return { ...content, rows: content.rows.map((row) => row.map((cell) => change(cell))) };
    case "section":
      return { ...content, markdown: change(content.markdown) };
  }
}
