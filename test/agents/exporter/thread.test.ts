import { availableParallelism } from "node:os";
import { describe, expect, it } from "vitest";
import { sheetOf } from "../../../agents/exporter/hwpx-pdf/sheet.js";
import { print as printHere } from "../../../agents/exporter/print.js";
// The thread runs only from built code.
import { forget, storing } from "../../../dist/agents/exporter/cache.js";
import { engineCopy } from "../../../dist/agents/exporter/hwpx-pdf/engine-copy.js";
import { drawnInThread, startThread } from "../../../dist/agents/exporter/hwpx-pdf/thread.js";
import { layOut, print, warmUp } from "../../../dist/agents/exporter/print.js";
import { buildForm } from "../../helpers/forms.js";
import { withPicture } from "./samples.js";

const bytes = await withPicture(buildForm("hwpx", [[["#성명", "가나다"]], "\f둘째 쪽 **굵게**"]), "red");

async function reportsOn(copy): Promise<unknown[]> {
  const reports = [];
  for await (const report of drawnInThread(() => copy))
    reports.push(report.drawing ? sheetOf(report.drawing).text : (report.look ?? report));
  return reports;
}

describe.skipIf(availableParallelism() < 2)("the engine's thread", () => {
  it("draws the pages that the main thread would, and none that is kept", async () => {
    expect(startThread()).toBe(true);
    const here = (await printHere(bytes)).value;
    expect(await reportsOn(engineCopy(bytes))).toEqual([...here.pages, "end"]);
    const there = (await print(bytes)).value;
    expect(Buffer.compare(there.pdf, here.pdf)).toBe(0);
    expect(await reportsOn(engineCopy(bytes))).toEqual([...there.layout.map(({ look }) => look), "end"]);
  });

  it("leaves a page whose kept sheet is lost to the main thread", async () => {
    const cold = (await print(bytes)).value;
    forget();
    const store = { keys: () => [cold.layout[1].look], get: () => undefined, set: () => undefined };
    expect((await storing(store, () => print(bytes))).value).toEqual(cold);
  });

  it("keeps nothing of a layout that was called off, and makes it when it is asked for", async () => {
    forget();
    const [stop, stored] = [new AbortController(), []];
    const store = { keys: () => [], get: () => undefined, set: (key) => stored.push(key) };
    await storing(store, () => warmUp(bytes, stop.signal));
    stop.abort();
    expect((await layOut(bytes)).value.pages).toHaveLength(2);
    expect(stored).toEqual([]);
  });

  it("ends on a file that the engine refuses, and the next print goes on without it", async () => {
    const [refused, waiting] = await Promise.all([
      reportsOn({ bytes: new Uint8Array(9), edited: new Map() }),
      reportsOn(engineCopy(bytes)),
    ]);
    expect([refused, waiting]).toEqual([[], []]);
    forget();
    expect((await print(bytes)).value.pages).toHaveLength(2);
  });
});
