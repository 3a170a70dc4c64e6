import type { Analysis } from "../../../../agents/analyzer/analysis.js";
import { withCopies } from "../../../../formats/copies.js";
import type { FormDocument } from "../../../../formats/model.js";
import { viewDocument } from "../../../../formats/open.js";
import { documentName } from "../../../../workspace/publish.js";
import type { Revision } from "../../../../workspace/revisions.js";
import { Workspace } from "../../../../workspace/workspace.js";
import { requireRevision } from "../../../context/job.js";
import { loadAnalysis } from "../../../phases/analyze.js";

export interface Current {
  workspace: Workspace;
  revision: Revision;
  analysis: Analysis;
  template: Uint8Array;
  document: Uint8Array;
  /** The blank form, with the ids that the analysis uses. */
  form(): FormDocument;
}

/** Takes no lock: a revision never changes, so it can be read during a run. */
export function currentIn(folder?: string): Current {
  const workspace = new Workspace(folder);
  const revision = requireRevision(workspace);
  const analysis = loadAnalysis(workspace, revision.setup.analysis);
  const template = workspace.load(revision.setup.template);
  const document = workspace.load(revision.files[documentName(revision)] ?? "");
  const form = (): FormDocument => viewDocument(withCopies(template, analysis.copies));
  return { workspace, revision, analysis, template, document, form };
}
