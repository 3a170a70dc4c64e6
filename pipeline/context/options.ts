import type { Writer } from "../../agents/filler/writer.js";
import type { Thresholds } from "../../agents/reviewer/thresholds.js";
import type { Language, Message } from "../../support/message.js";

export type WriterName = "offline" | "gemini" | "openai";

export type Progress =
  | { type: "phase"; phase: number; text: Message }
  /** How far the present phase, or a batch, has come. */
  | { type: "step"; done: number; total: number }
  /** Something to know before the work goes on, such as which service receives the sources. */
  | { type: "notice"; text: Message };

export interface RunOptions {
  /** Default: `.dokkit` in the current folder. */
  workspace?: string;
  /** Default: `gemini` where `GEMINI_API_KEY` is set, else `offline`. `improve` keeps the writer of the last run. */
  writer?: WriterName | Writer;
  model?: string;
  /** Default: true. */
  pdf?: boolean;
  /** Default: true. `improve` keeps the choice of the last run. */
  images?: boolean;
  /** The most illustrations to have an image model generate. Default: 4. */
  maxImages?: number;
  /** The path of the call for applications. It is read as rules, and never as facts. `improve` keeps the last run's. */
  call?: string;
  /** Whether a model scores and mends a plan's draft. Default: true. `improve` keeps the choice of the last run. */
  panel?: boolean;
  thresholds?: Partial<Thresholds>;
  /** The language of `report.html` and `questions.md`. Default: the locale's. */
  language?: Language;
  /** How long to wait for another run in the same workspace to end. Default: 0. */
  waitMs?: number;
  /** The revision that the caller last saw. If the workspace has moved on from it, nothing is changed. */
  seen?: number;
  signal?: AbortSignal;
  onProgress?: (event: Progress) => void;
}

export interface FillOptions extends RunOptions {
  /** The path of a blank DOCX, HWPX, HWP, DOC or DOTX. */
  template: string;
  /** The path of a source folder or file, or several. */
  sources: string | string[];
  /** Analyze and write again, although nothing changed. The user's answers and corrections stay. */
  fresh?: boolean;
  /** The path of a reading of this form that `export reading` saved. No model then needs to read it. */
  reading?: string;
}

export interface ImproveOptions extends RunOptions {
  instruction?: string;
  /** The id or label of the one field that the instruction is for. */
  field?: string;
}

export function localeLanguage(env: NodeJS.ProcessEnv = process.env): Language {
  // Windows sets none of these variables, and has its locale in ICU.
  const locale = env.LC_ALL || env.LC_MESSAGES || env.LANG || Intl.DateTimeFormat().resolvedOptions().locale;
  return /^ko/i.test(locale) ? "ko" : "en";
}
