import type { Analysis } from "../../agents/analyzer/analysis.js";
import type { Call } from "../../agents/analyzer/call.js";
import type { Refused } from "../../agents/analyzer/edits/edit.js";
import type { Opinion } from "../../agents/evidence/opinion.js";
import { type Reworded, rewordedIn } from "../../agents/evidence/reworded.js";
import type { Usage } from "../../agents/models/usage.js";
import type { GateResult } from "../../agents/reviewer/gates/gate.js";
import type { Message } from "../../support/message.js";
import { documentName, pdfName, QUESTIONS, REPORT } from "../../workspace/publish.js";
import type { Revision } from "../../workspace/revisions.js";
import type { Workspace } from "../../workspace/workspace.js";
import {
  type Filled,
  filledOf,
  type OpenQuestion,
  openQuestions,
  type ReservedField,
  reservedFields,
} from "./questions.js";

/** What a run leaves. Paths are absolute. */
export interface Result {
  document: string;
  pdf: string | null;
  report: string;
  questionsFile: string;
  writer: string;
  revision: number;
  /** The run found nothing to change, and made no new revision. */
  unchanged: boolean;
  filled: Filled;
  questions: OpenQuestion[];
  /** What is left for the user to sign or tick. */
  reserved: ReservedField[];
  gates: GateResult[];
  /** What the call demands, as a model read it. */
  call?: Call;
  /** How a model scored a plan, reading as its panel will. */
  opinion?: Opinion;
  /** Plain wording of the form that edits replaced or removed. */
  reworded: Reworded[];
  /** What this run was asked to write and did not, with the reasons. */
  refused: Refused[];
  /** What differs from the revision before. */
  changes: Message[];
  warnings: Message[];
  usage?: Usage;
}

export function resultOf(workspace: Workspace, revision: Revision, analysis: Analysis): Result {
  const output = (name: string): string => workspace.path(`output/${name}`);
  const pdf = pdfName(revision);
  return {
    document: output(documentName(revision)),
    pdf: pdf ? output(pdf) : null,
    report: output(REPORT),
    questionsFile: output(QUESTIONS),
    writer: revision.setup.writer,
    revision: revision.number,
    unchanged: false,
    filled: filledOf(analysis, revision),
    questions: openQuestions(analysis, revision),
    reserved: reservedFields(analysis, revision),
    gates: revision.gates as GateResult[],
    call: revision.call,
    opinion: revision.opinion,
    reworded: rewordedIn(analysis, revision.answers),
    refused: [],
    changes: [],
    warnings: [],
  };
}
