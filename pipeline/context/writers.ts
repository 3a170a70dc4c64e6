import type PQueue from "p-queue";
import type { Analysis } from "../../agents/analyzer/analysis.js";
import type { ModelWriter } from "../../agents/filler/model/writer.js";
import { OFFLINE, type Writer } from "../../agents/filler/writer.js";
import type { ImageGenerator } from "../../agents/illustrator/generate.js";
import type { ReplyCache } from "../../agents/models/usage.js";
import type { FormDocument } from "../../formats/model.js";
import { DokkitError } from "../../support/errors.js";
import type { WithWarnings } from "../../support/message.js";
import type { WriterName } from "./options.js";

/** A writer may bring any of a model's further abilities. */
export interface AnyWriter extends Writer, Partial<Omit<ModelWriter, keyof Writer>> {
  /** A plugged-in writer's correction of the detectors' draft. */
  reviewAnalysis?(document: FormDocument, analysis: Analysis, signal?: AbortSignal): Promise<WithWarnings<Analysis>>;
}

export { OFFLINE };

/** GOOGLE_API_KEY is often set for other Google services, so it alone never sends anyone's files away. */
export function defaultWriter(): WriterName {
  return process.env.GEMINI_API_KEY ? "gemini" : OFFLINE;
}

export async function createWriter(
  choice: string | Writer,
  options: { model?: string; cache: ReplyCache; queue?: PQueue },
): Promise<AnyWriter> {
  if (typeof choice !== "string") return choice;
  if (choice === OFFLINE) return (await import("../../agents/filler/offline/writer.js")).offlineWriter;
  if (choice === "gemini" || choice === "openai") {
    return (await import("../../agents/filler/model/create.js")).createModelWriter(choice, options);
  }
  throw new DokkitError("usage", {
    en: `The writer "${choice}" is not available here. Choose offline, gemini or openai.`,
    ko: `"${choice}" 작성기는 여기서 쓸 수 없습니다. offline, gemini, openai 가운데 하나를 골라 주세요.`,
  });
}

/** Nothing goes to Gemini once the user chose another writer, except under a host model, which cannot paint. */
export async function createGenerator(writer: string, cache: ReplyCache): Promise<ImageGenerator | undefined> {
  const { GEMINI_API_KEY, GOOGLE_API_KEY } = process.env;
  if (!(writer === "gemini" ? GEMINI_API_KEY || GOOGLE_API_KEY : writer === "agent" && GEMINI_API_KEY))
    return undefined;
  return (await import("../../agents/illustrator/generate.js")).createImageGenerator({ cache });
}
