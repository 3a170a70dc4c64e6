import { readFileSync } from "node:fs";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import * as dokkit from "../../../pipeline/doors/index.js";
import { startModelDouble } from "../../../scripts/bench/model-double.js";
import { documentText, Project, spyWriter } from "../../helpers/project.js";

describe("the library", () => {
  it("exports five functions and one error", () => {
    expect(Object.keys(dokkit).sort()).toEqual(["DokkitError", "analyze", "check", "edit", "fill", "improve"]);
  });

  it("reports the six phases in order", async () => {
    const phases: number[] = [];
    await dokkit.fill({
      ...new Project().options,
      onProgress: (event) => event.type === "phase" && phases.push(event.phase),
    });
    expect(phases).toEqual([1, 2, 3, 4, 5, 6]);
  });

  it("stops at an abort with a typed error, and frees the workspace", async () => {
    const { options } = new Project();
    const stop = new AbortController();
    const writer = await spyWriter();
    const onProgress = (event: dokkit.Progress): unknown => event.type === "phase" && event.phase === 2 && stop.abort();
    const error = await dokkit.fill({ ...options, writer, signal: stop.signal, onProgress }).catch((caught) => caught);
    expect(error).toBeInstanceOf(dokkit.DokkitError);
    expect([error.code, writer.requests.length]).toEqual(["aborted", 0]);
    expect((await dokkit.fill(options)).revision).toBe(1);
  });

  it("analyzes a form, and checks a document against its template and sources", async () => {
    const { options } = new Project();
    expect((await dokkit.analyze(options)).fields.map(({ label }) => label)).toContain("기업명");
    const { document } = await dokkit.fill(options);
    const { gates } = await dokkit.check({ ...options, document });
    expect(gates.filter(({ id }) => id === "QG11" || id === "QG12").map(({ status }) => status)).toEqual([
      "pass",
      "pass",
    ]);
  });

  it("sends a model service nothing on a rerun", async () => {
    const evidence = [{ source: "", place: "", quote: "기업명: 물결상회" }];
    const server = await startModelDouble(
      [{ kind: "value", field: "기업명", text: "물결상회", author: "", confidence: "high", evidence }],
      {},
      0,
    );
    onTestFinished(() => {
      vi.unstubAllEnvs();
      return server.close();
    });
    for (const [name, value] of Object.entries(server.env)) vi.stubEnv(name, value);
    const options = { ...new Project().options, writer: undefined };
    const first = await dokkit.fill(options);
    const [bytes, sent] = [readFileSync(first.document), server.cost.requests];
    expect([first.writer, first.usage?.requests]).toEqual(["gemini", sent]);
    expect(documentText(first.document)).toContain("물결상회");
    await dokkit.fill(options);
    await dokkit.fill({ ...options, fresh: true });
    expect(server.cost.requests).toBe(sent);
    expect(readFileSync(first.document).equals(bytes)).toBe(true);
  });
});
