import { strFromU8, unzipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { rewordedIn } from "../../../agents/evidence/reworded.js";
import { paragraphsIn, textOf } from "../../../formats/walk.js";
import { reservedFields } from "../../../pipeline/context/questions.js";
import { editForm } from "../../helpers/editing.js";
import { FORMATS } from "../../helpers/forms.js";

const cellsOf = ({ document }) =>
  document.body.find(({ kind }) => kind === "table").rows.map((row) => row.map(({ blocks }) => textOf(blocks)));

describe.each(FORMATS)("%s", (format) => {
  test("`exact` takes a line's spaces as written", () => {
    const edit = { at: "p1", text: " 성명: {성명=김가람}   전화:(인)", exact: true };
    const saved = editForm(format, ["        성  명 :            전화 :      (인)"]).send([edit]);
    expect(saved.document.body[0].text).toBe(" 성명: 김가람   전화:(인)");
  });

  test("an amount that is shown closed in leaves no gap", () => {
    const saved = editForm(format, ["금                    원정"]).send(["p1 금{금액=350,000}원정"]);
    expect(saved.document.body[0].text).toBe("금350,000원정");
  });

  test("a sign between two values goes with the one that is open", () => {
    expect(editForm(format, ["Contact:"]).send(["p1 Contact: {Name=Ada} | {Phone=?}"]).lines).toEqual(["Contact: Ada"]);
  });

  test("an aligned line loses the spaces that pushed it along", () => {
    const saved = editForm(format, ["              신청인 :   "]).send([
      { at: "p1", text: "신청인 : {신청인=김가람}", align: "right" },
    ]);
    expect(saved.document.body[0]).toMatchObject({ text: "신청인 : 김가람", align: "right" });
  });

  test("`bold: false` holds for the form's words and for prose", () => {
    const saved = editForm(format, [{ text: "Why?", bold: true }, ""]).send([
      { at: "p1", text: "Why?", bold: false },
      { do: "prose", at: "p2", label: "Why", text: "### Need\nIt is **dry**.", bold: false },
    ]);
    expect(paragraphsIn(saved.document.body).flatMap(({ runs }) => runs.filter(({ style }) => style.bold))).toEqual([]);
  });

  test("a `?` inside prose leaves a line to write on, and asks", () => {
    const saved = editForm(format, ["Why?", ""]).send([
      { do: "prose", at: "p2", label: "Why", text: "We met at {x += 1} on {Day=?When did you meet?}." },
    ]);
    expect(saved.text).toContain("We met at {x += 1} on ________.");
    expect(saved.taken.questions.map(({ text }) => text.en)).toEqual(["When did you meet?"]);
  });

  test("two lists may stand side by side", () => {
    const table = [
      ["Income", "Sum", "Cost", "Sum"],
      ["", "", "", ""],
      ["", "", "", ""],
    ];
    const saved = editForm(format, [table]).send([
      {
        do: "rows",
        at: "c5-c6 c9-c10",
        label: "Income",
        rows: [
          ["Pay", "10"],
          ["Rent", "20"],
        ],
      },
      { do: "rows", at: "c7-c8 c11-c12", label: "Costs", rows: [["Food", "?How much is food?"]] },
    ]);
    expect(saved.refused).toEqual([]);
    expect(cellsOf(saved).slice(1)).toEqual([
      ["Pay", "10", "Food", ""],
      ["Rent", "20", "", ""],
    ]);
    expect(saved.taken.questions).toHaveLength(1);
  });

  test("`trim` drops the unused rows of a list over some columns", () => {
    const table = [
      ["Item", "Sum", "Note"],
      ["", "", ""],
      ["", "", ""],
    ];
    const saved = editForm(format, [table]).send([
      { do: "rows", at: "c4-c5 c7-c8", label: "Costs", rows: [["Pay", "10"]], trim: true },
    ]);
    expect(cellsOf(saved).slice(1)).toEqual([["Pay", "10", ""]]);
  });

  test("a cell that tracing empties is asked for", () => {
    const form = editForm(
      format,
      [
        [
          ["Item", "Cost"],
          ["", ""],
        ],
      ],
      "A pump.",
    );
    const saved = form.send([{ do: "rows", at: "c3-c4", label: "Costs", rows: [["pump", "$900"]] }]);
    expect(saved.taken.questions.map(({ text }) => text.en)).toEqual([expect.stringContaining('"Costs"')]);
  });

  test("boxes keep the dots of a value that fits them", () => {
    const saved = editForm(format, [[Array(8).fill("")]]).send([
      { do: "boxes", at: "c1-c8", label: "Month", text: "2026.03" },
    ]);
    expect(cellsOf(saved)[0].join("")).toBe("2026.03");
  });

  test("restored blank lines stay before a new page", () => {
    const form = editForm(format, ["One", "", "", "Two"]);
    expect(form.send([{ do: "break", at: "p4" }]).document.body).toHaveLength(2);
    expect(form.send([{ do: "restore", at: "p2-p3" }]).document.body).toHaveLength(4);
  });

  test.each(["signature", "office"])("a part that was reserved for the %s can be released", (kind) => {
    const form = editForm(format, ["Received by:"]);
    expect(form.send([{ do: "reserve", at: "p1", for: kind, label: "Receipt" }]).taken.analysis.skipped).toHaveLength(
      1,
    );
    const { taken, refused } = form.send([{ do: "release", at: "p1", why: "It is the applicant's." }]);
    expect([refused, taken.analysis.skipped, reservedFields(taken.analysis, { answers: [], figures: [] })]).toEqual([
      [],
      [],
      [],
    ]);
  });
});

test("a placeholder that is bold in a plain sentence gives a plain value, and is no lost wording", () => {
  const saved = editForm("docx", ["Sold to **[Buyer]** today.", "**Offer to [Buyer]**"]).send([
    "p1 Sold to {Buyer=Ada} today.",
    "p2 Offer to {Addressee=Ada}",
  ]);
  expect(saved.document.body.map(({ runs }) => [...new Set(runs.map(({ style }) => style.bold))])).toEqual([
    [false],
    [true],
  ]);
  expect(rewordedIn(saved.taken.analysis, saved.answers)).toEqual([]);
});

test("each answer keeps only the working that it needs, once", () => {
  const costs = Array.from({ length: 12 }, (_, at) => 1013 + at * 37);
  const form = editForm(
    "docx",
    costs.map((_, at) => `Sum ${at}:`),
    `${costs.join(" and ")}, each 17 times; add 5,003.`,
  );
  const { answers, refused } = form.send(
    costs.map((cost, at) => `p${at + 1} Sum ${at}: {Sum ${at}=${cost * 17 + 5003}}`),
    "model",
    undefined,
    costs.flatMap((cost) => [`${cost} × 17 = ${cost * 17}`, `${cost * 17} + 5,003 = ${cost * 17 + 5003}`]),
  );
  expect(refused).toEqual([]);
  expect(answers.map(({ evidence }) => evidence.length)).toEqual(costs.map(() => 2));
});

test("a name may end in the word of its label", () => {
  const send = (line) => editForm("hwpx", ["은행:"], "돈은 가람으로 받을래").send([line]).refused;
  expect([send("p1 은행: {은행=가람은행}").length, send("p1 은행: {은행=누리은행}").length]).toEqual([0, 1]);
});

describe.each(FORMATS)("%s, a value in several places", (format) => {
  const FORM = ["Buyer:", "Again, buyer:", "Once more, buyer:"];
  const LINES = FORM.map((line, at) => `p${at + 1} ${line} {Buyer=Ada}`);

  test("stays one field when one of them is set smaller", () => {
    const form = editForm(format, FORM);
    form.send(LINES);
    const saved = form.send([{ at: "p2", text: "Again, buyer: {Buyer=Ada}", size: 7 }]);
    expect(saved.answers).toHaveLength(1);
    expect(saved.document.body.map(({ runs }) => runs.at(-1).style.size === 7)).toEqual([false, true, false]);
  });

  test("keeps the others when one is restored", () => {
    const form = editForm(format, FORM);
    form.send(LINES);
    expect(form.send([{ do: "restore", at: "p2" }]).lines).toEqual(["Buyer: Ada", FORM[1], "Once more, buyer: Ada"]);
  });
});

describe.each(FORMATS)("%s, a line", (format) => {
  test.each([
    ["a value beside its own label", "소속)            직)", "소속) {소속=시설과} 직)", /^소속\) +시설과 {3,}직/],
    ["a break between the form's own words", "취득계획구분(신규)", "취득계획\n구분(신규)", "취득계획\n구분(신규)"],
    ["no rule between a value and its full stop", "As of ____________________.", "As of {Day=May 4}.", "As of May 4."],
    ["a break that opens a value", "직업", "직업 {직업=\n도예가}", "직업\n도예가"],
    [
      "room for an open value that shares a blank",
      "목적물 : 00호 000㎡",
      "목적물 : {주소=가온 804호} {면적=?}㎡",
      /804호 _+㎡$/,
    ],
    ["an indent that the line has room for", "            주소", "주소 {주소=가상시 가온로 12}", /^ {12}주소/],
  ])("keeps %s", (_, printed, shown, expected) => {
    expect(editForm(format, [printed]).send([`p1 ${shown}`]).document.body[0].text).toMatch(expected);
  });

  test("is followed by prose that is set like it", () => {
    const saved = editForm(format, ["You must lock it.", "End"]).send([
      { do: "prose", after: "p1", like: "p1", label: "Rules", text: "You must log out." },
    ]);
    expect(saved.document.body.map(({ indent }) => indent)).toEqual([0, 0, 0]);
  });
});

test.each(FORMATS)("%s: a value takes the colour that is asked for, or the form's own", (format) => {
  const saved = editForm(format, ["⟦Plan for <Client>⟧", [["Name", ""]]]).send([
    { at: "p1", text: "Plan for {Client=Ada}", color: "form" },
    { at: "c2", text: "{Name=Bo}", color: "#aa0000" },
  ]);
  const [title, , name] = paragraphsIn(saved.document.body).filter(({ text }) => text);
  expect([title, name].map(({ runs }) => [...new Set(runs.map(({ style }) => style.color))])).toEqual([
    ["0000FF"],
    ["AA0000"],
  ]);
});

describe.each(FORMATS)("%s, added prose", (format) => {
  test("has tables with the header colour of the form's own", () => {
    const saved = editForm(format, [
      [
        ["#Task", "#Owner"],
        ["", ""],
      ],
      "Milestones",
      "",
    ]).send([{ do: "prose", at: "p6", label: "Milestones", text: "| Step | Who |\n|---|---|\n| Start | Ada |" }]);
    const fills = saved.document.body.filter(({ kind }) => kind === "table").map(({ rows }) => rows[0][0].fill);
    expect(fills).toEqual(["D9D9D9", "D9D9D9"]);
  });
});

test("a Word row keeps the height that its blank lines gave it", () => {
  const saved = editForm("docx", [[["Address", "\n\n"]]]).send(["c2 {Address=1 Hill Road}"]);
  expect(saved.document.body[0].rows[0][1].height).toBeGreaterThan(30);
});

test("a numbered item's further lines start under its words", () => {
  const saved = editForm("docx", ["**Steps**", ""]).send([
    { do: "prose", at: "p2", label: "Steps", text: "Do this.\n1. Ask." },
  ]);
  const [plain, item] = saved.document.body.slice(1);
  expect([item.text, item.indent > plain.indent]).toEqual(["1.\tAsk.", true]);
});

test("`join` lets a Word section follow on", () => {
  const section = { xml: '<w:p><w:pPr><w:sectPr><w:pgSz w:w="11906" w:h="16838"/></w:sectPr></w:pPr></w:p>' };
  const form = editForm("docx", ["One", section, "Two"]);
  expect(form.document.body[1].breakAfter).toBe(true);
  expect(form.send([{ do: "join", at: "p3" }]).document.body.some(({ breakAfter }) => breakAfter)).toBe(false);
});

test("`keep` holds a caption and its table on one page, until they are restored", () => {
  const form = editForm("docx", ["Costs", [["a"], ["b"]], "End"]);
  const kept = (edit) =>
    strFromU8(unzipSync(form.send([edit]).rendered.bytes)["word/document.xml"]).split("<w:keepNext").length - 1;
  expect([kept({ do: "keep", at: "p1-t1" }), kept({ do: "restore", at: "p1" })]).toEqual([2, 0]);
  expect(form.send([{ do: "keep", at: "p1" }]).refused).toHaveLength(1);
});

test("working that nothing needs is not reported, unless its sum is wrong", () => {
  const refused = (working) =>
    editForm("docx", ["Name:"], "Ada has 20 and 30").send(["p1 Name: {Name=Ada}"], "model", undefined, [working])
      .refused;
  expect([refused("7,000 = 7,000원").length, refused("20 + 30 = 60").length]).toEqual([0, 1]);
});

test("a contents entry takes a page number that no source has", () => {
  const saved = editForm("docx", ["Contents", "Annex C ........ 00"], "nothing").send([
    "p2 Annex C ........ {Page=27}",
  ]);
  expect([saved.refused, saved.lines[1]]).toEqual([[], "Annex C ........ 27"]);
});

test("a short Word row that was written in stays on one page, and a long one may run over", () => {
  const long = "Words and more words. ".repeat(40);
  const saved = editForm("docx", [
    [
      ["Name", ""],
      ["Why", ""],
    ],
  ]).send(["c2 {Name=Ada}", `c4 {Why=${long}}`]);
  const rows = strFromU8(unzipSync(saved.rendered.bytes)["word/document.xml"]).split("<w:tr>").slice(1);
  expect(rows.map((row) => row.includes("<w:cantSplit"))).toEqual([true, false]);
});

test("a value keeps the space that its cell has above, so that it stands level with its label", () => {
  const spaced = '<w:tc><w:p><w:pPr><w:spacing w:before="120"/></w:pPr></w:p></w:tc>';
  const xml = `<w:tbl><w:tblGrid><w:gridCol w:w="4000"/></w:tblGrid><w:tr><w:trPr><w:trHeight w:val="600"/></w:trPr>${spaced}</w:tr></w:tbl>`;
  const saved = editForm("docx", [{ xml }, "End"]).send(["c1 {Name=Ada}"]);
  expect(strFromU8(unzipSync(saved.rendered.bytes)["word/document.xml"])).toContain('w:before="120"');
});

describe.each(FORMATS)("%s, a signature block", (format) => {
  const line = `${" ".repeat(16)}상  호 :`;

  test("keeps its indent where a narrower value fits", () => {
    const form = editForm(format, [[[line, ""]]]);
    const saved = form.send([`${form.p("상")} 상 호 : {상호=주식회사 가온건축디자인}`]);
    expect(paragraphsIn(saved.document.body)[0].text).toMatch(/^ {16}상.*디자인$/);
  });

  test("gets it back with `exact`", () => {
    const [form, value] = [editForm(format, [[[line, ""]]]), " {상호=주식회사 가온건축디자인 경기남부지점 본사사무소}"];
    const indentAfter = (edit) => paragraphsIn(form.send([edit]).document.body)[0].text.search(/\S/);
    expect(indentAfter(`${form.p("상")} ${line}${value}`)).toBeLessThan(16);
    expect(indentAfter({ at: form.p("상"), text: line + value, exact: true })).toBe(16);
  });
});

test("a mark over a range leaves out what an edit removed", () => {
  const form = editForm("docx", ["One", "Sample 123", "Three"]);
  form.send([{ do: "remove", at: "p2" }]);
  expect(form.send([{ do: "mark", at: "p1-p3", size: 8 }]).lines).toEqual(["One", "Three"]);
});

test("a postcode holds without the letter that a source puts before it", () => {
  const refused = (code) =>
    editForm("docx", ["Postcode:"], "Blk 4, S520418").send([`p1 Postcode: {Postcode=${code}}`]).refused;
  expect([refused("520418").length, refused("520419").length]).toEqual([0, 1]);
});

describe.each(FORMATS)("%s, rows over a sample that is merged down", (format) => {
  const FORM = [
    [
      ["#비목", "#금액"],
      ["⟦재료비⟧", "⟦1⟧"],
      ["^", "⟦2⟧"],
      ["⟦외주비⟧", "⟦3⟧"],
    ],
  ];
  const ROWS = [
    ["재료비", "10"],
    ["인건비", "20"],
  ];

  test("keep each entry", () => {
    const saved = editForm(format, FORM).send([{ do: "rows", at: "c3-c7", label: "비용", rows: ROWS }]);
    expect(saved.tables[0].slice(1)).toEqual(ROWS);
  });

  test("are refused where two entries would share it", () => {
    const wide = [
      [
        ["#비목", "#금액", "#비고"],
        ["재료비", "", ""],
        ["^", "", ""],
      ],
    ];
    const saved = editForm(format, wide).send([{ do: "rows", at: "c4-c5 c7", label: "비용", rows: ROWS }]);
    expect(saved.refused).toEqual([expect.stringContaining("cannot hold both")]);
  });
});

test("a long run of X before a word is wording, and a dummy date is none", () => {
  const lost = (printed) => editForm("docx", [printed]).send(["p1 {Value=Ada}"]).taken.analysis.fields[0].was;
  expect([lost(`${"X".repeat(80)} street`), lost("2026.xx.xx.")]).toEqual([
    expect.stringContaining("street"),
    undefined,
  ]);
});
