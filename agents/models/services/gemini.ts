import type { GenerateContentParameters, GenerateContentResponse, GoogleGenAI, Part } from "@google/genai";
import { DokkitError, reasonOf } from "../../../support/errors.js";
import { type Env, GEMINI_TEXT_MODEL, GEMINI_URL, geminiKeyVariable, setting } from "./defaults.js";
import { type Failure, hostOf, kindOfStatus, ServiceError } from "./failure.js";
import { fetchVia, proxyFor } from "./network.js";
import { withRetries } from "./retry.js";
import { type Attachment, base64Of, layoutOf, type Reply, type Service } from "./service.js";

export type GeminiCall = (request: GenerateContentParameters, signal?: AbortSignal) => Promise<GenerateContentResponse>;

const URL_VARIABLE = "GOOGLE_GEMINI_BASE_URL";
const FILTERED = /SAFETY|RECITATION|BLOCKLIST|PROHIBITED|SPII/;
/** The documented 50 MB, in case it is counted in base64. */
const LARGEST_PDF = 37_000_000;
const TERMS = {
  en: "With an unpaid key, Google's terms let it use what you send to improve its products and have people read it, and they tell you not to send personal or confidential data. For such files use a key with billing, or another writer.",
  ko: "무료 키를 쓰면 Google 약관에 따라 보낸 내용이 제품 개선에 쓰이고 사람이 검토할 수 있으며, 약관은 개인정보나 기밀을 보내지 말라고 합니다. 그런 자료에는 결제가 설정된 키나 다른 작성기를 사용해 주세요.",
};

/** The SDK's error carries the status, and the whole error body as JSON in its message. */
function classify(error: unknown): Failure {
  const body = reasonOf(error);
  const { status } = error as { status?: unknown };
  if (typeof status !== "number") return { kind: "network", detail: body };
  const detail = /"message":"((?:[^"\\]|\\.)*)"/.exec(body)?.[1]?.replace(/\\n/g, " ") ?? body;
  // A wrong key comes back as a 400, and a spent daily quota as a 429 that still names a short delay.
  if (body.includes("API_KEY_INVALID")) return { kind: "key", status, detail };
  if (status === 429 && /\blimit: 0\b/.test(body)) return { kind: "unpaid", status, detail };
  if (status === 429 && body.includes("PerDay")) return { kind: "quota", status, detail };
  const delay = /"retryDelay":"([\d.]+)s"/.exec(body)?.[1];
  return { kind: kindOfStatus(status), status, detail, wait: delay ? Number(delay) * 1000 : undefined };
}

async function clientFor(apiKey: string, baseUrl: string, proxy: string | undefined): Promise<GoogleGenAI> {
  const [sdk, fetch] = await Promise.all([import("@google/genai"), fetchVia(proxy)]);
  // With both variables set, the SDK prints that it uses GOOGLE_API_KEY, though it uses the key that it is given.
  const { warn } = console;
  console.warn = (): void => {};
  try {
    return new sdk.GoogleGenAI({ apiKey, vertexai: false, httpOptions: { baseUrl, fetch } });
  } finally {
    console.warn = warn;
  }
}

/** `generateContent`, with a timeout, bounded retries and errors that say what to do. */
export function createGemini(env: Env = process.env): GeminiCall {
  const keyVariable = geminiKeyVariable(env);
  const key = keyVariable && env[keyVariable]?.trim();
  if (!keyVariable || !key) {
    throw new DokkitError("usage", {
      en: "Gemini needs a key. Set GEMINI_API_KEY or GOOGLE_API_KEY, or use --writer offline.",
      ko: "Gemini를 쓰려면 키가 필요합니다. GEMINI_API_KEY 또는 GOOGLE_API_KEY를 설정하거나 --writer offline을 사용해 주세요.",
    });
  }
  const baseUrl = env[URL_VARIABLE] || GEMINI_URL;
  const host = hostOf(baseUrl, URL_VARIABLE);
  const seconds = setting(env, "DOKKIT_TIMEOUT");
  const proxy = proxyFor(baseUrl, env);
  const endpoint = {
    title: "Gemini",
    host,
    key,
    keyVariable,
    urlVariable: URL_VARIABLE,
    proxy: proxy && new URL(proxy).host,
  };
  const unpaid = new Map<string, ServiceError>();
  let client: Promise<GoogleGenAI> | undefined;
  return async (request, signal) => {
    if (unpaid.has(request.model)) throw unpaid.get(request.model);
    client ??= clientFor(key, baseUrl, proxy);
    const { models } = await client;
    return withRetries(
      (abortSignal) => models.generateContent({ ...request, config: { ...request.config, abortSignal } }),
      { endpoint: { ...endpoint, model: request.model }, seconds, classify, signal },
    ).catch((error: unknown) => {
      if (error instanceof ServiceError && error.kind === "unpaid") unpaid.set(request.model, error);
      throw error;
    });
  };
}

/** Why a filter withheld the reply. Such a response has status 200. */
export function blockReason(response: GenerateContentResponse): string | undefined {
  const finish = response.candidates?.[0]?.finishReason;
  return response.promptFeedback?.blockReason ?? (finish && FILTERED.test(finish) ? finish : undefined);
}

function partOf(part: string | Attachment): Part {
  return typeof part === "string" ? { text: part } : { inlineData: { mimeType: part.mimeType, data: base64Of(part) } };
}

/** Gemini unrolls bounded arrays and refuses the result as too large. So bounds go in words. */
function withoutBounds(schema: object): unknown {
  const inWords = (_: string, node: unknown): unknown => {
    if (typeof node !== "object" || node === null || !("maxItems" in node)) return node;
    const { minItems = 0, maxItems, description = "", ...rest } = node as Record<string, unknown>;
    return { ...rest, description: `${description} ${minItems} to ${maxItems} items.`.trim() };
  };
  return JSON.parse(JSON.stringify(schema, inWords));
}

export function geminiService(env: Env, chosen?: string): Service {
  const call = createGemini(env);
  const model = chosen || GEMINI_TEXT_MODEL;
  return {
    title: "Gemini",
    model,
    host: hostOf(env[URL_VARIABLE] || GEMINI_URL, URL_VARIABLE),
    largestPdf: LARGEST_PDF,
    terms: TERMS,
    async ask(prompt, signal): Promise<Reply> {
      const send = (constrained: boolean): Promise<GenerateContentResponse> => {
        const { system, parts } = layoutOf(prompt, !constrained);
        const schema = constrained && { responseJsonSchema: withoutBounds(prompt.schema) };
        const config = { systemInstruction: system, responseMimeType: "application/json", ...schema };
        return call({ model, contents: [{ role: "user", parts: parts.map(partOf) }], config }, signal);
      };
      const response = await send(true).catch((error: unknown) => {
        // A schema that is too complex gets a bare 400, and where that begins is not documented.
        if (!(error instanceof ServiceError) || error.kind !== "request") throw error;
        return send(false);
      });
      const candidate = response.candidates?.[0];
      const usage = response.usageMetadata;
      return {
        text: (candidate?.content?.parts ?? []).map((part) => (part.thought ? "" : (part.text ?? ""))).join(""),
        truncated: candidate?.finishReason === "MAX_TOKENS",
        blocked: blockReason(response),
        inputTokens: usage?.promptTokenCount ?? 0,
        // Thinking is billed as output.
        outputTokens: (usage?.candidatesTokenCount ?? 0) + (usage?.thoughtsTokenCount ?? 0),
      };
    },
  };
}
