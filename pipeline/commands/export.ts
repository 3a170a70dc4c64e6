import { changesBetween } from "../../agents/exporter/changes.js";
import { markedAsResult } from "../../formats/result-mark.js";
import { DokkitError } from "../../support/errors.js";
import type { Message, WithWarnings } from "../../support/message.js";
import { documentName, isEdited, show } from "../../workspace/publish.js";
import { type Revision, readRevision } from "../../workspace/revisions.js";
import { Workspace } from "../../workspace/workspace.js";
import { factsSheet } from "../context/facts-sheet.js";
import { openInput } from "../context/inputs.js";
import { requireRevision, shownAnswers } from "../context/job.js";
import type { RunOptions } from "../context/options.js";
import { readingFile } from "../context/reading-file.js";
import { withRun } from "../context/run.js";
import { loadAnalysis } from "../phases/analyze.js";

export interface ExportOptions extends Pick<RunOptions, "workspace" | "signal" | "waitMs" | "seen"> {
  format: "pdf" | "hwp" | "redline" | "facts" | "reading";
}

export interface Exported {
  file: string;
  warnings: Message[];
}

const ENDINGS = { pdf: "pdf", hwp: "hwp", redline: "redline.docx" };

async function toPdf(bytes: Uint8Array, template: Uint8Array, signal?: AbortSignal): Promise<WithWarnings<Uint8Array>> {
  const { value, warnings } = await (await import("../../agents/exporter/print.js")).print(bytes, { signal, template });
  if (value) return { value: value.pdf, warnings };
  throw new DokkitError("export", {
    en: warnings.map(({ en }) => en).join(" "),
    ko: warnings.map(({ ko }) => ko).join(" "),
  });
}

/** Compares with the revision before, or with the blank form where there is none of this form. */
async function toRedline(
  workspace: Workspace,
  revision: Revision,
  after: Uint8Array,
): Promise<WithWarnings<Uint8Array>> {
  const [{ redline }, { evidenceComments }] = await Promise.all([
    import("../../agents/exporter/redline.js"),
    import("../../agents/exporter/comments.js"),
  ]);
  const { setup } = revision;
  const parent = revision.parent === undefined ? undefined : readRevision(workspace, revision.parent);
  const earlier =
    parent?.setup.template === setup.template && parent.setup.sources === setup.sources ? parent : undefined;
  const before = workspace.load(earlier?.files[documentName(earlier)] ?? setup.template);
  const analysis = loadAnalysis(workspace, setup.analysis);
  const answers = shownAnswers(analysis, revision.answers);
  const changes = changesBetween(
    analysis,
    { answers: shownAnswers(analysis, earlier?.answers ?? []), figures: [] },
    { answers, figures: [] },
  );
  const changed = answers.filter(({ field }) => changes.some((change) => change.field === field));
  return redline({ before, after, comments: evidenceComments(changed, [], revision.language) });
}

function saveFacts(workspace: Workspace, revision: Revision): Exported {
  const { text, count } = factsSheet(loadAnalysis(workspace, revision.setup.analysis), revision);
  if (count === 0) {
    throw new DokkitError("usage", {
      en: "No fact is settled yet, so there is nothing to save. Answer some questions first.",
      ko: "확정된 정보가 아직 없어 저장할 것이 없습니다. 먼저 질문에 답해 주세요.",
    });
  }
  const file = `output/${revision.setup.name}.facts.md`;
  return { file: workspace.path(file), warnings: show(workspace, file, text) };
}

function saveReading(workspace: Workspace, { setup }: Revision): Exported {
  const file = `output/${setup.name}.reading.json`;
  const warnings = show(workspace, file, readingFile(setup.original, loadAnalysis(workspace, setup.analysis)));
  return { file: workspace.path(file), warnings };
}

/** Exports the document as it lies in `output/`, with whatever the user changed in Word or Hangul. */
export async function exportAs(options: ExportOptions): Promise<Exported> {
  requireRevision(new Workspace(options.workspace));
  return withRun(options, async (run) => {
    const { workspace } = run;
    const revision = requireRevision(workspace);
    if (options.format === "reading") return saveReading(workspace, revision);
    if (options.format === "facts") return saveFacts(workspace, revision);
    const name = documentName(revision);
    const edited = isEdited(workspace, `output/${name}`);
    const bytes = edited
      ? (await openInput(workspace.path(`output/${name}`))).bytes
      : workspace.load(revision.files[name] ?? "");
    if (edited) {
      run.warnings.push({
        en: `${name} was exported with your edits, which the gates have not seen. Run \`dokkit check\` on it.`,
        ko: `${name} 파일을 직접 고친 내용 그대로 내보냈습니다. 그 내용은 검토를 거치지 않았으니 \`dokkit check\`로 확인해 주세요.`,
      });
    }
    const make = {
      pdf: () => toPdf(bytes, workspace.load(revision.setup.template), options.signal),
      hwp: async () => (await import("../../agents/exporter/hwp.js")).exportHwp(bytes),
      redline: () => toRedline(workspace, revision, bytes),
    }[options.format];
    const file = `output/${revision.setup.name}.${ENDINGS[options.format]}`;
    const made = run.take(await make());
    const moved = show(workspace, file, edited ? made : markedAsResult(made));
    return { file: workspace.path(file), warnings: [...run.warnings, ...moved] };
  });
}
