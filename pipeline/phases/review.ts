import { USER } from "../../agents/evidence/answers.js";
import type { Printed } from "../../agents/exporter/pages.js";
import type { GateResult } from "../../agents/reviewer/gates/gate.js";
import { withCopies } from "../../formats/copies.js";
import { markedAsResult } from "../../formats/result-mark.js";
import { type Job, shownAnswers, sourcesOf, type Work } from "../context/job.js";
import { unwritten } from "./audit.js";
import { underCall } from "./call.js";
import { withNewFigures } from "./images.js";

export interface Reviewed {
  work: Work;
  bytes: Uint8Array;
  printed?: Printed;
  gates: GateResult[];
  /** Claims that a gate took out. */
  dropped: { field: string; text: string }[];
  /** It is the base revision's review, and nothing was rendered. */
  reused?: boolean;
}

/** Phase 5. A fix may change only the fields that this run opened, and never an answer of the user's. */
export async function reviewWork(job: Job, work: Work): Promise<Reviewed> {
  const { analysis, writer, print, thresholds, signal } = job;
  const answers = shownAnswers(analysis, work.answers);
  const own = work.answers.filter((answer) => answer.author === USER);
  const closed = analysis.fields.map(({ id }) => id).filter((id) => !work.open.has(id));
  const mayDraw = job.images && work.draw.fields.size > 0 && work.draw.most === undefined;
  const { review } = await import("../../agents/reviewer/review.js");
  const {
    draft,
    rendered,
    printed,
    gates,
    dropped,
    questions: raised,
  } = job.log.take(
    await review({
      template: withCopies(job.template, analysis.copies),
      analysis: underCall(analysis, work.call),
      sources: sourcesOf(job, work),
      draft: { answers, figures: work.figures },
      writer,
      moreFigures: mayDraw ? (latest) => withNewFigures(job, work, latest) : undefined,
      print,
      frozen: new Set([...closed, ...own.map((answer) => answer.field)]),
      thresholds,
      signal,
    }),
  );
  const shown = new Set(answers);
  const unshown = own.filter((answer) => !shown.has(answer));
  const order = new Map(analysis.fields.map(({ id }, index) => [id, index]));
  const all = [...draft.answers, ...unshown].sort(
    (a, b) => (order.get(a.field) ?? order.size) - (order.get(b.field) ?? order.size),
  );
  const questions = [
    ...new Map([...work.questions, ...raised].map((one) => [`${one.field} ${one.text.en}`, one])).values(),
  ];
  return {
    work: {
      ...work,
      refused: [...(work.refused ?? []), ...unwritten(analysis, draft.answers, rendered)],
      questions,
      answers: all,
      figures: draft.figures,
    },
    bytes: markedAsResult(rendered.bytes),
    printed: printed && { ...printed, pdf: markedAsResult(printed.pdf) },
    gates,
    dropped,
  };
}
