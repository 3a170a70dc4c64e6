import { afterEach, describe, expect, it } from "vitest";
import { createImageGenerator } from "../../../agents/illustrator/generate.js";
import { type Loopback, startLoopback } from "../../helpers/loopback.js";
import { cell, notes, PLAN, picture, plan, section, value } from "./setting.js";

let server: Loopback;
afterEach(() => server.close());

const reply = (...parts) => ({ json: { candidates: [{ content: { role: "model", parts }, finishReason: "STOP" }] } });
const inline = (bytes) => ({ inlineData: { mimeType: "image/png", data: bytes.toString("base64") } });
const painted = async (width = 320, height = 180) => inline(await picture(width, height).png().toBuffer());
const ask = (prompt, preset = "concept", field = "growth") => ({
  field,
  after: "",
  spec: { kind: "generated", title: prompt, preset, prompt },
});
const promptOf = (request) => request.json.contents[0].parts[0].text;

async function run(handler, { cache, ...input }) {
  server = await startLoopback(handler);
  const generate = createImageGenerator({ env: server.env, cache });
  const again = () => plan({ said: { growth: "키운다." }, generate, ...input });
  return { ...(await again()), again };
}

describe("generating with Gemini, through the SDK on loopback", () => {
  it("fills a product cell at its nearest ratio, from a masked prompt that names the product and the language", async () => {
    const { value: figures } = await run(async () => reply(await painted()), {
      fields: [
        value("name", "제품명"),
        section("about", "개요", { summary: true }),
        cell("photo", "제품 사진"),
        cell("face", "사진", "portrait"),
      ],
      said: { name: "물방울", about: "한새봄이 만든 화분 급수기다." },
      mask: (text) => text.replace("한새봄", "○○○"),
    });
    expect(figures).toMatchObject([
      { field: "photo", origin: "generated", caption: expect.stringContaining("AI 생성") },
    ]);
    const [request, ...others] = server.requests;
    expect(others).toEqual([]);
    expect(request.path).toContain("gemini-3-pro-image:generateContent");
    expect(request.json.generationConfig.imageConfig.aspectRatio).toBe("16:9");
    expect(promptOf(request)).toMatch(/○○○이 만든 화분 급수기.*물방울.*in Korean/s);
  });

  it("keeps an identity number out of a prompt", async () => {
    const request = ask("매장");
    request.spec.prompt = "매장 900101-1234567";
    await run(async () => reply(await painted()), {
      sources: [await notes("주민등록번호: 900101-1234567")],
      requests: [request],
    });
    expect(promptOf(server.requests[0])).toContain("매장");
    expect(server.requests[0].body).not.toContain("1234567");
  });

  it("asks for the preset's ratio, and measures the last picture, whatever its size", async () => {
    const { value: figures } = await run(
      async () => reply({ ...(await painted()), thought: true }, await painted(200, 500)),
      { requests: [ask("매장", "photorealistic")] },
    );
    expect(server.requests[0].json.generationConfig.imageConfig.aspectRatio).toBe("4:3");
    expect(figures).toMatchObject([{ image: { width: 200, height: 500 }, width: 70 }]);
  });

  it("goes on after a reply with no image, a broken one and an error, and caches only what worked", async () => {
    const kept = new Map();
    const cache = { get: async (key) => kept.get(key), set: async (key, bytes) => void kept.set(key, bytes) };
    const replies = {
      글만: reply({ text: "I cannot draw that." }),
      깨짐: reply(inline(Buffer.from("not a picture"))),
      거절: { status: 404, json: { error: { code: 404, message: "no such model" } } },
      성공: reply(await painted()),
    };
    const result = await run((request) => replies[promptOf(request).split("\n")[1]], {
      cache,
      requests: Object.keys(replies).map((name) => ask(name)),
    });
    expect(result.value.map(({ spec }) => spec.title)).toEqual(["성공"]);
    expect(result.warnings.map(({ en }) => /"(.*?)"/.exec(en)[1])).toEqual(["글만", "깨짐", "거절"]);
    await result.again();
    expect(server.requests.filter((request) => promptOf(request).includes("성공"))).toHaveLength(1);
    expect(kept.size).toBe(1);
  });

  it("sends requests side by side, up to the cap", async () => {
    let release: (value?: unknown) => void;
    const bothArrived = new Promise((resolve) => {
      release = resolve;
    });
    const handler = async (_, index) => {
      if (index === 1) release();
      await bothArrived;
      return reply(await painted());
    };
    const result = await run(handler, {
      fields: PLAN,
      maxGenerated: 2,
      requests: ["하늘", "바다", "들판"].map((name) => ask(name)),
    });
    expect([result.value.length, server.requests.length]).toEqual([2, 2]);
    expect(result.warnings[0].en).toContain("--max-images");
  });
});
