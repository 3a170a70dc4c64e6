import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { packageRoot } from "./knowledge.js";

export const VENDOR: string = join(packageRoot, "dist", "vendor");

/**
 * A file of a package of which Dokkit uses little. The build copies those that `scripts/vendor.ts` lists, so that users
 * need not install the rest. Before a build, it is the development package's own.
 */
export function vendored(path: string): string {
  const copy = join(VENDOR, path);
  return existsSync(copy) ? copy : join(packageRoot, "node_modules", path);
}

export function requireVendored<T>(path: string): T {
  return createRequire(import.meta.url)(vendored(path));
}
