import { arrayOf, integer, objectOf, oneOf, type Schema, string, strings } from "../../models/schema.js";

export interface Addition {
  kind: "value" | "section" | "choice" | "list";
  label: string;
  /** The id of a cell, a paragraph or a table. */
  at: string;
  under?: string;
  guide?: string;
  blank?: string;
  options?: string[];
  multiple?: boolean;
  firstRow?: number;
  lastRow?: number;
}

/** The short way to correct the draft, which leaves its fields in force. No prompt asks for it, and hosts may still send it. */
export interface Corrections {
  add?: Addition[];
  drop?: string[];
  relabel?: { field: string; label: string; under?: string }[];
  /** Blocks that were taken for guides, and are fixed wording. */
  keep?: string[];
  /** Doubtful blocks that are guides. */
  remove?: string[];
}

const addition = {
  kind: oneOf("value", "section", "choice", "list"),
  label: string,
  at: string,
  under: string,
  guide: string,
  blank: string,
  options: strings,
  multiple: { type: "boolean" },
  firstRow: integer,
  lastRow: integer,
};

export const CORRECTIONS: Record<string, Schema> = {
  add: arrayOf(objectOf(addition, "kind", "label", "at")),
  drop: strings,
  relabel: arrayOf(objectOf({ field: string, label: string, under: string }, "field", "label")),
  keep: strings,
  remove: strings,
};
