import { contentText } from "../../../agents/evidence/answers.js";
import { findings } from "../../../agents/filler/editing/view.js";
import type { Attachment } from "../../../agents/models/services/service.js";
import { quoted } from "../../../agents/models/task.js";
import { Vault } from "../../../agents/models/vault.js";
import type { Message } from "../../../support/message.js";
import { documentName } from "../../../workspace/publish.js";
import { loadFigures, type Revision } from "../../../workspace/revisions.js";
import type { Workspace } from "../../../workspace/workspace.js";
import { type Job, requireRevision, type Work } from "../../context/job.js";
import type { Result } from "../../context/result.js";
import { type Run, withRun } from "../../context/run.js";
import { loadAnalysis } from "../../phases/analyze.js";
import { type PageRange, pageCounts, shownPages } from "../../phases/look.js";
import { prepareSources } from "../../phases/prepare.js";
import { howToReply, laterLine, pageFiles, pagesLine } from "./briefing.js";
import type { Watch } from "./replay.js";
import { LOCK_WAIT_MS } from "./state.js";

export const LOOK = "look";

export interface Look {
  text: string;
  files: Map<string, Uint8Array>;
  /** The result as a host may read it. */
  result: Result;
}

/** A result quotes answers, and a host that reads it is a model too. */
function covered(result: Result, vault: Vault): Result {
  const cover = ({ en, ko }: Message): Message => ({ en: vault.cover(en), ko: vault.cover(ko) });
  return {
    ...result,
    changes: result.changes.map(cover),
    warnings: result.warnings.map(cover),
    gates: result.gates.map((gate) => ({ ...gate, detail: cover(gate.detail) })),
    refused: result.refused.map((one) => ({ ...one, reason: cover(one.reason) })),
    reworded: result.reworded.map((one) => ({ ...one, after: vault.cover(one.after) })),
  };
}

interface Current extends Pick<Job, "template" | "analysis" | "sources" | "print"> {
  revision: Revision;
  figures: Work["figures"];
  bytes: Uint8Array;
  /** Pictures of its pages, with private numbers covered. */
  pages(range?: PageRange): Promise<Attachment[]>;
}

export async function currentResult(run: Run, signal: AbortSignal | undefined): Promise<Current> {
  const { workspace } = run;
  const revision = requireRevision(workspace);
  const { setup, answers } = revision;
  const [template, analysis] = [workspace.load(setup.template), loadAnalysis(workspace, setup.analysis)];
  const sources = await prepareSources(run, { setup });
  const figures = loadFigures(workspace, revision.figures);
  const print: Job["print"] = async (bytes) =>
    (await import("../../../agents/exporter/print.js")).print(bytes, { signal, template });
  const bytes = workspace.load(revision.files[documentName(revision)] ?? "");
  const job = { template, analysis, sources, print, signal };
  return { ...job, revision, figures, bytes, pages: (range) => shownPages(job, { answers, figures }, bytes, range) };
}

/** What an API model is shown in its `look` task. A host has the transcript already, and need not reply. */
export function lookAt(
  workspace: Workspace,
  result: Result,
  { signal, inline }: Watch & { inline?: boolean },
): Promise<Look> {
  const pdf = result.pdf !== null;
  return withRun({ workspace: workspace.root, signal, pdf, waitMs: LOCK_WAIT_MS }, async (run) => {
    const { revision, template, analysis, sources, figures, print, bytes, ...current } = await currentResult(
      run,
      signal,
    );
    const { setup, answers, gates } = revision;
    const pages = pdf ? await current.pages() : [];
    const files = pageFiles(LOOK, pages);
    const vault = new Vault(sources);
    const built = {
      template,
      analysis,
      sources,
      answers,
      figures,
      gates,
      draft: [],
      images: setup.images,
      refused: result.refused,
      pageCounts: pdf ? await pageCounts({ print, template }, bytes) : undefined,
    };
    const text = [
      `# Look at the result (revision ${revision.number})`,
      pagesLine(workspace, [...files.keys()], inline),
      laterLine(workspace, pages, inline),
      pages.length > 0 && answers.some((answer) => vault.cover(contentText(answer)) !== contentText(answer))
        ? "Stars in the pictures cover resident, card and account numbers. The document has the digits."
        : "",
      quoted("form", vault.hide(findings(built, vault, false))),
      `If the pages are right, you are finished. Otherwise correct them with any edits, all in one reply. ${howToReply(workspace, [LOOK], inline)}`,
    ];
    return { text: text.filter(Boolean).join("\n\n"), files, result: covered(result, vault) };
  });
}
