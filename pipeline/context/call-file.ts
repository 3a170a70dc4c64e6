import { statSync } from "node:fs";
import type { Source } from "../../agents/ingestor/source.js";
import { DokkitError } from "../../support/errors.js";
import type { WithWarnings } from "../../support/message.js";
import { requireAllowed } from "./confinement.js";
import { readSources } from "./source-paths.js";
import type { AnyWriter } from "./writers.js";

export function requireCallFile(path: string): void {
  requireAllowed(path);
  if (statSync(path, { throwIfNoEntry: false })?.isFile()) return;
  throw new DokkitError("usage", {
    en: `--call takes the file of the call for applications, and there is no file ${path}. Check the path, and put quotes around one with spaces.`,
    ko: `--call에는 공고문 파일을 지정해야 하는데 ${path} 파일이 없습니다. 경로를 확인하고, 공백이 있으면 따옴표로 감싸 주세요.`,
  });
}

/** A call is read like a source, and kept apart from them. */
export function readCallFile(path: string, writer?: AnyWriter, signal?: AbortSignal): Promise<WithWarnings<Source[]>> {
  requireCallFile(path);
  return readSources(path, { exclude: [], readScan: writer?.readScan?.bind(writer), signal });
}
