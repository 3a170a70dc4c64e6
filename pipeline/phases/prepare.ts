import { resolve } from "node:path";
import { prepare } from "../../agents/ingestor/prepare.js";
import type { Source } from "../../agents/ingestor/source.js";
import { VERSION } from "../../support/version.js";
import { pruneSources, sourceCache } from "../../workspace/caches.js";
import { requireFolder } from "../context/inputs.js";
import type { Run } from "../context/run.js";
import type { Plan } from "./plan.js";

/** Phase 1. The blank form and the workspace may lie in the source folder, and are no sources. */
export async function prepareSources(run: Run, { setup, writer }: Plan): Promise<Source[]> {
  const { workspace } = run;
  const folder = resolve(workspace.root, setup.sources);
  requireFolder(folder);
  const cache = sourceCache(workspace, `${setup.writer} ${VERSION}`);
  const sources = run.take(
    await prepare(folder, {
      exclude: [workspace.root, resolve(workspace.root, setup.path)],
      // Without the writer a scan is read less well, and that reading must not pass for the writer's.
      cache: writer ? cache : { ...cache, set: async () => {} },
      readScan: writer?.readScan?.bind(writer),
      signal: run.options.signal,
    }),
  );
  pruneSources(workspace, sources);
  return sources;
}
