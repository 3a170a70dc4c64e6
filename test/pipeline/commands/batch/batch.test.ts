import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import Papa from "papaparse";
import { describe, expect, it } from "vitest";
import { findLibreOffice } from "../../../../formats/libreoffice.js";
import { type BatchOptions, batch } from "../../../../pipeline/commands/batch/batch.js";
import { SharedPrinter } from "../../../../pipeline/commands/batch/printer.js";
import { documentText, exitOf, Project, start } from "../../../helpers/project.js";

const csvOf = (names: string[]): string =>
  Papa.unparse([
    ["기업명", "연락처", "주소"],
    ...names.map((name, index) => [name, `02-555-${1000 + index}`, "강릉시"]),
  ]);

function optionsFor(project: Project, applicants: string): BatchOptions {
  return { ...project.again, template: project.template, applicants, writer: "offline" };
}

describe("batch", () => {
  it("fills each folder from its own sources only, and lets a bad one fail alone", async () => {
    const project = new Project();
    project.write("all/가/a.md", "- 기업명: 가람상회\n- 주소: 가람길 1");
    project.write("all/다/a.md", "- 기업명: 다솜상회");
    mkdirSync(project.path("all/나"));
    const { documents, folder } = await batch(optionsFor(project, project.path("all")));
    expect(documents.map(({ status }) => status)).toEqual(["written", "failed", "written"]);
    expect(documents[1]?.error?.en).toContain("no source");
    expect(documentText(join(folder, "가.docx"))).toContain("가람길 1");
    expect(documentText(join(folder, "다.docx"))).toContain("다솜상회");
    expect(documentText(join(folder, "다.docx"))).not.toContain("가람");
  });

  it("makes safe and distinct file names, and a CSV whose cells stay text", async () => {
    const project = new Project();
    const table = project.write("rows.csv", csvOf(["a/b:c", "CON", "Tide", "tide", "=1+1", "007"]));
    const { folder, summary } = await batch(optionsFor(project, table));
    const names = ["007", "=1+1", "Tide", "_CON", "a_b_c", "tide-2"].map((name) => `${name}.docx`);
    expect(
      readdirSync(folder)
        .filter((name) => name.endsWith(".docx"))
        .sort(),
    ).toEqual(names);
    const { data } = Papa.parse<{ name: string }>(readFileSync(summary, "utf8"), {
      header: true,
      skipEmptyLines: true,
    });
    expect(data.slice(-2).map(({ name }) => name)).toEqual(["'=1+1", "'007"]);
    expect(JSON.parse(readFileSync(join(folder, "summary.json"), "utf8")).written).toBe(6);
  });

  it("resumes after a stop, redoes a changed row, and keeps an edited document", async () => {
    const project = new Project();
    const options = optionsFor(project, project.write("rows.csv", csvOf(["가", "나", "다", "라"])));
    const stop = new AbortController();
    const onProgress: BatchOptions["onProgress"] = (event) => event.type === "step" && event.done === 2 && stop.abort();
    await expect(batch({ ...options, signal: stop.signal, onProgress })).rejects.toMatchObject({ code: "aborted" });
    const resumed = await batch(options);
    expect([resumed.unchanged, resumed.written]).toEqual([2, 2]);

    project.write("rows.csv", csvOf(["가", "나", "다", "라"]).replace("1002", "9999"));
    writeFileSync(join(resumed.folder, "가.docx"), "edited");
    const { documents } = await batch(options);
    expect(documents.map(({ status }) => status)).toEqual(["written", "unchanged", "written", "unchanged"]);
    expect(readFileSync(/kept at (.*\.docx)/.exec(documents[0]?.warnings[0]?.en ?? "")?.[1] ?? "", "utf8")).toBe(
      "edited",
    );
  });

  it("gives every row its own document when threads share the work", async () => {
    const project = new Project();
    const names = Array.from({ length: 60 }, (_, index) => `가게${index}호`);
    const table = project.write("rows.csv", csvOf(names));
    const { code, stdout } = await exitOf(start(["batch", project.template, table, ...project.flags, "--json"]));
    const { folder, warnings } = JSON.parse(stdout);
    expect([code, warnings]).toEqual([0, []]);
    const found = names.map((name) => documentText(join(folder, `${name}.docx`)).match(/가게\d+호|555-\d+/g));
    expect(found).toEqual(names.map((name, index) => [name, `555-${1000 + index}`]));
  });

  it.skipIf(!findLibreOffice())("prints each document (needs LibreOffice)", async () => {
    const project = new Project();
    const { folder } = await batch({
      ...optionsFor(project, project.write("rows.csv", csvOf(["Alder", "Birch"]))),
      pdf: true,
    });
    const { extractText } = await import("unpdf");
    for (const name of ["Alder", "Birch"]) {
      expect((await extractText(new Uint8Array(readFileSync(join(folder, `${name}.pdf`))))).text.join()).toContain(
        name,
      );
    }
  });

  it("prints a group in one go, without waiting for a member that has left", async () => {
    const sizes: number[] = [];
    const printer = new SharedPrinter(3, async (documents) => {
      sizes.push(documents.length);
      return documents.map((pdf) => ({ value: { pdf, pages: [] }, warnings: [] }));
    });
    const prints = Promise.all([printer.print(Uint8Array.of(1)), printer.print(Uint8Array.of(2))]);
    printer.leave();
    expect([(await prints).map(({ value }) => value?.pdf[0]), sizes]).toEqual([[1, 2], [2]]);
  });
});
