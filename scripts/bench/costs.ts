import { readFileSync } from "node:fs";
import type { Result } from "../../pipeline/context/result.js";
import type { Bench, Row } from "./bench.js";
import { dokkit, duration } from "./measure.js";
import { type Cost, editsFor, startModelDouble } from "./model-double.js";

const PLAN_CASE = "pre-startup";
/** Long enough that requests which are sent together are all open at once. */
const REPLY_MS = 1000;

function costRow(work: string, cost: Cost, { filled }: Result, most: number): Row {
  const thousands = (tokens: number): string => `${(tokens / 1000).toFixed(1)}k`;
  const tokens = `${thousands(cost.input)} tokens in (${thousands(cost.repeated)} a repeated start), ${thousands(cost.output)} out`;
  return {
    work,
    measured: `${cost.requests} requests; about ${tokens}; ${cost.pictures} pictures; ${filled.answered} answers`,
    result: `${cost.inSequence} replies in sequence`,
    target: `at most ${most}`,
    met: cost.inSequence <= most,
  };
}

export async function model(bench: Bench): Promise<Row[]> {
  const rows: Row[] = [];
  for (const isPlan of [false, true]) {
    const [form, sources] = isPlan
      ? [bench.form(`${PLAN_CASE}.hwp`), bench.sources(PLAN_CASE)]
      : [bench.shortForm, bench.shortSources];
    const { analysis, answers } = await bench.answers(form, sources);
    const reading = isPlan ? {} : editsFor(readFileSync(form), analysis, answers);
    const double = await startModelDouble(answers, reading, REPLY_MS);
    try {
      const args = [form, sources, "--workspace", bench.folder(), "--writer", "gemini", "--max-images", "0", "--json"];
      const result: Result = JSON.parse((await dokkit(args, double.env)).stdout);
      const cost = { ...double.cost };
      rows.push(
        isPlan
          ? costRow("A plan with a model", cost, result, 6)
          : costRow("A short form with a model", cost, result, 2),
      );
      if (!isPlan) continue;
      const bytes = readFileSync(result.document);
      const again = await dokkit(args, double.env);
      const [same, more] = [bytes.equals(readFileSync(result.document)), double.cost.requests - cost.requests];
      rows.push({
        work: "Its rerun with nothing changed",
        measured: duration(again.seconds),
        result: `${more} requests, ${same ? "same" : "other"} bytes`,
        target: "0 requests, same bytes",
        met: same && more === 0,
      });
    } finally {
      double.close();
    }
  }
  return rows;
}
