import type { Language, Message } from "../../../support/message.js";
import type { Analysis } from "../../analyzer/analysis.js";
import type { Call } from "../../analyzer/call.js";
import type { Answer, Evidence, Question } from "../../evidence/answers.js";
import type { Opinion } from "../../evidence/opinion.js";
import type { Change } from "../changes.js";
import type { Printed } from "../pages.js";

export interface ReportFigure {
  field: string;
  id: string;
  caption: string;
  origin: "source" | "drawn" | "generated";
  evidence: Evidence[];
}

export interface ReportGate {
  id: string;
  status: "pass" | "fail" | "not-applicable";
  detail: Message;
}

/** All that the report shows. The same input gives the same file. */
export interface ReportInput {
  /** The user's language, which need not be the form's. */
  language: Language;
  documentName: string;
  writer: string;
  revision?: number;
  analysis: Analysis;
  answers: Answer[];
  questions: Question[];
  figures: ReportFigure[];
  gates: ReportGate[];
  call?: Call;
  opinion?: Opinion;
  warnings: Message[];
  /** Text that a writer gave and the review took out. */
  dropped?: { field: string; text: string }[];
  /** Undefined on a first revision. */
  changes?: Change[];
  printed?: Printed;
}
