import type { Field } from "../../../agents/analyzer/analysis.js";
import type { Call } from "../../../agents/analyzer/call.js";
import type { Answer, Evidence } from "../../../agents/evidence/answers.js";
import type { Message } from "../../../support/message.js";
import type { WriterName } from "../../context/options.js";

export type { Area } from "../../../agents/exporter/places/footprints.js";
export type { Places, Spot } from "../../../agents/exporter/places/places.js";
export type { Language, Message } from "../../../support/message.js";
export type { Action } from "./server/requests.js";

/** A field as the page shows it. */
export interface Item {
  id: string;
  title: string;
  kind: Field["kind"];
  guide: string;
  /** `sign` is left for the person to sign or tick, and `idle` asks for nothing. */
  state: "answered" | "open" | "sign" | "idle";
  /** The writer's own words, where it asks for more than the label says. */
  question?: Message;
  answer?: Answer;
  /** The answer as its editor takes it: text, or a row for each entry or option. */
  value: string | string[][];
  /** A choice's options, or a list's columns. */
  names: string[];
  /** How many options or rows it takes. */
  most?: number;
  unit?: string;
  limit?: { max: number; unit: "characters" | "words" };
}

export interface ShownFigure {
  id: string;
  field: string;
  /** Its key in `Places.pictures`. */
  picture: string;
  caption: string;
  texts: string[];
  evidence: Evidence[];
}

/** A source's text around a quote. */
export interface Surroundings {
  before: string;
  after: string;
}

export interface ShownChange {
  field: string;
  summary: Message;
  /** The text before and after, word by word. */
  parts: { text: string; change?: "added" | "removed" }[];
}

/** Wording of the form that the document no longer has. */
export interface Removed {
  at: string;
  /** The part of a paragraph, where it was not all of it. */
  span?: [number, number];
  text: string;
  /** What stands in its place. */
  now?: string;
  /** It was taken for a guide, and nobody chose to remove it. */
  guide: boolean;
}

export interface Page {
  /** Made from its pixels, so a page that did not change is not fetched again. */
  key: string;
  width: number;
  height: number;
}

export type Download = "document" | "pdf" | "hwp" | "redline" | "facts";

/** One revision. */
export interface View {
  revision: number;
  name: string;
  format: "docx" | "hwpx";
  pages: Page[];
  items: Item[];
  /** The ids of the open items, most important first. */
  questions: string[];
  figures: ShownFigure[];
  failed: { id: string; detail: Message; places: string[] }[];
  passed: number;
  warnings: Message[];
  removed: Removed[];
  /** What the call demands beside the form. */
  call?: Pick<Call, "eligibility" | "attachments" | "deadline">;
  changes: ShownChange[];
  history: { number: number; action: string; instruction?: string; time: string }[];
  canUndo: boolean;
  canRedo: boolean;
}

export interface Done {
  revision: number;
  unchanged: boolean;
  warnings: Message[];
}

export interface Failure {
  code: string;
  message: Message;
}

/** What the page asks for every second. */
export interface Pulse {
  revision?: number;
  /** What this server is doing. */
  task?: { action: string; phase: number; done?: number; total?: number };
  /** The skill has tasks open in this workspace. */
  skill: boolean;
  /** Why the last fill ended without a result. */
  failure?: Failure;
}

export type Role = "form" | "call" | "sources" | "unused";

export interface TrayFile {
  role: Role;
  name: string;
  bytes: number;
}

export interface WriterChoice {
  name: WriterName;
  model?: string;
  /** A key was pasted, or is in the environment. */
  hasKey: boolean;
  /** Where the sources will go. The offline writer has none. */
  notice?: Message;
  /** What it still needs. */
  problem?: Message;
}

/** All that a fill starts from. */
export interface Desk {
  folder: string;
  files: TrayFile[];
  writer: WriterChoice;
  phases: Message[];
  limits: { files: number; fileBytes: number };
  /** As given with `--lang`. */
  language?: "ko" | "en";
}
