import { describe, expect, it } from "vitest";
import { createModelWriter } from "../../../agents/filler/model/create.js";
import { Vault } from "../../../agents/models/vault.js";
import { modelSays, startLoopback } from "../../helpers/loopback.js";
import { analysisOf, memoryCache, sourceOf, valueField } from "../../helpers/writing.js";

describe("private numbers", () => {
  it.each([
    ["주민등록번호 ", "900101-1000001"],
    ["", "9001011000001"],
    ["", "4111 1111 1111 1111"],
    ["", "4111111111111111"],
    ["지어낸은행 ", "110-000-123456"],
    ["", "000123-04-567890"],
    ["계좌번호: ", "1002000123456"],
    ["Account no. ", "00123456"],
    ["", "GB00 TEST 0000 0012 3456 78"],
  ])("become tokens and come back: %s%s", (before, secret) => {
    const vault = new Vault();
    const hidden = vault.hide(`${before}${secret} 끝`);
    expect(hidden).toMatch(new RegExp(`^${before}\\[\\[[A-Z]+-1]] 끝$`));
    expect(vault.restore(hidden)).toBe(`${before}${secret} 끝`);
  });

  it("leave amounts, dates, phone and business numbers readable", () => {
    const text = "5,400,000원 12000000000 2026-03-05 010-0000-1234 123-45-67890 02-000-1234 2026 2027 2028 2029";
    expect(new Vault().hide(text)).toBe(text);
  });

  it("are known by a table's header, and then hidden in any spelling", () => {
    const vault = new Vault([
      sourceOf("a.csv", [
        ["이름", "계좌"],
        ["갑", "3333000123456"],
      ]),
    ]);
    expect(vault.hide("| 갑 | 3333000123456 | 7 3333 000 123456 12")).toBe("| 갑 | [[ACCOUNT-1]] | 7 [[ACCOUNT-1]] 12");
  });

  it("reach the answer, but neither the service nor the cache, even in a repair", async () => {
    const reply = (text: string) => ({ answers: [{ field: "계좌", text, quotes: ["계좌: [[ACCOUNT-1]]"] }] });
    const server = await startLoopback((request, index) =>
      modelSays(request, reply(index ? "[[ACCOUNT-1]]" : "[[ACCOUNT-1]] 77%")),
    );
    const [cache, fields] = [memoryCache(), [valueField("계좌")]];
    const writer = await createModelWriter("gemini", { env: server.env, cache });
    const sources = [sourceOf("a.md", "계좌: 110-000-123456")];
    const { answers } = await writer.write({ analysis: analysisOf(fields), sources, fields, answers: [] });
    await server.close();
    expect(answers).toMatchObject([{ text: "110-000-123456" }]);
    expect(server.requests).toHaveLength(2);
    expect([...server.requests.map(({ body }) => body), ...cache.stored.values()].join()).not.toContain("123456");
  });
});

it("covers a private number for a picture, whole or by its groups, and leaves other numbers", () => {
  const vault = new Vault([sourceOf("id.txt", "주민등록번호 900101-2345678, 2026년")]);
  expect(["900101-2345678", "2345678", "2026"].map((text) => vault.cover(text))).toEqual([
    "******-*******",
    "*******",
    "2026",
  ]);
});
