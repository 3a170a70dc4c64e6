import type { Field } from "../../agents/analyzer/analysis.js";
import { contentText, USER } from "../../agents/evidence/answers.js";
import { formTextOf } from "../../agents/evidence/form-text.js";
import { budgetsFor } from "../../agents/filler/budgets.js";
import type { WriteRequest } from "../../agents/filler/writer.js";
import type { Usage } from "../../agents/models/usage.js";
import { idsOf, type Job, shownAnswers, sourcesOf, type Work, withAnswers, writable } from "../context/job.js";
import { OFFLINE } from "../context/writers.js";

/** The offline writer is cut to size afterwards, so only a model is worth a layout. */
export async function roomFor(job: Job, work: Work, fields: Field[]): Promise<Record<string, number>> {
  if (job.writer?.name === OFFLINE || !fields.some(({ kind }) => kind === "section")) return {};
  const { template, analysis, print } = job;
  const { measureRoom } = await import("../../agents/reviewer/room.js");
  const layOut = print && (async (bytes: Uint8Array) => (await print(bytes)).value);
  return measureRoom({
    template,
    analysis,
    answers: shownAnswers(analysis, work.answers),
    figures: job.images,
    layOut,
  });
}

export interface Rewrite extends Pick<WriteRequest, "feedback" | "budgets" | "figures"> {
  /** What the user said, which may hold facts that no source has. */
  instruction?: string;
}

/** A model may build on the user's own words. The offline writer would copy them to wherever a label matches. */
function statementsFor(job: Job, work: Work, instruction?: string): string[] {
  if (job.writer?.name === OFFLINE) return work.statements;
  const labels = new Map(job.analysis.fields.map((field) => [field.id, field.label]));
  const own = shownAnswers(job.analysis, work.answers).filter((answer) => answer.author === USER);
  const said = own.map((answer) => `${labels.get(answer.field)}: ${contentText(answer)}`);
  return [...new Set([...work.statements, ...said, ...(instruction ? [instruction] : [])])];
}

/** The wait for a model is time to load what the next phases need. They report it if that fails. */
function loadAhead({ images }: Job): void {
  const drawing = images ? [import("../../agents/illustrator/draw/draw.js")] : [];
  void Promise.allSettled([
    import("../../agents/reviewer/review.js"),
    import("../../agents/exporter/report/report.js"),
    ...drawing,
  ]);
}

export async function callFor({ call }: Work): Promise<string | undefined> {
  return call && (await import("../../agents/filler/model/call-task.js")).describeCall(call);
}

export function addUsage(a: Usage | undefined, b: Usage | undefined): Usage | undefined {
  if (!a || !b) return a ?? b;
  return {
    requests: a.requests + b.requests,
    inputTokens: a.inputTokens + b.inputTokens,
    outputTokens: a.outputTokens + b.outputTokens,
  };
}

/** Phase 3: has the writer answer `fields`. An earlier answer stays where the writer gives no new one. */
export async function writeFields(job: Job, work: Work, fields: Field[], rewrite: Rewrite = {}): Promise<Work> {
  if (!job.writer || fields.length === 0) return work;
  const statements = statementsFor(job, work, rewrite.instruction);
  if (job.writer.name !== OFFLINE) loadAhead(job);
  const result = await job.writer.write({
    analysis: job.analysis,
    sources: sourcesOf(job, { ...work, statements }),
    formText: formTextOf(job.template),
    fields,
    answers: shownAnswers(job.analysis, work.answers),
    feedback: rewrite.feedback,
    budgets: { ...budgetsFor(job.analysis, await roomFor(job, work, fields)), ...rewrite.budgets },
    figures: job.images ? rewrite.figures : "none",
    language: job.language,
    call: await callFor(work),
    signal: job.signal,
    onProgress: job.onStep,
  });
  job.log.warnings.push(...result.warnings);

  // A plugged-in writer is not trusted to keep off reserved fields and the user's own.
  const asked = idsOf(fields);
  const answers = shownAnswers(job.analysis, result.answers).filter((answer) => asked.has(answer.field));
  const requested = new Set(result.figures.map((request) => request.field));
  return {
    // Text that brings figures replaces those that it had. Figures that come alone are added.
    ...(rewrite.figures === "only" || requested.size === 0 ? work : redraw(work, requested)),
    statements,
    answers: withAnswers(work.answers, answers),
    questions: [...work.questions.filter((question) => !asked.has(question.field)), ...result.questions],
    requests: [...work.requests.filter((request) => !requested.has(request.field)), ...result.figures],
    calls: [...new Set([...(work.calls ?? []), ...(result.calls ?? [])])],
    open: new Set([...work.open, ...asked]),
    usage: addUsage(work.usage, result.usage),
  };
}

/** Has the writer work in the user's replies about single points. Their questions are then settled. */
export async function takeNotes(job: Job, work: Work, notes: Record<string, string>): Promise<Work> {
  const fields = writable(job.analysis, work.answers).filter(({ id }) => Object.hasOwn(notes, id));
  const asked = (id: string): string[] => work.questions.filter(({ field }) => field === id).map(({ text }) => text.en);
  const feedback = Object.fromEntries(
    fields.map(({ id }) => [
      id,
      [...asked(id), `The user replied: ${notes[id]}`, "Work this in, and keep the rest."].join("\n"),
    ]),
  );
  const instruction = fields.map(({ id, label }) => `${label}: ${notes[id]}`).join("\n");
  return writeFields(job, work, fields, { feedback, instruction });
}

/** Takes away what a writer gave these fields, figures included, and lets them be illustrated again. */
export function forget(work: Work, ids: Set<string>): Work {
  const elsewhere = ({ field }: { field: string }): boolean => !ids.has(field);
  return {
    ...redraw(work, ids),
    answers: work.answers.filter((answer) => answer.author === USER || elsewhere(answer)),
    questions: work.questions.filter(elsewhere),
    requests: work.requests.filter(elsewhere),
  };
}

export function redraw(work: Work, ids: Set<string>): Work {
  return {
    ...work,
    figures: work.figures.filter((figure) => !ids.has(figure.field)),
    draw: { fields: new Set([...work.draw.fields, ...ids]) },
  };
}
