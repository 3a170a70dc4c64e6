import { createServer } from "node:http";
import type { AddressInfo } from "node:net";

export interface LoopbackRequest {
  path: string;
  headers: Record<string, string | string[] | undefined>;
  body: string;
  json: unknown;
}

export interface LoopbackResponse {
  status?: number;
  json?: unknown;
  /** Sent as it is, in place of `json`. */
  text?: string;
  headers?: Record<string, string>;
}

export interface Loopback {
  url: string;
  /** Points both SDKs at this server. */
  env: Record<string, string>;
  requests: LoopbackRequest[];
  close(): Promise<void>;
}

export const LOOPBACK_KEY = "test-key-not-real";

/** A server on this machine that stands in for a model API. */
export async function startLoopback(
  handler: (request: LoopbackRequest, index: number) => LoopbackResponse | Promise<LoopbackResponse>,
): Promise<Loopback> {
  const requests: LoopbackRequest[] = [];
  const server = createServer(async (incoming, outgoing) => {
    const body = Buffer.concat(await incoming.toArray()).toString("utf8");
    const request = { path: incoming.url ?? "", headers: incoming.headers, body, json: JSON.parse(body || "null") };
    const response = await handler(request, requests.push(request) - 1);
    outgoing.writeHead(response.status ?? 200, { "content-type": "application/json", ...response.headers });
    outgoing.end(response.text ?? JSON.stringify(response.json ?? {}));
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  return {
    url,
    env: {
      GEMINI_API_KEY: LOOPBACK_KEY,
      GOOGLE_GEMINI_BASE_URL: url,
      OPENAI_API_KEY: LOOPBACK_KEY,
      OPENAI_BASE_URL: `${url}/v1`,
    },
    requests,
    close(): Promise<void> {
      server.closeAllConnections();
      return new Promise((resolve) => server.close(() => resolve()));
    },
  };
}

/** A model's text in the wire format of the API that was called. */
export function modelSays(request: LoopbackRequest, reply: unknown, truncated = false): LoopbackResponse {
  const text = typeof reply === "string" ? reply : JSON.stringify(reply);
  if (request.path.includes("chat/completions")) {
    const choice = { message: { role: "assistant", content: text }, finish_reason: truncated ? "length" : "stop" };
    return { json: { choices: [choice], usage: { prompt_tokens: 100, completion_tokens: 10 } } };
  }
  const candidate = { content: { role: "model", parts: [{ text }] }, finishReason: truncated ? "MAX_TOKENS" : "STOP" };
  return { json: { candidates: [candidate], usageMetadata: { promptTokenCount: 100, candidatesTokenCount: 10 } } };
}
