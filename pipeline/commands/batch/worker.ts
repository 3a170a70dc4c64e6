import { parentPort, workerData } from "node:worker_threads";
import { type Order, runLane } from "./lane.js";

const stop = new AbortController();
parentPort?.once("message", () => stop.abort());
await runLane(workerData as Order, {
  signal: stop.signal,
  report: (index, entry) => parentPort?.postMessage({ index, entry }),
});
parentPort?.close();
