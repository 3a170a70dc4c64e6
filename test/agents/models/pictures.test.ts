import { describe, expect, it } from "vitest";
import { connect } from "../../../agents/models/services/connect.js";
import type { Task } from "../../../agents/models/task.js";
import { Vault } from "../../../agents/models/vault.js";
import { modelSays, startLoopback } from "../../helpers/loopback.js";
import { memoryCache } from "../../helpers/writing.js";

const encoded = (page: string) => Buffer.from(page).toString("base64");

function look(pages: string[], input = "Look."): Task<unknown> {
  const pictures = pages.map((page) => ({ bytes: Buffer.from(page), mimeType: "image/png" }));
  return { id: "look", prompts: [], input, pictures, schema: {}, check: (value) => ({ value, problems: [] }) };
}

/** Runs the tasks in turn, and gives the body of each request. */
async function sent(
  name: "gemini" | "openai",
  tasks: Task<unknown>[],
  { env = {}, refusal }: { env?: Record<string, string>; refusal?: (body: string) => [number, string] | false } = {},
) {
  const server = await startLoopback((request) => {
    const [status, message] = refusal?.(request.body) || [];
    return status ? { status, json: { error: { message } } } : modelSays(request, { seen: true });
  });
  const { run } = connect(name, { model: "some-model", cache: memoryCache(), env: { ...server.env, ...env } });
  for (const task of tasks) expect((await run(task, new Vault())).value).toEqual({ seen: true });
  await server.close();
  return server.requests.map(({ body }) => body);
}

describe.concurrent.each(["gemini", "openai"] as const)("page pictures for %s", (name) => {
  it("are sent, and a changed page is asked about again", async () => {
    const bodies = await sent(name, [look(["first", "second"]), look(["first", "second"]), look(["first", "other"])]);
    expect(bodies).toHaveLength(2);
    expect(bodies[0]).toContain(name === "openai" ? `data:image/png;base64,${encoded("first")}` : encoded("first"));
    expect(bodies[0]).toContain(encoded("second"));
  });

  it("stay here when they are switched off, or show a private number", async () => {
    const off = await sent(name, [look(["first"])], { env: { DOKKIT_VISION: "off" } });
    const secret = await sent(name, [look(["first"], "주민등록번호: 900101-1234567")]);
    for (const [body] of [off, secret]) {
      expect(body).not.toContain(encoded("first"));
      expect(body).toContain("No picture of the pages");
    }
  });
});

it.each([
  [400, "this model does not support image input"],
  [404, "No endpoints found that support image input"],
  [500, "image input is not supported - hint: you may need to provide the mmproj"],
])("asks again without pictures after a %i, and sends none from then on", async (status, message) => {
  const refusal = (body: string) => body.includes("image_url") && ([status, message] as [number, string]);
  const bodies = await sent("openai", [look(["a", "b"]), look(["c"])], { refusal });
  expect(bodies.map((body) => body.includes("image_url"))).toEqual([true, false, false]);
});

it("still sends one picture to a server that found two too many", async () => {
  const refusal = (body: string) =>
    body.includes(encoded("second")) && ([400, "At most 1 image(s) may be provided"] as [number, string]);
  const bodies = await sent("openai", [look(["first", "second"]), look(["third"])], { refusal });
  expect(bodies.map((body) => body.includes("image_url"))).toEqual([true, false, true]);
});

it("lets an OpenAI-compatible model read scans only where the user says so", () => {
  const sees = (DOKKIT_VISION?: string) =>
    connect("openai", { model: "m", env: { OPENAI_API_KEY: "k", DOKKIT_VISION } }).sees;
  expect([sees(), sees("all")]).toEqual([false, true]);
  expect(() => sees("yes")).toThrow("off, pages or all");
});
