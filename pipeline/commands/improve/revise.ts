import { viewDocument } from "../../../formats/open.js";
import { replyCache } from "../../../workspace/caches.js";
import { Workspace } from "../../../workspace/workspace.js";
import { requireCallFile } from "../../context/call-file.js";
import { requireRevision } from "../../context/job.js";
import type { RunOptions } from "../../context/options.js";
import type { Result } from "../../context/result.js";
import { withRun } from "../../context/run.js";
import { storedPath } from "../../context/source-paths.js";
import { createWriter } from "../../context/writers.js";
import { runPhases } from "../../phases/orchestrator.js";
import type { Plan } from "../../phases/plan.js";

let lastForm: Buffer | undefined;

/** What is known of a form is kept by the identity of its bytes, and a workbench revises one form again and again. */
function asBefore(form: Buffer): Buffer {
  if (!lastForm?.equals(form)) lastForm = form;
  return lastForm;
}

/** Runs the phases on top of the current revision, with the form, sources and settings that it was made with. */
export async function revise(
  options: RunOptions,
  plan: Pick<Plan, "action" | "instruction" | "write">,
): Promise<Result> {
  // Asked before the lock, so that a mistyped --workspace makes no folder.
  requireRevision(new Workspace(options.workspace));
  if (options.call !== undefined) requireCallFile(options.call);
  return withRun(options, async (run) => {
    const { workspace } = run;
    const base = requireRevision(workspace);
    const last = base.setup;
    const choice = options.writer ?? last.writer;
    const model = options.model ?? (choice === last.writer ? last.model : undefined);
    const writer =
      plan.action === "set" ? undefined : await createWriter(choice, { model, cache: replyCache(workspace) });
    const setup = {
      ...last,
      ...(writer && { writer: writer.name, model }),
      images: options.images ?? last.images,
      call: options.call === undefined ? last.call : storedPath(workspace, options.call),
      panel: options.panel ?? last.panel,
      maxImages: options.maxImages ?? last.maxImages,
      thresholds: options.thresholds ? { ...last.thresholds, ...options.thresholds } : last.thresholds,
    };
    const bytes = asBefore(workspace.load(last.template));
    return runPhases(run, {
      ...plan,
      setup,
      template: { bytes, document: viewDocument(bytes) },
      writer,
      base: () => base,
    });
  });
}
