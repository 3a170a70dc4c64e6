import { changesBetween, describeChange } from "../../../agents/exporter/changes.js";
import { DokkitError } from "../../../support/errors.js";
import { archive, publish } from "../../../workspace/publish.js";
import { readRevision } from "../../../workspace/revisions.js";
import { Workspace } from "../../../workspace/workspace.js";
import { requireRevision, shownAnswers } from "../../context/job.js";
import type { RunOptions } from "../../context/options.js";
import { type Result, resultOf } from "../../context/result.js";
import { withRun } from "../../context/run.js";
import { loadAnalysis } from "../../phases/analyze.js";

/** Brings back the revision before the current one, byte for byte. */
export async function undo(options: RunOptions): Promise<Result> {
  requireRevision(new Workspace(options.workspace));
  return withRun(options, async ({ workspace }) => {
    const current = requireRevision(workspace);
    if (current.parent === undefined) {
      throw new DokkitError("usage", {
        en: "This is the first revision, so there is nothing to undo. Change it with `dokkit improve` or `dokkit set`.",
        ko: "첫 번째 수정본이라 되돌릴 것이 없습니다. `dokkit improve`나 `dokkit set`으로 고칠 수 있습니다.",
      });
    }
    const earlier = readRevision(workspace, current.parent);
    const analysis = loadAnalysis(workspace, earlier.setup.analysis);
    const content = ({ answers, figures }: typeof current): Parameters<typeof changesBetween>[1] => ({
      answers: shownAnswers(analysis, answers),
      figures,
    });
    const sameForm = current.setup.template === earlier.setup.template;
    const changes = sameForm ? changesBetween(analysis, content(current), content(earlier)) : [];
    const warnings = [archive(workspace, current), ...publish(workspace, earlier)];
    return { ...resultOf(workspace, earlier, analysis), changes: changes.map(describeChange), warnings };
  });
}
