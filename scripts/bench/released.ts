import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { packageRoot } from "../../support/knowledge.js";
import type { Bench } from "./bench.js";
import { node, timed } from "./measure.js";

const RELEASED = "09f7d37";

/** The command of the released version, built from this repository's history unless `DOKKIT_RELEASED` names a build. */
export async function releasedCli(bench: Bench): Promise<string> {
  const folder = process.env.DOKKIT_RELEASED ?? bench.folder();
  if (!process.env.DOKKIT_RELEASED) {
    mkdirSync(folder);
    await timed("git", ["clone", "--quiet", "--no-checkout", packageRoot, folder]);
    await timed("git", ["-C", folder, "checkout", "--quiet", RELEASED]);
    const install = ["ci", "--prefix", folder, "--no-audit", "--no-fund"];
    await (process.env.npm_execpath ? node(process.env.npm_execpath, ...install) : timed("npm", install));
  }
  return join(folder, "dist", "pipeline", "bin.js");
}
