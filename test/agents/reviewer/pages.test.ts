import { describe, expect, it } from "vitest";
import type { Rule } from "../../../agents/analyzer/analysis.js";
import { print } from "../../../agents/exporter/print.js";
import { Package } from "../../../formats/package.js";
import { FACTS, figureOf, formOf, items, PLAN, printerOf, SECTIONS, sentences } from "./reviewing.js";

const offline = { author: "offline" };
const user = { author: "user" };
const pages = (max: number, approximate = false): Rule[] => [{ kind: "pages", max, approximate, quote: "" }];
const printerWith = (count: number) => printerOf((text) => [text, ...Array(count - 1).fill("끝")]);

describe("QG10", () => {
  const form = formOf([
    "목차",
    ...SECTIONS.map((title, index) => `${index + 1}. ${title}\t00`),
    "\f**지원 계획서**",
    ...PLAN.slice(1),
  ]);
  const answers = [form.answer("배경", "뒤에서 방법과 효과를 다룬다.")];
  const byHeading = (text: string) => text.split(/^(?=\d\. \S+$)/m);
  const numbers = (text: string) => [...text.matchAll(/\t(\d+)/g)].map(([, page]) => Number(page));

  it("fails on page 00 when there is no PDF to take the numbers from", async () => {
    expect((await form.run(answers)).status("QG10")).toBe("fail");
  });

  it("takes no entry of a contents list without page numbers for a section, and keeps the blanks after it", () => {
    const entries = SECTIONS.flatMap((title, index) => [`${index + 1}. ${title}\t`, ""]);
    const labels = (front: string[]) =>
      formOf([...front, "작성자: ..........", "\f**지원 계획서**", ...PLAN.slice(1)]).analysis.fields.map(
        ({ label }) => label,
      );
    expect(labels(["목차", ...entries])).toEqual(["작성자", ...formOf(PLAN).analysis.fields.map(({ label }) => label)]);
  });

  it("writes the page of each heading, not of a mention in the text", async () => {
    const result = await form.run(answers, { print: printerOf(byHeading) });
    expect([result.status("QG10"), numbers(result.text)]).toEqual(["pass", [2, 3, 4]]);
  });

  it("writes the number that the page prints where the cover is not counted", async () => {
    const numbered = printerOf((text) =>
      byHeading(text).map((page, index) => (index ? `${page}\n- ${index} -` : page)),
    );
    expect(numbers((await form.run(answers, { print: numbered })).text)).toEqual([1, 2, 3]);
  });

  it("leaves an entry that points to the front matter", async () => {
    const front = formOf(["목차", "머리말\tii", "1. 배경\t00", "\f머리말", ...PLAN.slice(2)]);
    const result = await front.run([front.answer("배경", "그물")], { print: printerOf(byHeading) });
    expect([result.status("QG10"), result.text]).toEqual(["pass", expect.stringContaining("머리말\tii\n1. 배경\t2")]);
  });

  it("finds a heading whose style draws its first words", async () => {
    const xml = '<w:p><w:pPr><w:outlineLvl w:val="0"/></w:pPr><w:r><w:t>Vendors</w:t></w:r></w:p>';
    const annexed = formOf(["목차", "Appendix B Vendors\t00", "\f**지원 계획서**", ...PLAN.slice(1), { xml }]);
    const print = printerOf((text) => text.split(/^(?=Vendors$)/m));
    expect(numbers((await annexed.run([annexed.answer("배경", "그물")], { print })).text)).toEqual([2]);
  });

  it("counts from the 1 that follows Roman numerals", async () => {
    const numbered = printerOf((text) => byHeading(text).map((page, index) => `${page}\n${["ii", "1"][index] ?? ""}`));
    expect(numbers((await form.run(answers, { print: numbered })).text)).toEqual([1, 2, 3]);
  });

  it("numbers the contents of a pack and of its filled form, and leaves those of another form alone", async () => {
    const pack = formOf([
      ...["목차", "[서식 1] 계획서\t00", "[서식 2] 보고서\t00"],
      ...["\f[서식 1] 계획서", "요약", "1. 배경", ...sentences(25), "목차", "1. 배경\t00"],
      ...["\f**1. 배경**", ...PLAN.slice(3, 7)],
      ...["\f[서식 2] 보고서", "목차", "1. 실적\t00", "\f1. 성과"],
    ]);
    const print = printerOf((text) => text.split(/^(?=\[서식 \d\] \S+$|1\. 배경$)/m));
    const result = await pack.run([pack.answer("배경", "그물을 고친다.")], { print });
    expect([pack.analysis.forms.length, result.status("QG10"), numbers(result.text)]).toEqual([
      2,
      "pass",
      [2, 5, 4, 0],
    ]);
  });
});

describe("QG13", () => {
  it("shortens a long HWPX to under its limit, keeping each section's lead, its numbers and the best figure", async () => {
    const form = formOf(PLAN, pages(8), "hwpx");
    const texts = SECTIONS.map((_, index) => [...sentences(120, index + 1), `어선 ${index + 41}척을 조사했다.`]);
    const figures = await Promise.all(
      ["best", "good", "fair", "weak"].map((id) => figureOf(id, form.field("방법").id)),
    );
    const counts: number[] = [];
    const result = await form.run(
      SECTIONS.map((title, index) => form.answer(title, items(texts[index] ?? []), offline)),
      {
        figures,
        print: async (bytes) => {
          const printed = await print(bytes);
          counts.push(printed.value?.pages.length ?? 0);
          return printed;
        },
      },
    );
    expect(counts[0]).toBeGreaterThan(9);
    expect([6, 7]).toContain(counts.at(-1));
    expect([result.status("QG13"), result.status("QG15")]).toEqual(["pass", "pass"]);
    for (const text of texts) for (const kept of [text[0], text.at(-1)]) expect(result.text).toContain(kept);
    expect(result.draft.figures[0]?.id).toBe("best");
    expect(result.dropped.map(({ text }) => text)).toContain(texts[0]?.at(-2));
  });

  it("takes a page from the chapter that barely runs onto it, and leaves the others whole", async () => {
    const form = formOf(
      PLAN.map((block) => (typeof block === "string" && /^\*\*\d/.test(block) ? `\f${block}` : block)),
      pages(6),
      "hwpx",
    );
    const answers = [80, 48, 80].map((count, index) =>
      form.answer(SECTIONS[index] ?? "", items(sentences(count, index + 1)), offline),
    );
    const result = await form.run(answers, { print });
    expect([result.status("QG13"), result.rounds]).toEqual(["pass", 1]);
    expect(new Set(result.dropped.map(({ field }) => field))).toEqual(new Set([form.field("방법").id]));
    expect(result.dropped.length).toBeLessThan(20);
  });

  it("fails over the limit when nothing can go, after one print", async () => {
    const [form, printer] = [formOf(PLAN, pages(15)), printerWith(16)];
    const result = await form.run([form.answer("배경", items(sentences(20)), user)], { print: printer });
    expect([result.status("QG13"), result.rounds, printer.count]).toEqual(["fail", 0, 1]);
  });

  it("stops after three rounds", async () => {
    const form = formOf(PLAN, pages(15));
    const result = await form.run([form.answer("배경", items(sentences(150)), offline)], { print: printerWith(16) });
    expect([result.status("QG13"), result.rounds]).toEqual(["fail", 3]);
  });

  it("gives “about 15 pages” a page of tolerance", async () => {
    const form = formOf(PLAN, pages(15, true));
    expect((await form.run([], { print: printerWith(16) })).status("QG13")).toBe("pass");
    expect((await form.run([], { print: printerWith(17) })).status("QG13")).toBe("fail");
  });

  it("does not pass a page limit, nor does QG15 pass, without a PDF", async () => {
    const form = formOf(PLAN, pages(15));
    const result = await form.run([form.answer("기업명", "지어낸수산")]);
    for (const id of ["QG13", "QG15"])
      expect([result.status(id), result.detail(id)]).toEqual(["not-applicable", expect.stringContaining("PDF")]);
  });

  it("cuts a section to its length limit by whole sentences", async () => {
    const form = formOf(PLAN, [
      { kind: "length", max: 100, unit: "characters", field: formOf().field("배경").id, quote: "" },
    ]);
    const text = sentences(5);
    expect((await form.run([form.answer("배경", text.join(" "), user)])).status("QG13")).toBe("fail");
    const result = await form.run([form.answer("배경", text.join(" "), offline)]);
    expect([result.status("QG13"), result.dropped.map((one) => one.text)]).toEqual(["pass", text.slice(2)]);
  });

  it("masks a writer's answer, and reports the user's own without changing it", async () => {
    const form = formOf(PLAN, [{ kind: "mask", what: ["name"], quote: "" }]);
    const text = "대표 류다온은 설계를 맡는다.";
    const masked = await form.run([form.answer("배경", text)]);
    expect(masked.text).toContain("대표 ○○○은");
    expect(["QG4", "QG12", "QG13"].map(masked.status)).toEqual(["pass", "pass", "pass"]);
    const own = await form.run([form.answer("배경", text, user)]);
    expect(own.text).toContain(text);
    expect([own.status("QG13"), own.detail("QG13")]).toEqual(["fail", expect.stringContaining("류다온")]);
  });

  it("reports a budget over its cap, in the column's unit, and leaves it", async () => {
    const table = [
      ["#비목", "#내역", "#지원금(천원)"],
      ["", "", ""],
      ["", "", ""],
      ["#합계", "<", ""],
    ];
    const form = formOf(
      ["**1. 예산**", table],
      [{ kind: "amount", max: 5_000_000, approximate: false, label: "지원금", quote: "" }],
    );
    const run = (amount: string) =>
      form.run([
        form.answer(form.analysis.fields[0]?.label ?? "", [
          ["재료비", "그물", amount],
          ["여비", "출장", "1,000"],
        ]),
      ]);
    expect((await run("4,000")).status("QG13")).toBe("pass");
    expect((await run("4,500")).detail("QG13")).toContain("5,500,000 is over the cap");
  });
});

describe("QG15", () => {
  const text = sentences(3).join(" ");

  it("fails on a clipped line, even when another copy of the text prints whole", async () => {
    const form = formOf();
    const clipping = printerOf((all) => [all.replace(text.slice(-20), "")]);
    const result = await form.run([form.answer("기업명", text), form.answer("배경", text)], { print: clipping });
    expect(result.status("QG15")).toBe("fail");
  });

  it("passes text that a page's footer interrupts", async () => {
    const form = formOf();
    const broken = printerOf((all) => all.replace(text.slice(30, 40), "$&\n- 1 -\f").split("\f"));
    expect((await form.run([form.answer("배경", text)], { print: broken })).status("QG15")).toBe("pass");
  });

  it("lets the table that holds the clipped text break over pages", async () => {
    const form = formOf([FACTS], [], "hwpx");
    const clipping = async (bytes: Uint8Array) => {
      const isInline = new Package(bytes).xml("Contents/section0.xml").all("hp:pos")[0]?.get("treatAsChar") === "1";
      return printerOf((all) => [isInline ? all.replace("어낸수산", "") : all])(bytes);
    };
    const result = await form.run([form.answer("기업명", "지어낸수산")], { print: clipping });
    expect([result.status("QG15"), result.rounds]).toEqual(["pass", 1]);
  });
});
