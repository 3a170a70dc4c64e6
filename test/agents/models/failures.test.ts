import { inspect } from "node:util";
import { describe, expect, it } from "vitest";
import { createModelWriter } from "../../../agents/filler/model/create.js";
import type { ReplyCache } from "../../../agents/models/usage.js";
import { LOOPBACK_KEY, type LoopbackResponse, modelSays, startLoopback } from "../../helpers/loopback.js";
import { analysisOf, memoryCache, NOTES, sectionField, valueField } from "../../helpers/writing.js";

type Handler = Parameters<typeof startLoopback>[0];
interface Extras {
  env?: Record<string, string>;
  cache?: ReplyCache;
  signal?: AbortSignal;
  fields?: ReturnType<typeof sectionField>[];
}

const GOOD = { answers: [{ field: "회사명", text: "지어낸수산", quotes: ["회사명: 지어낸수산"] }] };

/** An error as each API words it. `wait` is in seconds. */
function failure(status: number, message: string, wait?: number, more: object = {}): LoopbackResponse {
  const details =
    wait === undefined ? [] : [{ "@type": "type.googleapis.com/google.rpc.RetryInfo", retryDelay: `${wait}s` }];
  const headers: Record<string, string> = wait === undefined ? {} : { "retry-after": `${wait}` };
  return { status, headers, json: { error: { code: status, message, details, ...more } } };
}

async function write(name: "gemini" | "openai", handler: Handler, { env, cache, signal, ...more }: Extras = {}) {
  const server = await startLoopback(handler);
  const fields = more.fields ?? [valueField("회사명")];
  const writer = await createModelWriter(name, { model: "some-model", cache, env: { ...server.env, ...env } });
  const outcome = await writer
    .write({ analysis: analysisOf(fields), sources: NOTES, fields, answers: [], signal })
    .then(
      (result) => ({ result, error: undefined }),
      (error) => ({ result: undefined, error }),
    );
  await server.close();
  return { ...outcome, writer, requests: server.requests };
}

describe.concurrent.each(["gemini", "openai"] as const)("the %s writer", (name) => {
  it("sends the key, the model and the schema, and says where the sources go and what they cost", async () => {
    const { result, writer, requests } = await write(name, (request) => modelSays(request, GOOD));
    const [{ headers, path, body }] = requests;
    expect(result?.answers).toMatchObject([{ text: "지어낸수산", author: name, evidence: [{ place: "line 2" }] }]);
    expect(headers["x-goog-api-key"] ?? headers.authorization).toContain(LOOPBACK_KEY);
    expect(path + body).toContain("some-model");
    expect(body).toContain(name === "gemini" ? '"responseJsonSchema"' : '"json_schema"');
    expect(writer.notice?.en).toContain("127.0.0.1");
    expect(result?.usage).toEqual({ requests: 1, inputTokens: 100, outputTokens: 10 });
  });

  it("names the key's variable on a 401, without a retry and without showing the key", async () => {
    const { error, requests } = await write(name, () => failure(401, `Incorrect key: ${LOOPBACK_KEY}`));
    expect(error).toMatchObject({ code: "service", message: expect.stringContaining(`${name.toUpperCase()}_API_KEY`) });
    expect(inspect(error, { depth: 9 })).not.toContain(LOOPBACK_KEY);
    expect(requests).toHaveLength(1);
  });

  it("says how to choose another model on a 404", async () => {
    const { error } = await write(name, () => failure(404, "not found"));
    expect(error.message).toMatch(/"some-model".*--model/);
  });

  it("tries again after a 429 and a 503", async () => {
    const replies = [failure(429, "slow down", 0.01), failure(503, "overloaded")];
    const { result, requests } = await write(name, (request, index) => replies[index] ?? modelSays(request, GOOD));
    expect([result?.answers.length, requests.length]).toEqual([1, 3]);
  });

  it("gives up at once when a 429 asks for a very long wait", async () => {
    const { error, requests } = await write(name, () => failure(429, "slow down", 3600));
    expect([error.message, requests.length]).toEqual([expect.stringContaining("Run again later"), 1]);
  });

  it("does not wait for a quota that is used up", async () => {
    const spent = { code: "insufficient_quota", quotaId: "GenerateRequestsPerDayPerProjectPerModel" };
    const { error, requests } = await write(name, () => failure(429, "quota", 1, spent));
    expect([error.message, requests.length]).toEqual([expect.stringContaining("used up"), 1]);
  });

  it("fails after five 500s, and does not try the queued sections in turn", async () => {
    const fields = ["a", "b", "c"].map((id) => sectionField(id));
    const { error, requests } = await write(name, () => failure(500, "oops", 0), {
      fields,
      env: { DOKKIT_CONCURRENCY: "1" },
    });
    expect([error.message, requests.length]).toEqual([expect.stringContaining("keeps failing"), 5]);
  });

  it("times out on a server that never answers", async () => {
    const { error } = await write(name, () => new Promise(() => {}), { env: { DOKKIT_TIMEOUT: "0.2" } });
    expect(error.message).toContain("DOKKIT_TIMEOUT");
  });

  it("names the address when something else answers there", async () => {
    const page = { text: "<html>Sign in</html>", headers: { "content-type": "text/html" } };
    const { error } = await write(name, () => page);
    expect(error.message).toMatch(/127\.0\.0\.1.*_BASE_URL/);
  });

  it("stops when it is told to", async () => {
    const stop = new AbortController();
    const { error } = await write(name, () => new Promise(() => stop.abort()), { signal: stop.signal });
    expect(error.code).toBe("aborted");
  });

  it("reports a section that a filter blocks, and keeps the others", async () => {
    const blocked = {
      promptFeedback: { blockReason: "SAFETY" },
      choices: [{ message: {}, finish_reason: "content_filter" }],
    };
    const good = { answers: [{ field: "b", text: "어민 52명을 만남", quotes: ["어민 52명"] }] };
    const { result, requests } = await write(
      name,
      (request) => (request.body.includes('\\"field\\":\\"a\\"') ? { json: blocked } : modelSays(request, good)),
      { fields: [sectionField("a"), sectionField("b")] },
    );
    expect(result?.answers.map(({ field }) => field)).toEqual(["b"]);
    expect(result?.warnings[0]?.en).toMatch(/"a".*filter/);
    expect(requests).toHaveLength(2);
  });

  it.each([
    ["truncated", '{"answers":[{"fie', true, "cut off"],
    ["empty", "", false, "empty"],
    ["malformed", "{answers: oops}", false, "not valid JSON"],
    ["misshapen", '{"answers":"none"}', false, "must be array"],
  ])("repairs a %s reply once, and fails if the second is no better", async (_, text, truncated, said) => {
    const mended = await write(name, (request, index) =>
      index ? modelSays(request, GOOD) : modelSays(request, text, truncated),
    );
    expect(mended.result?.answers).toHaveLength(1);
    expect(mended.requests[1]?.body).toContain(said);

    const cache = memoryCache();
    const { error, requests } = await write(name, (request) => modelSays(request, text, truncated), { cache });
    expect([error.code, requests.length, cache.stored.size]).toEqual(["service", 2, 0]);
  });

  it("pays for nothing twice, a repair included", async () => {
    const cache = memoryCache();
    const handler: Handler = (request, index) => modelSays(request, index ? GOOD : "oops");
    const first = await write(name, handler, { cache });
    const second = await write(name, handler, { cache });
    expect([first.requests.length, second.requests.length]).toEqual([2, 0]);
    expect(second.result?.answers).toEqual(first.result?.answers);
  });

  it("says what to set when it has no key or server", async () => {
    await expect(createModelWriter(name, { env: {} })).rejects.toThrow(/GEMINI_API_KEY|OPENAI_BASE_URL/);
  });
});

it("knows Gemini's 400 for a wrong key", async () => {
  const { error } = await write("gemini", () =>
    failure(400, "API key not valid.", undefined, { reason: "API_KEY_INVALID" }),
  );
  expect(error.message).toContain("GEMINI_API_KEY");
});

it("goes on without a response format where a local server refuses it, and reads JSON in a code fence", async () => {
  const fenced = `<think>{hm}</think>\n\`\`\`json\n${JSON.stringify(GOOD)}\n\`\`\``;
  const { result } = await write(
    "openai",
    (request) =>
      request.body.includes("response_format")
        ? failure(400, "response_format is not supported")
        : modelSays(request, fenced),
    { env: { OPENAI_API_KEY: "" } },
  );
  expect(result?.answers).toHaveLength(1);
});

it("sends Gemini no array bounds, and the schema as text if it is still refused", async () => {
  const section = { answers: [{ field: "a", text: "- 어민을 만남\n".repeat(80), quotes: ["어민 52명"] }] };
  const { result, requests } = await write(
    "gemini",
    (request, index) =>
      index === 1
        ? failure(400, "Request contains an invalid argument.")
        : modelSays(request, index ? { figures: [] } : section),
    { fields: [sectionField("a")] },
  );
  expect(requests[1]?.body).toContain("2 to 12 items");
  expect(requests[1]?.body).not.toContain("maxItems");
  expect(requests[2]?.body).not.toContain("responseJsonSchema");
  expect(result?.warnings).toEqual([]);
});

it("has Gemini read a scan", async () => {
  const server = await startLoopback((request) => modelSays(request, { markdown: "# 영수증" }));
  const { readScan } = await createModelWriter("gemini", { env: server.env });
  expect(await readScan?.(Buffer.from("picture"), "image/png", "a.png")).toBe("# 영수증");
  expect(server.requests[0]?.body).toContain(Buffer.from("picture").toString("base64"));
  await server.close();
});
