import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import type { Analysis } from "../../agents/analyzer/analysis.js";
import { type Answer, contentText } from "../../agents/evidence/answers.js";
import { viewDocument } from "../../formats/open.js";
import { tablesIn } from "../../formats/walk.js";

interface GeminiRequest {
  systemInstruction?: { parts: { text?: string }[] };
  contents: { parts: { text?: string; inlineData?: object }[] }[];
  generationConfig?: { responseJsonSchema?: { properties?: Record<string, unknown> } };
}

export interface Cost {
  requests: number;
  /** The longest chain of requests of which each began after the last one's reply. */
  inSequence: number;
  input: number;
  /** Of the input, sources with which an earlier request began too. A prompt cache can serve them. */
  repeated: number;
  output: number;
  pictures: number;
}

export interface ModelDouble {
  /** Points the Gemini SDK at the double. */
  env: Record<string, string>;
  cost: Cost;
  close(): void;
}

/** No service's tokenizer is at hand: a token is taken as four ASCII characters, or one and a half others. */
function tokensIn(text: string): number {
  const ascii = text.replace(/[^\p{ASCII}]/gu, "").length;
  return ascii / 4 + (text.length - ascii) / 1.5;
}

/** The reply of a model that reads a form of cells and lists, and finds these answers. */
export function editsFor(form: Uint8Array, { fields }: Analysis, answers: Answer[]): object {
  const reply = { lines: [] as string[], edits: [] as object[] };
  for (const field of fields) {
    const answer = answers.find((one) => one.field === field.id);
    if (field.kind === "value" && answer) {
      const cells = field.slots.flatMap((slot) => (slot.kind === "cell" ? [slot.cell] : []));
      reply.lines.push(...cells.map((cell) => `${cell} {${field.label}=${contentText(answer)}}`));
    } else if (field.kind === "list" && answer?.kind === "list") {
      const table = tablesIn(viewDocument(form).body).find(({ id }) => id === field.table);
      const cells = table?.rows.slice(field.first, field.last + 1).flat() ?? [];
      reply.edits.push({
        do: "rows",
        at: `${cells[0]?.id}-${cells.at(-1)?.id}`,
        label: field.label,
        rows: answer.rows,
      });
    }
  }
  return reply;
}

function payloadOf(answer: Answer): object {
  if (answer.kind === "choice") return { selected: answer.selected };
  // Saved answers are masked, which a model's are not.
  if (answer.kind !== "list") return { text: contentText(answer).replaceAll("○", "") };
  // A model is not asked for row numbers, which an answer holds as an empty first column.
  const numbered = answer.rows.every((row) => row[0] === "");
  return { rows: answer.rows.map((row) => row.slice(numbered ? 1 : 0)) };
}

function replyTo({ contents, generationConfig }: GeminiRequest, answers: Answer[], reading: object): object {
  const wanted = generationConfig?.responseJsonSchema?.properties ?? {};
  if ("calls" in wanted && "lines" in wanted) return reading;
  if ("scores" in wanted) return {};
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

/**
 * A loopback server that speaks Gemini's wire format. After `delayMs` it gives `reading` for the form and these answers
 * for its fields, and finds nothing to mend.
 */
export async function startModelDouble(answers: Answer[], reading: object, delayMs: number): Promise<ModelDouble> {
  const cost: Cost = { requests: 0, inSequence: 0, input: 0, repeated: 0, output: 0, pictures: 0 };
  const starts = new Set<string>();
  const server = createServer(async (request, response) => {
    const depth = cost.inSequence + 1;
    const asked: GeminiRequest = JSON.parse(await text(request));
    const reply = replyTo(asked, answers, reading);
    const parts = asked.contents.flatMap((content) => content.parts);
    const [system, first, ...rest] = [asked.systemInstruction?.parts[0], ...parts].map((part) => part?.text ?? "");
    const start = `${system}${first}`;
    cost.requests++;
    cost.input += tokensIn(start + rest.join("") + JSON.stringify(asked.generationConfig));
    cost.repeated += starts.has(start) ? tokensIn(start) : 0;
    cost.output += tokensIn(JSON.stringify(reply));
    cost.pictures += parts.filter((part) => part.inlineData).length;
    await sleep(delayMs);
    starts.add(start);
    cost.inSequence = Math.max(cost.inSequence, depth);
    const candidate = { content: { role: "model", parts: [{ text: JSON.stringify(reply) }] }, finishReason: "STOP" };
    response.writeHead(200, { "content-type": "application/json" }).end(JSON.stringify({ candidates: [candidate] }));
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  return {
    env: {
      GEMINI_API_KEY: "none",
      GOOGLE_GEMINI_BASE_URL: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    },
    cost,
    close(): void {
      server.closeAllConnections();
      server.close();
    },
  };
}
