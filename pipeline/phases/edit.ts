import type { Field } from "../../agents/analyzer/analysis.js";
import { USER } from "../../agents/evidence/answers.js";
import type { Standing, Taken } from "../../agents/filler/editing/take.js";
import { viewDocument } from "../../formats/open.js";
import { idsOf, type Job, sourcesOf, type Work, withAnswers } from "../context/job.js";

const drafts = new WeakMap<Uint8Array, Field[]>();

/** The form as edits find it. */
export async function standingOf(job: Job, work: Work): Promise<Standing> {
  const { template, analysis, images } = job;
  const draft =
    drafts.get(template) ?? (await import("../../agents/analyzer/analyze.js")).analyze(viewDocument(template)).fields;
  drafts.set(template, draft);
  return { template, analysis, draft, images, sources: sourcesOf(job, work), answers: work.answers };
}

/** Makes edits that were taken a part of the job. Whatever belonged to a field that is gone goes with it. */
export function withTaken(job: Job, work: Work, taken: Taken): Work {
  const { analysis, cleared, redrawn, settled } = taken;
  const kinds = new Map(analysis.fields.map(({ id, kind }) => [id, kind]));
  const before = idsOf(job.analysis.fields);
  const stays = ({ field }: { field: string }): boolean => kinds.has(field);
  const isDrawn = (one: { field: string }): boolean => stays(one) && !redrawn.includes(one.field);
  // New wording for a section answers none of its questions, unless the user wrote it.
  const isOpen = ({ field }: { field: string }): boolean =>
    !settled.includes(field) ||
    (kinds.get(field) === "section" &&
      work.answers.some((answer) => answer.field === field) &&
      !taken.questions.some((one) => one.field === field) &&
      !taken.answers.some((answer) => answer.field === field && answer.author === USER));
  const kept = work.answers.filter((answer) =>
    stays(answer) ? !cleared.includes(answer.field) : answer.author === USER && !before.has(answer.field),
  );
  job.analysis = analysis;
  job.log.warnings.push(...taken.warnings);
  return {
    ...work,
    answers: withAnswers(kept, taken.answers),
    questions: [...work.questions.filter((one) => stays(one) && isOpen(one)), ...taken.questions],
    requests: [...work.requests.filter(isDrawn), ...taken.requests],
    figures: work.figures.filter(isDrawn),
    draw: {
      ...work.draw,
      fields: new Set([
        ...work.draw.fields,
        ...redrawn.filter((id) =>
          analysis.fields.some(
            (field) =>
              field.id === id && (field.kind === "image" || taken.requests.some((request) => request.field === id)),
          ),
        ),
      ]),
    },
    calls: [...(work.calls ?? []), ...(taken.calls ?? [])],
    refused: [...(work.refused ?? []), ...taken.refused],
  };
}
