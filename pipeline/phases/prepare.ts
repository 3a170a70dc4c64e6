import { resolve } from "node:path";
import { READERS_EDITION } from "../../agents/ingestor/prepare.js";
import type { Source } from "../../agents/ingestor/source.js";
import { VERSION } from "../../support/version.js";
import { pruneSources, sourceCache } from "../../workspace/caches.js";
import { listIfPresent } from "../../workspace/files.js";
import { isInside } from "../context/confinement.js";
import { isFolder } from "../context/inputs.js";
import type { Run } from "../context/run.js";
import { readSources, storedPaths } from "../context/source-paths.js";
import type { Plan } from "./plan.js";

/** Phase 1. The blank form, the call and the workspace may lie in the source folder, and are no sources. */
export async function prepareSources(run: Run, { setup, writer }: Pick<Plan, "setup" | "writer">): Promise<Source[]> {
  const { workspace } = run;
  const paths = storedPaths(setup).map((path) => resolve(workspace.root, path));
  // On the command line an empty folder is a mistake. In the workbench it is a form to be filled in by hand.
  if (
    paths.every(
      (path) => isInside(workspace.path("uploads"), path) && isFolder(path) && listIfPresent(path).length === 0,
    )
  )
    return [];
  const cache = sourceCache(workspace, `${setup.writer} ${VERSION} ${READERS_EDITION}`);
  const sources = run.take(
    await readSources(paths, {
      exclude: [workspace.root, ...[setup.path, setup.call ?? []].flat().map((path) => resolve(workspace.root, path))],
      // Without the writer a scan is read less well, and that reading must not pass for the writer's.
      cache: writer ? cache : { ...cache, set: async () => {} },
      readScan: writer?.readScan?.bind(writer),
      signal: run.options.signal,
    }),
  );
  pruneSources(workspace, sources);
  return sources;
}
