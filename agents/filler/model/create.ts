import PQueue from "p-queue";
import type { Message } from "../../../support/message.js";
import { type Env, setting, sourceCharacters } from "../../models/services/defaults.js";
import { geminiService } from "../../models/services/gemini.js";
import { openaiService } from "../../models/services/openai.js";
import { ServiceRunner } from "../../models/services/runner.js";
import type { Service } from "../../models/services/service.js";
import type { ReplyCache } from "../../models/usage.js";
import { type ModelWriter, modelWriter } from "./writer.js";

export interface ModelWriterOptions {
  model?: string;
  cache?: ReplyCache;
  env?: Env;
  /** Writers that share a queue share one limit on requests. */
  queue?: PQueue;
}

export function createQueue(env: Env = process.env): PQueue {
  return new PQueue({ concurrency: Math.ceil(setting(env, "DOKKIT_CONCURRENCY")) });
}

function noticeOf({ title, model, host }: Service, sees: boolean): Message {
  return {
    en: `The form and the sources go to ${title} (${model}) at ${host}. Resident registration, card and account numbers in text are replaced first${sees ? "; scans are sent as they are" : ""}.`,
    ko: `양식과 자료를 ${host}의 ${title}(${model})에 보냅니다. 글 속의 주민등록번호, 카드번호, 계좌번호는 가린 뒤 보냅니다.${sees ? " 스캔본은 그대로 보냅니다." : ""}`,
  };
}

export async function createModelWriter(
  name: "gemini" | "openai",
  options: ModelWriterOptions = {},
): Promise<ModelWriter> {
  const { env = process.env, cache, queue = createQueue(env) } = options;
  const service = (name === "gemini" ? geminiService : openaiService)(env, options.model || env.DOKKIT_MODEL);
  const { run, usage } = new ServiceRunner(service, queue, cache);
  const sees = name === "gemini";
  return modelWriter({
    name,
    run,
    usage,
    sees,
    notice: noticeOf(service, sees),
    capacity: sourceCharacters(env, name),
  });
}
