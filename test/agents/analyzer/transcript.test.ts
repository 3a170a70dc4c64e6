import { describe, expect, test } from "vitest";
import { analyze } from "../../../agents/analyzer/analyze.js";
import { transcriptText } from "../../../agents/filler/editing/view.js";
import { openDocument } from "../../../formats/open.js";
import { buildForm, FORMATS } from "../../helpers/forms.js";

describe.each(FORMATS)("the transcript of a %s", (format) => {
  const question = `Describe ${"your plans and ".repeat(60)}costs.`;
  const template = buildForm(format, [
    question,
    "",
    "",
    "성  명:\t   ⟦예) 홍길동⟧",
    "\f⟦※ 이 안내 문구는 삭제하고 작성⟧",
    [
      ["#서명", "", "<"],
      ["^", "가\n나", ""],
    ],
  ]);
  const text = transcriptText({ template, analysis: analyze(openDocument(template)) });

  test("shortens nothing, and keeps spacing, empty lines, colour and page starts", () => {
    expect(text).toContain(`p1 "${question}" <10pt>\np2-p3 ""\np4 "성  명:\\t   ⟦예) 홍길동⟧" <blue`);
    expect(text).toMatch(/--- new page ---\np5 "⟦※ 이 안내 문구는 삭제하고 작성⟧" <blue; 10pt; ✂>/);
  });

  test("gives each cell's width and span, and the lines inside it", () => {
    expect(text).toContain('c1[150↓2#] "서명" | c2[300→2] "" <reserved: signature>');
    expect(text).toMatch(/c3\[150]\n {2}p\d+ "가"\n {2}p\d+ "나"/);
  });
});
