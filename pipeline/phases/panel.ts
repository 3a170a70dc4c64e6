import type { Analysis } from "../../agents/analyzer/analysis.js";
import type { Answer, Question } from "../../agents/evidence/answers.js";
import { budgetsFor } from "../../agents/filler/budgets.js";
import type { Verdict } from "../../agents/filler/model/panel-task.js";
import { isPlan } from "../../agents/illustrator/hosts.js";
import type { FigureRequest } from "../../agents/illustrator/spec.js";
import { viewDocument } from "../../formats/open.js";
import { textOf } from "../../formats/walk.js";
import { squeeze } from "../../support/text.js";
import { type Job, shownAnswers, sourcesOf, type Work, withAnswers, writable } from "../context/job.js";
import { mayAsk } from "./call.js";
import { withNewFigures } from "./images.js";
import { shownPages } from "./look.js";
import type { Session } from "./plan.js";
import { type Reviewed, reviewWork } from "./review.js";
import { callFor, roomFor } from "./write.js";

/** The gates that a writer mends with prose and figures. */
const OF_CONTENT = ["QG1", "QG2", "QG8", "QG13", "QG14"];
/** Characters: about two pages of Korean, or a page and a half of English. */
const LEAST_PROSE = { ko: 2300, en: 3500 };

/** A form that does not call itself a plan is one all the same when it argues at this length. */
function isWorthScoring(analysis: Analysis, answers: Answer[]): boolean {
  const prose = answers.reduce((sum, answer) => sum + (answer.kind === "section" ? answer.markdown.length : 0), 0);
  return prose >= (isPlan(analysis) ? 1 : LEAST_PROSE[analysis.language]);
}

/** The panel's questions come first. Those that were open stay open, behind them. */
function withQuestions(open: Question[], asked: Question[]): Question[] {
  const wordsOf = ({ text }: Question): string[] => [text.en, text.ko].map(squeeze);
  const kept = open.filter((one) => !asked.some((other) => wordsOf(one).includes(squeeze(other.text.en))));
  return [...asked, ...kept.map((one) => (one.rank === undefined ? one : { ...one, rank: one.rank + asked.length }))];
}

/** A new figure takes the place of the one in its cell, or of the one with its caption. */
async function withFigures(job: Job, work: Work, added: FigureRequest[]): Promise<Work> {
  if (added.length === 0) return work;
  const cells = new Set(job.analysis.fields.filter(({ kind }) => kind === "image").map(({ id }) => id));
  const stays = (field: string, title: string): boolean =>
    !added.some((one) => one.field === field && (cells.has(field) || one.spec.title === title));
  const drawing: Work = {
    ...work,
    requests: added,
    figures: work.figures.filter(({ field, caption }) => stays(field, caption)),
    draw: { fields: new Set(added.map(({ field }) => field)), most: 0 },
  };
  const requests = [...work.requests.filter(({ field, spec }) => stays(field, spec.title)), ...added];
  return { ...work, requests, figures: await withNewFigures(job, drawing, work.answers) };
}

async function withVerdict(job: Job, work: Work, verdict: Verdict): Promise<Work> {
  const { answers, questions, figures = [], opinion = work.opinion } = verdict;
  const next = {
    ...work,
    opinion,
    answers: withAnswers(work.answers, answers),
    questions: withQuestions(work.questions, questions),
    open: new Set([...work.open, ...answers.map(({ field }) => field)]),
  };
  return withFigures(job, next, figures);
}

/** The review of a draft. For a plan, a model scores it as its panel will, mends what it can, and asks for the rest. */
export async function beforePanel(job: Job, draft: Work, isOwnDraft: boolean): Promise<Reviewed> {
  const { analysis, writer, signal, language } = job;
  if (!writer?.judge || !isWorthScoring(analysis, draft.answers)) return reviewWork(job, draft);
  // The panel's reply stands in for the gates' rounds of rewriting, so a plan waits for one reply and its repair.
  const unaided = { ...job, writer: undefined };
  const reviewed = await reviewWork(unaided, { ...draft, draw: { fields: new Set() } });
  const { work, gates } = reviewed;
  const answers = shownAnswers(analysis, work.answers);
  const fields = writable(analysis, work.answers).filter(({ kind }) => kind === "section");
  const verdict = job.log.take(
    await writer.judge({
      analysis,
      sources: sourcesOf(job, work),
      fields,
      budgets: budgetsFor(analysis, await roomFor(job, work, fields)),
      answers,
      figures: job.images ? undefined : "none",
      language,
      call: await callFor(work),
      criteria: work.call?.criteria ?? [],
      formText: textOf(viewDocument(job.template).body),
      pages: reviewed.printed && (() => shownPages({ ...job, sources: sourcesOf(job, work) }, work, reviewed.bytes)),
      shown: work.figures,
      questions: work.questions,
      findings: gates
        .filter(({ id, status }) => status === "fail" && OF_CONTENT.includes(id))
        .map(({ detail }) => detail.en),
      isOwnDraft,
      signal,
    }),
  );
  if (!verdict) return reviewed;
  const mended = await withVerdict(job, work, verdict);
  if (verdict.answers.length === 0 && !verdict.figures?.length) return { ...reviewed, work: mended };
  const again = await reviewWork(unaided, mended);
  return { ...again, dropped: [...reviewed.dropped, ...again.dropped] };
}

/** The panel sits after a draft and after an all-round `improve`, and never over a change that the user asked for. */
export async function withPanel(session: Session, work: Work): Promise<Reviewed> {
  const { plan, job, setup, base } = session;
  if (setup.panel === false) return reviewWork(job, { ...work, opinion: undefined });
  const isWritten = job.analysis.fields.some(({ id, kind }) => kind === "section" && work.open.has(id));
  const isWhole = plan.action === "fill" || (plan.action === "improve" && !plan.instruction);
  return isWritten && isWhole && mayAsk(session) ? beforePanel(job, work, !base) : reviewWork(job, work);
}
