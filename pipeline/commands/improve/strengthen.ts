import type { Field } from "../../../agents/analyzer/analysis.js";
import { type Answer, contentText } from "../../../agents/evidence/answers.js";
import { atStake } from "../../../agents/evidence/opinion.js";
import { budgetsFor } from "../../../agents/filler/budgets.js";
import { idsOf, type Job, type Work, withAnswers, writable } from "../../context/job.js";
import type { Session } from "../../phases/plan.js";
import { correctedFields } from "../../phases/session.js";
import { redraw, writeFields } from "../../phases/write.js";

const WEAKEST = 3;
const GROWTH = 1.5;
const NEW_FIGURES = 2;
const AS_THE_PANEL_ASKS = "A panel missed the following. Supply what the sources allow, and keep the rest.";
const STRONGER =
  "This is one of the weakest sections. Keep what it says, and add concrete facts from the sources that it does not use yet.";

export function answerTo(work: Work, id: string): Answer | undefined {
  return work.answers.find((answer) => answer.field === id);
}

export function lengthOf(work: Work, id: string): number {
  const answer = answerTo(work, id);
  return answer ? contentText(answer).length : 0;
}

export function forEach<T>(fields: Field[], value: (id: string) => T): Record<string, T> {
  return Object.fromEntries(fields.map(({ id }) => [id, value(id)]));
}

/** Budgets that ask for more than the sections have now. */
export function largerBudgets(job: Job, work: Work, fields: Field[]): Record<string, number> {
  const usual = budgetsFor(job.analysis);
  return forEach(fields, (id) => Math.round(Math.max(usual[id] ?? 0, lengthOf(work, id)) * GROWTH));
}

/** Those furthest below their budget. One that the writer doubts counts as half as long. */
function weakest(job: Job, work: Work): Field[] {
  const budgets = budgetsFor(job.analysis);
  const strength = ({ id }: Field): number =>
    (lengthOf(work, id) / (budgets[id] ?? 1)) * (answerTo(work, id)?.confidence === "low" ? 0.5 : 1);
  return writable(job.analysis, work.answers)
    .filter((field) => field.kind === "section" && !field.summary && answerTo(work, field.id))
    .sort((a, b) => strength(a) - strength(b))
    .slice(0, WEAKEST);
}

/** Any answer may change with new text. One that rested on a changed source does not outlive it. */
async function takeSources(job: Job, work: Work, changed: Set<string>, corrected: Set<string>): Promise<Work> {
  const outdated = ({ field, evidence }: Pick<Answer, "field" | "evidence">): boolean =>
    corrected.has(field) || evidence.some(({ source }) => changed.has(source));
  const newText = job.sources.some(({ name, blocks }) => changed.has(name) && blocks.length > 0);
  const fields = writable(job.analysis, work.answers).filter(
    ({ id }) => newText || outdated({ field: id, evidence: answerTo(work, id)?.evidence ?? [] }),
  );
  const usual = budgetsFor(job.analysis);
  const sections = fields.filter(({ kind }) => kind === "section");
  const budgets = forEach(sections, (id) => Math.max(usual[id] ?? 0, Math.round(lengthOf(work, id) * GROWTH)));
  const asked = idsOf(fields);
  const answers = work.answers.filter((answer) => !asked.has(answer.field) || !outdated(answer));
  const written = await writeFields(job, { ...work, answers }, fields, { budgets });
  const rewritten = sections.filter(({ id }) => lengthOf(written, id) !== lengthOf(work, id));
  // A picture of the user's own takes a cell over from a drawn one.
  const cells = job.analysis.fields.filter(({ kind }) => kind === "image");
  const stale = new Set([
    ...idsOf([...rewritten, ...cells]),
    ...work.figures.filter(outdated).map(({ field }) => field),
  ]);
  return { ...redraw(written, stale), draw: { fields: idsOf(job.analysis.fields) } };
}

/** The sections where the panel saw the most points lost, each with what it missed there. */
function gapsOf(job: Job, work: Work): Map<Field, string> {
  const scores = (work.opinion?.scores ?? []).filter(({ gap }) => gap).sort((a, b) => atStake(b) - atStake(a));
  const sections = writable(job.analysis, work.answers).filter(({ kind }) => kind === "section");
  const named = new Set(scores.flatMap(({ fields }) => sections.filter(({ id }) => fields.includes(id))));
  const missed = ({ id }: Field): string[] =>
    scores.filter(({ fields }) => fields.includes(id)).map(({ criterion, gap }) => `${criterion}: ${gap}`);
  return new Map(
    [...named].slice(0, WEAKEST).map((field) => [field, [AS_THE_PANEL_ASKS, ...missed(field)].join("\n")]),
  );
}

/** Writing a section again from the same sources answers none of the questions about it. */
function stillAsking(before: Work, after: Work): Work {
  const added = after.questions.filter((one) => !before.questions.some(({ text }) => text.en === one.text.en));
  return { ...after, questions: [...before.questions, ...added] };
}

/** `improve` with no instruction. */
export async function strengthen(job: Job, start: Work, session: Session): Promise<Work> {
  const corrected = correctedFields(session);
  const renewed = session.changedSources.size > 0 || corrected.size > 0;
  const work = renewed
    ? await takeSources(job, start, session.changedSources, corrected)
    : { ...start, draw: { fields: idsOf(job.analysis.fields), most: NEW_FIGURES } };
  const gaps = job.writer?.judge ? gapsOf(job, work) : new Map<Field, string>();
  if (gaps.size > 0) {
    const feedback = Object.fromEntries([...gaps].map(([{ id }, gap]) => [id, gap]));
    return stillAsking(work, await writeFields(job, work, [...gaps.keys()], { feedback }));
  }
  const weak = weakest(job, work);
  const written = await writeFields(job, work, weak, {
    feedback: forEach(weak, () => STRONGER),
    budgets: largerBudgets(job, work, weak),
  });
  const noBetter = weak.filter(({ id }) => lengthOf(written, id) <= lengthOf(work, id));
  return {
    ...stillAsking(work, written),
    answers: withAnswers(
      written.answers,
      noBetter.flatMap(({ id }) => answerTo(work, id) ?? []),
    ),
  };
}
