import { isDeepStrictEqual } from "node:util";
import type { Source } from "../../agents/ingestor/source.js";
import type { Message } from "../../support/message.js";
import { replyCache } from "../../workspace/caches.js";
import { hashOf, toJson } from "../../workspace/files.js";
import { documentName, pdfName, questionsOf } from "../../workspace/publish.js";
import { loadFigures, type Revision } from "../../workspace/revisions.js";
import { emptyWork, idsOf, type Job, type Work, withAnswers } from "../context/job.js";
import { localeLanguage } from "../context/options.js";
import { readTypedAnswers } from "../context/questions-file.js";
import { Log, type Run } from "../context/run.js";
import { createGenerator, OFFLINE } from "../context/writers.js";
import { type Form, loadAnalysis } from "./analyze.js";
import type { Plan, Session } from "./plan.js";
import type { Reviewed } from "./review.js";

/** Compares values as they are stored, where a missing key and an undefined one are the same. */
export function same(a: unknown, b: unknown): boolean {
  return isDeepStrictEqual(JSON.parse(JSON.stringify([a])), JSON.parse(JSON.stringify([b])));
}

function needsModel(id: string): Message {
  return {
    en: `questions.md: only a model can work your reply into "${id}". Add the fact to the sources, or replace the whole answer with \`dokkit set\`.`,
    ko: `questions.md: "${id}"에 대한 답을 기존 내용에 반영하려면 모델이 필요합니다. 그 내용을 자료에 보태거나 \`dokkit set\`으로 답 전체를 바꿔 주세요.`,
  };
}

async function printerFor(template: Uint8Array, signal: AbortSignal | undefined): Promise<Job["print"]> {
  const [{ print }, { withPicturesAhead }] = await Promise.all([
    import("../../agents/exporter/print.js"),
    import("../../agents/exporter/report/page-pictures.js"),
  ]);
  return withPicturesAhead((bytes) => print(bytes, { signal, template }));
}

export async function openSession(
  run: Run,
  plan: Plan,
  form: Form,
  sources: Source[],
  base?: Revision,
): Promise<Session> {
  const { workspace, options } = run;
  const { signal } = options;
  const { setup, analysis } = form;
  const job: Job = {
    template: plan.template.bytes,
    analysis,
    sources,
    writer: plan.writer,
    generate: plan.writer && setup.images ? await createGenerator(setup.writer, replyCache(workspace)) : undefined,
    print: options.pdf === false ? undefined : await printerFor(plan.template.bytes, signal),
    images: setup.images,
    maxImages: setup.maxImages,
    thresholds: setup.thresholds,
    language: options.language,
    log: new Log(),
    signal,
    onStep: (done, total) => run.emit({ type: "step", done, total }),
  };

  const start = emptyWork();
  const file = base && questionsOf(workspace, base);
  const typed = file && readTypedAnswers(file, setup.template, analysis, base.answers);
  const notes = typed?.value.notes ?? {};
  const unread = plan.writer && plan.writer.name !== OFFLINE ? [] : Object.keys(notes);
  typed?.warnings.push(...unread.map(needsModel));
  if (base) {
    const { questions, requests, statements } = base;
    const answers = withAnswers(base.answers, typed ? run.take(typed).answers : []);
    Object.assign(start, { answers, questions, requests, statements, figures: loadFigures(workspace, base.figures) });
  }

  const digests = Object.fromEntries(sources.map((source) => [source.name, source.hash]));
  const names = Object.keys({ ...base?.sources, ...digests });
  const changedSources = new Set(names.filter((name) => base?.sources[name] !== digests[name]));
  const consumed = typed?.warnings.length === 0 ? file : undefined;
  const language = options.language ?? localeLanguage();
  return {
    run,
    plan,
    job,
    setup,
    language,
    base,
    digests,
    changedSources,
    start,
    taken: form.taken,
    notes: unread.length > 0 ? {} : notes,
    consumed,
  };
}

/** The base's review, where nothing that it rests on has changed. */
export function reuse({ run, job, setup, base, language, start }: Session, work: Work): Reviewed | undefined {
  if (!base || work.open.size > 0 || base.language !== language || (job.print && !pdfName(base))) return undefined;
  const ids = ({ figures }: Work): string[] => figures.map((figure) => figure.id);
  const now = [setup.name, hashOf(toJson(job.analysis)), setup.thresholds, work.answers, work.questions];
  const before = [base.setup.name, base.setup.analysis, base.setup.thresholds, base.answers, base.questions];
  if (!same([now, ids(work)], [before, ids(start)])) return undefined;
  const bytes = run.workspace.load(base.files[documentName(base)] ?? "");
  return { work, bytes, gates: base.gates, dropped: [], reused: true };
}

/** The fields whose definition the user or a model corrected since the base. */
export function correctedFields({ run, job, setup, base }: Session): Set<string> {
  if (!base || base.setup.analysis === setup.analysis) return new Set();
  const before = new Map(loadAnalysis(run.workspace, base.setup.analysis).fields.map((field) => [field.id, field]));
  const now = idsOf(job.analysis.fields);
  const changed = job.analysis.fields.filter((field) => !same(field, before.get(field.id)));
  return new Set([...idsOf(changed), ...[...before.keys()].filter((id) => !now.has(id))]);
}
