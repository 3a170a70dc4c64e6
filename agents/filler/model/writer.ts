import type { Message, WithWarnings } from "../../../support/message.js";
import type { Analysis } from "../../analyzer/analysis.js";
import type { ScanReader } from "../../ingestor/reader.js";
import type { Usage } from "../../models/usage.js";
import { Vault } from "../../models/vault.js";
import { type Corrected, type LookRequest, look, route } from "../editing/correct.js";
import { type ReadRequest, read } from "../editing/read.js";
import type { Taken } from "../editing/take.js";
import type { Writer } from "../writer.js";
import { type CallRequest, type CallRules, callTask } from "./call-task.js";
import { type PanelRequest, panelTask, type Verdict } from "./panel-task.js";
import { scanTask } from "./small-tasks.js";
import { deskFor, type Model, unusable, write } from "./write.js";

export interface ModelWriter extends Writer {
  /** Reads the blank form, and gives its short facts. */
  read(request: ReadRequest): Promise<Taken>;
  /** Sees the result, and corrects it. */
  look(request: LookRequest): Promise<Taken>;
  readScan?: ScanReader;
  readCall(request: CallRequest): Promise<WithWarnings<CallRules | undefined>>;
  /** Scores a plan as its panel will, and mends it. */
  judge(request: PanelRequest): Promise<WithWarnings<Verdict | undefined>>;
  /** The ids of the fields that an instruction means, or the edits that carry it out. */
  route(
    instruction: string,
    analysis: Analysis,
    signal: AbortSignal | undefined,
    result: () => Promise<LookRequest>,
  ): Promise<string[] | Corrected>;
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

    read: (request) => read(request, model),
    look: (request) => look(request, model),
    route: async (instruction, _analysis, _signal, result) => route(instruction, await result(), model),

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
  };
}
