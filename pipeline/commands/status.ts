import { isEdited } from "../../workspace/publish.js";
import { history, type Revision } from "../../workspace/revisions.js";
import { Workspace } from "../../workspace/workspace.js";
import { requireRevision } from "../context/job.js";
import type { RunOptions } from "../context/options.js";
import { type Result, resultOf } from "../context/result.js";
import { loadAnalysis } from "../phases/analyze.js";

export interface Status extends Result {
  /** The last phase that the latest run finished. Under 6, it stopped or is still going on. */
  phase: number;
  /** The current revision and those that `undo` reaches, newest first. */
  history: (Pick<Revision, "number" | "action" | "instruction" | "time"> & { form: string })[];
  /** Files in `output/` that the user changed since. */
  edited: string[];
}

/** Takes no lock, so it also answers during a run. */
export function status(options: Pick<RunOptions, "workspace">): Status {
  const workspace = new Workspace(options.workspace);
  const revision = requireRevision(workspace);
  return {
    ...resultOf(workspace, revision, loadAnalysis(workspace, revision.setup.analysis)),
    warnings: revision.warnings,
    phase: workspace.state.phase,
    history: [...history(workspace, revision.number)].map(({ number, action, instruction, time, setup }) => ({
      number,
      action,
      instruction,
      time,
      form: setup.name,
    })),
    edited: Object.keys(revision.files).filter((name) => isEdited(workspace, `output/${name}`)),
  };
}
