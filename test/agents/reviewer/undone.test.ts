import { describe, expect, it } from "vitest";
import { checkDocument } from "../../../agents/reviewer/check.js";
import { buildForm, FORMATS, type FormBlock } from "../../helpers/forms.js";
import { formOf } from "./reviewing.js";

/** A part of a form: blank, filled well, and filled with a fault that the detail must name. */
const PLANTED: [string, FormBlock[], FormBlock[], FormBlock[], RegExp][] = [
  [
    "a line's second blank",
    ["Name: ______  Town: ______"],
    ["Name: Imara  Town: Tidewater"],
    ["Name: Imara  Town: ______"],
    /Blanks: p2 .*Town/,
  ],
  [
    "a label with nothing after it",
    ["성명 :", "주소 :", "전화 :", "", ""],
    ["성명 : 한가온", "주소 : 바람길", "전화 : 0142", "", ""],
    ["성명 : 한가온", "주소 :", "전화 : 0142", "", ""],
    /Blanks: p3 “주소/,
  ],
  ["an empty date", ["기한  년  월  일"], ["기한 2026년 3월 2일"], ["기한  년  월  일"], /Blanks: p2/],
  [
    "a cell beside its label",
    [[["#상호", "", "#업종", ""]]],
    [[["#상호", "가온", "#업종", "어업"]]],
    [[["#상호", "가온", "#업종", ""]]],
    /Empty cells: c4 “업종/,
  ],
  [
    "a box group",
    ["형태 □ 개인 □ 법인", "규모 □ 소 □ 중"],
    ["형태 ■ 개인 □ 법인", "규모 □ 소 ■ 중"],
    ["형태 ■ 개인 □ 법인", "규모 □ 소 □ 중"],
    /none ticked: p3 “규모/,
  ],
  [
    "a question over blank lines",
    ["Why now?", "", "", "End"],
    ["Why now?", "Nets wear out.", "End"],
    ["Why now?", "", "", "End"],
    /Blanks: p2 “Why now/,
  ],
  [
    "a hint",
    [[["#팀명", "⟦예) 바다팀⟧"]]],
    [[["#팀명", "가온"]]],
    [[["#팀명", "⟦예) 바다팀⟧"]]],
    /Leftover hints: p\d “예/,
  ],
  ["a prompt", ["Dear [Client Name],"], ["Dear Imara,"], ["Dear [Client Name],"], /hints: p2 “\[Client Name/],
  [
    "a value beside its blank",
    ["시각     시  분부터"],
    ["시각  9시 30분부터"],
    ["시각 09:30 시  분부터"],
    /beside their own empty blank: p2/,
  ],
];

describe.each(FORMATS)("QG16 in a %s", (format) => {
  const gate = async (blank: FormBlock[], filled: FormBlock[]) => {
    const [template, document] = [blank, filled].map((blocks) => buildForm(format, ["**신청서**", ...blocks]));
    const { value } = await checkDocument({ document, template, pdf: false });
    return value.find(({ id }) => id === "QG16");
  };

  it.each(PLANTED)("fails on %s, and passes once it is done", async (_, blank, good, bad, named) => {
    expect((await gate(blank, good)).status).toBe("pass");
    const failed = await gate(blank, bad);
    expect([failed.status, failed.detail.en, failed.places.length]).toEqual(["fail", expect.stringMatching(named), 1]);
  });

  it("passes a list's spare rows, signatures, consent and the office's cells", async () => {
    const rest: FormBlock[] = [
      "개인정보 수집에 □ 동의 □ 거부",
      "Signature: ________  Date: ________",
      [["#접수번호", ""]],
    ];
    const list = (...first: string[]): FormBlock => [["#품명", "#수량"], first, ["", ""], ["", ""]];
    expect((await gate([list("", ""), ...rest], [list("그물", "2"), ...rest])).status).toBe("pass");
    expect((await gate([list("", ""), ...rest], [list("", ""), ...rest])).places).toEqual(["c3"]);
  });
});

describe("QG16 in a fill", () => {
  const form = formOf([[["#상호", "", "#업종", ""]]]);
  const answers = [form.answer("상호", "가온")];
  const missed = { ...form.analysis, fields: [form.field("상호")] };

  it("passes an open question, and sees a blank that the analysis missed", async () => {
    expect((await form.run(answers)).status("QG16")).toBe("pass");
    expect((await form.run(answers, { analysis: missed })).detail("QG16")).toContain("c4 “업종”");
  });

  it("passes a part that is marked as not applying", async () => {
    const analysis = { ...missed, skipped: [{ blocks: ["c4"], why: "none" }] };
    expect((await form.run(answers, { analysis })).status("QG16")).toBe("pass");
  });
});

it("QG3 takes a label's date format for no dummy", async () => {
  const status = async (text: string) =>
    (await checkDocument({ document: buildForm("docx", [text]), pdf: false })).value.find(({ id }) => id === "QG3")
      .status;
  expect([await status("Born (dd/mm/yyyy): 01/02/1990"), await status("Born: dd/mm/yyyy")]).toEqual(["pass", "fail"]);
});
