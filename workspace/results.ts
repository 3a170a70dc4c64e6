import { readRevision } from "./revisions.js";
import { Workspace } from "./workspace.js";

/** Pictures and the sheet of facts are stored too, and are sound sources. */
const RESULT_NAME = /\.(docx|hwpx?|pdf|html|json)$/i;

function isTemplate(workspace: Workspace, digest: string): boolean {
  try {
    return workspace.revisionNumbers().some((number) => readRevision(workspace, number).setup.template === digest);
  } catch {
    // A workspace that lies among the sources may be damaged, or newer than this program.
    return false;
  }
}

/** Whether one of these workspaces ever gave out a file with this content. It knows the results that bear no mark. */
export function isStoredResult(roots: string[], name: string, digest: string): boolean {
  if (!RESULT_NAME.test(name)) return false;
  return roots.map((root) => new Workspace(root)).some((one) => one.holds(digest) && !isTemplate(one, digest));
}
