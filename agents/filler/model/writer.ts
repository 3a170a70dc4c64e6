import type { FormDocument } from "../../../formats/model.js";
import { DokkitError } from "../../../support/errors.js";
import type { Message, WithWarnings } from "../../../support/message.js";
import type { Analysis } from "../../analyzer/analysis.js";
import { applyCorrections } from "../../analyzer/review/apply.js";
import { reviewTasks } from "../../analyzer/review/task.js";
import type { ScanReader } from "../../ingestor/reader.js";
import { allOf } from "../../models/task.js";
import type { Usage } from "../../models/usage.js";
import { Vault } from "../../models/vault.js";
import type { Writer } from "../writer.js";
import { type CallRequest, type CallRules, callTask } from "./call-task.js";
import { type PanelRequest, panelTask, type Verdict } from "./panel-task.js";
import { routeTask, scanTask } from "./small-tasks.js";
import { deskFor, type Model, unusable, write } from "./write.js";

export interface ModelWriter extends Writer {
  reviewAnalysis(document: FormDocument, analysis: Analysis, signal?: AbortSignal): Promise<WithWarnings<Analysis>>;
  readScan?: ScanReader;
  readCall(request: CallRequest): Promise<WithWarnings<CallRules | undefined>>;
  /** Scores a plan as its panel will, and mends it. */
  judge(request: PanelRequest): Promise<WithWarnings<Verdict | undefined>>;
  /** The ids of the fields that an instruction means. */
  route(instruction: string, analysis: Analysis, signal?: AbortSignal): Promise<string[]>;
  /** All that this writer has used so far. Replies from the cache count for nothing. */
  usage?(): Usage;
}

export interface ModelOptions extends Model {
  notice?: Message;
  /** The model can read pictures and PDFs. */
  sees: boolean;
  usage?: () => Usage;
}

function since(before: Usage, now: Usage): Usage {
  return {
    requests: now.requests - before.requests,
    inputTokens: now.inputTokens - before.inputTokens,
    outputTokens: now.outputTokens - before.outputTokens,
  };
}

/** A writer over any way of putting tasks to a model. */
export function modelWriter(model: ModelOptions): ModelWriter {
  const { name, notice, run, usage } = model;
  const readScan: ScanReader = async (bytes, mimeType, file) =>
    (await run(scanTask({ bytes, mimeType }, file), new Vault())).value;
  return {
    name,
    notice,
    usage,
    readScan: model.sees ? readScan : undefined,

    async write(request) {
      const before = usage?.();
      const result = await write(request, model);
      return before && usage ? { ...result, usage: since(before, usage()) } : result;
    },

    async reviewAnalysis(document, analysis, signal) {
      const tasks = reviewTasks(document, analysis, model.capacity);
      const outcomes = await allOf(tasks.map((task) => run(task, new Vault(), signal)));
      const corrected = applyCorrections(
        document,
        analysis,
        outcomes.flatMap(({ value }) => value ?? []),
      );
      const failed = outcomes.filter(({ value }) => !value).map(({ problems }) => unusable('"analysis"', problems));
      return { value: corrected.analysis, warnings: [...failed, ...corrected.notes] };
    },

    async readCall(request) {
      const { value, problems } = await run(
        callTask(request, model.capacity),
        new Vault(request.files),
        request.signal,
      );
      return value ?? { value, warnings: [unusable('"call"', problems)] };
    },

    async judge(request) {
      const task = panelTask(request, await deskFor(request, model));
      const { value, problems } = await run(task, new Vault(request.sources), request.signal);
      return { value, warnings: value?.warnings ?? [unusable('"panel"', problems)] };
    },

    async route(instruction, analysis, signal) {
      const { value, problems } = await run(routeTask(instruction, analysis), new Vault(), signal);
      if (!value) throw new DokkitError("service", unusable(`"${instruction}"`, problems));
      return value;
    },
  };
}
