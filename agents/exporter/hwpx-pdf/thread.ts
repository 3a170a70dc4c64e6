import { on } from "node:events";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { MessageChannel, type MessagePort, Worker } from "node:worker_threads";
import { packageRoot } from "../../../support/knowledge.js";
import { buildName, keptKeys } from "../cache.js";
import type { DrawnPage } from "./draw.js";
import type { EngineCopy } from "./engine-copy.js";
import type { Drawing } from "./sheet.js";

/** One document for the thread to draw. Closing `port` calls it off. */
export interface Order {
  copy: Omit<EngineCopy, "digests">;
  /** The copy's digests follow on the port. They are made while the thread lays it out. */
  hasDigests: boolean;
  /** The looks that need not be drawn. */
  kept: Set<string>;
  port: MessagePort;
}

/** A page whose sheet is kept comes without a drawing. */
export type Report = (DrawnPage & { drawing: Drawing | undefined }) | "end";

const WORKER = join(packageRoot, "dist/agents/exporter/hwpx-pdf/worker.js");
/** A page's garbage fits. The default is 48. */
const YOUNG_MEGABYTES = 6;

let thread: Worker | undefined;

/**
 * Moves the layout engine to a thread of its own, which keeps no process alive. Returns false where there is no
 * second core, or the code runs unbuilt.
 */
export function startThread(): boolean {
  if (thread) return true;
  if (availableParallelism() < 2 || import.meta.url.endsWith(".ts")) return false;
  const started = new Worker(WORKER, {
    workerData: buildName(),
    execArgv: [],
    resourceLimits: { maxYoungGenerationSizeMb: YOUNG_MEGABYTES },
  });
  const forget = (): void => {
    if (thread === started) thread = undefined;
  };
  thread = started.on("error", forget).on("exit", forget);
  started.unref();
  return true;
}

/** The copy's bytes move to the thread. */
function send({ digests, ...copy }: EngineCopy, port: MessagePort, reports: MessagePort): void {
  const order: Order = { copy, hasDigests: digests !== undefined, kept: keptKeys(), port };
  thread?.postMessage(order, [port, copy.bytes.buffer as ArrayBuffer]);
  if (digests) reports.postMessage(digests());
}

/** A document's pages and then `end`. It stops short of that if there is no thread, or the thread fails. */
export async function* drawnInThread(
  makeCopy: () => EngineCopy,
  signal: AbortSignal | undefined,
): AsyncGenerator<Report> {
  if (!thread || signal?.aborted) return;
  const { port1: reports, port2: port } = new MessageChannel();
  // A port closes with its thread, and only after the reports that were sent on it.
  const messages = on(reports, "message");
  const stop = (): void => reports.close();
  reports.once("close", () => void messages.return?.());
  signal?.addEventListener("abort", stop);
  try {
    send(makeCopy(), port, reports);
    for await (const [report] of messages) yield report as Report;
  } finally {
    signal?.removeEventListener("abort", stop);
    stop();
  }
}
