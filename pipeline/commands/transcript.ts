import { analyze } from "../../agents/analyzer/analyze.js";
import { fieldLines, titled, transcriptText } from "../../agents/filler/editing/view.js";
import { Workspace } from "../../workspace/workspace.js";
import { openInput } from "../context/inputs.js";
import { requireRevision } from "../context/job.js";
import { loadAnalysis } from "../phases/analyze.js";

/** A form with the address of every place, as a model reads it. With no `template`, the current form and its answers. */
export async function transcript(options: { template?: string; workspace?: string }): Promise<{ text: string }> {
  if (options.template !== undefined) {
    const { bytes, document } = await openInput(options.template);
    return { text: transcriptText({ template: bytes, analysis: analyze(document) }) };
  }
  const workspace = new Workspace(options.workspace);
  const { setup, answers, figures } = requireRevision(workspace);
  const form = { template: workspace.load(setup.template), analysis: loadAnalysis(workspace, setup.analysis) };
  const fields = fieldLines({ ...form, answers, figures }, (text) => text, true);
  return { text: `${transcriptText(form)}\n\n${titled("The fields now:", fields)}` };
}
