import { availableParallelism } from "node:os";
import { basename, join, resolve } from "node:path";
import { Worker } from "node:worker_threads";
import type { Usage } from "../../../agents/models/usage.js";
import { reasonOf } from "../../../support/errors.js";
import { packageRoot } from "../../../support/knowledge.js";
import type { Message } from "../../../support/message.js";
import { replyCache } from "../../../workspace/caches.js";
import { hashOf, safeName } from "../../../workspace/files.js";
import { DEFAULT_WORKSPACE } from "../../../workspace/workspace.js";
import { readCallFile } from "../../context/call-file.js";
import { openInput, stemOf } from "../../context/inputs.js";
import { localizedJson } from "../../context/json.js";
import { localeLanguage, type RunOptions, type WriterName } from "../../context/options.js";
import { loadReading } from "../../context/reading-file.js";
import { Log, type Run, withRun } from "../../context/run.js";
import { readSources } from "../../context/source-paths.js";
import { createWriter, defaultWriter, OFFLINE } from "../../context/writers.js";
import { bestAnalysis, loadAnalysis } from "../../phases/analyze.js";
import { refusalWarning } from "../../phases/audit.js";
import { readCall } from "../../phases/call.js";
import { addUsage } from "../../phases/write.js";
import { listApplicants } from "./applicants.js";
import { type Lane, type Order, runLane } from "./lane.js";
import { type Entry, failed } from "./record.js";
import { summaryCsv } from "./summary.js";

export interface BatchOptions extends Omit<RunOptions, "writer"> {
  template: string;
  /** A folder of source folders, or a CSV or XLSX with one row for each document. */
  applicants: string;
  /** Folders or files that every applicant shares, such as the facts of their school or firm. */
  sources?: string | string[];
  writer?: WriterName;
  /** The path of a saved reading of the form. */
  reading?: string;
}

export interface BatchResult {
  folder: string;
  summary: string;
  writer: string;
  written: number;
  unchanged: number;
  failed: number;
  documents: Entry[];
  warnings: Message[];
  usage?: Usage;
}

const WORKER = join(packageRoot, "dist/pipeline/commands/batch/worker.js");
/** A thread has to load and warm up the code, which a few documents do not repay. */
const LEAST_PER_THREAD = 8;
const MOST_PER_OFFICE_START = 25;
/** Enough applicants at once to keep a model's queue full. */
const MODEL_GROUP = 8;

/** A model's time is spent waiting, under one rate limit, so it gets one thread. So does code that runs unbuilt. */
function threadsFor(count: number, writer: WriterName): number {
  if (writer !== OFFLINE || import.meta.url.endsWith(".ts")) return 1;
  return Math.max(1, Math.min(availableParallelism(), Math.floor(count / LEAST_PER_THREAD)));
}

function inThread(order: Order, { signal, report }: Lane, run: Run): Promise<void> {
  return new Promise((done) => {
    const worker = new Worker(WORKER, { workerData: order });
    const stop = (): void => worker.postMessage("stop");
    signal?.addEventListener("abort", stop);
    worker.on("message", ({ index, entry }: { index: number; entry: Entry }) => report(index, entry));
    worker.on("error", (error) => {
      run.warnings.push({
        en: `A thread ended early (${reasonOf(error)}).`,
        ko: `작업 스레드 하나가 도중에 끝났습니다(${reasonOf(error)}).`,
      });
    });
    worker.on("exit", () => {
      signal?.removeEventListener("abort", stop);
      done();
    });
  });
}

async function fillAll(order: Order, threads: number, run: Run, queue: Lane["queue"]): Promise<Entry[]> {
  const { signal } = run.options;
  const entries = new Map<number, Entry>();
  const report = (index: number, entry: Entry): void =>
    run.emit({ type: "step", done: entries.set(index, entry).size, total: order.applicants.length });
  const lane = { signal, queue, report };
  await Promise.all([...Array.from({ length: threads - 1 }, () => inThread(order, lane, run)), runLane(order, lane)]);
  signal?.throwIfAborted();
  const lost = {
    en: "Its thread ended early. Run the batch again.",
    ko: "작업 스레드가 도중에 끝났습니다. 일괄 작성을 다시 실행해 주세요.",
  };
  return order.applicants.map(({ name }, index) => entries.get(index) ?? failed(name, lost));
}

/** Fills one form for each applicant. A second run does only what is missing or has changed. */
export async function batch(options: BatchOptions): Promise<BatchResult> {
  const {
    model,
    maxImages,
    thresholds,
    pdf = true,
    images = true,
    writer: name = defaultWriter(),
    language = localeLanguage(),
  } = options;
  const template = await openInput(options.template);
  const saved =
    options.reading === undefined ? undefined : await loadReading(options.reading, options.template, template.bytes);
  const common = [options.sources ?? []].flat();
  const listing = new Log();
  const applicants = await listApplicants(
    options.applicants,
    [options.workspace ?? DEFAULT_WORKSPACE, ...common],
    listing,
  );

  return withRun(options, async (run) => {
    const { workspace } = run;
    // A workspace that only ever saw batches still has to state its format version.
    workspace.updateState({});
    const queue = name === OFFLINE ? undefined : (await import("../../../agents/filler/model/create.js")).createQueue();
    const writer = await createWriter(name, { model, cache: replyCache(workspace), queue });
    if (writer.notice) run.emit({ type: "notice", text: writer.notice });
    const setup = { template: hashOf(template.bytes) };
    const analyzed = await bestAnalysis(run, { action: "fill", template, writer, setup, reading: saved });
    run.warnings.push(...(analyzed.taken?.warnings ?? []), ...(analyzed.taken?.refused ?? []).map(refusalWarning));
    const analysis = loadAnalysis(workspace, analyzed.analysis);
    const exclude = [workspace.root, ...[options.template, options.call ?? []].flat().map((path) => resolve(path))];
    const reading = { signal: options.signal, readScan: writer.readScan?.bind(writer) };
    // The applicants may lie in a shared folder, and must not reach each other that way.
    const shared =
      common.length > 0
        ? run.take(await readSources(common, { ...reading, exclude: [...exclude, resolve(options.applicants)] }))
        : [];

    const files = options.call === undefined ? [] : run.take(await readCallFile(options.call, writer, options.signal));
    const call = await readCall({ analysis, writer, language, log: run, signal: options.signal }, files);

    const threads = threadsFor(applicants.length, name);
    const perStart = Math.min(MOST_PER_OFFICE_START, Math.ceil(applicants.length / threads));
    const folder = `batch/${safeName(stemOf(options.template))}/${safeName(basename(resolve(options.applicants)))}`;
    const order: Order = {
      writer: name,
      model,
      maxImages,
      thresholds,
      pdf,
      images,
      analysis,
      applicants,
      folder,
      workspace: workspace.root,
      exclude: [...exclude, ...common.map((path) => resolve(path))],
      shared,
      call,
      panel: options.panel,
      language,
      template: template.bytes,
      key: JSON.stringify([
        setup.template,
        analyzed.analysis,
        name,
        model,
        images,
        maxImages,
        thresholds,
        ...shared.map(({ hash }) => hash),
        ...(call ? [call.key] : []),
        ...(options.panel === false ? ["no panel"] : []),
      ]),
      groupSize: pdf && analysis.format === "docx" ? perStart : name === OFFLINE ? 1 : MODEL_GROUP,
      next: new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT)),
    };
    const documents = await fillAll(order, threads, run, queue);

    const count = (status: Entry["status"]): number => documents.filter((entry) => entry.status === status).length;
    const result: BatchResult = {
      folder: workspace.path(folder),
      summary: workspace.path(`${folder}/summary.csv`),
      writer: name,
      written: count("written"),
      unchanged: count("unchanged"),
      failed: count("failed"),
      documents,
      warnings: [...listing.warnings, ...run.warnings],
      usage: documents.map(({ usage }) => usage).reduce(addUsage, writer.usage?.()),
    };
    workspace.write(`${folder}/summary.json`, `${localizedJson(result, language, 2)}\n`);
    workspace.write(`${folder}/summary.csv`, summaryCsv(documents, language));
    return result;
  });
}
