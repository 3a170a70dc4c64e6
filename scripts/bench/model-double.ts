import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { type Answer, contentText } from "../../agents/evidence/answers.js";

interface GeminiRequest {
  contents: { parts: { text?: string }[] }[];
  generationConfig?: { responseJsonSchema?: { properties?: Record<string, unknown> } };
}

export interface ModelDouble {
  /** Points the Gemini SDK at the double. */
  env: Record<string, string>;
  requests(): number;
  close(): void;
}

function payloadOf(answer: Answer): object {
  if (answer.kind === "choice") return { selected: answer.selected };
  // Saved answers are masked, which a model's are not.
  if (answer.kind !== "list") return { text: contentText(answer).replaceAll("○", "") };
  // A model is not asked for row numbers, which an answer holds as an empty first column.
  const numbered = answer.rows.every((row) => row[0] === "");
  return { rows: answer.rows.map((row) => row.slice(numbered ? 1 : 0)) };
}

function replyTo({ contents, generationConfig }: GeminiRequest, answers: Answer[]): object {
  const wanted = generationConfig?.responseJsonSchema?.properties ?? {};
  if (!("answers" in wanted)) return "figures" in wanted ? { figures: [] } : {};
  const prompt = contents.flatMap(({ parts }) => parts.map((part) => part.text)).join("\n");
  const asked = answers.filter(({ field }) => prompt.includes(`{"field":${JSON.stringify(field)},"kind"`));
  return {
    answers: asked.map((answer) => ({
      field: answer.field,
      quotes: answer.evidence.map(({ quote }) => quote),
      ...payloadOf(answer),
    })),
  };
}

/** A loopback server that speaks Gemini's wire format and, after `delayMs`, gives these answers as a model's. */
export async function startModelDouble(answers: Answer[], delayMs: number): Promise<ModelDouble> {
  let requests = 0;
  const server = createServer(async (request, response) => {
    requests++;
    const reply = replyTo(JSON.parse(await text(request)), answers);
    await sleep(delayMs);
    const candidate = { content: { role: "model", parts: [{ text: JSON.stringify(reply) }] }, finishReason: "STOP" };
    response.writeHead(200, { "content-type": "application/json" }).end(JSON.stringify({ candidates: [candidate] }));
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  return {
    env: {
      GEMINI_API_KEY: "none",
      GOOGLE_GEMINI_BASE_URL: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    },
    requests: () => requests,
    close(): void {
      server.closeAllConnections();
      server.close();
    },
  };
}
