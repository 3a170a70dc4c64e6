import { parentPort, workerData } from "node:worker_threads";
import { loadHwpEngine } from "../../../formats/rhwp.js";
import { joinBuild } from "../cache.js";
import type { Digests } from "./digests.js";
import { drawPages } from "./draw.js";
import type { Order, Report } from "./thread.js";

joinBuild(workerData as string);

/** One document at a time, since the engine's memory never shrinks. */
let queue: Promise<unknown> = loadHwpEngine();

parentPort?.on("message", ({ copy, hasDigests, kept, port }: Order) => {
  let isWanted = true;
  port.once("close", () => {
    isWanted = false;
  });
  const digests = new Promise<Digests | undefined>((resolve) => {
    if (hasDigests) port.once("message", resolve).once("close", () => resolve(undefined));
    else resolve(undefined);
  });
  const report = (message: Report): void => port.postMessage(message);
  // A failure is left unhandled. It ends this thread, whose engine may be in any state by then.
  queue = queue.then(async () => {
    for await (const { draw, ...page } of drawPages({ ...copy, digests: () => digests })) {
      if (!isWanted) return;
      report({ ...page, drawing: kept.has(page.look) ? undefined : draw() });
    }
    report("end");
    port.close();
  });
});
