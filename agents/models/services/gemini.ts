import type { GenerateContentConfig, GenerateContentParameters, GenerateContentResponse, Part } from "@google/genai";
import { DokkitError, reasonOf } from "../../../support/errors.js";
import { type Env, GEMINI_TEXT_MODEL, GEMINI_URL, setting } from "./defaults.js";
import { type Failure, hostOf, kindOfStatus, ServiceError } from "./failure.js";
import { withRetries } from "./retry.js";
import { base64Of, filesOf, type Prompt, type Reply, type Service, systemWithSchema } from "./service.js";

export type GeminiCall = (request: GenerateContentParameters, signal?: AbortSignal) => Promise<GenerateContentResponse>;

const URL_VARIABLE = "GOOGLE_GEMINI_BASE_URL";
const FILTERED = /SAFETY|RECITATION|BLOCKLIST|PROHIBITED|SPII/;

/** The SDK's error carries the status, and the whole error body as JSON in its message. */
function classify(error: unknown): Failure {
  const body = reasonOf(error);
  const { status } = error as { status?: unknown };
  if (typeof status !== "number") return { kind: "network", detail: body };
  const detail = /"message":"((?:[^"\\]|\\.)*)"/.exec(body)?.[1]?.replace(/\\n/g, " ") ?? body;
  // A wrong key comes back as a 400, and a spent daily quota as a 429 that still names a short delay.
  if (body.includes("API_KEY_INVALID")) return { kind: "key", status, detail };
  if (status === 429 && body.includes("PerDay")) return { kind: "quota", status, detail };
  const delay = /"retryDelay":"([\d.]+)s"/.exec(body)?.[1];
  return { kind: kindOfStatus(status), status, detail, wait: delay ? Number(delay) * 1000 : undefined };
}

/** `generateContent`, with a timeout, bounded retries and errors that say what to do. */
export function createGemini(env: Env = process.env): GeminiCall {
  const key = env.GEMINI_API_KEY?.trim();
  if (!key) {
    throw new DokkitError("usage", {
      en: "Gemini needs a key. Set GEMINI_API_KEY, or use --writer offline.",
      ko: "Gemini를 쓰려면 키가 필요합니다. GEMINI_API_KEY를 설정하거나 --writer offline을 사용해 주세요.",
    });
  }
  const baseUrl = env[URL_VARIABLE] || GEMINI_URL;
  const host = hostOf(baseUrl, URL_VARIABLE);
  const seconds = setting(env, "DOKKIT_TIMEOUT");
  const endpoint = { title: "Gemini", host, key, keyVariable: "GEMINI_API_KEY", urlVariable: URL_VARIABLE };
  return async (request, signal) => {
    const { GoogleGenAI } = await import("@google/genai");
    const { models } = new GoogleGenAI({ apiKey: key, vertexai: false, httpOptions: { baseUrl } });
    return withRetries(
      (abortSignal) => models.generateContent({ ...request, config: { ...request.config, abortSignal } }),
      { endpoint: { ...endpoint, model: request.model }, seconds, classify, signal },
    );
  };
}

/** Why a filter withheld the reply. Such a response has status 200. */
export function blockReason(response: GenerateContentResponse): string | undefined {
  const finish = response.candidates?.[0]?.finishReason;
  return response.promptFeedback?.blockReason ?? (finish && FILTERED.test(finish) ? finish : undefined);
}

function partsOf(prompt: Prompt): Part[] {
  const files = filesOf(prompt).map((file) => ({ inlineData: { mimeType: file.mimeType, data: base64Of(file) } }));
  return [...files, { text: prompt.user }];
}

/** Gemini unrolls bounded arrays and refuses the result as too large (python-genai issue 2170). So bounds go in words. */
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
    async ask(prompt, signal): Promise<Reply> {
      const send = (config: GenerateContentConfig): Promise<GenerateContentResponse> => {
        const contents = [{ role: "user", parts: partsOf(prompt) }];
        return call({ model, contents, config: { ...config, responseMimeType: "application/json" } }, signal);
      };
      const constrained = { systemInstruction: prompt.system, responseJsonSchema: withoutBounds(prompt.schema) };
      const response = await send(constrained).catch((error: unknown) => {
        // A schema that is too complex gets a bare 400, and where that begins is not documented.
        if (!(error instanceof ServiceError) || error.kind !== "request") throw error;
        return send({ systemInstruction: systemWithSchema(prompt) });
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
