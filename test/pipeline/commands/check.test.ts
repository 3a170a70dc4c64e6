import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { type CheckInput, checkDocument } from "../../../agents/reviewer/check.js";
import { figureOf, formOf, planted } from "../../agents/reviewer/reviewing.js";
import { buildForm, FORMATS, type FormBlock } from "../../helpers/forms.js";
import { hasShared, shared } from "../../helpers/shared.js";
import { sourceOf } from "../../helpers/writing.js";

async function failures(input: CheckInput): Promise<Record<string, string>> {
  const { value } = await checkDocument({ pdf: false, ...input });
  return Object.fromEntries(value.filter(({ status }) => status === "fail").map(({ id, detail }) => [id, detail.en]));
}

describe.each(FORMATS)("checking a %s", (format) => {
  const RULE = "⟦※ 대표자 성명, 생년월일, 학교명 등 개인정보는 마스킹하여 작성⟧";
  const blocks = (name: string, date: string, ...rest: FormBlock[]): FormBlock[] => [
    "**지원 신청서**",
    [
      ["#기업명", name],
      ["#설립일", date],
    ],
    "**1. 배경**",
    ...rest,
    "위와 같이 신청합니다.",
  ];
  const template = buildForm(format, blocks("⟦OOO⟧", "⟦00.00.00⟧", RULE, "◦ ", "이미지 영역", "XXXXX"));
  const byHand = (...rest: FormBlock[]) => buildForm(format, blocks("지어낸수산", "2021.05.03", ...rest));

  it("fails the dummy gates on a blank form, with or without the form beside it", async () => {
    for (const given of [template, undefined]) {
      expect(Object.keys(await failures({ document: template, template: given }))).toEqual(
        expect.arrayContaining(["QG3", "QG4", "QG5", "QG9"]),
      );
    }
  });

  it("fails on a prompt that nobody answered", async () => {
    expect((await failures({ document: buildForm(format, ["Dear <Insert name>,"]) })).QG9).toContain("<Insert name>");
  });

  it("finds no fault in a form that a person filled well", async () => {
    const sources = [sourceOf("notes.md", "기업명: 지어낸수산", "설립일: 2021년 5월 3일", "어선 48척")];
    expect(await failures({ document: byHand("◦ 대표 ○○○은 어선 48척을 조사했다."), template, sources })).toEqual({});
  });

  it("finds blue answers, unmasked names, guides left in, wrong totals and claims without a source", async () => {
    const document = byHand(RULE, "◦ ⟦대표 류다온은 어선을 조사했다.⟧", "매출은 730억 원이다.", [
      ["항목", "금액"],
      ["그물", "20"],
      ["부표", "30"],
      ["합계", "60"],
    ]);
    const found = await failures({ document, template, sources: [sourceOf("notes.md", "대표 류다온")] });
    expect(found).toMatchObject({
      QG7: expect.stringContaining("어선을 조사했다"),
      QG12: expect.stringContaining("730억"),
      QG13: expect.stringMatching(/류다온.*Guides or pages to delete/),
      QG14: expect.stringContaining("add up to 50"),
    });
  });

  it("traces a date that a bilingual form splits with glosses", async () => {
    const input = { document: byHand("2021년(year) 5월(month) 3일(day)"), template };
    const on = (day: number) => [sourceOf("notes.md", "기업명: 지어낸수산", `설립일: 2021년 5월 ${day}일`)];
    expect(await failures({ ...input, sources: on(3) })).toEqual({});
    expect((await failures({ ...input, sources: on(4) })).QG12).toContain("3일");
  });

  it("finds wording of the form that was changed", async () => {
    const document = buildForm(format, blocks("지어낸수산", "2021.05.03").slice(0, -1));
    expect((await failures({ document, template })).QG11).toContain("위와 같이 신청합니다");
  });

  it("never passes what it could not measure", async () => {
    const { value } = await checkDocument({ document: byHand("◦ 바다를 지킨다."), pdf: false });
    const unmeasured = value.filter(({ status }) => status === "not-applicable").map(({ id }) => id);
    expect(unmeasured).toEqual(expect.arrayContaining(["QG2", "QG7", "QG12", "QG13", "QG15"]));
  });
});

describe("checking", () => {
  it("fails a stretched picture", async () => {
    const form = formOf();
    const { rendered } = await form.run([form.answer("배경", "바다")], {
      figures: [await figureOf("그물", form.field("배경").id)],
    });
    const document = planted(rendered.bytes, "word/document.xml", (xml) =>
      xml.replace(/cy="(\d+)"/g, (_, height) => `cy="${height * 2}"`),
    );
    expect((await failures({ document })).QG6).toContain("“그물” 50%");
  });

  it.skipIf(!hasShared)("reads and prints an HWP (needs ../shared)", async () => {
    const found = await failures({ document: readFileSync(`${shared}/forms/pre-startup.hwp`), pdf: true });
    expect(Object.keys(found)).toEqual(expect.arrayContaining(["QG3", "QG4", "QG5"]));
    expect(found).not.toHaveProperty("QG11");
    expect(found).not.toHaveProperty("QG15");
  });

  it("refuses a file that is no document", async () => {
    await expect(checkDocument({ document: Buffer.from("plain text") })).rejects.toThrow(/not a DOCX, HWPX or HWP/);
  });
});
