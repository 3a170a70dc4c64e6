import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import Papa from "papaparse";
import { type Bench, OFFLINE, type Row, ratioRow } from "./bench.js";
import { dokkit, dokkitWithPeak, duration, sideBySide } from "./measure.js";
import { startModelDouble } from "./model-double.js";

const PLAN_CASE = "pre-startup";
const REPLY_SECONDS = 5;
const MOST_MEGABYTES = 600;

export async function short(bench: Bench): Promise<Row[]> {
  const times = await bench.shortTimes();
  const measured = `${duration(times.dokkit)}; kordoc ${duration(times.peer)}; \`node -e 0\` ${duration(times.node)}`;
  return [ratioRow("A short form, against kordoc", measured, times.dokkit / times.peer, 1.2)];
}

export async function large(bench: Bench): Promise<Row[]> {
  const [form, sources] = [bench.form("iitp-rnd-plan-2026.hwpx"), bench.sources(PLAN_CASE)];
  const [long = 0, brief = 0] = await sideBySide(
    3,
    () => bench.fill(form, sources),
    () => bench.fill(bench.shortForm, bench.shortSources),
  );
  const { megabytes } = await dokkitWithPeak([form, sources, "--workspace", bench.folder(), ...OFFLINE]);
  return [
    ratioRow("A 65-page form, against the short one", `${duration(long)}; ${duration(brief)}`, long / brief, 15),
    {
      work: "Its peak memory",
      measured: "",
      result: `${Math.round(megabytes)} MB`,
      target: `under ${MOST_MEGABYTES} MB`,
      met: megabytes < MOST_MEGABYTES,
    },
  ];
}

export async function model(bench: Bench): Promise<Row[]> {
  const [form, sources] = [bench.form(`${PLAN_CASE}.hwp`), bench.sources(PLAN_CASE)];
  const double = await startModelDouble((await bench.answers(form, sources)).answers, REPLY_SECONDS * 1000);
  try {
    const offline = (await bench.fill(form, sources)).seconds;
    const args = [
      form,
      sources,
      "--workspace",
      bench.folder(),
      "--writer",
      "gemini",
      "--max-images",
      "0",
      "--no-pdf",
      "--json",
    ];
    const first = await dokkit(args, double.env);
    const { document } = JSON.parse(first.stdout);
    const [bytes, sent] = [readFileSync(document), double.requests()];
    const again = await dokkit(args, double.env);
    const [same, more] = [bytes.equals(readFileSync(document)), double.requests() - sent];
    const replies = (first.seconds - offline) / REPLY_SECONDS;
    return [
      {
        work: `A plan with a model that takes ${REPLY_SECONDS} s a reply, beyond the offline run`,
        measured: `${duration(first.seconds)} for ${sent} requests; ${duration(offline)}`,
        result: `${replies.toFixed(2)} replies`,
        target: "at most 4",
        met: replies <= 4,
      },
      {
        work: "Its rerun with nothing changed",
        measured: duration(again.seconds),
        result: `${more} requests, ${same ? "same" : "other"} bytes`,
        target: "0 requests, same bytes",
        met: same && more === 0,
      },
    ];
  } finally {
    double.close();
  }
}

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
    const [once = 0, tenfold = 0] = await sideBySide(3, ...folders.map((folder) => () => bench.fill(form, folder)));
    return ratioRow(work, `${duration(tenfold)}; ${duration(once)}`, tenfold / once, 12);
  };
  const sources = [1, 10].map((copies) => copiesOf(bench, bench.sources(PLAN_CASE), copies));
  return [
    await compare("A plan with ten times the sources", bench.form(`${PLAN_CASE}.hwp`), sources),
    await compare("A table of 2,000 rows, against 200", bench.shortForm, [withRows(bench, 200), withRows(bench, 2000)]),
  ];
}
