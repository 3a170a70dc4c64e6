import { keepLibreOfficeWarm } from "../../../../formats/libreoffice/resident.js";
import { failureOf } from "../failure.js";
import { type Order, perform, type Report } from "./jobs.js";

/** How long work that was told to stop may take to do so. */
const GRACE_MS = 3000;

const [workspace = ""] = process.argv.slice(2);
const releaseLibreOffice = keepLibreOfficeWarm();
const running = new Map<number, { stop: AbortController; done: Promise<void> }>();

function report(message: Report): void {
  if (process.connected) process.send?.(message, () => {});
}

process.on("message", (order: Order) => {
  const { id } = order;
  if (!("job" in order)) return running.get(id)?.stop.abort();
  const stop = new AbortController();
  const done = perform(order, { workspace, signal: stop.signal, onProgress: (progress) => report({ id, progress }) })
    .then(
      (value) => report({ id, value }),
      (error: unknown) => report({ id, failure: failureOf(error) }),
    )
    .finally(() => running.delete(id));
  running.set(id, { stop, done });
});

// Ctrl-C reaches this process too. It ends when the server does, however the server ends.
process.on("SIGINT", () => {});
process.on("disconnect", async () => {
  setTimeout(() => process.exit(), GRACE_MS);
  for (const { stop } of running.values()) stop.abort();
  await Promise.all([...running.values()].map(({ done }) => done));
  await releaseLibreOffice();
  process.exit();
});
