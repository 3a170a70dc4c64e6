import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { analyze } from "../../../agents/analyzer/analyze.js";
import { createGrounding } from "../../../agents/evidence/ground.js";
import { offlineWriter } from "../../../agents/filler/offline/writer.js";
import { makeFigures } from "../../../agents/illustrator/plan.js";
import { prepare } from "../../../agents/ingestor/prepare.js";
import { openDocument, toEditable } from "../../../formats/open.js";
import { hasShared, shared } from "../../helpers/shared.js";
import { cell, list, notes, PLAN, plan, section } from "./setting.js";

const SALES = "| 연도 | 매출(억 원) |\n|---|---|\n| 2030 | 13 |\n| 2031 | 27 |\n| 2032 | 58 |";
const RIVALS =
  "| 항목 | 가람 | 나래 |\n|---|---|---|\n| 방식 | 자동 분류 | 수동 입력 |\n| 설치 | 당일 완료 | 공사 필요 |";
const CHAIN = "주문 접수 → 기사 배차 → 대금 정산 순으로 처리한다.";
const sales = (values) => ({
  kind: "bar",
  title: "매출",
  categories: ["2030", "2031", "2032"],
  series: [{ name: "매출", unit: "억 원", values }],
});

describe("placing drawn figures", () => {
  it("puts a figure after the paragraph that it shows, with its evidence", async () => {
    const said = { problem: "배차가 느리다.", solution: `앱을 만든다.\n\n**${CHAIN}**\n\n끝으로 시험한다.` };
    const { value } = await plan({ said, sources: [await notes(`## 흐름\n${CHAIN}`)] });
    expect(value).toMatchObject([
      { field: "solution", origin: "drawn", caption: "흐름", evidence: [{ source: "메모.md", quote: CHAIN }] },
    ]);
    expect(value[0].after).toMatch(/^주문 접수/);
    expect(value[0].alt).toContain("기사 배차");
  });

  it("draws nothing that the answers do not speak of", async () => {
    expect((await plan({ said: { problem: "임차료가 올랐다." }, sources: [await notes(CHAIN)] })).value).toEqual([]);
  });

  it("puts a budget under the form's own table, and writes its sums out", async () => {
    const rows = [
      ["재료비", "강판 구입", "3,000"],
      ["재료비", "나사 구입", "1,500"],
      ["인건비", "개발자 급여", "9,000"],
    ];
    const sources = [
      await notes(["비목,내역,금액(원)", ...rows.map((row) => `"${row.join('","')}"`)].join("\n"), "예산.csv"),
    ];
    const { value } = await plan({
      fields: [list("top"), ...PLAN, list("costs")],
      said: { top: rows, growth: "키운다.", costs: rows },
      sources,
    });
    expect(value).toMatchObject([{ field: "costs", spec: { kind: "pie" } }]);
    const sums = value[0].evidence.filter(({ source }) => source === "calculation").map(({ quote }) => quote);
    expect(sums).toEqual(["재료비: 3,000 + 1,500 = 4,500", "합계: 9,000 + 4,500 = 13,500"]);
    expect(createGrounding(sources).untraced(sums.join("\n"))).toEqual([]);
  });

  it("draws a comparison only where its table is not printed", async () => {
    const sources = [await notes(`## 경쟁사 분석\n${RIVALS}`)];
    expect((await plan({ said: { growth: `### 경쟁사 분석\n${RIVALS}` }, sources })).value).toEqual([]);
    expect((await plan({ said: { growth: "### 경쟁사 분석\n우리가 빠르다." }, sources })).value).toMatchObject([
      { spec: { kind: "comparison" } },
    ]);
  });

  it("leaves short forms and summaries alone, unless a guide asks for a figure", async () => {
    const [said, sources] = [{ answer: SALES }, [await notes(SALES)]];
    const count = async (fields, rules = []) => (await plan({ fields, said, sources, rules })).value.length;
    expect(await count([...PLAN, section("answer")])).toBe(1);
    expect(await count([section("answer")])).toBe(0);
    expect(await count([...PLAN, section("answer")], [{ kind: "pages", max: 2, approximate: false, quote: "" }])).toBe(
      0,
    );
    expect(await count([...PLAN, section("answer", "요약", { summary: true })])).toBe(0);
    expect(await count([section("answer", "실적", { guide: "도표를 넣어 설명" })])).toBe(1);
  });

  it("puts a writer's chart in any picture cell, and a derived one only in a cell that asks for a chart", async () => {
    const sources = [await notes(SALES)];
    const requests = [{ field: "box", after: "", spec: sales(["13", "27", "58"]) }];
    const fields = [cell("box", "제품 사진 또는 설계도")];
    expect((await plan({ fields, sources, requests })).value.map(({ field }) => field)).toEqual(["box"]);
    expect((await plan({ fields, sources })).value).toEqual([]);
    const [figure] = (await plan({ fields: [cell("box", "매출 그래프")], sources })).value;
    expect(figure.field).toBe("box");
    expect(figure.width).toBeLessThan(210 - 13);
  });

  it("derives nothing beside a model's own figures, and says when it leaves a repeat out", async () => {
    const request = (field) => ({ field, after: "", spec: sales(["13", "27", "58"]) });
    const input = {
      said: { solution: CHAIN },
      sources: [await notes(`${CHAIN}\n\n${SALES}`)],
      requests: [request("growth"), request("problem")],
    };
    const { value, warnings } = await plan({ ...input, byModel: true });
    expect(value.map(({ field }) => field)).toEqual(["growth"]);
    expect(warnings[0].en).toContain("shows the same in another figure");
    expect((await plan(input)).value.map(({ field }) => field)).toEqual(["growth", "solution"]);
  });

  it("puts a writer's figure first, tops it up without repeating it, and keeps to the limit", async () => {
    const input = {
      said: { solution: CHAIN, growth: `매출이 는다.\n\n${SALES}` },
      sources: [await notes(`${CHAIN}\n\n${SALES}`)],
      requests: [{ field: "growth", after: "매출이 는다", spec: { ...sales(["13", "27", "58"]), kind: "line" } }],
    };
    expect((await plan(input)).value.map(({ spec }) => spec.kind)).toEqual(["line", "process"]);
    expect((await plan({ ...input, limit: 1 })).value.map(({ spec }) => spec.kind)).toEqual(["line"]);
  });

  it("adds no second figure from a table that a writer drew from", async () => {
    const table = `${RIVALS}\n| 요금 | 3만 원 | 9만 원 |`;
    const input = {
      said: { growth: "### 경쟁사 분석\n우리가 싸다." },
      sources: [await notes(`## 경쟁사 분석\n${table}`)],
    };
    const rows = [
      { label: "방식", cells: ["자동 분류", "수동 입력"] },
      { label: "요금", cells: ["3만 원", "9만 원"] },
    ];
    const spec = { kind: "comparison", title: "비교", ours: "가람", products: ["가람", "나래"], rows };
    expect((await plan(input)).value.map((figure) => figure.spec.kind)).toContain("bar");
    expect((await plan({ ...input, requests: [{ field: "growth", after: "", spec }] })).value).toMatchObject([
      { spec },
    ]);
  });

  it("refuses a writer's figure with a number that no source has, and names it", async () => {
    const requests = [{ field: "growth", after: "", spec: sales(["13", "27", "99"]) }];
    const { value, warnings } = await plan({ said: { growth: "키운다." }, sources: [await notes(SALES)], requests });
    expect(value.map(({ spec }) => JSON.stringify(spec)).join()).not.toContain("99");
    expect(warnings[0].en).toContain("99");
  });

  it("masks what it draws, its caption and its alt text", async () => {
    const members = ["개발", "영업"].map((label) => ({ label, detail: "한새봄", planned: false }));
    const requests = (name) => [
      {
        field: "growth",
        after: "",
        spec: JSON.parse(
          JSON.stringify({
            kind: "organisation",
            title: "한새봄의 팀",
            head: { label: "대표", detail: "" },
            members,
          }).replaceAll("한새봄", name),
        ),
      },
    ];
    const input = { said: { growth: "팀을 키운다." }, sources: [await notes("대표 한새봄은 개발과 영업을 맡는다.")] };
    const [masked] = (
      await plan({ ...input, requests: requests("한새봄"), mask: (text) => text.replaceAll("한새봄", "○○○") })
    ).value;
    const [plain] = (await plan({ ...input, requests: requests("○○○") })).value;
    expect(masked.caption + masked.alt).not.toContain("한새봄");
    expect(Buffer.compare(masked.image.bytes, plain.image.bytes)).toBe(0);
  });
});

async function figuresFor(form, folder) {
  const analysis = analyze(openDocument(await toEditable(readFileSync(form))));
  const sources = (await prepare(folder, { exclude: [] })).value;
  const fields = analysis.fields.filter((field) => field.kind !== "image" && !field.reserved);
  const { answers } = await offlineWriter.write({ analysis, sources, fields, answers: [] });
  const { untraced } = createGrounding(sources, analysis);
  return (await makeFigures({ analysis, sources, answers, requests: [], mask: (text) => text, untraced })).value;
}

describe("whole plans, with no key", () => {
  it("gives the Korean example ten figures or more, with its own pictures in the image cells", async () => {
    const figures = await figuresFor("examples/business-plan/form.hwpx", "examples/business-plan/sources");
    expect(new Set(figures.map(({ id }) => id)).size).toBeGreaterThanOrEqual(10);
    expect(figures.slice(0, 2).map(({ origin }) => origin)).toEqual(["source", "source"]);
  });

  it.skipIf(!hasShared).each([
    ["pre-startup.hwp", "pre-startup"],
    ["ko-yechang-2025.docx", "ko-yechang-2025"],
  ])("gives %s eight distinct figures or more (needs ../shared)", async (form, name) => {
    const figures = await figuresFor(`${shared}/forms/${form}`, `${shared}/cases/${name}/sources`);
    expect(new Set(figures.map(({ caption }) => caption)).size).toBeGreaterThanOrEqual(8);
  });
});
