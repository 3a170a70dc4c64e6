import type { Analysis, Field } from "../../agents/analyzer/analysis.js";
import type { Call } from "../../agents/analyzer/call.js";
import type { Refused } from "../../agents/analyzer/edits/edit.js";
import { type Answer, contentText, type Question, USER } from "../../agents/evidence/answers.js";
import type { Opinion } from "../../agents/evidence/opinion.js";
import { userSource } from "../../agents/evidence/user.js";
import type { Print } from "../../agents/exporter/pages.js";
import type { ImageGenerator } from "../../agents/illustrator/generate.js";
import type { Figure } from "../../agents/illustrator/plan.js";
import type { FigureRequest } from "../../agents/illustrator/spec.js";
import type { Source } from "../../agents/ingestor/source.js";
import type { Usage } from "../../agents/models/usage.js";
import type { Thresholds } from "../../agents/reviewer/thresholds.js";
import { DokkitError } from "../../support/errors.js";
import type { Language } from "../../support/message.js";
import { currentRevision, type Revision } from "../../workspace/revisions.js";
import { Workspace } from "../../workspace/workspace.js";
import type { Log } from "./run.js";
import type { AnyWriter } from "./writers.js";

/** All that phases 3 to 5 need for one document. They know no workspace, so a batch runs them too. */
export interface Job {
  template: Uint8Array;
  /** Edits replace it. */
  analysis: Analysis;
  sources: Source[];
  /** Left out, no answer is written or rewritten. */
  writer?: AnyWriter;
  generate?: ImageGenerator;
  /** Left out, nothing is printed. */
  print?: Print;
  images: boolean;
  maxImages?: number;
  thresholds?: Partial<Thresholds>;
  /** The language of questions to the user. */
  language?: Language;
  log: Log;
  signal?: AbortSignal;
  onStep?: (done: number, total: number) => void;
}

/** The content of a document on its way through phases 3 to 5. */
export interface Work {
  answers: Answer[];
  questions: Question[];
  requests: FigureRequest[];
  figures: Figure[];
  /** What the user told a model writer. */
  statements: string[];
  /** The fields whose text this run may change. */
  open: Set<string>;
  /** The fields that may get new figures, and the most that all of them together may get. */
  draw: { fields: Set<string>; most?: number /** The user asked for them. */; asked?: boolean };
  call?: Call;
  /** The names of sources that a model found to be a call. They hold no facts. */
  calls?: string[];
  opinion?: Opinion;
  /** What was asked for in this run and is not in the document. */
  refused?: Refused[];
  usage?: Usage;
}

export function emptyWork(): Work {
  return {
    answers: [],
    questions: [],
    requests: [],
    figures: [],
    statements: [],
    open: new Set(),
    draw: { fields: new Set() },
  };
}

export function idsOf(fields: Field[]): Set<string> {
  return new Set(fields.map((field) => field.id));
}

/** An empty answer is the user's wish to leave the field blank. */
export function isBlank(answer: Answer): boolean {
  return contentText(answer).trim() === "";
}

/** The answers that appear in the document. */
export function shownAnswers(analysis: Analysis, answers: Answer[]): Answer[] {
  const kinds = new Map(analysis.fields.map((field) => [field.id, field.kind]));
  return answers.filter((answer) => kinds.get(answer.field) === answer.kind && !isBlank(answer));
}

/** The fields that a writer may answer. */
export function writable(analysis: Analysis, answers: Answer[]): Field[] {
  const own = new Set(answers.filter((answer) => answer.author === USER).map((answer) => answer.field));
  return analysis.fields.filter((field) => !field.reserved && field.kind !== "image" && !own.has(field.id));
}

export function withAnswers(answers: Answer[], newer: Answer[]): Answer[] {
  return [...new Map([...answers, ...newer].map((answer) => [answer.field, answer])).values()];
}

export function sourcesOf(job: Job, work: Work): Source[] {
  const own = work.calls?.length ? job.sources.filter(({ name }) => !work.calls?.includes(name)) : job.sources;
  return work.statements.length > 0 ? [...own, userSource(work.statements)] : own;
}

/** The current revision, for a command that builds on it. */
export function requireRevision(workspace: Workspace): Revision {
  const revision = currentRevision(workspace);
  if (revision) return revision;
  throw new DokkitError("usage", {
    en: `No form has been filled in ${workspace.root} yet. Run \`dokkit <template> <sources>\` first, or name the workspace with --workspace.`,
    ko: `${workspace.root}에는 아직 작성한 양식이 없습니다. 먼저 \`dokkit <양식> <자료 폴더>\`를 실행하거나 --workspace로 작업 폴더를 지정해 주세요.`,
  });
}

export function lastWriter(folder?: string): string | undefined {
  return currentRevision(new Workspace(folder))?.setup.writer;
}
