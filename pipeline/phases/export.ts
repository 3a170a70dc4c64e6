import type { Field } from "../../agents/analyzer/analysis.js";
import { shapeChanges } from "../../agents/analyzer/shape-words.js";
import type { Answer } from "../../agents/evidence/answers.js";
import { contentText } from "../../agents/evidence/answers.js";
import { type Change, changesBetween, describeChange } from "../../agents/exporter/changes.js";
import { isNote } from "../../agents/filler/editing/notes.js";
import type { Message } from "../../support/message.js";
import { hashOf, toJson } from "../../workspace/files.js";
import { archive, documentName, pdfName, publish, QUESTIONS, REPORT } from "../../workspace/publish.js";
import {
  addRevision,
  currentRevision,
  nextRevisionNumber,
  type Revision,
  storeFigures,
} from "../../workspace/revisions.js";
import { shownAnswers } from "../context/job.js";
import { openQuestions, reservedFields } from "../context/questions.js";
import { questionsFile } from "../context/questions-file.js";
import { type Result, resultOf } from "../context/result.js";
import { distinct } from "../context/run.js";
import { loadAnalysis } from "./analyze.js";
import { refusalWarning } from "./audit.js";
import type { Session } from "./plan.js";
import type { Reviewed } from "./review.js";
import { same } from "./session.js";

/** Fields that an edit took away count too, unless their text stands in another. */
function changesOf({ run, job: { analysis }, base, setup }: Session, { work }: Reviewed): Change[] | undefined {
  if (!base) return undefined;
  const earlier = base.setup.analysis === setup.analysis ? analysis : loadAnalysis(run.workspace, base.setup.analysis);
  const now = work.answers.map(contentText).join("\n");
  const isMoved = (id: string): boolean =>
    base.answers.some((answer) => answer.field === id && now.includes(contentText(answer)));
  const gone = earlier.fields.filter(({ id }) => !analysis.fields.some((field) => field.id === id) && !isMoved(id));
  // A value that a correction parted from its twin is no new answer.
  const textsOf = (answers: Answer[], id: string): string[] =>
    answers.filter(({ field }) => field === id).map(contentText);
  const isParted = ({ id, label }: Field): boolean =>
    !earlier.fields.some((one) => one.id === id) &&
    earlier.fields.some(
      (one) =>
        one.label === label && textsOf(base.answers, one.id).some((text) => textsOf(work.answers, id).includes(text)),
    );
  return changesBetween(
    { ...analysis, fields: [...analysis.fields.filter((field) => !isParted(field)), ...gone] },
    { answers: shownAnswers(earlier, base.answers), figures: base.figures },
    { answers: shownAnswers(analysis, work.answers), figures: work.figures },
  );
}

const RESHAPED = { en: "The form's wording or layout was edited.", ko: "양식의 문구나 배치를 고쳤습니다." };
const UNCHANGED = {
  en: "Nothing changed: the writer left the document as it was. Name the place and what should stand there, or use `dokkit set`.",
  ko: "작성기가 문서를 그대로 두어 바뀐 것이 없습니다. 어느 자리를 어떻게 고칠지 적거나 `dokkit set`을 사용해 주세요.",
};

/** A model's notes stay in the report until the sources change. */
function earlierNotes({ base, changedSources }: Session): Message[] {
  return base && changedSources.size === 0 ? base.warnings.filter(isNote) : [];
}

async function storeFiles(session: Session, reviewed: Reviewed, changes?: Change[]): Promise<Record<string, string>> {
  const { run, job, setup, language } = session;
  const { work, bytes, printed, gates, dropped } = reviewed;
  const { analysis } = job;
  const name = `${setup.name}.${analysis.format}`;
  const questions = openQuestions(analysis, work);
  const { buildReport } = await import("../../agents/exporter/report/report.js");
  const report = await buildReport({
    language,
    documentName: name,
    writer: setup.writer,
    revision: nextRevisionNumber(run.workspace),
    analysis,
    answers: shownAnswers(analysis, work.answers),
    questions,
    figures: work.figures,
    gates,
    call: work.call,
    opinion: work.opinion,
    warnings: distinct([...run.warnings, ...earlierNotes(session), ...job.log.warnings]),
    dropped,
    changes,
    printed,
  });
  const asked = questionsFile(
    setup.template,
    analysis,
    work.answers,
    questions,
    reservedFields(analysis, work),
    language,
    work.call?.eligibility,
  );
  const files = {
    [name]: bytes,
    ...(printed && { [`${setup.name}.pdf`]: printed.pdf }),
    [REPORT]: report,
    [QUESTIONS]: asked,
  };
  return Object.fromEntries(Object.entries(files).map(([file, data]) => [file, run.workspace.store(data)]));
}

/** A run that changes nothing is no revision, so that `undo` always undoes something. */
async function revisionOf(session: Session, reviewed: Reviewed, changes?: Change[]): Promise<Revision> {
  const { run, plan, job, setup, base, language } = session;
  const { work, bytes, printed, gates } = reviewed;
  // `set` and an instruction leave new sources unread, for a later run to take in.
  const sources = base && (plan.action === "set" || plan.instruction) ? base.sources : session.digests;
  const unchanged =
    base?.files[documentName(base)] === hashOf(bytes) &&
    (!printed || pdfName(base) !== undefined) &&
    same(
      [setup, sources, language, work.answers, work.questions, work.call, work.opinion],
      [base.setup, base.sources, base.language, base.answers, base.questions, base.call, base.opinion],
    );
  if (unchanged && base.number === run.workspace.state.revision) return base;
  return addRevision(run.workspace, {
    action: plan.action,
    instruction: plan.instruction,
    setup,
    sources,
    statements: work.statements,
    answers: work.answers,
    requests: work.requests,
    figures: storeFigures(run.workspace, work.figures),
    questions: work.questions,
    call: work.call,
    calls: work.calls?.length ? work.calls : undefined,
    opinion: work.opinion,
    gates,
    warnings: base && reviewed.reused ? base.warnings : distinct([...earlierNotes(session), ...job.log.warnings]),
    language,
    files: base && (unchanged || reviewed.reused) ? base.files : await storeFiles(session, reviewed, changes),
  });
}

/** Phase 6. */
export async function exportResult(session: Session, reviewed: Reviewed): Promise<Result> {
  const { run, plan, job, base, consumed } = session;
  const { workspace } = run;
  const { refused = [] } = reviewed.work;
  session.setup = { ...session.setup, analysis: workspace.store(toJson(job.analysis)) };
  job.log.warnings.push(...refused.map(refusalWarning));
  const changes = changesOf(session, reviewed);
  const revision = await revisionOf(session, reviewed, changes);
  const current = currentRevision(workspace);
  if (current && current.number !== base?.number) run.warnings.push(archive(workspace, current));
  if (consumed) workspace.store(consumed);
  const moved = publish(workspace, revision, revision === base && plan.action !== "fill");
  if (revision === base && plan.instruction && job.log.warnings.length === 0) run.warnings.push(UNCHANGED);
  const isEdited = revision.setup.analysis !== base?.setup.analysis;
  const shaped = isEdited ? shapeChanges(job.analysis, base && loadAnalysis(workspace, base.setup.analysis)) : [];
  const isReshaped = changes?.length === 0 && isEdited && shaped.length === 0;
  const repeated = plan.action === "fill" ? revision.warnings : [];
  return {
    ...resultOf(workspace, revision, job.analysis),
    unchanged: revision === base,
    refused,
    changes: isReshaped ? [RESHAPED] : [...(changes ?? []).map(describeChange), ...shaped],
    warnings: distinct([...run.warnings, ...repeated, ...job.log.warnings, ...moved]),
    usage: job.writer?.usage?.() ?? reviewed.work.usage,
  };
}
