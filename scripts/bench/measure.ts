import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { packageRoot } from "../../support/knowledge.js";

export interface Measured {
  seconds: number;
  stdout: string;
  stderr: string;
}

export const CLI = join(packageRoot, JSON.parse(readFileSync(join(packageRoot, "package.json"), "utf8")).bin.dokkit);
const REPORT_PEAK = 'data:text/javascript,process.on("exit",()=>console.error("peak",process.resourceUsage().maxRSS))';

/** Times a whole process. One that fails ends the benchmark. */
export async function timed(program: string, args: string[], env: NodeJS.ProcessEnv = {}): Promise<Measured> {
  const started = performance.now();
  const output = await promisify(execFile)(program, args, { env: { ...process.env, ...env }, maxBuffer: 2 ** 28 });
  return { seconds: (performance.now() - started) / 1000, ...output };
}

export function node(...args: string[]): Promise<Measured> {
  return timed(process.execPath, args);
}

/** On Windows npm is a batch file, so it is run by the script that `npm run` names. */
export function npm(...args: string[]): Promise<Measured> {
  const all = [...args, "--no-audit", "--no-fund"];
  return process.env.npm_execpath ? node(process.env.npm_execpath, ...all) : timed("npm", all);
}

export function dokkit(args: string[], env?: NodeJS.ProcessEnv): Promise<Measured> {
  return timed(process.execPath, [CLI, ...args], env);
}

/** Also gives the peak resident memory, in MB. */
export async function withPeak(cli: string, args: string[]): Promise<Measured & { megabytes: number }> {
  const run = await node("--import", REPORT_PEAK, cli, ...args);
  return {
    ...run,
    megabytes: Math.max(...[...run.stderr.matchAll(/^peak (\d+)/gm)].map((match) => Number(match[1]))) / 1024,
  };
}

export function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)] ?? Number.NaN;
}

/** The median time of each, taken in turns so that a busy moment weighs on all alike. */
export async function sideBySide(rounds: number, ...runs: (() => Promise<Measured>)[]): Promise<number[]> {
  const times: number[][] = runs.map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, run] of runs.entries()) times[index]?.push((await run()).seconds);
  }
  return times.map(median);
}

export function duration(seconds: number): string {
  return seconds < 1 ? `${Math.round(seconds * 1000)} ms` : `${seconds.toFixed(1)} s`;
}
