import { Ajv } from "ajv";
import fc from "fast-check";
import sharp from "sharp";
import { describe, expect, it } from "vitest";
import { Canvas } from "../../../agents/illustrator/draw/canvas.js";
import { loadLayOut, rasterise } from "../../../agents/illustrator/draw/draw.js";
import { BODY } from "../../../agents/illustrator/draw/theme.js";
import { figureSpecSchema, mapSpecText } from "../../../agents/illustrator/spec.js";

const ROOM = { width: 450, height: 190 };
const entries = (...labels) => labels.map((label) => ({ label, detail: `${label} 설명` }));
const sizes = (...values) => values.map((value, index) => ({ value, label: `시장 ${index}`, detail: "" }));
const links = (...names) => names.slice(1).map((to, index) => ({ from: names[index], to, label: "hands over" }));
const parts = (...pairs) => pairs.map(([label, value]) => ({ label, value }));
const layOut = await loadLayOut();
const draw = (spec, room = ROOM) => {
  const laid = layOut({ title: "", ...spec }, room, "ko");
  return laid.refusal ?? laid;
};
const textOf = (canvas) => canvas.labels.map(({ text }) => text);

const SPECS = [
  { kind: "bar", categories: ["2030", "2031"], series: [{ name: "이익", unit: "억 원", values: ["-3", "12"] }] },
  {
    kind: "line",
    categories: ["1월", "2월", "3월"],
    series: [{ name: "회원", unit: "명", values: ["5", "", "1,200"] }],
  },
  { kind: "pie", unit: "원", parts: parts(["재료비", "300"], ["인건비", "700"]) },
  { kind: "market", items: sizes("3조 원", "400억 원", "9억 원") },
  { kind: "stats", items: sizes("27%", "140일") },
  {
    kind: "gantt",
    tasks: [
      { label: "설계", start: "31.11", end: "32.01" },
      { label: "제작", start: "32.01", end: "32.06" },
    ],
  },
  {
    kind: "timeline",
    events: entries("설립", "출시").map((entry, index) => ({ ...entry, when: `203${index}년 상반기` })),
  },
  { kind: "process", items: entries("접수", "배차", "정산") },
  { kind: "points", items: entries("가격", "속도") },
  {
    kind: "organisation",
    head: entries("대표")[0],
    members: entries(..."가나다라마바사").map((one) => ({ ...one, planned: true })),
  },
  {
    kind: "diagram",
    links: links("Camera", "Edge model", "Cloud API", "Database", "Recommender", "Dashboard", "Kitchen"),
  },
  {
    kind: "schematic",
    parts: [
      { label: "센서", icon: "thermometer", row: 0, column: 0, group: "현장" },
      { label: "펌프", icon: "fan", row: 1, column: 0, group: "현장" },
      { label: "서버", row: 0.5, column: 1, main: true },
    ],
    links: [
      { from: "센서", to: "서버", label: "㎡당 측정값" },
      { from: "서버", to: "펌프", label: "가동" },
    ],
  },
  {
    kind: "sketch",
    svg: '<rect x="10" y="10" width="120" height="60" fill="sky"/><circle cx="40" cy="40" r="9"/>',
    callouts: [
      { label: "렌즈", x: 40, y: 40 },
      { label: "본체", x: 110, y: 50 },
    ],
  },
  {
    kind: "comparison",
    ours: "가람",
    products: ["가람", "나래"],
    rows: ["요금", "방식"].map((label) => ({ label, cells: ["있음", "없음"] })),
  },
];

const specOf = (kind) => SPECS.find((spec) => spec.kind === kind);

describe("drawing", () => {
  it.each(SPECS.filter(({ kind }) => !["organisation", "diagram"].includes(kind)))(
    "draws a $kind into a summary page's cell",
    (spec) => {
      expect(draw(spec, { width: 190, height: 210, wanted: 120 }).width).toBeLessThanOrEqual(190.5);
    },
  );

  it.each(['<text x="1">9억</text>', '<image href="a.png"/>', '<rect width="9" height="9" fill="url(#a)"/>', "9억"])(
    "refuses %s in a sketch",
    (more) => {
      expect(draw({ ...specOf("sketch"), svg: specOf("sketch").svg + more })).toBe("shapes");
    },
  );

  it("puts a currency with a country's letter before the amount", () => {
    expect(textOf(draw({ ...specOf("pie"), unit: "S$" }))).toEqual(expect.arrayContaining(["S$300", "S$1,000"]));
  });

  it("names the part, or the icon, that makes a schematic unsound", () => {
    const { parts, links } = specOf("schematic");
    const culprits = (more) => layOut({ ...specOf("schematic"), title: "", ...more }, ROOM, "ko").culprits;
    expect(culprits({ links: [...links, { from: "서버", to: "앱", label: "" }] })).toEqual(["앱"]);
    expect(culprits({ parts: [...parts, { label: "앱", row: 1, column: 1 }] })).toEqual(["앱"]);
    expect(culprits({ parts: parts.map((part) => ({ ...part, icon: "big-truck" })) })[0]).toMatch(
      /^big-truck → .*truck/,
    );
  });

  it.each(SPECS)("draws a $kind that the schema allows, legibly, and to the same bytes each time", async (spec) => {
    expect(new Ajv().validate(figureSpecSchema, { title: "제목", ...spec })).toBe(true);
    const canvas = await draw(spec);
    expect(Math.min(...canvas.labels.map(({ size }) => size))).toBeGreaterThanOrEqual(8.5);
    const image = await rasterise(canvas);
    const { width, height } = await sharp(image.bytes).metadata();
    expect([image.width, image.height]).toEqual([width, height]);
    expect(width / canvas.width).toBeCloseTo(3, 1);
    expect((await sharp(image.bytes).stats()).channels[0].min).toBeLessThan(80);
    expect(Buffer.compare((await rasterise(await draw(spec))).bytes, image.bytes)).toBe(0);
  });

  it("prints each value as it was spelled, with the higher one further up", async () => {
    const { labels } = await draw(SPECS[1]);
    const [low, high] = ["5", "1,200"].map((text) => labels.find((label) => label.text === text));
    expect(high.y).toBeLessThan(low.y - 50);
  });

  it("gives each unit a scale of its own", async () => {
    const series = [
      { name: "매출", unit: "원", values: ["10", "9,000"] },
      { name: "고객", unit: "명", values: ["1", "4"] },
    ];
    const { labels } = await draw({ kind: "bar", categories: ["2030", "2031"], series });
    const [money, people] = ["9,000", "4"].map((text) => labels.find((label) => label.text === text));
    expect(people.y).toBeCloseTo(money.y);
    expect(people.x).toBeGreaterThan(money.x);
  });

  it("adds up a ring's parts in their smallest unit", async () => {
    const canvas = await draw({
      kind: "pie",
      unit: "",
      parts: parts(["재료비", "1억 원"], ["재료비", "5,000만 원"], ["여비", "5,000만 원"]),
    });
    expect(textOf(canvas)).toEqual([
      "재료비",
      "15,000만 원",
      "75.0%",
      "여비",
      "5,000만 원",
      "25.0%",
      "합계",
      "20,000만 원",
    ]);
  });

  it.each([
    [
      "mixed units",
      { kind: "bar", categories: ["가", "나"], series: [{ name: "값", unit: "", values: ["3명", "5만 원"] }] },
    ],
    [
      "a missing value",
      { kind: "bar", categories: ["가", "나", "다"], series: [{ name: "값", unit: "명", values: ["3", "5"] }] },
    ],
    ["percentages that are no whole", { kind: "pie", unit: "%", parts: parts(["가", "60"], ["나", "70"]) }],
    ["a negative share", { kind: "pie", unit: "원", parts: parts(["가", "60"], ["나", "-5"], ["다", "9"]) }],
    ["an inner market that is larger", { kind: "market", items: sizes("9억 원", "3조 원") }],
    ["a task that ends before it starts", { kind: "gantt", tasks: [{ label: "가", start: "31.05", end: "31.02" }] }],
  ])("refuses %s", async (_, spec) => {
    expect(await draw(spec)).toBe("data");
  });

  it("refuses text that does not fit, and letters that the font lacks, but respells signs", async () => {
    expect(await draw({ kind: "process", items: entries("가 ".repeat(300), "나") })).toBe("room");
    expect(await draw({ kind: "points", items: entries("漢字", "나") })).toBe("letters");
    expect(textOf(await draw({ kind: "points", items: entries("㈜가람 <5℃>", "나") }))).toContain("(주)가람 <5°C>");
  });

  it("knows when text meets text, a curve or the edge", () => {
    const withText = (more) => {
      const canvas = new Canvas(100, 40);
      canvas.text("첫 줄", 10, 10, BODY);
      more(canvas);
      return canvas.legible;
    };
    expect(withText((canvas) => canvas.text("둘째", 10, 25, BODY))).toBe(true);
    expect(withText((canvas) => canvas.text("둘째", 20, 14, BODY))).toBe(false);
    expect(withText((canvas) => canvas.text("둘째", 95, 25, BODY))).toBe(false);
    expect(
      withText((canvas) =>
        canvas.curve(
          [
            [0, 10],
            [20, 10],
            [40, 10],
            [60, 10],
          ],
          {},
        ),
      ),
    ).toBe(false);
  });

  it("either refuses or stays inside its room, whatever the labels and the width", async () => {
    const word = fc.oneof(
      fc.string({ maxLength: 30 }),
      fc.constantFrom("", "가나다라마바사아자차카타파하", "{a|b}", "0"),
    );
    const property = fc.asyncProperty(
      fc.constantFrom(...SPECS),
      fc.integer({ min: 30, max: 460 }),
      fc.func(word),
      async (spec, width, reword) => {
        const drawn = await draw(
          mapSpecText(spec, (text) => (/\d/.test(text) ? text : reword(text))),
          { width, height: 190 },
        );
        if (typeof drawn === "string") return;
        expect(drawn.width).toBeLessThanOrEqual(width + 0.5);
        expect(drawn.svg).not.toMatch(/NaN|Infinity|undefined/);
        expect((await rasterise(drawn)).height).toBeLessThanOrEqual(195 * 3);
      },
    );
    await fc.assert(property, { numRuns: 80, seed: 5 });
  });
});
