import type { Answer } from "../../agents/evidence/answers.js";
import { formTextOf } from "../../agents/evidence/form-text.js";
import type { Figure } from "../../agents/illustrator/plan.js";
import { hashOf } from "../../workspace/files.js";
import { type Job, shownAnswers, sourcesOf, type Work } from "../context/job.js";

const NO_GENERATOR = {
  en: "No illustrations were generated: that needs the gemini writer and GEMINI_API_KEY. Pictures from the sources, charts and diagrams are still placed.",
  ko: "삽화는 생성하지 않았습니다. 생성하려면 gemini 작성기와 GEMINI_API_KEY가 필요합니다. 자료 속 그림과 차트, 도식은 그대로 넣습니다.",
};

const NOTHING_TO_DRAW = {
  en: "No figure was added: the sources hold nothing more to show. Add photos, or tables of numbers and dates.",
  ko: "자료에 더 보여 줄 내용이 없어 그림을 추가하지 못했습니다. 사진이나 수치·일정 표를 보태 주세요.",
};

function drawable(job: Job, work: Work): Set<string> {
  const fields = job.images ? job.analysis.fields.filter(({ id }) => work.draw.fields.has(id)) : [];
  return new Set(fields.filter(({ kind }) => kind !== "value" && kind !== "choice").map(({ id }) => id));
}

/** `work.figures`, followed by new ones for the fields that this run may illustrate. */
export async function withNewFigures(job: Job, work: Work, answers: Answer[]): Promise<Figure[]> {
  const fields = drawable(job, work);
  if (fields.size === 0) return work.figures;
  const [{ makeFigures }, { createMask }, { createGrounding }] = await Promise.all([
    import("../../agents/illustrator/plan.js"),
    import("../../agents/renderer/masking/mask.js"),
    import("../../agents/evidence/ground.js"),
  ]);
  const { analysis, generate, signal } = job;
  const sources = sourcesOf(job, work);
  const grounding = createGrounding(sources, analysis, formTextOf(job.template));
  const made = await makeFigures({
    analysis,
    sources,
    answers: shownAnswers(analysis, answers),
    requests: work.requests.filter((request) => fields.has(request.field)),
    byModel: job.writer?.route !== undefined,
    maxGenerated: job.maxImages,
    mask: createMask(analysis, sources),
    untraced: grounding.untraced,
    generate,
    signal,
  });
  const cells = new Set(analysis.fields.filter(({ kind }) => kind === "image").map(({ id }) => id));
  const marksOf = ({ id, image, field }: Figure): string[] => [
    id,
    ...(cells.has(field) ? [field] : []),
    ...(work.requests.some((request) => request.field === field)
      ? [field + hashOf(image.bytes)]
      : [hashOf(image.bytes)]),
  ];
  const taken = new Set(work.figures.flatMap(marksOf));
  const fresh = job.log
    .take(made)
    .filter((figure) => fields.has(figure.field) && !marksOf(figure).some((mark) => taken.has(mark)));
  // The limit is on what code adds. What a writer asked for has been accepted, and goes in.
  const isAsked = ({ field, spec, caption }: Figure): boolean =>
    work.requests.some((request) => request.field === field && request.spec.title === (spec?.title ?? caption));
  const unasked = fresh
    .filter((figure) => !isAsked(figure))
    .slice(Math.max(0, (work.draw.most ?? fresh.length) - fresh.filter(isAsked).length));
  return [...work.figures, ...fresh.filter((figure) => !unasked.includes(figure))];
}

/** Phase 4. */
export async function illustrate(job: Job, work: Work): Promise<Work> {
  if (!job.images) return { ...work, figures: [] };
  const fields = drawable(job, work);
  const wanted = job.analysis.fields.some(
    (field) =>
      fields.has(field.id) &&
      (field.kind === "image" ? field.purpose === "figure" : field.kind === "section" && field.place.kind === "flow"),
  );
  const { most, asked } = work.draw;
  // A writer who planned the figures is told about each illustration that it wanted.
  if (wanted && !job.generate && work.requests.length === 0 && (asked || (most === undefined && !job.analysis.read)))
    job.log.warnings.push(NO_GENERATOR);
  const figures = await withNewFigures(job, work, work.answers);
  if (asked && figures.length === work.figures.length) job.log.warnings.push(NOTHING_TO_DRAW);
  return { ...work, figures };
}
