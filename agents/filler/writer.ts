import type { Language, Message } from "../../support/message.js";
import type { Analysis, Field } from "../analyzer/analysis.js";
import type { Answer, Question } from "../evidence/answers.js";
import type { FigureRequest } from "../illustrator/spec.js";
import type { Source } from "../ingestor/source.js";
import type { Usage } from "../models/usage.js";

/** The name of the writer that uses no model, and the author of its answers. */
export const OFFLINE = "offline";

export interface WriteRequest {
  analysis: Analysis;
  sources: Source[];
  /** All that the blank form prints. An answer may repeat its words. */
  formText?: string;
  /** The fields to answer now. Never a reserved field, an image or one that the user answered. */
  fields: Field[];
  /** The answers so far, including the earlier ones to `fields`. */
  answers: Answer[];
  /** What to do better, by field id: the user's instruction, or what a gate found. */
  feedback?: Record<string, string>;
  /** The length to aim for, in characters, by field id. */
  budgets?: Record<string, number>;
  /** `none` asks for no figures. `only` asks for figures and leaves the text alone. */
  figures?: "none" | "only";
  /** The language of questions to the user. Default: the form's. */
  language?: Language;
  /** What the call for applications asks of the writing, in a few lines. It holds rules, and no facts. */
  call?: string;
  signal?: AbortSignal;
  onProgress?: (done: number, total: number) => void;
}

export interface WriteResult {
  /** A field that the sources cannot answer has no entry. */
  answers: Answer[];
  /** Only what is worth saying beyond "this is missing", such as two sources that disagree. */
  questions: Question[];
  figures: FigureRequest[];
  /** The names of sources that are a call for applications, and so say nothing about the applicant. */
  calls?: string[];
  warnings: Message[];
  usage?: Usage;
}

/** The one door through which content enters a form. */
export interface Writer {
  readonly name: string;
  /** Shown before it starts: what it does, and which service receives the sources. */
  readonly notice?: Message;
  write(request: WriteRequest): Promise<WriteResult>;
}
