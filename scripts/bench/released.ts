import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { packageRoot } from "../../support/knowledge.js";
import type { Bench } from "./bench.js";
import { npm, timed } from "./measure.js";

const RELEASED = "09f7d37";

let built: Promise<string> | undefined;

async function build(folder: string): Promise<string> {
  mkdirSync(folder);
  await timed("git", ["clone", "--quiet", "--no-checkout", packageRoot, folder]);
  await timed("git", ["-C", folder, "checkout", "--quiet", RELEASED]);
  await npm("ci", "--prefix", folder, "--prefer-offline");
  return folder;
}

/** The command of the released version, built from this repository's history unless `DOKKIT_RELEASED` names a build. */
export async function releasedCli(bench: Bench): Promise<string> {
  built ??= process.env.DOKKIT_RELEASED ? Promise.resolve(process.env.DOKKIT_RELEASED) : build(bench.folder());
  return join(await built, "dist", "pipeline", "bin.js");
}
