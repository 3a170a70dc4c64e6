import { changesBetween, describeChange } from "../../../agents/exporter/changes.js";
import { DokkitError } from "../../../support/errors.js";
import { archive, publish } from "../../../workspace/publish.js";
import { childOf, type Revision, readRevision } from "../../../workspace/revisions.js";
import { Workspace } from "../../../workspace/workspace.js";
import { requireRevision, shownAnswers } from "../../context/job.js";
import type { RunOptions } from "../../context/options.js";
import { type Result, resultOf } from "../../context/result.js";
import { withRun } from "../../context/run.js";
import { loadAnalysis } from "../../phases/analyze.js";

/** Makes another revision the current one, byte for byte. */
function moveTo(options: RunOptions, pick: (workspace: Workspace, current: Revision) => Revision): Promise<Result> {
  requireRevision(new Workspace(options.workspace));
  return withRun(options, async ({ workspace }) => {
    const current = requireRevision(workspace);
    const other = pick(workspace, current);
    const analysis = loadAnalysis(workspace, other.setup.analysis);
    const content = ({ answers, figures }: Revision): Parameters<typeof changesBetween>[1] => ({
      answers: shownAnswers(analysis, answers),
      figures,
    });
    const sameForm = current.setup.template === other.setup.template;
    const changes = sameForm ? changesBetween(analysis, content(current), content(other)) : [];
    const kept = other.number < current.number ? [archive(workspace, current)] : [];
    const warnings = [...kept, ...publish(workspace, other)];
    return { ...resultOf(workspace, other, analysis), changes: changes.map(describeChange), warnings };
  });
}

/** Brings back the revision before the current one. */
export async function undo(options: RunOptions): Promise<Result> {
  return moveTo(options, (workspace, { parent }) => {
    if (parent !== undefined) return readRevision(workspace, parent);
    throw new DokkitError("usage", {
      en: "This is the first revision, so there is nothing to undo. Change it with `dokkit improve` or `dokkit set`.",
      ko: "첫 번째 수정본이라 되돌릴 것이 없습니다. `dokkit improve`나 `dokkit set`으로 고칠 수 있습니다.",
    });
  });
}

/** Brings back the revision that `undo` left. */
export async function redo(options: RunOptions): Promise<Result> {
  return moveTo(options, (workspace, { number }) => {
    const child = childOf(workspace, number);
    if (child) return child;
    throw new DokkitError("usage", {
      en: "This is the newest revision, so there is nothing to redo. `dokkit status` lists the revisions.",
      ko: "가장 최근 수정본이라 다시 실행할 것이 없습니다. 수정 이력은 `dokkit status`로 볼 수 있습니다.",
    });
  });
}
