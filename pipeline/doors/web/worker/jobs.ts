import { resolve } from "node:path";
import { Workspace } from "../../../../workspace/workspace.js";
import { confinedTo, destinationOf, requireAllowedTree } from "../../../context/confinement.js";
import type { Progress } from "../../../context/options.js";
import { storedPaths } from "../../../context/source-paths.js";
import type { Failure } from "../protocol.js";
import { act, describeWriter, type Setting } from "./act.js";
import { download } from "./download.js";
import { passages } from "./passages.js";
import { placesOf, sharpPage, viewOf } from "./view.js";

/** Loads what the first fill or edit would wait for. */
async function warm(_: undefined): Promise<void> {
  await Promise.all([
    import("../../../../agents/reviewer/review.js"),
    import("../../../../agents/exporter/report/report.js"),
  ]);
}

const JOBS = {
  act,
  download,
  passages,
  view: viewOf,
  places: placesOf,
  sharp: sharpPage,
  writer: describeWriter,
  warm,
};

export type Jobs = typeof JOBS;

/** An order with only its id cancels the work. */
export type Order = { id: number } | { id: number; job: keyof Jobs; input: unknown };
export type Report = { id: number } & ({ progress: Progress } | { value: unknown } | { failure: Failure });

/** A job may open the workspace, and the sources and the call that its document was filled from. */
export async function perform({ job, input }: { job: keyof Jobs; input: unknown }, setting: Setting): Promise<unknown> {
  const { root, state } = new Workspace(setting.workspace);
  confinedTo([root], () => requireAllowedTree(root));
  const inputs = state.setup ? [storedPaths(state.setup), state.setup.call ?? []].flat() : [];
  const folders = [root, ...inputs.flatMap((path) => destinationOf(resolve(root, path)) ?? [])];
  return confinedTo(folders, () =>
    (JOBS[job] as (input: unknown, setting: Setting) => Promise<unknown>)(input, setting),
  );
}
