import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import Papa from "papaparse";
import { type Bench, type Row, ratioRow } from "./bench.js";
import { duration, sideBySide } from "./measure.js";

const PLAN_CASE = "pre-startup";

function textFiles(folder: string): [name: string, text: string][] {
  const names = readdirSync(folder).filter((name) => /\.(md|txt|csv)$/.test(name));
  return names.map((name) => [name, readFileSync(join(folder, name), "utf8")]);
}

/** Each copy ends differently, since a file that is there twice is read once. */
function copiesOf(bench: Bench, folder: string, copies: number): string {
  const target = bench.folder();
  for (let copy = 0; copy < copies; copy++) {
    for (const [name, text] of textFiles(folder)) bench.write(join(target, `${copy}`, name), text + "\n".repeat(copy));
  }
  return target;
}

function withRows(bench: Bench, count: number): string {
  const target = bench.folder();
  for (const [name, text] of textFiles(bench.shortSources)) {
    const [header = [], ...rows] = Papa.parse<string[]>(text, { skipEmptyLines: true }).data;
    const row = (index: number): string[] =>
      (rows[index % rows.length] ?? []).map((cell, column) => (column === 1 ? `${cell} ${index}` : cell));
    bench.write(
      join(target, name),
      name.endsWith(".csv") ? Papa.unparse([header, ...Array.from({ length: count }, (_, index) => row(index))]) : text,
    );
  }
  return target;
}

export async function growth(bench: Bench): Promise<Row[]> {
  const compare = async (work: string, form: string, folders: string[]): Promise<Row> => {
    const [once = 0, tenfold = 0] = await sideBySide(1, ...folders.map((folder) => () => bench.fill(form, folder)));
    return ratioRow(work, `${duration(tenfold)}; ${duration(once)}`, tenfold / once, 12);
  };
  const sources = [1, 10].map((copies) => copiesOf(bench, bench.sources(PLAN_CASE), copies));
  return [
    await compare("A plan with ten times the sources", bench.form(`${PLAN_CASE}.hwp`), sources),
    await compare("A table of 2,000 rows, against 200", bench.shortForm, [withRows(bench, 200), withRows(bench, 2000)]),
  ];
}
