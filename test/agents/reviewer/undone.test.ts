import { describe, expect, it } from "vitest";
import { checkDocument } from "../../../agents/reviewer/check.js";
import { openDocument } from "../../../formats/open.js";
import { buildForm, FORMATS, type FormBlock } from "../../helpers/forms.js";
import { figureOf, formOf } from "./reviewing.js";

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
  [
    "a half-filled date",
    ["기한  년  월  일"],
    ["기한 2026년 3월 2일"],
    ["기한 2026년 3월  일"],
    /Half-filled dates: p2/,
  ],
  [
    "an empty bullet under an answer",
    ["1. 배경", "◦ ", "◦ "],
    ["1. 배경", "◦ 그물이 낡았다"],
    ["1. 배경", "◦ 그물이 낡았다", "◦ "],
    /Leftover hints: p\d/,
  ],
  [
    "a section that has only its bullets",
    ["1. 배경", "◦ ", " - ", "2. 끝"],
    ["1. 배경", "◦ 그물이 낡았다", "2. 끝"],
    ["1. 배경", "◦ ", " - ", "2. 끝"],
    /Blanks: p3 “1\. 배경”\./,
  ],
  [
    "an empty box among answered ones",
    [[["#Aim"], [""], ["#Users"], [""], ["#Cost"], [""]]],
    [[["#Aim"], ["Nets"], ["#Users"], ["Crews"], ["#Cost"], ["Low"]]],
    [[["#Aim"], ["Nets"], ["#Users"], [""], ["#Cost"], ["Low"]]],
    /Empty cells: c4 “Users/,
  ],
  [
    "an order to delete itself",
    [[["#동기", "본 문구를 삭제한 후 작성해 주세요."]]],
    [[["#동기", "바다"]]],
    [[["#동기", "본 문구를 삭제한 후 작성해 주세요."]]],
    /hints: p\d “본 문구/,
  ],
  [
    "the last of several prompts in sentences",
    ["Tell [sponsor] now.", "Ask [agency] too.", "Then see [head of office] soon."],
    ["Tell Imara now.", "Ask Tidewater too.", "Then see Oru soon."],
    ["Tell Imara now.", "Ask Tidewater too.", "Then see [head of office] soon."],
    /hints: p4 “\[head of/,
  ],
];

/** A part of a form that only looks undone once it is filled. */
const INNOCENT: [string, FormBlock[], FormBlock[]][] = [
  ["a Korean heading in brackets", [[["1", "[적용제외사유 부호]"]]], [[["1", "[적용제외사유 부호]"]]]],
  [
    "the columns that a subtotal has no value in",
    [
      [
        ["#항목", "#단위", "#수량", "#금액"],
        ["소계", "", "", ""],
        ["합계", "", "", ""],
      ],
      "끝",
    ],
    [
      [
        ["#항목", "#단위", "#수량", "#금액"],
        ["소계", "", "", "30"],
        ["합계", "", "", "30"],
      ],
      "끝",
    ],
  ],
  [
    "a cross-reference in brackets",
    [[["1.", "Risk\n[Please refer to Form B]", ""]]],
    [[["1.", "Risk\n[Please refer to Form B]", "Low"]]],
  ],
  ["a heading in brackets", [[["#소개", "[성장 과정]\n"]]], [[["#소개", "[성장 과정]\n바닷가에서 자랐다."]]]],
  ["a chosen word that is also a unit", [[["#관계", "부 / 모"]]], [[["#관계", "부"]]]],
  [
    "the row that names its table",
    [
      [
        ["Referee 1", ""],
        ["Name", ""],
        ["Town", ""],
      ],
    ],
    [
      [
        ["Referee 1", ""],
        ["Name", "Imara"],
        ["Town", "Tidewater"],
      ],
    ],
  ],
  [
    "an office's part that goes on in a second table",
    ["Name: ____", [["For Office Use Only"]], "", [["☐ Approved", "☐ Refused"]]],
    ["Name: Imara", [["For Office Use Only"]], "", [["☐ Approved", "☐ Refused"]]],
  ],
  [
    "the day that is left for signing",
    ["년  월  일", "신청인 한가온 (서명)"],
    ["2026년 3월  일", "신청인 한가온 (서명)"],
  ],
];

describe.each(FORMATS)("QG16 in a %s", (format) => {
  const checked = (blank: FormBlock[], filled: FormBlock[], complete: boolean) => {
    const [template, document] = [blank, filled].map((blocks) => buildForm(format, ["**신청서**", ...blocks]));
    return checkDocument({ document, template, pdf: false, complete });
  };
  const gate = async (blank: FormBlock[], filled: FormBlock[], complete = true) =>
    (await checked(blank, filled, complete)).value.find(({ id }) => id === "QG16");

  it.each(PLANTED)("fails on %s, and passes once it is done", async (_, blank, good, bad, named) => {
    expect((await gate(blank, good)).status).toBe("pass");
    const failed = await gate(blank, bad);
    expect([failed.status, failed.detail.en, failed.places.length]).toEqual(["fail", expect.stringMatching(named), 1]);
  });

  it.each(INNOCENT)("passes %s", async (_, blank, filled) => {
    expect((await gate(blank, filled)).detail.en).toBe("No blank or hint is left.");
  });

  const facts = (...values: string[]): FormBlock[] => [
    ["#상호", "#업종", "#주소", "#전화", "#팩스"].map((label, at) => [label, values[at] ?? ""]),
  ];

  it("lists an empty place and warns of it, but fails only where every place is due", async () => {
    const filled = facts("가온", "어업", "바람길", "0142");
    const { value, warnings } = await checked(facts(), filled, false);
    expect(value.find(({ id }) => id === "QG16")).toMatchObject({ status: "pass", places: ["c10"] });
    expect(warnings.map(({ en }) => en)).toEqual([expect.stringMatching(/^1 place is still empty/)]);
    expect((await gate(facts(), filled)).status).toBe("fail");
  });

  it("fails a form that is mostly empty, and names an untouched table once", async () => {
    expect((await gate(facts(), facts("가온"), false)).status).toBe("fail");
    expect(await gate(facts(), facts(), false)).toMatchObject({ status: "fail", places: ["t1"] });
  });

  it.each(PLANTED.filter(([, , , , named]) => /hints|beside|Half/.test(named.source)))(
    "fails on %s although no place is due",
    async (_, blank, __, bad) => {
      const filled = facts("가온", "어업", "바람길", "0142", "0143");
      expect((await gate([...blank, ...facts()], [...bad, ...filled], false)).status).toBe("fail");
    },
  );

  it("fails on a sample picture that stayed, and not on a logo or one's own picture", async () => {
    const [sample, own] = await Promise.all([figureOf("a", ""), figureOf("b", "", 200, "#a64")]);
    const withPicture = (caption: string, { image }: typeof own): Uint8Array => {
      const document = openDocument(buildForm(format, ["**신청서**", "도면", caption]));
      const [, like] = document.body;
      document.insert(like, "after", [{ kind: "picture", like, look: {}, image, width: 200, height: 100, alt: "" }]);
      return document.save();
    };
    const detail = async (caption: string, shown: typeof own) => {
      const [template, document] = [withPicture(caption, sample), withPicture(caption, shown)];
      return (await checkDocument({ document, template, pdf: false })).value.find(({ id }) => id === "QG16").detail.en;
    };
    expect([
      await detail("예시 이미지", sample),
      await detail("예시 이미지", own),
      await detail("가상재단", sample),
    ]).toEqual([
      expect.stringMatching(/^Sample pictures: p3/),
      "No blank or hint is left.",
      "No blank or hint is left.",
    ]);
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

it("QG4 spares a dummy in a part that is skipped or the office's, but not in the applicant's signature line", async () => {
  const form = formOf([[["#상호", ""]], "위 내용은 사실이며 대표 ○○○ 책임으로 한다."]);
  const status = async (reserved?: "office" | "signature") => {
    const skipped = [{ blocks: ["p3"], why: "", reserved }];
    const analysis = { ...form.analysis, fields: [form.field("상호")], skipped };
    return (await form.run([form.answer("상호", "가온")], { analysis })).status("QG4");
  };
  expect([await status(), await status("office"), await status("signature")]).toEqual(["pass", "pass", "fail"]);
});

it("QG4 spares a black example among the form's notes", async () => {
  const status = async (note: string) => {
    const form = formOf([[["#상호", ""]], note]);
    const analysis = { ...form.analysis, fields: [form.field("상호")], removals: [] };
    return (await form.run([form.answer("상호", "가온")], { analysis })).status("QG4");
  };
  expect([await status("바뀐 것을 적습니다. 예) ○○○주식회사"), await status("바뀐 것은 ○○○주식회사입니다.")]).toEqual([
    "pass",
    "fail",
  ]);
});

it("QG3 takes a label's date format for no dummy", async () => {
  const status = async (text: string) =>
    (await checkDocument({ document: buildForm("docx", [text]), pdf: false })).value.find(({ id }) => id === "QG3")
      .status;
  expect([await status("Born (dd/mm/yyyy): 01/02/1990"), await status("Born: dd/mm/yyyy")]).toEqual(["pass", "fail"]);
});
