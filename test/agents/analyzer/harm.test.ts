import { describe, expect, test } from "vitest";
import { openDocument } from "../../../formats/open.js";
import { gridOf } from "../../../formats/walk.js";
import { analyzeForm, fillForm, readBack } from "../../helpers/filling.js";
import { buildForm, FORMATS } from "../../helpers/forms.js";
import { line, run } from "../../helpers/word.js";

describe.each(FORMATS)("%s", (format) => {
  const found = (...blocks) => analyzeForm(format, blocks).fields.map(({ kind, label }) => `${kind} ${label}`);

  test("a declaration stays in the guides' colour too, with the note that it agrees to", () => {
    const kept = ["※ 자가진단 결과 하나라도 해당하면 신청 대상에서 제외됩니다.", "위 내용에 동의합니다."];
    const form = [
      "※ 파란색 글씨는 삭제 후 제출",
      "⟦※ 성명을 기재⟧",
      "상호 :",
      `⟦${kept[0]}⟧`,
      kept[1],
      "⟦가상재단 이사장 귀하⟧",
    ];
    const { lines, analysis } = fillForm(format, form, {});
    expect(lines.slice(1)).toEqual(["상호 :", ...kept, "가상재단 이사장 귀하"]);
    expect(analysis.doubts.map(({ text }) => text)).toEqual([kept[0], "가상재단 이사장 귀하"]);
  });

  test("a page to delete ends before a declaration", () => {
    const form = ["※ 본 페이지는 삭제 후 제출", "제출 서류 안내", "위와 같이 신청합니다.", "\f상호 :"];
    expect(fillForm(format, form, {}).lines).toEqual(["위와 같이 신청합니다.", "상호 :"]);
  });

  test("the name of the round is no hint, whatever its colour", () => {
    const rows = [
      ["#사업명", "⟦2026년 가상 동아리 지원⟧"],
      ["#과제명", "⟦※ 과제명을 기재⟧"],
    ];
    expect(fillForm(format, [rows], {}).tables[0].map(([, value]) => value)).toEqual(["2026년 가상 동아리 지원", ""]);
  });

  test("the room beside a form's number is no blank", () => {
    expect(
      found([
        ["■ 가상법 시행규칙 [별지 제1호 서식]", ""],
        ["#성명", ""],
      ]),
    ).toEqual(["value 성명"]);
  });

  test("a line to sign by is reserved, and a title that only mentions signatures reserves nothing", () => {
    const reserved = (...blocks) => analyzeForm(format, blocks).fields.map(({ reserved }) => reserved);
    expect(reserved("By: __________")).toEqual(["signature"]);
    expect(reserved("**Digital Signature Working Group**", "Email: [Email]")).toEqual([undefined]);
  });

  test("a date in single circles is one blank, and spaced letters O are a name's dummy", () => {
    const blanks = (text) =>
      analyzeForm(format, [text]).fields.flatMap(({ slots }) => slots.map(({ blank }) => blank.trim()));
    expect(blanks("사망일자 : 20○○. ○. ○.")).toEqual(["20○○. ○. ○."]);
    expect(blanks("작성자 : O O O")).toEqual(["O O O"]);
  });

  test("a signer's dummy and the room before the seal take one name", () => {
    const { fields } = analyzeForm(format, ["작성자 : O O O     (인)"]);
    expect(fields.filter(({ reserved }) => !reserved).flatMap(({ slots }) => slots)).toHaveLength(1);
  });

  test("a lone dash beside a number's label is no bullet", () => {
    expect(found([["#주민등록번호", "-"]])).toEqual(["value 주민등록번호"]);
  });

  test("a heading, a guide box and sample bullets are a section", () => {
    const section = (title) => [title, [["※ 동기를 기재"]], "⟦◦ 곤충은 영양이 많음⟧", "⟦- 수요가 늘고 있음⟧"];
    const form = ["**계획서**", ...section("1. 개발 동기"), ...section("2. 목적")];
    const { lines } = fillForm(format, form, { "개발 동기": "### 배경\n\n공방이 줄었다." });
    expect(lines.slice(1)).toEqual([
      "1. 개발 동기",
      "※ 동기를 기재",
      "◦ 배경",
      "- 공방이 줄었다.",
      "2. 목적",
      "※ 동기를 기재",
    ]);
  });

  test("bullets that name their own type are samples, and repeated prompts are not", () => {
    const form = (...bullets) => ["**보고서**", "1. 배경", ...bullets, "2. 방안", ...bullets];
    const filled = fillForm(format, form("□ 고딕 16포인트", "○ 명조 15포인트"), { 배경: "### 현황\n\n늘었다." });
    expect(filled.lines.slice(1)).toEqual(["1. 배경", "□ 현황", "○ 늘었다.", "2. 방안"]);
    expect(fillForm(format, form("○ 추진 내용", "○ 기대 효과"), {}).lines).toHaveLength(7);
  });

  test("the squares in which officers stamp are the office's", () => {
    const stamps = [["담당", "팀장", "과장", "국장", ""], Array(5).fill("")];
    const { fields } = analyzeForm(format, [stamps, "", [["#담당자", ""]]]);
    expect(fields.filter(({ reserved }) => reserved !== "office").map(({ label }) => label)).toEqual(["담당자"]);
  });

  test("a box that an instruction mentions is no option", () => {
    const [choice] = analyzeForm(format, [[["#사유", "(해당란 □에 ∨표시)\n□ 불출석  □ 선서 거부"]]]).fields;
    expect(choice.options.map(({ text }) => text)).toEqual(["불출석", "선서 거부"]);
  });

  test("a dummy name may be spaced out", () => {
    expect(fillForm(format, ["피신청인 : △  △  △"], { 피신청인: "한가상" }).lines).toEqual(["피신청인 : 한가상"]);
  });

  test("a topic on the cover is no section", () => {
    const topic = ["**Testing Form**", "", "**Evaluation Program**", "", "", ""];
    expect([found(...topic), found(...topic, "\fNotes.")]).toEqual([["section Evaluation Program"], []]);
  });

  test("a spaced-out label is no gap before a unit", () => {
    const { fields } = analyzeForm(format, [[["#담당자", "성     명", ""]]]);
    expect(fields.map(({ label, slots }) => `${label} ${slots[0].kind}`)).toEqual(["성명 cell"]);
  });

  test("a numbered heading over a request in black is a section, and the request stays", () => {
    const form = ["**Plan**", "**1. Aims**", "Describe the aims.", "**2. Terms**", "The grant lasts a year."];
    expect(found(...form)).toEqual(["section Aims"]);
    expect(fillForm(format, form, { Aims: "Shade." }).lines.slice(2, 4)).toEqual(["Describe the aims.", "Shade."]);
  });

  const matrix = [
    ["#항목", "#금액", "#비고"],
    ["", "", ""],
    ["", "", ""],
    ["기타", "5", "^"],
  ];

  test("rows that a merged cell ties to a printed row are no list", () => {
    expect(found(matrix).filter((field) => field.startsWith("list"))).toEqual([]);
  });

  test("rebuilding such rows leaves the grid whole", () => {
    const document = openDocument(buildForm(format, [matrix]));
    document.rebuildRows(document.body[0], { first: 1, last: 2, patterns: [1, 1, 2], labelColumns: [] });
    const saved = readBack(document.save());
    expect([saved.faults, gridOf(saved.document.body[0].rows).map((row) => row.filter(Boolean).length)]).toEqual([
      [],
      [3, 3, 3, 3, 3],
    ]);
  });
});

test("an approval that follows the request is the office's, and one that stands alone is not", () => {
  const title = (text) => line(`<w:r><w:rPr><w:sz w:val="36"/></w:rPr><w:t>${text}</w:t></w:r>`);
  const reserved = (...titles) =>
    analyzeForm(
      "docx",
      titles.flatMap((text) => [title(text), [["#행선지", ""]]]),
    ).fields.map((field) => field.reserved);
  expect(reserved("배차 신청서", "배차 승인서", "주차 신청서")).toEqual([undefined, "office", undefined]);
  expect(reserved("배차 승인서")).toEqual([undefined]);
});

test("labels that lead by a tab to a dot are blanks", () => {
  const form = ["Seller", "Timeline", "Price"].map((label) => line(run(label), "<w:r><w:tab/></w:r>", run(".")));
  expect(fillForm("docx", form, { Timeline: "May" }).lines).toEqual(["Seller\t.", "Timeline\tMay", "Price\t."]);
});

test("each question of a numbered questionnaire is a section, though it leaves no room", () => {
  const numbered = '<w:pPr><w:numPr><w:ilvl w:val="0"/><w:numId w:val="1"/></w:numPr></w:pPr>';
  const questions = ["Which readers are supported?", "How are logs kept?", "Why is it safe?"];
  const parts = {
    "word/_rels/document.xml.rels":
      '<Relationships><Relationship Id="r" Type="x/numbering" Target="numbering.xml"/></Relationships>',
    "word/numbering.xml":
      '<w:numbering><w:abstractNum w:abstractNumId="0"><w:lvl w:ilvl="0"><w:numFmt w:val="decimal"/><w:lvlText w:val="%1."/></w:lvl></w:abstractNum><w:num w:numId="1"><w:abstractNumId w:val="0"/></w:num></w:numbering>',
  };
  const labels = (texts) =>
    analyzeForm(
      "docx",
      texts.map((text) => line(numbered, run(text))),
      parts,
    ).fields.map(({ label }) => label);
  expect([labels(questions), labels(questions.slice(1))]).toEqual([questions, []]);
});
