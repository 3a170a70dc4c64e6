import type { OpenAI } from "openai";
import type {
  ChatCompletion,
  ChatCompletionContentPart,
  ChatCompletionCreateParamsNonStreaming,
} from "openai/resources/chat/completions";
import { DokkitError, reasonOf } from "../../../support/errors.js";
import { requireVendored } from "../../../support/vendored.js";
import { LONGEST_TIMER } from "./deadline.js";
import { type Env, OPENAI_URL, setting } from "./defaults.js";
import { type Failure, hostOf, kindOfStatus } from "./failure.js";
import { fetchVia, proxyFor } from "./network.js";
import { withRetries } from "./retry.js";
import { type Attachment, base64Of, type Layout, layoutOf, type Prompt, type Reply, type Service } from "./service.js";

const TITLE = "OpenAI API";
const URL_VARIABLE = "OPENAI_BASE_URL";

function waitOf(headers: Headers | undefined): number | undefined {
  const after = headers?.get("retry-after");
  if (!after) return undefined;
  const wait = Number.isNaN(Number(after)) ? Date.parse(after) - Date.now() : Number(after) * 1000;
  return Number.isNaN(wait) ? undefined : Math.max(0, wait);
}

function classify(error: unknown): Failure {
  const detail = reasonOf(error).replace(/^\d{3} /, "");
  const { status, code, headers } = error as { status?: number; code?: unknown; headers?: Headers };
  if (status === undefined) return { kind: "network", detail };
  if (code === "insufficient_quota") return { kind: "quota", status, detail };
  // Pictures are also refused with a 500 (llama.cpp) or a 404, which no retry and no other address mends.
  if ((status === 500 || status === 404) && /image[ _](?:input|url)|multimodal/i.test(detail))
    return { kind: "request", status, detail };
  return { kind: kindOfStatus(status), status, detail, wait: waitOf(headers) };
}

function refusesSchemas(error: unknown): boolean {
  const { kind, detail } = classify(error);
  return kind === "request" && /response_format|schema/i.test(detail);
}

function partOf(part: string | Attachment): ChatCompletionContentPart {
  if (typeof part === "string") return { type: "text", text: part };
  return { type: "image_url", image_url: { url: `data:${part.mimeType};base64,${base64Of(part)}` } };
}

/** Text alone goes as a string, since some servers take no parts at all. */
function contentOf({ parts }: Layout): string | ChatCompletionContentPart[] {
  return parts.every((part) => typeof part === "string") ? parts.join("\n\n") : parts.map(partOf);
}

/** The schema is in the text as well: some servers constrain the reply by it without showing it to the model. */
function requestOf(model: string, prompt: Prompt, constrained: boolean): ChatCompletionCreateParamsNonStreaming {
  const schema = prompt.schema as Record<string, unknown>;
  const layout = layoutOf(prompt, true);
  return {
    model,
    messages: [
      { role: "system", content: layout.system },
      { role: "user", content: contentOf(layout) },
    ],
    ...(constrained && { response_format: { type: "json_schema", json_schema: { name: "reply", schema } } }),
  };
}

function replyOf(completion: ChatCompletion): Reply {
  if (!Array.isArray(completion?.choices)) throw new Error("the reply is not a chat completion");
  const choice = completion.choices[0];
  // Under a schema, LM Studio takes a reasoning model's whole reply for its thoughts.
  const { reasoning_content, reasoning } = (choice?.message ?? {}) as Record<string, unknown>;
  const texts = [choice?.message?.content, reasoning_content, reasoning];
  return {
    text: texts.find((text): text is string => typeof text === "string" && text.trim() !== "") ?? "",
    truncated: choice?.finish_reason === "length",
    blocked: choice?.finish_reason === "content_filter" ? "content_filter" : choice?.message?.refusal || undefined,
    inputTokens: completion.usage?.prompt_tokens ?? 0,
    outputTokens: completion.usage?.completion_tokens ?? 0,
  };
}

async function clientFor(key: string | undefined, baseURL: string, proxy: string | undefined): Promise<OpenAI> {
  const sdk = requireVendored<typeof import("openai")>("openai/index.js");
  const fetch = await fetchVia(proxy);
  // The SDK insists on a key, which local servers ignore, and has a timeout of its own.
  return new sdk.OpenAI({
    apiKey: key ?? "none",
    baseURL,
    fetch,
    timeout: LONGEST_TIMER,
    maxRetries: 0,
    logLevel: "off",
  });
}

export function openaiService(env: Env, model?: string): Service {
  const key = env.OPENAI_API_KEY?.trim() || undefined;
  const baseURL = env[URL_VARIABLE] || (key && OPENAI_URL);
  if (!baseURL || !model) {
    throw new DokkitError("usage", {
      en: "The openai writer needs a model (--model or DOKKIT_MODEL) and a server: set OPENAI_BASE_URL (for Ollama, http://localhost:11434/v1), or OPENAI_API_KEY for OpenAI itself.",
      ko: "openai 작성기에는 모델(--model 또는 DOKKIT_MODEL)과 서버가 필요합니다. OPENAI_BASE_URL(Ollama는 http://localhost:11434/v1)을 설정하거나, OpenAI를 쓰려면 OPENAI_API_KEY를 설정해 주세요.",
    });
  }
  const host = hostOf(baseURL, URL_VARIABLE);
  const seconds = setting(env, "DOKKIT_TIMEOUT");
  const proxy = proxyFor(baseURL, env);
  const endpoint = {
    proxy: proxy && new URL(proxy).host,
    title: TITLE,
    host,
    model,
    key,
    keyVariable: "OPENAI_API_KEY",
    urlVariable: URL_VARIABLE,
  };
  let client: Promise<OpenAI> | undefined;
  let takesSchemas = true;
  return {
    title: TITLE,
    model,
    host,
    largestPdf: 0,
    async ask(prompt, signal): Promise<Reply> {
      client ??= clientFor(key, baseURL, proxy);
      const { completions } = (await client).chat;
      const call = async (attempt: AbortSignal): Promise<Reply> => {
        const constrained = takesSchemas;
        try {
          return replyOf(await completions.create(requestOf(model, prompt, constrained), { signal: attempt }));
        } catch (error) {
          if (!constrained || !refusesSchemas(error)) throw error;
          takesSchemas = false;
          return call(attempt);
        }
      };
      return withRetries(call, { endpoint, seconds, classify, signal });
    },
  };
}
