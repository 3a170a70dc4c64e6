import PQueue from "p-queue";
import type { Message } from "../../../support/message.js";
import type { Runner } from "../task.js";
import type { ReplyCache, Usage } from "../usage.js";
import { type Env, setting, sourceCharacters, type Vision, visionOf } from "./defaults.js";
import { geminiService } from "./gemini.js";
import { openaiService } from "./openai.js";
import { ServiceRunner } from "./runner.js";
import type { Service } from "./service.js";
import { tolerantOfBlindness } from "./sight.js";

export interface ConnectionOptions {
  model?: string;
  cache?: ReplyCache;
  env?: Env;
  /** Writers that share a queue share one limit on requests. */
  queue?: PQueue;
}

export interface Connection {
  run: Runner;
  usage: () => Usage;
  /** The model is to read scans. */
  sees: boolean;
  /** What the user is told before anything is sent. */
  notice: Message;
  /** Characters of source text in one request. */
  capacity: number;
}

const UNMASKED: Record<Vision, Message> = {
  off: { en: "", ko: "" },
  pages: { en: " Pictures of the form's pages go too.", ko: " 양식의 쪽 그림도 함께 보냅니다." },
  all: {
    en: " Pictures of the form's pages go too, and scans are sent as they are.",
    ko: " 양식의 쪽 그림도 함께 보내며, 스캔본은 그대로 보냅니다.",
  },
};

export function createQueue(env: Env = process.env): PQueue {
  return new PQueue({ concurrency: Math.ceil(setting(env, "DOKKIT_CONCURRENCY")) });
}

function noticeOf({ title, model, host, terms }: Service, vision: Vision): Message {
  return {
    en: `The form and the sources go to ${title} (${model}) at ${host}. Resident registration, card and account numbers in text are replaced first.${UNMASKED[vision].en}${terms ? ` ${terms.en}` : ""}`,
    ko: `양식과 자료를 ${host}의 ${title}(${model})에 보냅니다. 글 속의 주민등록번호, 카드번호, 계좌번호는 가린 뒤 보냅니다.${UNMASKED[vision].ko}${terms ? ` ${terms.ko}` : ""}`,
  };
}

/** Sets a service up from the environment. Nothing is sent yet. */
export function connect(name: "gemini" | "openai", options: ConnectionOptions = {}): Connection {
  const { env = process.env, cache, queue = createQueue(env) } = options;
  const service = (name === "gemini" ? geminiService : openaiService)(env, options.model || env.DOKKIT_MODEL);
  const vision = visionOf(env, name);
  const { run, usage } = new ServiceRunner(tolerantOfBlindness(service), queue, cache, vision !== "off");
  return {
    run,
    usage,
    sees: vision === "all",
    notice: noticeOf(service, vision),
    capacity: sourceCharacters(env, name),
  };
}
