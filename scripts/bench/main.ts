import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { availableParallelism, cpus, tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { batch, printing } from "./batches.js";
import { Bench, type Row } from "./bench.js";
import { growth, large, model, short } from "./fills.js";
import { workbench } from "./workbench.js";

const BENCHMARKS: Record<string, (bench: Bench) => Promise<Row[]>> = {
  short,
  large,
  model,
  batch,
  printing,
  growth,
  workbench,
};

const { values, positionals } = parseArgs({ options: { data: { type: "string" } }, allowPositionals: true });
const data = resolve(values.data ?? "../shared");
if (!existsSync(join(data, "forms")) || positionals.some((name) => !(name in BENCHMARKS))) {
  console.error(`Usage: npm run bench -- [--data FOLDER] [${Object.keys(BENCHMARKS).join(" | ")}]...`);
  console.error("FOLDER holds forms/ and cases/, as docs/performance.md describes.");
  process.exit(2);
}

const temporary = mkdtempSync(join(tmpdir(), "dokkit-bench-"));
try {
  const bench = new Bench(data, temporary);
  console.log(
    `Node ${process.versions.node} on ${process.platform}, ${availableParallelism()} cores of ${cpus()[0]?.model.trim()}.\n`,
  );
  console.log("| Work | Measured | Result | Target | Met |\n|---|---|---|---|---|");
  for (const [name, run] of Object.entries(BENCHMARKS)) {
    if (positionals.length > 0 && !positionals.includes(name)) continue;
    for (const { work, measured, result, target, met } of await run(bench)) {
      console.log(`| ${[work, measured, result, target, met ? "yes" : "**no**"].join(" | ")} |`);
    }
  }
} finally {
  rmSync(temporary, { recursive: true, force: true });
}
