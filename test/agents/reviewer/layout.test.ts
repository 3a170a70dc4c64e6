import { strFromU8, unzipSync } from "fflate";
import { describe, expect, it } from "vitest";
import type { Rule } from "../../../agents/analyzer/analysis.js";
import { analyze } from "../../../agents/analyzer/analyze.js";
import { readable } from "../../../agents/exporter/page-text.js";
import type { PageLayout } from "../../../agents/exporter/pages.js";
import { print } from "../../../agents/exporter/print.js";
import { budgetsFor } from "../../../agents/filler/budgets.js";
import { render } from "../../../agents/renderer/render.js";
import { checkDocument } from "../../../agents/reviewer/check.js";
import { layoutHolds } from "../../../agents/reviewer/gates/qg17-layout.js";
import { formOf as asForm } from "../../../agents/reviewer/reading/alignment.js";
import type { Pages } from "../../../agents/reviewer/reading/placement.js";
import { inspect } from "../../../agents/reviewer/reading/subject.js";
import { measureRoom } from "../../../agents/reviewer/room.js";
import { openDocument } from "../../../formats/open.js";
import { buildForm, type FormBlock } from "../../helpers/forms.js";
import { sourceOf } from "../../helpers/writing.js";
import { FACTS, formOf, items, PLAN, planted, sentences, writerOf } from "./reviewing.js";

/** A test page holds 43 lines. */
const blanks = (count: number): string[] => Array(count).fill("");
const text = (count: number, seed = 1): string[] => sentences(count, seed).map((line) => line.slice(0, 20));
const HOLDS = "The form's layout holds.";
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
      HOLDS,
    ]);
  });

  it("fails on a plain numbered heading whose answer starts on the next page", async () => {
    const detail = async (lines: number) =>
      (
        await checked(
          [...text(30), "(2) 방법", "", ...text(30, 2)],
          [...text(lines), "(2) 방법", "그물을 고친다", ...text(30, 2)],
        )
      ).detail.en;
    expect([await detail(42), await detail(41)]).toEqual([expect.stringMatching(/^A heading ends.*방법/), HOLDS]);
  });

  it("fails on a blank page, unless the form has it too", async () => {
    const form = (...between: string[]): FormBlock[] => [...text(30), ...between, "\f추천서", ...text(30, 2)];
    expect((await checked(form(), form("\f"))).detail.en).toMatch(/^A blank page follows.*\(page 2\)/);
    expect((await checked(form("\f"), form("\f"))).detail.en).toBe(HOLDS);
  });

  it("fails on a two-page form that spills a little, and not on an essay that runs on", async () => {
    const detail = async (lines: string[]) =>
      (await checked(["신청서", ...text(80)], ["신청서", ...text(80), ...lines])).detail.en;
    expect(await detail(text(12, 3))).toMatch(/^Spills.*\(page 3\)/);
    const essay = sentences(28, 4).map((line) => line.slice(0, 40));
    expect((await checked(["신청서", ...text(65)], ["신청서", ...text(65), ...essay])).detail.en).toBe(HOLDS);
  });
});

describe("QG17, on given pages", () => {
  const line = (text: string, top: number, left = 0) => {
    const starts = [...text].map((_, at) => left + 10 * at);
    return { text, top, bottom: top + 10, left, right: left + 10 * text.length, starts };
  };
  const pagesOf = (...pages: Partial<PageLayout>[]) => {
    const layout = pages.map((page) => ({ width: 595, height: 842, lines: [], pictures: [], ...page }));
    return { layout, pages: layout.map(({ lines }) => lines.map(({ text }) => text).join("\n")) };
  };
  const detail = (blank: FormBlock[], filled: FormBlock[], printed: Pages, before?: Pages): string => {
    const bytes = buildForm("docx", blank);
    const analysis = analyze(openDocument(bytes));
    const template = asForm(bytes, openDocument(bytes), analysis);
    const subject = inspect({ bytes: buildForm("docx", filled), template, analysis });
    return layoutHolds.measure({ ...subject, printed, blank: before }).detail.en;
  };
  const row = (answer: string, note = "비고는 뒤에 적는다"): FormBlock[] => [[[answer, note]], "끝맺음"];

  it("finds an answer whose last letters reach over the next column", () => {
    const at = (left: number) =>
      detail(
        row(""),
        row("가상시바람길"),
        pagesOf({ lines: [line("가상시바람길", 2), line("비고는 뒤에 적는다", 0, left)] }),
      );
    expect([at(45), at(60)]).toEqual([expect.stringMatching(/^Prints over other text.*가상시/), HOLDS]);
  });

  it("finds a line that its cell cuts, unless the blank form's was cut too", () => {
    const letter = (character: string, at: number, bottom: number) => ({
      character,
      matrix: [10, 0, 0, 10, 10 * at, 100],
      width: 1,
      clip: { left: 0, top: 0, right: 500, bottom },
    });
    const cutAt = (bottom: number) =>
      pagesOf(
        readable(
          [..."바람길귀하"].map((one, at) => letter(one, at, bottom)),
          1,
        ),
      );
    const [blank, filled] = [[[["귀하"]]], [[["바람길 귀하"]]]];
    expect([
      detail(blank, filled, cutAt(98)),
      detail(blank, filled, cutAt(101)),
      detail(blank, filled, cutAt(98), cutAt(98)),
    ]).toEqual([expect.stringMatching(/^Cut by the edge.*p1/), HOLDS, HOLDS]);
  });

  it("finds a line of the form's own that has gone under its cell's edge", () => {
    const [head, tail] = ["면허나 등록 또는 인가나 신고가 실효되거나", "취소된 경우만 해당합니다"];
    const pages = (...shown: string[]) => pagesOf({ lines: [...shown, "끝맺음"].map((one, at) => line(one, 20 * at)) });
    const [blank, filled] = ["", "바람길"].map((answer) => row(answer, `${head} ${tail}`));
    expect(
      [pages("바람길", head), pages("바람길", head, tail)].map((now) => detail(blank, filled, now, pages(head, tail))),
    ).toEqual([expect.stringMatching(/^Cut by the edge.*면허나/), HOLDS]);
  });

  it("finds a body deep in the bottom margin, unless the blank form's is too", () => {
    const body = { left: 50, top: 50, right: 545, bottom: 782 };
    const to = (bottom: number) =>
      pagesOf({ lines: [line("신청서", 60), line("끝맺음", bottom - 10)], body, blocks: [{ top: 50, bottom }] });
    const told = (now: number, before: number) => detail(["끝맺음"], ["끝맺음"], to(now), to(before));
    expect([told(825, 780), told(795, 780), told(825, 822)]).toEqual([
      expect.stringMatching(/^Runs into the bottom margin/),
      HOLDS,
      HOLDS,
    ]);
  });

  it("finds a caption that its table left alone on a page, also where the blank form prints so", () => {
    const form: FormBlock[] = ["[서식 1]", [["신청 내용"]]];
    const pages = pagesOf({ lines: [line("[서식 1]", 80)] }, { lines: [line("신청 내용", 600)] });
    expect(detail(form, form, pages, pages)).toMatch(/^The page is nearly empty.*서식 1/);
    const labelled: FormBlock[] = ["안내", [["[별지 제1호 서식]"], ["신청 내용"]]];
    const apart = pagesOf(
      { lines: [line("안내", 80)] },
      { lines: [line("[별지 제1호 서식]", 80), line("신청 내용", 600)] },
    );
    expect(detail(labelled, labelled, apart, apart)).toMatch(/^The page is nearly empty.*안내/);
  });

  it("does not take a mention in running text for the heading on the next page", () => {
    const form = ["The rules of conduct apply.", "**Rules of conduct**", "Be kind."];
    const [mention, heading] = [line(form[0], 700), line("4 Rules of conduct", 80)];
    const header = line("Annex: rules of conduct, draft", 20);
    const pages = pagesOf({ lines: [header, mention] }, { lines: [header, heading, line(form[2], 700)] });
    expect(detail(form, form, pages)).toBe(HOLDS);
  });

  it("finds a header row at the foot of a page, whatever logo stands under it", () => {
    const pictures = [{ left: 500, top: 790, right: 560, bottom: 830 }];
    const list = (...values: string[]): FormBlock[] => ["신청서", [["#품명", "#수량"], values], "끝맺음"];
    const [title, header, entry] = [line("신청서", 80), line("품명 수량", 740), line("그물 열둘", 80)];
    const pages = pagesOf({ lines: [title, header], pictures }, { lines: [entry, line("끝맺음", 600)], pictures });
    expect(detail(list("", ""), list("그물", "열둘"), pages)).toMatch(/^A heading ends a page.*수량/);
  });
});

describe("tightening a DOCX", () => {
  const tightened = (blocks: FormBlock[]): string[] => {
    const { template, analysis } = formOf(blocks);
    const [from, to] = [0, -1].map((at) => openDocument(template).body.at(at).id);
    const flow = { starts: [], kept: [], tightened: [{ from, to, share: 0.1 }] };
    const { bytes } = render({
      template,
      analysis: { ...analysis, fields: [] },
      answers: [],
      pictures: [],
      flow,
    }).value;
    return strFromU8(unzipSync(bytes)["word/document.xml"])
      .split(/(?=<w:p[ >/]|<w:tr>)/)
      .slice(1);
  };
  const tallRow = (words: string): string =>
    `<w:tr><w:trPr><w:trHeight w:val="2000"/></w:trPr><w:tc><w:p><w:r><w:t>${words}</w:t></w:r></w:p></w:tc></w:tr>`;

  it("takes room from blank lines and tall rows, and none from text or a photograph's frame", () => {
    const xml = `<w:tbl><w:tblGrid><w:gridCol w:w="9000"/></w:tblGrid>${tallRow("내용")}${tallRow("증명 사진")}</w:tbl>`;
    const parts = tightened(["신청서", "", { xml }, "끝"]);
    expect(
      parts.map((part) => /w:line="(\d+)"|trHeight w:val="(\d+)"/.exec(part)?.slice(1).find(Boolean) ?? ""),
    ).toEqual(["", "23", "1100", "", "2000", "", ""]);
  });

  it("leaves the blank lines that an anchored shape floats over", () => {
    const shape =
      '<w:p><w:r><w:pict><v:rect xmlns:v="urn:schemas-microsoft-com:vml" style="position:absolute;width:90pt;height:40pt"/></w:pict></w:r></w:p>';
    const parts = tightened(["신청서", { xml: shape }, "", "", "끝", "", "귀하"]);
    expect(parts.map((part) => part.includes('w:lineRule="exact"'))).toEqual([
      false,
      false,
      false,
      false,
      false,
      true,
      false,
    ]);
    expect(parts[1]).toContain("v:rect");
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
