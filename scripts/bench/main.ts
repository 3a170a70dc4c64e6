import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { availableParallelism, cpus, tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { packageRoot } from "../../support/knowledge.js";
import { large, plan, short } from "./against-released.js";
import { batch, printing } from "./batches.js";
import { Bench, type Row } from "./bench.js";
import { model } from "./costs.js";
import { growth } from "./growth.js";
import { node } from "./measure.js";
import { size } from "./size.js";
import { workbench } from "./workbench.js";

const BENCHMARKS: Record<string, (bench: Bench) => Promise<Row[]>> = {
  short,
  plan,
  large,
  model,
  batch,
  printing,
  growth,
  workbench,
  size,
};
const PAGE = join(packageRoot, "docs", "performance.md");
const FIGURES = /(?<=<!-- figures -->\n)[\s\S]*(?=<!-- \/figures -->)/;

const { values, positionals } = parseArgs({
  options: { data: { type: "string" }, write: { type: "boolean" } },
  allowPositionals: true,
});
const data = resolve(values.data ?? "../shared");
if (!existsSync(join(data, "forms")) || positionals.some((name) => !(name in BENCHMARKS))) {
  console.error(`Usage: npm run bench -- [--data FOLDER] [--write] [${Object.keys(BENCHMARKS).join(" | ")}]...`);
  console.error("FOLDER holds forms/ and cases/, as docs/performance.md describes.");
  process.exit(2);
}

const machine = `Node ${process.versions.node} on ${process.platform}, ${availableParallelism()} cores of ${cpus()[0]?.model.trim()}.`;
const head = `\n${machine}\n\n| Benchmark | Work | Measured | Result | Target | Met |\n|---|---|---|---|---|---|`;
const names = Object.keys(BENCHMARKS);
const lines = new Map<string, string[]>();

/** Benchmarks that did not run keep their rows. */
async function writePage(): Promise<void> {
  const page = readFileSync(PAGE, "utf8");
  const before = FIGURES.exec(page)?.[0].split("\n") ?? [];
  const rows = names.flatMap((name) => lines.get(name) ?? before.filter((line) => line.startsWith(`| ${name} `)));
  writeFileSync(
    PAGE,
    page.replace(FIGURES, () => `${[head, ...rows].join("\n")}\n\n`),
  );
  await node(join(packageRoot, "node_modules/@biomejs/biome/bin/biome"), "format", "--write", PAGE);
}

const temporary = mkdtempSync(join(tmpdir(), "dokkit-bench-"));
try {
  const bench = new Bench(data, temporary);
  console.log(head);
  for (const [name, run] of Object.entries(BENCHMARKS)) {
    if (positionals.length > 0 && !positionals.includes(name)) continue;
    try {
      const rows = (await run(bench)).map(
        ({ work, measured, result, target, met }) =>
          `| ${[name, work, measured, result, target, met ? "yes" : "**no**"].join(" | ")} |`,
      );
      console.log(rows.join("\n"));
      lines.set(name, rows);
      if (values.write) await writePage();
    } catch (error) {
      console.error(`${name} failed:`, error);
      process.exitCode = 1;
    }
  }
} finally {
  rmSync(temporary, { recursive: true, force: true });
}
