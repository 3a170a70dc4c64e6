import { describe, expect, test } from "vitest";
import { rewordedIn } from "../../../agents/evidence/reworded.js";
import { paragraphsIn } from "../../../formats/walk.js";
import { reservedFields } from "../../../pipeline/context/questions.js";
import { editForm } from "../../helpers/editing.js";
import { FORMATS } from "../../helpers/forms.js";

const styleOf = ({ document }, words) => {
  const paragraph = paragraphsIn(document.body).find(({ text }) => text.includes(words));
  const at = paragraph.text.indexOf(words);
  return paragraph.runs.find(({ start, end }) => start <= at && at < end).style;
};

describe.each(FORMATS)("%s", (format) => {
  test.each([
    [
      "each blank of a line",
      "소속:        대학          학과",
      "소속: {대학=가상}대학 {학과=국어} 학과",
      "소속:    가상대학     국어 학과",
    ],
    ["the place before a word", "○○경찰서장 귀하", "{서=한빛}경찰서장 귀하", "한빛경찰서장 귀하"],
    ["the places before units", "      시      분부터", "{시=9}시 {분=30}분부터", "     9시    30분부터"],
    ["a plain hint", "(배차요청기관)  신청자", "{기관=예시중학교} 신청자", "예시중학교  신청자"],
    ["spaced dummies", "성  명 : O O O O", "성명: {성명=김가람}", "성  명 : 김가람"],
    ["a date over its parts", "20   년   월   일", "{날짜=2026년 7월 3일}", "2026년 7월 3일"],
    ["a year over its century", "20    년", "{해=2026}년", "2026년"],
    ["two values in one blank", "기간:", "기간: {시작=3월} ~ {끝=5월}", "기간: 3월 ~ 5월"],
    ["a word added without a name", "Your Business Name", "Wave Traders", "Wave Traders"],
    ["dummies that give way to room", "20○○. ○.", "20    .   .", "20    .    ."],
    [
      "a label's gap before the next label",
      "은행 :          예금주(부모) :",
      "은행 : {은행=가상} 예금주(부모) :",
      "은행 : 가상     예금주(부모) :",
    ],
    ["advice beside a label", "주소 (도로명으로 적으세요) :", "주소 :", "주소 :"],
    ["a tab that the form lacks", "Cost code", "Cost code\t{Code=Blue}", "Cost code\tBlue"],
    ["a new line in place of a hint", "Contact: [name]", "Contact:\n{Contact=Ada}", "Contact: \nAda"],
    ["the gap before a tab", "From:\tTo:", "From: {From=Leeds} To: {To=York}", "From: Leeds\tTo: York"],
    ["braces that the form prints", "Dear {{name}}, {a=b}", "Dear {Name=Ada}, {a=b}", "Dear Ada, {a=b}"],
    ["a full-width box", "부［ ］ 모［ ］", "부［ ］ 모［{관계=√}］", "부［ ］ 모［√］"],
    ["an enclosing square", "\u20de 고졸 \u20de 대졸", "\u20de 고졸 {학력=☑} 대졸", "\u20de 고졸 ☑ 대졸"],
    ["a box that is ticked without a name", "□ 개인 □ 법인", "□ 개인 ☑ 법인", "□ 개인 ☑ 법인"],
  ])("a line reaches %s", (_, printed, shown, expected) => {
    const saved = editForm(format, [printed]).send([`p1 ${shown}`]);
    expect(saved.refused).toEqual([]);
    expect(saved.document.body[0].text).toBe(expected);
  });

  test("a value on a ruled line is underlined, and the line keeps its length", () => {
    const printed = "Name: ____________________ Age: ________";
    const saved = editForm(format, [printed]).send(["p1 Name: {Name=Ada} ________ Age: {Age=36}"]);
    expect(saved.lines[0].replace(/\s+/g, " ")).toBe("Name: Ada Age: 36");
    expect([styleOf(saved, "Ada").underline, styleOf(saved, "Age").underline]).toEqual([true, false]);
    expect(printed.indexOf("Age") - saved.lines[0].indexOf("Age")).toBeLessThan(4);
  });

  test("a tick is named after the words that follow its box", () => {
    const saved = editForm(format, ["□ 본인 □ 대리인 : [  ]"]).send(["p1 □ 본인 {관계=☒} 대리인 : [  ]"]);
    expect(saved.answers[0].selected).toEqual([expect.stringMatching(/^대리인/)]);
  });

  test("spacing that was not copied is no edit", () => {
    const { taken } = editForm(format, ["성    명 :   ______"]).send(["p1 성명: ___"]);
    expect([taken.analysis.fields, taken.analysis.removals]).toEqual([[], []]);
  });

  test("a line inside a cell changes alone, and a value over a coloured hint is black", () => {
    const form = editForm(format, [
      [
        ["#연락처", "집:\n휴대폰:"],
        ["#주소", "⟦예) 서울시⟧"],
      ],
    ]);
    const saved = form.send([`${form.p("휴대폰")} 휴대폰: {휴대폰=010-0000-1234}`, "c4 {주소=부산시}"]);
    expect(saved.tables[0]).toEqual([
      ["연락처", "집:\n휴대폰: 010-0000-1234"],
      ["주소", "부산시"],
    ]);
    expect(styleOf(saved, "부산시").color).toBe("000000");
  });

  test("`?` leaves the blank and asks, and an invented number is refused by name", () => {
    const saved = editForm(format, ["학년:    반:"], "가상초").send(["p1 학년: {학년=?몇 학년인가요?} 반: {반=17반}"]);
    expect(saved.lines).toEqual(["학년:    반:"]);
    expect(saved.taken.questions).toEqual([{ field: "학년", text: { en: "몇 학년인가요?", ko: "몇 학년인가요?" } }]);
    expect(saved.refused).toEqual([expect.stringMatching(/^p1: "반" was left out.*17/)]);
  });

  test("one label with one value is one field, and a line that is given again replaces its values", () => {
    const form = editForm(format, ["From:", "Sender:      Ref:"]);
    const first = form.send(["p1 From: {Name=Ada}", "p2 Sender: {Name=Ada} Ref: {Ref=X1}"]);
    expect(first.taken.analysis.fields.map(({ slots }) => slots.length)).toEqual([2, 1]);
    expect(form.send(["p2 Sender: {Sender=Bo} Ref:"]).lines).toEqual(["From: Ada", "Sender: Bo   Ref:"]);
  });

  test("an answer that the form already holds is changed, and the old one is listed", () => {
    const saved = editForm(format, [
      [
        ["#전화", "02-555-0100"],
        ["#형태", "■ 개인  □ 법인"],
      ],
    ]).send([
      "c2 {전화=02-555-0199}",
      { do: "choice", at: "c4", label: "형태", options: ["개인", "법인"], chosen: ["법인"] },
    ]);
    expect(saved.tables[0]).toEqual([
      ["전화", "02-555-0199"],
      ["형태", "□ 개인  ■ 법인"],
    ]);
    expect(rewordedIn(saved.taken.analysis, saved.answers)).toMatchObject([
      { at: "c2", before: "02-555-0100", after: "02-555-0199" },
    ]);
  });

  test("a choice is marked in empty cells, by deleting the others, or on its words", () => {
    const form = editForm(format, [
      "I am the owner/tenant/agent* of it",
      "Insured: Yes / No",
      [
        ["", "Yes", "No"],
        ["Audited", "", ""],
      ],
    ]);
    const saved = form.send([
      {
        do: "choice",
        at: "p1",
        label: "Role",
        options: ["owner", "tenant", "agent"],
        chosen: ["tenant"],
        how: "delete",
      },
      { do: "choice", at: "p2", label: "Insured", options: ["Yes", "No"], chosen: ["No"], how: "bold" },
      { do: "choice", at: "c5-c6", label: "Audited", options: ["Yes", "No"], chosen: ["No"], mark: "X" },
    ]);
    expect(saved.lines[0]).toBe("I am the tenant* of it");
    expect([styleOf(saved, "Yes /").bold, styleOf(saved, "No").bold]).toEqual([false, true]);
    expect(saved.tables[0][1]).toEqual(["Audited", "", "X"]);
  });

  test("a number goes one digit to a box, past the printed dash", () => {
    const form = editForm(format, [[["#번호", "", "", "-", "", ""]]]);
    expect(form.send([{ do: "boxes", at: "c2-c6", label: "번호", text: "12-34" }]).tables[0][0]).toEqual([
      "번호",
      "1",
      "2",
      "-",
      "3",
      "4",
    ]);
    expect(form.send([{ do: "boxes", at: "c2-c6", label: "번호", text: "12345" }]).refused).toEqual([
      expect.stringContaining("5 characters do not fit 4"),
    ]);
  });

  test("a list goes over plain hint rows, grows, and leaves ruled rows as they are", () => {
    const hints = [
      ["#Item", "#Cost"],
      ["What you will buy", "How much"],
      ["Total", ""],
    ];
    const rows = [
      ["Nets", "1,200"],
      ["Rope", "300"],
    ];
    const grown = editForm(format, [hints], "Nets 1,200 Rope 300").send([
      { do: "rows", at: "c3-c4", label: "Costs", rows },
      "c6 {Total=1,500}",
    ]);
    expect(grown.tables[0]).toEqual([["Item", "Cost"], ...rows, ["Total", "1,500"]]);
    const ruled = editForm(format, [
      [
        ["#기간", "#회사"],
        ["년 월", ""],
        ["년 월", ""],
      ],
    ]).send([{ do: "rows", at: "c3-c6", label: "경력", rows: [["2020년 3월", "물결"]] }]);
    expect(ruled.tables[0].slice(1)).toEqual([
      ["2020년 3월", "물결"],
      ["년 월", ""],
    ]);
  });

  test("removing one cell of a written list is refused, and the list stays", () => {
    const form = editForm(
      format,
      [
        [
          ["#Item", "#Cost"],
          ["", ""],
          ["", "0"],
        ],
      ],
      "Nets 12",
    );
    const list = { do: "rows", label: "Costs", rows: [["Nets", "12"]] };
    form.send([{ ...list, at: "c3-c6" }]);
    const refused = form.send([{ do: "remove", at: "c6" }]);
    expect([refused.refused.length, refused.tables[0][1]]).toEqual([1, ["Nets", "12"]]);
    const narrowed = form.send([
      { ...list, at: "c3-c4" },
      { do: "remove", at: "c6" },
    ]);
    expect(narrowed.tables[0].slice(1)).toEqual([
      ["Nets", "12"],
      ["", ""],
    ]);
  });

  test("a list that only asks loses its sample, and keeps a ruled row's units", () => {
    const asked = (row) =>
      editForm(format, [[["#과제", "#기간"], row]]).send([
        { do: "rows", at: "c3-c4", label: "실적", rows: [["?실적이 있습니까?", ""]] },
      ]).tables[0][1];
    expect([asked(["곤충양식기술", "2021"]), asked(["", "년 월"])]).toEqual([
      ["", ""],
      ["", "년 월"],
    ]);
  });

  test("prose takes the type that the form prescribes, and the form's words keep theirs", () => {
    const form = editForm(format, ["1. 배경", ""]);
    const saved = form.send([
      { do: "rule", rule: "type", font: "휴먼명조", size: 13 },
      { do: "prose", at: "p2", label: "배경", text: "그물을 고친다." },
    ]);
    const font = saved.document.fontNamed("휴먼명조");
    const [answer, heading] = [styleOf(saved, "그물"), styleOf(saved, "배경")];
    expect([JSON.parse(answer.font), answer.size]).toEqual([JSON.parse(font), 13]);
    expect(JSON.parse(heading.font)).not.toEqual(JSON.parse(font));
  });

  test("a blank that is asked about stays visible where nothing else would show it", () => {
    const saved = editForm(format, ["[Supervisor name]", "교부한 날부터 ○일 이내에", "Name: [Your name]"]).send([
      "p1 {Supervisor=?}",
      "p2 교부한 날부터 {일수=?}일 이내에",
      "p3 Name: {Name=?}",
    ]);
    expect(saved.lines.map((line) => line.trim())).toEqual(["_".repeat(12), "교부한 날부터 __일 이내에", "Name:"]);
  });

  test("each reserved address is left for the person, also where a name is printed", () => {
    const form = editForm(format, [
      [
        ["#Director", ""],
        ["#Witness", ""],
      ],
    ]);
    const { taken, answers } = form.send([
      "c2 {Director=Ada}",
      { do: "reserve", at: "c2 c4", for: "signature", label: "Sign" },
    ]);
    const listed = reservedFields(taken.analysis, { answers, questions: [], figures: [] });
    expect(listed.map(({ label, reason }) => `${label} ${reason}`)).toEqual(["Sign signature", "Sign signature"]);
  });

  test("a list may leave a row's label out", () => {
    const saved = editForm(format, [[["#Month", "", ""]]]).send([
      { do: "rows", at: "c2-c3", label: "Months", rows: [["May", "June"]] },
    ]);
    expect(saved.tables[0]).toEqual([["Month", "May", "June"]]);
  });

  test("a timetable's bars are shaded cells", () => {
    const form = editForm(format, [
      [
        ["#Task", "#May", "#June"],
        ["", "", ""],
      ],
    ]);
    const saved = form.send([
      {
        do: "rows",
        at: "c4",
        label: "Plan",
        rows: [
          ["Build", "█", ""],
          ["Test", "", "█"],
        ],
      },
    ]);
    expect(saved.document.body[0].rows.slice(1).map((row) => row.map(({ shaded }) => shaded))).toEqual([
      [false, true, false],
      [false, false, true],
    ]);
    expect([saved.text.includes("█"), saved.faults]).toEqual([false, []]);
  });

  test("a block is copied for each person, and each copy takes its own answers", () => {
    const form = editForm(format, ["Member", [["#Name", ""]], "End"]);
    const saved = form.send([{ do: "copy", at: "p1-t1", times: 2 }, "c2 {First=Ada}", "c2.2 {Second=Bo}"]);
    expect([saved.lines, saved.faults]).toEqual([["Member", "Name", "Ada", "Member", "Name", "Bo", "End"], []]);
  });

  test("a list stays on its rows when rows above it are copied later", () => {
    const form = editForm(format, [
      [
        ["#Name", ""],
        ["#Item", "#Cost"],
        ["", ""],
      ],
    ]);
    form.send([{ do: "rows", at: "c5", label: "Costs", rows: [["Nets", "12"]] }]);
    expect(form.send([{ do: "copy", at: "rows c1", times: 2 }]).tables[0]).toEqual([
      ["Name", ""],
      ["Name", ""],
      ["Item", "Cost"],
      ["Nets", "12"],
    ]);
  });

  test("prose replaces plain advice and keeps its question; restoring brings the advice back", () => {
    const form = editForm(format, ["Why now?", "Tell us about your timing here.", "", "Next"]);
    const saved = form.send([{ do: "prose", at: "p2-p3", label: "Why", text: "Prices fell.\n\nDemand rose." }]);
    expect(saved.lines).toEqual(["Why now?", "Prices fell.", "Demand rose.", "Next"]);
    expect(form.send([{ do: "restore", at: "p2" }]).lines).toContain("Tell us about your timing here.");
  });

  test("a page break of the form can be taken away", () => {
    const { document } = editForm(format, ["Front", "\fBack"]).send([{ do: "join", at: "p2" }]);
    expect(document.body[1].breakBefore).toBe(false);
  });

  test("a `?` in a list leaves its cell empty, and asks", () => {
    const saved = editForm(format, [
      [
        ["#Name", "#Born"],
        ["", ""],
      ],
    ]).send([{ do: "rows", at: "c3", label: "Staff", rows: [["Ada", "?When was Ada born?"]] }]);
    expect([saved.tables[0][1], saved.taken.questions[0].text.en]).toEqual([["Ada", ""], "When was Ada born?"]);
  });

  test("a line moves a sample's tick, and brackets kept from a coloured sample turn black", () => {
    const saved = editForm(format, ["□ 남 / ■ 여", "⟦(1900.01.01)⟧"]).send([
      "p1 {성별=■} 남 / □ 여",
      "p2 ({생일=1994.10.23})",
    ]);
    expect([saved.refused, saved.lines]).toEqual([[], ["■ 남 / □ 여", "(1994.10.23)"]]);
    expect(styleOf(saved, "(").color).toBe("000000");
  });

  test("two texts under one block keep their order", () => {
    const texts = ["First.", "Second."].map((text) => ({ do: "prose", after: "p1", label: text, text }));
    expect(editForm(format, ["Why?", "Next"]).send(texts).lines).toEqual(["Why?", "First.", "Second.", "Next"]);
  });

  test("advice and a hint row are removed, and a page starts where it is told", () => {
    const form = editForm(format, [
      "Keep it short.",
      [
        ["#A", "#B"],
        ["for example", "like so"],
        ["", ""],
      ],
      "",
      "Back",
    ]);
    const saved = form.send([
      { do: "remove", at: "p1" },
      { do: "remove", at: "rows c3" },
      { do: "break", at: form.p("Back") },
    ]);
    expect([saved.lines, saved.tables[0].length, saved.faults]).toEqual([["A", "B", "Back"], 2, []]);
    expect(saved.document.body.at(-1).breakBefore).toBe(true);
  });

  test("an answer on a line that the draft takes for a guide keeps that line", () => {
    const form = editForm(format, ["1. 개요", "⟦※ 사업의 이름을 기재하고 삭제 후 제출⟧", "2. 끝"]);
    expect(form.send([]).text).not.toContain("기재");
    expect(form.send(["p2 {이름=물결 센서}"]).lines).toContain("물결 센서");
  });

  test("two edits of one reply that want one place do not both pass", () => {
    const saved = editForm(format, ["Name:", "End"]).send(["p1 Name: {Name=Ada}", { do: "remove", at: "p1" }]);
    expect([saved.lines[0], saved.refused]).toEqual(["Name: Ada", [expect.stringMatching(/^remove p1: .*same reply/)]]);
  });

  test("binding wording goes only with a reason, and with a warning", () => {
    const form = editForm(format, ["신청서", "위와 같이 신청합니다."]);
    expect(form.send([{ do: "remove", at: "p2" }]).refused).toEqual([expect.stringContaining("give `why`")]);
    const saved = form.send([{ do: "remove", at: "p2", why: "printed twice" }]);
    expect([saved.lines, saved.taken.warnings[0].en]).toEqual([["신청서"], expect.stringContaining("printed twice")]);
  });

  test("consent and signatures stay with the person, and a wrong reservation can be released", () => {
    const form = editForm(format, [
      [
        ["#개인정보 수집", "□ 동의함  □ 동의하지 않음"],
        ["#첨부", "□ 동의서 1부  □ 등본 1부"],
        ["#서명", ""],
      ],
    ]);
    const consent = {
      do: "choice",
      at: "c2",
      label: "수집",
      options: ["동의함", "동의하지 않음"],
      chosen: ["동의함"],
      why: "they agreed",
    };
    const enclosures = {
      do: "choice",
      at: "c4",
      label: "첨부",
      options: ["동의서 1부", "등본 1부"],
      chosen: ["동의서 1부"],
    };
    expect(form.send([consent, enclosures, "c6 {성명=김가람}"]).refused).toHaveLength(3);
    expect(form.send([{ ...enclosures, why: "a list of enclosures" }]).tables[0][1][1]).toBe(
      "■ 동의서 1부  □ 등본 1부",
    );
    expect(form.send([consent], "user").tables[0][0][1]).toMatch(/^■ 동의함/);
  });

  test("no model's edit displaces the user's own answer", () => {
    const form = editForm(format, [[["#Name", ""]]]);
    form.send(["c2 {Name=Ada}"], "user");
    const saved = form.send(["c2 {Name=Bo}"]);
    expect([saved.tables[0][0][1], saved.refused]).toEqual(["Ada", [expect.stringContaining("user's own")]]);
  });

  test("size and weight go to a value and not to its label, and a mark undoes no earlier edit", () => {
    const form = editForm(format, ["Name: (in capitals)", [["#Total", ""]]]);
    form.send([{ at: "p1", text: "Name: {Name=Ada}", size: 8 }, "c2 {Total=12}"]);
    const saved = form.send([
      { do: "mark", at: "p1", find: "Name", how: "underline" },
      { do: "mark", at: "c2", how: "bold" },
    ]);
    expect(saved.lines[0]).toBe("Name: Ada");
    expect([styleOf(saved, "Name").size, styleOf(saved, "Ada").size, styleOf(saved, "12").bold]).toEqual([10, 8, true]);
  });

  test("an open question loses its placeholder, and leaves a line in a sentence", () => {
    const form = editForm(format, ["You report to [Manager] daily.", [["#Expiry", "[Date by which it expires]"]]]);
    expect(form.send(["p1 You report to {Manager=?} daily.", "c2 {Expiry=?}"]).lines).toEqual([
      "You report to _________ daily.",
      "Expiry",
    ]);
  });

  test("a bad edit spoils no other", () => {
    const saved = editForm(format, ["Name:"]).send([
      "p9 {X=y}",
      { do: "paint", at: "p1" },
      { do: "rows", at: "p1" },
      "p1 Name: {Name=Ada}",
    ]);
    expect([saved.lines, saved.refused.length]).toEqual([["Name: Ada"], 3]);
  });
});
