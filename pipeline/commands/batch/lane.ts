import type PQueue from "p-queue";
import type { Analysis } from "../../../agents/analyzer/analysis.js";
import type { Call } from "../../../agents/analyzer/call.js";
import type { Source } from "../../../agents/ingestor/source.js";
import { DokkitError, reasonOf } from "../../../support/errors.js";
import { replyCache } from "../../../workspace/caches.js";
import { hashOf } from "../../../workspace/files.js";
import { Workspace } from "../../../workspace/workspace.js";
import { emptyWork, idsOf, type Job, writable } from "../../context/job.js";
import type { RunOptions, WriterName } from "../../context/options.js";
import { filledOf, openQuestions } from "../../context/questions.js";
import { distinct, Log } from "../../context/run.js";
import { createGenerator, createWriter } from "../../context/writers.js";
import { withoutCalls } from "../../phases/call.js";
import { illustrate } from "../../phases/images.js";
import { beforePanel } from "../../phases/panel.js";
import { reviewWork } from "../../phases/review.js";
import { redraw, writeFields } from "../../phases/write.js";
import { type Applicant, digestOf, sourcesFor, withShared } from "./applicants.js";
import { SharedPrinter } from "./printer.js";
import { type Entry, failed, Ledger } from "./record.js";

/** A whole batch as plain data, which each thread gets a copy of. */
export interface Order extends Pick<RunOptions, "model" | "maxImages" | "thresholds" | "panel" | "language"> {
  workspace: string;
  /** Where the documents go, inside the workspace. */
  folder: string;
  exclude: string[];
  /** Sources that every applicant gets beside their own. */
  shared: Source[];
  call?: Call;
  template: Uint8Array;
  analysis: Analysis;
  /** The digest of all that is the same for every applicant. */
  key: string;
  writer: WriterName;
  pdf: boolean;
  images: boolean;
  applicants: Applicant[];
  /** How many applicants a lane takes at a time. They share LibreOffice's starts. */
  groupSize: number;
  /** The index of the first applicant that no lane has taken, in memory that the threads share. */
  next: Int32Array;
}

export interface Lane {
  signal?: AbortSignal;
  queue?: PQueue;
  report(index: number, entry: Entry): void;
}

async function fillOne(
  order: Order,
  applicant: Applicant,
  print: Job["print"],
  { signal, queue }: Lane,
): Promise<Entry> {
  const { template, analysis, images, maxImages, thresholds, model, exclude, call, language } = order;
  const { name } = applicant;
  const workspace = new Workspace(order.workspace);
  const ledger = new Ledger(workspace, order.folder, name);
  const key = hashOf(order.key + (await digestOf(applicant, exclude)));
  const earlier = ledger.recall(key);
  if (earlier && (earlier.pdf || !print)) return earlier;

  const cache = replyCache(workspace);
  const writer = await createWriter(order.writer, { model, cache, queue });
  const generate = images ? await createGenerator(writer.name, cache) : undefined;
  const log = new Log();
  const own = await sourcesFor(applicant, log, { exclude, signal, readScan: writer.readScan?.bind(writer) });
  const sources = withShared(own, order.shared);
  const job: Job = {
    template,
    analysis,
    sources,
    writer,
    generate,
    print,
    images,
    maxImages,
    thresholds,
    language,
    log,
    signal,
  };
  const written = await writeFields(
    job,
    redraw({ ...emptyWork(), call }, idsOf(analysis.fields)),
    writable(analysis, []),
  );
  const drafted = await illustrate(job, withoutCalls(job, written, written.calls ?? []));
  const { work, bytes, printed, gates } = await (order.panel === false
    ? reviewWork(job, drafted)
    : beforePanel(job, drafted, true));

  const [document, pdf] = [`${name}.${analysis.format}`, `${name}.pdf`];
  const entry: Entry = {
    name,
    status: "written",
    document,
    pdf: printed ? pdf : null,
    answered: filledOf(analysis, work).answered,
    questions: openQuestions(analysis, work).map(({ label }) => label),
    failedGates: gates.filter(({ status }) => status === "fail").map(({ id }) => id),
    warnings: distinct(log.warnings),
    usage: writer.usage?.(),
  };
  return ledger.save(key, entry, { [document]: bytes, [pdf]: printed?.pdf });
}

/** Takes groups of applicants until none is left. An applicant's failure becomes its entry. */
export async function runLane(order: Order, lane: Lane): Promise<void> {
  const { signal } = lane;
  while (!signal?.aborted) {
    const first = Atomics.add(order.next, 0, order.groupSize);
    const group = order.applicants.slice(first, first + order.groupSize);
    if (group.length === 0) return;
    const printer = new SharedPrinter(group.length, async (documents) =>
      (await import("../../../agents/exporter/print.js")).printMany(documents, { signal, template: order.template }),
    );
    const attempts = group.map(async (applicant, offset) => {
      const entry = await fillOne(order, applicant, order.pdf ? printer.print : undefined, lane).catch(
        (error: unknown) =>
          failed(
            applicant.name,
            error instanceof DokkitError ? error.text : { en: reasonOf(error), ko: reasonOf(error) },
          ),
      );
      printer.leave();
      if (!signal?.aborted) lane.report(first + offset, entry);
    });
    await Promise.all(attempts);
    // Lets in Ctrl-C and the other lanes' reports.
    await new Promise(setImmediate);
  }
}
