import { execFile } from "node:child_process";
import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";

/** Real forms and answer keys. They are no part of the project, so tests that read them skip where they are absent. */
export const shared = fileURLToPath(new URL("../../../shared", import.meta.url));
export const hasShared = existsSync(`${shared}/forms`);

export const python = (...args) =>
  promisify(execFile)("python3", ["-B", ...args], { env: { ...process.env, PYTHONPATH: `${shared}/tools` } });

/** What one of the checks in `../shared/tools` prints, whether or not it passes. They run the built product. */
export async function runTool(name, ...args) {
  const { stdout, stderr } = await python(`${shared}/tools/${name}`, ...args).catch((failure) => failure);
  return stdout + stderr;
}
