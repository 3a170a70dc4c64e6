import { strFromU8, unzipSync } from "fflate";
import { describe, expect, it } from "vitest";
import type { Rule } from "../../../agents/analyzer/analysis.js";
import { print } from "../../../agents/exporter/print.js";
import { budgetsFor } from "../../../agents/filler/budgets.js";
import { checkDocument } from "../../../agents/reviewer/check.js";
import { overprints } from "../../../agents/reviewer/gates/layout/lettering.js";
import { counterpartsOf } from "../../../agents/reviewer/reading/counterparts.js";
import { place } from "../../../agents/reviewer/reading/placement.js";
import { Sheet } from "../../../agents/reviewer/reading/sheet.js";
import { measureRoom } from "../../../agents/reviewer/room.js";
import { openDocument } from "../../../formats/open.js";
import { buildForm, type FormBlock } from "../../helpers/forms.js";
import { sourceOf } from "../../helpers/writing.js";
import { FACTS, formOf, items, PLAN, planted, sentences, writerOf } from "./reviewing.js";

/** A test page holds 43 lines. */
const blanks = (count: number): string[] => Array(count).fill("");
const text = (count: number, seed = 1): string[] => sentences(count, seed).map((line) => line.slice(0, 20));
const SECOND = ["[별지 제2호 서식]", "추천서", "추천하는 까닭은 다음과 같다."];

async function checked(blank: FormBlock[], filled: FormBlock[]) {
  const { value } = await checkDocument({ template: buildForm("hwpx", blank), document: buildForm("hwpx", filled) });
  return value.find(({ id }) => id === "QG17");
}

describe("QG17", () => {
  it("fails on two forms that ran together, and passes while they are apart", async () => {
    const blank = ["신청서", ...text(20), ...blanks(23), ...SECOND];
    expect((await checked(blank, blank)).status).toBe("pass");
    const moved = await checked(blank, ["신청서", ...text(20), ...blanks(10), ...SECOND]);
    expect([moved.detail.en, moved.places]).toEqual([expect.stringContaining("No longer starts a page"), ["p45"]]);
  });

  it("fails on a signature that spills from a one-page form", async () => {
    const form = (lines: number): FormBlock[] => ["신청서", ...text(lines), "신청인 (인)"];
    expect((await checked(form(38), form(43))).detail.en).toMatch(/^Spills.*\(page 2\)/);
  });

  it("fails on a heading that ends a page", async () => {
    const form = (lines: number): FormBlock[] => [...text(lines), "**2. 방법**", ...text(30, 2)];
    expect((await checked(form(30), form(42))).detail.en).toMatch(/A heading ends a page.*2\. 방법/);
  });

  it("fails on a page that is left nearly empty", async () => {
    const form = (start: string): FormBlock[] => [...text(2), `${start}이어서`, ...text(60, 2)];
    expect((await checked(form(""), form("\f"))).detail.en).toMatch(/nearly empty.*\(page 1\)/);
  });

  it("fails on a number that breaks in its cell", async () => {
    const form = formOf([[["#번호", "", ...Array(8).fill("#칸")]]], [], "hwpx");
    const detail = async (value: string) => (await form.run([form.answer("번호", value)], { print })).detail("QG17");
    expect([await detail("1234567890123"), await detail("1234")]).toEqual([
      expect.stringMatching(/^Broken.*c2/),
      "The form's layout holds.",
    ]);
  });

  it("finds an answer that prints over other text", () => {
    const [blank, { body }] = [["소재지"], ["소재지", "가상시바람길"]].map((blocks) =>
      openDocument(buildForm("docx", blocks)),
    );
    const faults = (top: number) => {
      const line = (text: string, top: number) => ({
        text,
        top,
        bottom: top + 10,
        left: 0,
        right: 10 * text.length,
        starts: [...text].map((_, at) => 10 * at),
      });
      const printed = { pages: [""], layout: [{ lines: [line("소재지", 0), line("가상시바람길", top)] }] };
      const sheet = new Sheet(body, counterpartsOf(blank.body, body), blank.body);
      return overprints({ subject: {}, sheet, printed, placement: place(body, printed) }).length;
    };
    expect([faults(2), faults(12)]).toEqual([1, 0]);
  });
});

describe("a fill", () => {
  it("keeps a page start that the blank form reaches by blank lines", async () => {
    const form = formOf(["신청서", FACTS, ...blanks(41), ...SECOND], [], "hwpx");
    const result = await form.run([form.answer("기업명", sentences(8).join(" "))], { print });
    expect(result.printed.pages.map((page) => page.slice(0, 3))).toEqual(["신청서", "[별지"]);
    expect(openDocument(result.rendered.bytes).body).toHaveLength(5);
    expect([result.status("QG17"), result.places.c2.page, result.places.t1.box.top < 150]).toEqual(["pass", 1, true]);
  });

  it("keeps a one-page form on one page with its spare room", async () => {
    const form = formOf(["신청서", FACTS, ...text(20), ...blanks(17), "위와 같이 신청합니다."], [], "hwpx");
    const answers = [form.answer("기업명", sentences(4).join(" "))];
    const untightened = await print((await form.run(answers)).rendered.bytes);
    const result = await form.run(answers, { print });
    expect([untightened.value.pages.length, result.printed.pages.length, result.status("QG17")]).toEqual([
      2,
      1,
      "pass",
    ]);
  });

  it("stores an inserted table's rows as high as their text", async () => {
    const form = formOf(PLAN, [], "hwpx");
    const markdown = `| 품목 | 내역 |\n|---|---|\n| 그물 | ${sentences(4).join(" ")} |`;
    const { rendered } = await form.run([form.answer("배경", markdown)]);
    const xml = strFromU8(unzipSync(rendered.bytes)["Contents/section0.xml"]);
    const heights = [...xml.matchAll(/<hp:cellSz [^>]*height="(\d+)"/g)].map(([, height]) => Number(height));
    const [header, , row] = heights.slice(-4);
    expect(row).toBeGreaterThan(header * 1.5);
  });

  const rows = Array.from({ length: 60 }, (_, at) => [`품목${at + 1}번`, `내역${at + 1}끝`]);
  const table = ["| 품목 | 내역 |", "|---|---|", ...rows.map((row) => `| ${row.join(" | ")} |`)].join("\n");
  const boxed: FormBlock[] = ["계획서", [["#추진 계획"], ["⟦※ 추진 계획을 자세히 기재⟧"]]];
  it.each([
    ["in a section", PLAN, "배경"],
    ["inside a frame", boxed, "추진 계획"],
  ])("loses no row of a long table %s", async (_, blocks, label) => {
    const form = formOf(blocks, [], "hwpx");
    const result = await form.run([form.answer(label, table)], { print });
    const shown = result.printed.pages.join("");
    expect(rows.flat().filter((cell) => !shown.includes(cell))).toEqual([]);
    expect(result.status("QG15")).toBe("pass");
  });
});

describe("a page limit", () => {
  const limit = (max: number, more = {}): Rule[] => [{ kind: "pages", max, approximate: false, quote: "", ...more }];
  const consent = ["\f개인정보 수집 동의서", ...text(50, 5)];

  it("counts neither the declarations after the plan nor what lies outside its blocks", async () => {
    const form = formOf(["표지", `\f${PLAN[0]}`, ...PLAN.slice(1), ...consent], [], "hwpx");
    const detail = async (rules: Rule[]) =>
      (
        await form.run([form.answer("배경", "그물을 고친다.")], { print, analysis: { ...form.analysis, rules } })
      ).detail("QG13");
    expect(await detail(limit(5))).toContain("2 pages (an estimate), from page 1 to 2");
    expect(await detail(limit(1, { from: "p2", to: "t1" }))).toContain("1 page (an estimate), from page 2 to 2");
  });

  it("holds only the section that states it", async () => {
    const form = formOf([...PLAN, "\f요 약 문", "※ 요약문은 1쪽 이내로 작성"], [], "hwpx");
    const result = await form.run([form.answer("배경", items(sentences(50)), { author: "offline" })], { print });
    expect([result.status("QG13"), result.dropped]).toEqual(["pass", []]);
  });

  const form = formOf(PLAN, limit(1), "hwpx");
  const long = sentences(70);
  const sources = [sourceOf("notes.md", ...long)];

  it("sends a model's overflow back to it, and cuts nothing", async () => {
    const writer = writerOf(({ fields }) => fields.map(({ label }) => form.answer(label, items(long.slice(-12)))));
    const result = await form.run([form.answer("배경", items(long))], { print, writer, sources });
    expect(writer.requests.map(({ budgets }) => budgets[form.field("배경").id] < items(long).length * 0.75)).toEqual([
      true,
    ]);
    expect([result.status("QG13"), result.dropped, result.text.includes(long[0])]).toEqual(["pass", [], false]);
    expect(result.warnings.map(({ en }) => en).join()).toContain("“배경” was changed");
  });

  it("fails, with the text whole, where the model gives nothing shorter", async () => {
    const result = await form.run([form.answer("배경", items(long))], { print, writer: writerOf(() => []) });
    expect([result.status("QG13"), long.every((line) => result.text.includes(line))]).toEqual(["fail", true]);
  });

  it("says how much of the offline writer's text it cut", async () => {
    const result = await form.run([form.answer("배경", items(long), { author: "offline" })], { print });
    expect(result.warnings.map(({ en }) => en).join()).toContain(`${result.dropped.length} sentences`);
    expect(result.status("QG13")).toBe("pass");
  });

  it("gives budgets that fill the measured room without passing it", async () => {
    const { template, analysis, answer, run } = formOf(PLAN, limit(3), "hwpx");
    const layOut = async (bytes: Uint8Array) => (await print(bytes)).value;
    const budgets = budgetsFor(
      analysis,
      await measureRoom({ template, analysis, answers: [], figures: false, layOut }),
    );
    const answers = analysis.fields
      .filter(({ kind }) => kind === "section")
      .map(({ id, label }, at) => answer(label, items(sentences(Math.floor(budgets[id] / 51), at + 1))));
    expect((await run(answers, { print })).printed.pages).toHaveLength(3);
  });
});

it("a title that shares its paragraph with the table before it starts its page alone", () => {
  const joined = planted(buildForm("hwpx", ["표지", FACTS]), "Contents/section0.xml", (xml) =>
    xml.replace("</hp:tbl>", "</hp:tbl><hp:t>동의서</hp:t>"),
  );
  const document = openDocument(joined);
  document.startPage(document.body[1]);
  const shape = openDocument(document.save()).body.map(({ kind, breakBefore }) => [kind, breakBefore]);
  expect(shape.slice(1)).toEqual([
    ["table", false],
    ["paragraph", true],
  ]);
});
