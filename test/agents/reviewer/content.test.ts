import { describe, expect, it } from "vitest";
import { openDocument } from "../../../formats/open.js";
import { paragraphsIn } from "../../../formats/walk.js";
import { sourceOf } from "../../helpers/writing.js";
import { FACTS, figureOf, formOf, items, PLAN, SECTIONS, sentences, writerOf } from "./reviewing.js";

const thresholds = { characters: 2000, pictures: 2 };
const user = { author: "user" };

describe("the length gates", () => {
  const form = formOf();
  const material = SECTIONS.map((_, index) => sentences(16, index + 1));
  const answers = (count: number) =>
    SECTIONS.map((title, index) => form.answer(title, items(material[index]?.slice(0, count) ?? [])));
  const _sources = [sourceOf("notes.md", ...material.flat())];

  it("fail on thin text, and ask no writer for more when the sources hold no more", async () => {
    const writer = writerOf(() => []);
    const result = await form.run(answers(2), { writer, thresholds });
    expect([result.status("QG1"), result.status("QG2")]).toEqual(["fail", "fail"]);
    expect(result.detail("QG2")).toMatch(/배경.*The sources hold no more/);
    expect([writer.requests.length, result.rounds]).toEqual([0, 0]);
  });

  it("apply to an English form with outlines only if it calls itself a plan", async () => {
    const status = async (title: string) =>
      (await form.run(answers(2), { analysis: { ...form.analysis, language: "en", title, forms: [title] } })).status(
        "QG1",
      );
    expect([await status("Business Plan"), await status("Onboarding Request")]).toEqual(["fail", "not-applicable"]);
  });

  it("do not apply to a short form, or under a tight page limit", async () => {
    const tight = formOf(PLAN, [{ kind: "pages", max: 3, approximate: false, quote: "" }]);
    for (const result of [await formOf([FACTS]).run([]), await tight.run(answers(2))]) {
      expect(["QG1", "QG2", "QG8"].map(result.status)).toEqual(Array(3).fill("not-applicable"));
    }
  });
});

describe.each([
  ["QG3", "00.00 ~ 00.00"],
  ["QG4", "OOO"],
  ["QG5", "이미지 영역"],
  ["QG9", "XXXXX"],
])("%s", (id, dummy) => {
  const form = formOf();

  it(`fails on ${dummy} in the user's own answer, which stays`, async () => {
    const result = await form.run([form.answer("배경", dummy, user)]);
    expect(result.status(id)).toBe("fail");
    expect(result.text).toContain(dummy);
  });

  it("takes it out of a writer's answer and keeps the rest", async () => {
    const result = await form.run([form.answer("배경", `- 바다를 지킨다.\n- 자세한 것은 ${dummy} 참고.`)]);
    expect(result.status(id)).toBe("pass");
    expect(result.text).toContain("바다를 지킨다.");
    expect(result.dropped).toEqual([{ field: form.field("배경").id, text: `자세한 것은 ${dummy} 참고.` }]);
    expect(result.questions).toHaveLength(id === "QG5" ? 0 : 1);
  });
});

describe("the dummy gates", () => {
  it("take the real value where the writer finds one, and then ask nothing", async () => {
    const form = formOf();
    const writer = writerOf(() => [form.answer("기업명", "지어낸수산")]);
    const result = await form.run([form.answer("기업명", "XXXXX")], {
      writer,
      sources: [sourceOf("a.md", "기업명: 지어낸수산")],
    });
    expect(result.text).toContain("지어낸수산");
    expect([result.status("QG9"), result.questions]).toEqual(["pass", []]);
  });

  it("blank a lone dummy that no field covers, and report one inside the form's own sentence", async () => {
    const form = formOf(["접수 안내", "XXXXX", "이 서류는 OOO 위원회가 심사합니다."]);
    const result = await form.run([], { analysis: { ...form.analysis, fields: [] } });
    expect([result.status("QG9"), result.status("QG4"), result.status("QG11")]).toEqual(["pass", "fail", "pass"]);
    expect(result.warnings[0]?.en).toContain("XXXXX");
    expect(result.text).toContain("OOO 위원회");
  });

  it("take marks in a timetable for no dummies", async () => {
    const form = formOf();
    const table = (header: string) => [form.answer("방법", `| 일 | ${header} |\n|---|---|\n| 설계 | ○○ |`, user)];
    expect((await form.run(table("3월"))).status("QG4")).toBe("pass");
    expect((await form.run(table("담당"))).status("QG4")).toBe("fail");
  });

  it("do not count the dummies of a form that was not filled, and say so", async () => {
    const filler = sentences(30);
    const form = formOf([
      "[별지 제1호 서식]",
      "신청서",
      FACTS,
      ...filler,
      "\f[별지 제2호 서식]",
      "위임장",
      [["#수임인", "OOO"]],
    ]);
    const result = await form.run([form.answer("기업명", "지어낸수산")]);
    expect([result.status("QG4"), result.detail("QG4")]).toEqual([
      "pass",
      expect.stringContaining("1 in forms of this file that were not filled"),
    ]);
  });
});

describe("the picture gates", () => {
  const form = formOf();
  const { id } = form.field("배경");
  const answers = [form.answer("배경", "바다를 지킨다.")];

  it("QG6 measures a wrongly sized picture again", async () => {
    const result = await form.run(answers, { figures: [await figureOf("a", id, 300)] });
    expect([result.status("QG6"), result.rounds, result.draft.figures[0]?.image.height]).toEqual(["pass", 1, 200]);
  });

  it("QG8 fails with too few pictures, and is repaired by more figures", async () => {
    const figures = [await figureOf("a", id)];
    expect((await form.run(answers, { figures, thresholds })).detail("QG8")).toMatch(/^1 of 2 pictures/);
    const result = await form.run(answers, {
      figures,
      thresholds,
      moreFigures: async () => [...figures, await figureOf("b", id)],
    });
    expect([result.status("QG8"), result.draft.figures.map((figure) => figure.id)]).toEqual(["pass", ["a", "b"]]);
  });
});

describe("QG12", () => {
  const form = formOf();
  const sources = [sourceOf("notes.md", "어선 48척을 조사했다.")];
  const answers = [form.answer("배경", "- 어선 48척을 조사했다.\n- 매출은 730억 원이다.")];

  it("fails on a number that no source holds", async () => {
    const result = await form.run(answers, { sources, frozen: new Set([form.field("배경").id]) });
    expect([result.status("QG12"), result.detail("QG12")]).toEqual(["fail", expect.stringContaining("730억")]);
  });

  it("shows the user a name that the writer romanised", async () => {
    const evidence = [{ source: "calculation", place: "", quote: "어선 = Eoseon" }];
    const result = await form.run([form.answer("배경", "이름은 Eoseon이다.", { evidence })], { sources });
    expect([result.status("QG12"), result.warnings.at(-1).en]).toEqual(["pass", expect.stringContaining("Eoseon")]);
  });

  it("drops the claim, even when the writer insists on it", async () => {
    const writer = writerOf(() => answers);
    const result = await form.run(answers, { sources, writer });
    expect(result.status("QG12")).toBe("pass");
    expect(result.text).toContain("48척");
    expect(result.text).not.toContain("730");
    expect(writer.requests.map(({ feedback }) => Object.values(feedback ?? {}))).toEqual([
      [expect.stringContaining("730억")],
    ]);
  });
});

describe("QG14", () => {
  const budget = "| 항목 | 금액 |\n|---|---|\n| 그물 | 1,200 |\n| 부표 | 300 |\n| 합계 | 1,700 |";

  it("fails on a wrong total in the user's answer, and computes a writer's again", async () => {
    const form = formOf();
    expect((await form.run([form.answer("방법", budget, user)])).detail("QG14")).toContain(
      "1,700, but its parts add up to 1,500",
    );
    const result = await form.run([form.answer("방법", budget)]);
    expect([result.status("QG14"), result.status("QG12")]).toEqual(["pass", "pass"]);
    expect(result.text).toContain("1,500");
    expect(result.warnings[0]?.en).toContain("computed again");
  });

  it.each([
    ["1,700", "pass"],
    ["1,900", "fail"],
  ])("reads groups whose subtotals have no such label, under a total of %s", async (total, status) => {
    const form = formOf();
    const rows = ["항목|금액", "-|-", `합계|${total}`, "장비|1,500", "그물|1,200", "부표|300", "교육|200", "강사|200"];
    expect((await form.run([form.answer("방법", rows.map((row) => `|${row}|`).join("\n"), user)])).status("QG14")).toBe(
      status,
    );
  });

  it("never writes a sum of bare thousands as won", async () => {
    const form = formOf();
    const result = await form.run([form.answer("방법", budget.replace("1,700", "1,700천원"))]);
    expect(result.warnings[0]?.en).toContain("computed again");
    expect(result.text).not.toContain("1,500원");
  });

  it("reads a number in the unit that the form prints after it", async () => {
    const form = formOf(["1. 개요", "총사업비: ____백만원", "2. 예산", [["#총사업비", ""]]]);
    const fields = form.analysis.fields.map((field) => ({
      ...field,
      unit: undefined,
      context: [field.id],
      slots: field.slots.map((slot) => ({ ...slot, blank: slot.blank.replace("백만원", "") })),
    }));
    const status = async (amount) => {
      const answers = ["90", amount].map((text, at) => ({
        ...form.answer("총사업비", text, user),
        field: fields[at].id,
      }));
      return (await form.run(answers, { analysis: { ...form.analysis, fields } })).status("QG14");
    };
    expect([await status("90,000,000원"), await status("80,000,000원")]).toEqual(["pass", "fail"]);
  });

  it("leaves alone a row of labelled amounts that only starts with a total", async () => {
    const form = formOf([
      [
        ["#형태", "", "#근로자", ""],
        ["#직원", "", "#지점", ""],
        ["#총액", "", "#신청액", ""],
      ],
    ]);
    const given = { 직원: "11", 지점: "2", 총액: "31,000천원", 신청액: "27,900천원" };
    const result = await form.run(Object.entries(given).map(([label, text]) => form.answer(label, text, user)));
    expect(result.status("QG14")).toBe("not-applicable");
  });

  it("reports a total that a source states, and does not replace it with the sum of fewer parts", async () => {
    const form = formOf([
      [
        ["#항목", "#금액"],
        ["그물", ""],
        ["부표", ""],
        ["합계", ""],
      ],
    ]);
    const evidence = [{ source: "notes.md", place: "line 1", quote: "1,500" }];
    const result = await form.run([form.answer("그물", "1,200", user), form.answer("합계", "1,500", { evidence })]);
    expect(result.warnings.map(({ en }) => en).join()).not.toContain("computed again");
  });

  it("does not add a header such as `Year 1` to its column", async () => {
    const form = formOf();
    const table = "| 항목 | 비용 |\n|---|---|\n| | Year 1 |\n| 그물 | 20 |\n| 부표 | 10 |\n| 합계 | 30 |";
    expect((await form.run([form.answer("방법", table, user)])).status("QG14")).toBe("pass");
  });

  it("accepts subtotals, rounded shares, unit prices and a unit that only the total prints", async () => {
    const form = formOf();
    const rows = [
      "항목|단가|금액|비율",
      "-|-|-|-",
      "가|5|10|33.3",
      "나|2|10|33.3",
      "소계||20|66.7",
      "다|1|10|33.3",
      "합계|5|30백만원|100%",
    ];
    const markdown = rows.map((row) => `|${row.replaceAll("-", "---")}|`).join("\n");
    expect((await form.run([form.answer("방법", markdown, user)])).detail("QG14")).toContain("Totals (4) add up");
  });

  it("gives a fact the user's value throughout, and reports two values that are equally sure", async () => {
    const form = formOf([
      "**1. 개요**",
      [
        ["#과제명", ""],
        ["#기업명", ""],
      ],
      "**2. 요약**",
      [
        ["#과제명", ""],
        ["#설립일", ""],
      ],
    ]);
    const [first, second] = form.analysis.fields.filter(({ label }) => label === "과제명").map(({ id }) => id);
    const answers = (more = {}) => [
      form.answer("과제명", "푸른 그물", { field: first, ...more }),
      form.answer("과제명", "붉은 그물", { field: second }),
    ];
    expect((await form.run(answers())).detail("QG14")).toContain("“푸른 그물” / “붉은 그물”");
    const result = await form.run(answers(user));
    expect(result.status("QG14")).toBe("pass");
    expect(result.text).not.toContain("붉은");
  });

  it("holds an amount in the prose to the one in the table, however it is spelled", async () => {
    const form = formOf([
      [
        ["#총 사업비", ""],
        ["#기업명", ""],
      ],
      ...PLAN.slice(2),
    ]);
    const status = async (text: string) =>
      (await form.run([form.answer("총 사업비", "120백만원"), form.answer("배경", text)])).status("QG14");
    expect(await status("총 사업비는 1억 2천만 원이다.")).toBe("pass");
    expect(await status("총 사업비는 9천만 원이다.")).toBe("fail");
  });
});

it("leaves the dummies of a skipped part as they are printed", async () => {
  const form = formOf([[["#기업명", ""]], "2000.00.00.", "○○○ 소방서장"]);
  const fields = [form.field("기업명")];
  const run = (skipped) =>
    form.run([form.answer("기업명", "물결", user)], { analysis: { ...form.analysis, fields, skipped } });
  const ids = paragraphsIn(openDocument(form.template).body)
    .slice(-2)
    .map(({ id }) => id);
  const [plain, spared] = [await run([]), await run([{ blocks: ids, why: "" }])];
  expect([plain.status("QG4"), plain.text.includes("00.00")]).toEqual(["fail", false]);
  expect([spared.status("QG3"), spared.status("QG4"), spared.text.includes("2000.00.00.")]).toEqual([
    "pass",
    "pass",
    true,
  ]);
});
