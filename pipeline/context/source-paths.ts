import { existsSync } from "node:fs";
import { relative, resolve, sep } from "node:path";
import { type PrepareOptions, prepare } from "../../agents/ingestor/prepare.js";
import type { Source } from "../../agents/ingestor/source.js";
import { DokkitError } from "../../support/errors.js";
import type { WithWarnings } from "../../support/message.js";
import { isStoredResult } from "../../workspace/results.js";
import type { Setup } from "../../workspace/state.js";
import { requireAllowed } from "./confinement.js";

/** The path of a folder or a file, or several. */
export type SourcePaths = string | string[];

/** The same shape with each path changed, such as made absolute. */
export function mapPaths(paths: SourcePaths, change: (path: string) => string): SourcePaths {
  return typeof paths === "string" ? change(paths) : paths.map((path) => change(path));
}

/** A path as a workspace keeps it, so that the two can move together. */
export function storedPath({ root }: { root: string }, path: string): string {
  return relative(root, resolve(path)).split(sep).join("/");
}

/** The sources of a stored run, relative to its workspace. */
export function storedPaths(setup: Pick<Setup, "sources" | "moreSources">): string[] {
  return [setup.sources, ...(setup.moreSources ?? [])];
}

/** The paths as a list, without repeats. Each must exist. */
export function requireSources(given: SourcePaths): string[] {
  const paths = [...new Map([given].flat().map((path) => [resolve(path), path])).values()];
  paths.forEach(requireAllowed);
  const missing = paths.length === 0 ? '""' : paths.find((path) => !existsSync(path));
  if (missing === undefined) return paths;
  throw new DokkitError("sources", {
    en: `There is no folder ${missing}, and no such file. Check the path, put quotes around one with spaces, and run \`dokkit <template> <folder or file>...\`.`,
    ko: `${missing} 폴더가 없습니다. 그런 파일도 없습니다. 경로를 확인하고 공백이 있으면 따옴표로 감싼 뒤 \`dokkit <양식> <폴더나 파일>...\`을 실행해 주세요.`,
  });
}

/** Reads the sources, without copies of what this workspace, or one among them, gave out. */
export function readSources(paths: SourcePaths, options: PrepareOptions): Promise<WithWarnings<Source[]>> {
  return prepare(requireSources(paths), { ...options, isStoredResult });
}
