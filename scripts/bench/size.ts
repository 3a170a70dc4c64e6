import { lstatSync, mkdirSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { packageRoot } from "../../support/knowledge.js";
import type { Bench, Row } from "./bench.js";
import { node, npm } from "./measure.js";

const MOST_MEGABYTES = 200;
const MEGABYTE = 2 ** 20;

/** As `du` counts it, in blocks of 512 bytes. */
function spaceOf(path: string): number {
  const stats = lstatSync(path);
  const inside = stats.isDirectory() ? readdirSync(path).map((name) => spaceOf(join(path, name))) : [];
  return inside.reduce((sum, bytes) => sum + bytes, stats.blocks * 512 || stats.size);
}

export async function size(bench: Bench): Promise<Row[]> {
  const folder = bench.folder();
  mkdirSync(folder);
  await npm("pack", packageRoot, "--ignore-scripts", "--pack-destination", folder);
  const packed = join(folder, readdirSync(folder)[0] ?? "");
  await npm("install", packed, "--prefix", folder, "--prefer-offline");
  // The first run adds its bytecode.
  await node(join(folder, "node_modules/dokkit/dist/pipeline/bin.js"), "--version");
  const megabytes = spaceOf(join(folder, "node_modules")) / MEGABYTE;
  return [
    {
      work: "Installed, with all dependencies",
      measured: `packed ${Math.round(statSync(packed).size / MEGABYTE)} MB`,
      result: `${Math.round(megabytes)} MB`,
      target: `under ${MOST_MEGABYTES} MB`,
      met: megabytes < MOST_MEGABYTES,
    },
  ];
}
