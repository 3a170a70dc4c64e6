import { describe, expect, test } from "vitest";
import { analyzeForm, fillForm } from "../../helpers/filling.js";
import { FORMATS } from "../../helpers/forms.js";

describe.each(FORMATS)("%s", (format) => {
  const fieldsOf = (...blocks) => analyzeForm(format, blocks).fields;
  const found = (...blocks) => fieldsOf(...blocks).map(({ kind, label }) => `${kind} ${label}`);

  describe("lists", () => {
    test("a total over the entries is summed, in the unit that the note over the table sets", () => {
      const form = [
        "□ 집행계획",
        "(단위 : 천원)",
        [
          ["#항목", "#보조금", "#산출기초"],
          ["#합 계", "", ""],
          ["⟦예) 인쇄비⟧", "⟦500⟧", "⟦전단⟧"],
          ["", "", ""],
        ],
      ];
      const rows = [
        ["임차료", "4,600,000원", "무대"],
        ["보험료", "1,800", "상해"],
      ];
      expect(fillForm(format, form, { 집행계획: rows }).tables[0].slice(1)).toEqual([
        ["합 계", "6,400", ""],
        ["임차료", "4,600", "무대"],
        ["보험료", "1,800", "상해"],
      ]);
    });

    test("a grand total over groups with subtotals sums them all", () => {
      const table = [
        ["#구분", "#비목", "#금액"],
        ["#총 계", "<", ""],
        ["#보조금", "", ""],
        ["^", "", ""],
        ["^", "#소 계", ""],
        ["#자부담", "", ""],
        ["^", "", ""],
        ["^", "#소 계", ""],
      ];
      const { tables } = fillForm(format, [table], { 보조금: [["강사비", "700"]], 자부담: [["다과비", "50"]] });
      expect(tables[0][1]).toEqual(["총 계", "750"]);
    });

    test("rows that are only counted by a word are a list, and the count goes on", () => {
      const table = [
        ["#구분", "#성명", "#연락처", "#주소"],
        ["위원 1", "", "", ""],
        ["위원 2", "", "", ""],
      ];
      const rows = ["가", "나", "다"].map((name) => ["", name, "", ""]);
      const { tables } = fillForm(format, ["□ 위원", table], { 위원: rows });
      expect(tables[0].slice(1).map((row) => row.slice(0, 2).join())).toEqual(["위원 1,가", "위원 2,나", "위원 3,다"]);
    });

    test("options in a list's rows are ticked, and stay", () => {
      const row = ["", "□ 정규 □ 계약"];
      const rows = [
        ["가", "계약"],
        ["나", "정규"],
      ];
      const { tables } = fillForm(format, ["□ 인력", [["#성명", "#고용형태"], row, row, row]], { 인력: rows });
      expect(tables[0].slice(1).map((cells) => cells[1])).toEqual(["□ 정규 ■ 계약", "■ 정규 □ 계약", "□ 정규 □ 계약"]);
    });

    test("years name their rows, and do not count them", () => {
      const table = [
        ["#", "#Staff", "#Travel", "#Other"],
        ["Year 1", "", "", ""],
        ["Year 2", "", "", ""],
      ];
      expect(new Set(found(table))).toEqual(new Set(["value Year 1", "value Year 2"]));
    });
  });

  describe("cells with wording of their own", () => {
    test("a postcode goes in its brackets and the address after them", () => {
      const table = [
        ["#주소", "(우       )"],
        ["#전화", ""],
      ];
      const { tables } = fillForm(format, [table], { 우편번호: "00049", 주소: "가상시 호수로 7" });
      expect(tables[0][0][1]).toBe("(우 00049 ) 가상시 호수로 7");
    });

    test("each part of a label fills its own gap, and a score stands before its scale", () => {
      const table = [
        ["#학과/학년", "      과     학년"],
        ["#성적", "      / 4.5"],
      ];
      const { tables } = fillForm(format, [table], { 학과: "산림학과", 학년: "3학년", 성적: "4.12" });
      expect(tables[0].map((row) => row[1].replace(/ +/g, " "))).toEqual(["산림학과 3학년", "4.12 / 4.5"]);
    });

    test("a black note stays under the answer", () => {
      const table = [
        ["#감면 사유", "\n※ 시행령 제7조에 해당하는 경우에만 적습니다."],
        ["#전화", ""],
      ];
      const { tables } = fillForm(format, [table], { "감면 사유": "학술 연구" });
      expect(tables[0][0][1]).toBe("학술 연구\n※ 시행령 제7조에 해당하는 경우에만 적습니다.");
    });

    test("a guide over bare bullets is a section, also in a table of one row", () => {
      expect(found([["#제안 배경", "⟦※ 왜 필요한지 작성⟧\n○\n○", "<", "<"]])).toEqual(["section 제안 배경"]);
    });
  });

  describe("lines", () => {
    test("a currency sign before a blank is neither its label nor written twice", () => {
      const { lines } = fillForm(format, ["Total cost:\tUS$ ________"], { "Total cost": "US$ 50,300" });
      expect(lines[0].replace(/\s+/g, " ")).toBe("Total cost: US$ 50,300");
    });

    test("the last of a run of labelled lines is a blank, whatever follows it", () => {
      expect(found("Name:", "Eligibility code:", "Education begins with the first degree.")).toEqual([
        "value Name",
        "value Eligibility code",
      ]);
    });

    test("lettered headings and numbered requests with room under them are sections", () => {
      const blocks = ["**Sketch**", "**A. Honors**", "", "**B. Teaching**", "", "**C. Signature**", "Sign here."];
      expect(found(...blocks)).toEqual(["section Honors", "section Teaching"]);
      expect(found("**Form**", "1.1 Project summary", "⟦Describe the project.⟧")).toEqual(["section Project summary"]);
    });

    test("a coloured note at the end of a heading is its guide, and goes", () => {
      const form = ["**계획서**", "□ 추진내용 ⟦※ 구체적으로 작성⟧", "○"];
      expect(fillForm(format, form, { 추진내용: "걷기대회" }).lines).toEqual(["계획서", "□ 추진내용", "○ 걷기대회"]);
    });
  });

  test("a box of black instructions holds no fields, and is reported as a doubt", () => {
    const { fields, doubts, removals } = analyzeForm(format, [
      [
        ["#표지 작성요령", ""],
        ["1. 보안등급: 해당하면 [  ] 표시\n2. 기관명:", "<"],
      ],
    ]);
    expect([fields, removals, doubts.map(({ text }) => text)]).toEqual([[], [], ["표지 작성요령"]]);
  });

  test("two parties' address prompts are two fields", () => {
    const party = [
      ["#Name", ""],
      ["#Street Address", "<Enter Street Address>"],
    ];
    const addresses = fieldsOf("**Prepared by**", party, "**Prepared for**", party).filter(({ label }) =>
      /Street/.test(label),
    );
    expect(addresses.map(({ slots }) => slots.length)).toEqual([1, 1]);
  });

  test("an order to delete the guide boxes deletes no page", () => {
    const box = [["⟦작성요령⟧"], ["⟦현황과 문제점을 서술⟧"]];
    const { fields, removals } = analyzeForm(format, [
      "**계획서**",
      "\f⟦※ 제출 시 작성요령 상자는 모두 삭제⟧",
      "1. 필요성",
      box,
      "2. 목표",
      box,
    ]);
    expect(removals.filter(({ kind }) => kind === "pages")).toEqual([]);
    expect(fields.map(({ label }) => label)).toEqual(["필요성", "목표"]);
  });

  test("a guide box that asks for its own deletion takes no section with it", () => {
    const section = (title) => [title, [["작성 요령(제출 시 삭제)\n⟦내용을 서술⟧"]], "○"];
    const { fields } = analyzeForm(format, ["**계획서**", ...section("\f1. 필요성"), ...section("2. 목표")]);
    expect(fields.map(({ label }) => label)).toEqual(["필요성", "목표"]);
  });

  test("ruled lines under a request give way to its answer", () => {
    const form = ["**Form**", "1. Describe the building.", "_".repeat(70), "_".repeat(70), "Name: ______"];
    expect(fillForm(format, form, { "Describe the building.": "It is brick." }).lines.slice(1)).toEqual([
      "1. Describe the building.",
      "It is brick.",
      "Name: ______",
    ]);
  });

  test("a note may call its own page by a name", () => {
    const form = ["※ 본 작성 안내 페이지는 삭제하고 제출", "항목별 설명", "\f**신청서**", "성명 :"];
    expect(fillForm(format, form, { 성명: "가" }).lines).toEqual(["신청서", "성명 : 가"]);
  });

  test("two days under one period are its start and its end", () => {
    expect(found("Project period: From ______ To ______")).toEqual([
      "value Project period start date",
      "value Project period end date",
    ]);
  });

  test("masks, a slash and gaps before units are blanks", () => {
    const table = [
      ["#사업자번호", "000-00-00000"],
      ["#업태 / 종목", "/"],
      ["#근로자", "총      명 (여성      명)"],
    ];
    const answers = { 사업자번호: "000-23-05101", 업태: "제조", 종목: "떡", 근로자: "11명", 여성: "7명" };
    expect(fillForm(format, [table], answers).tables[0].map((row) => row[1].replace(/ +/g, " "))).toEqual([
      "000-23-05101",
      "제조 / 떡",
      "총 11명 (여성 7명)",
    ]);
  });

  test("a black row with a stock name is a sample, and a quantity of 1 is no row number", () => {
    const table = [
      ["#성명", "#수량", "#전공"],
      ["홍길동", "1", "OO공학"],
      ["", "", ""],
    ];
    expect(fillForm(format, ["□ 인력", table], { 인력: [["가", "8", "물리"]] }).tables[0].slice(1)).toEqual([
      ["가", "8", "물리"],
    ]);
  });

  test("a contract's lines take a party, a period and an amount in the form's own words", () => {
    const form = [
      "        (이하 “근로자”라 함)와 계약한다.",
      "1. 계약기간 :    년  월  일부터    년  월  일까지",
      "- 월급 :          원",
    ];
    const answers = { 근로자: "길모의", 계약기간: "2026.11.02 ~ 2027.10.29", 월급: "248만 원" };
    expect(fillForm(format, form, answers).lines.map((line) => line.replace(/ +/g, " "))).toEqual([
      "길모의 (이하 “근로자”라 함)와 계약한다.",
      "1. 계약기간 : 2026년 11월 2일부터 2027년 10월 29일까지",
      "- 월급 : 2,480,000원",
    ]);
  });

  test("squares before labelled lines are bullets, not boxes", () => {
    expect(found("□ 사업명 :", "□ 장소 :")).toEqual(["value 사업명", "value 장소"]);
  });

  test("roles printed down a list stay where the entries bring none", () => {
    const table = [["#구분", "#성명", "#학과", "#학번"], ...["팀장", "팀원", "팀원"].map((role) => [role, "", "", ""])];
    const { tables } = fillForm(format, ["□ 학생", table], { 학생: [["", "가", "기계", "1"]] });
    expect(tables[0].slice(1).map((row) => row.slice(0, 2).join())).toEqual(["팀장,가", "팀원,", "팀원,"]);
  });

  test("a legend in two sentences condemns its colour", () => {
    const form = [
      "**Proposal**",
      "⟦Instructions are in blue text. Please delete them.⟧",
      "**1. Summary**",
      "⟦Short narrative.⟧",
    ];
    expect(fillForm(format, form, { Summary: "We train." }).lines).toEqual(["Proposal", "1. Summary", "We train."]);
  });

  test("a note that some cells are the office's reserves no others", () => {
    const fields = fieldsOf("※ 색상이 어두운 칸은 신청인이 작성하지 않습니다.", [
      ["공개 방법", "□ 열람 □ 전자파일"],
      ["수수료", "□ 감면 □ 일반"],
    ]);
    expect(fields.map(({ reserved }) => reserved)).toEqual([undefined, undefined]);
  });

  test("headings with bullets inside one cell are sections", () => {
    const form = [[["#서비스 내용"], ["4-1. 주요 기능\n◦\n4-2. 차별성\n◦"]]];
    expect(
      fillForm(format, form, { "주요 기능": "길 안내", 차별성: "대기 시간" }).tables[0][1][0].split(/\n+/),
    ).toEqual(["4-1. 주요 기능", "◦ 길 안내", "4-2. 차별성", "◦ 대기 시간"]);
  });

  test("boxes follow their options where the line ends in an `Other` without one", () => {
    const [{ options }] = fieldsOf([
      ["#Title", "Mr ☐  Mrs ☐  Other (please state)"],
      ["#Name", ""],
    ]);
    expect(options.map(({ text }) => text)).toEqual(["Mr", "Mrs"]);
  });

  test("a list keeps its seals, and its total keeps the entries' cents", () => {
    const row = ["", "", "", "(인)"];
    const table = [["#Name", "#Post", "#Cost", "#Seal"], row, row, ["#Total", "<", "", ""]];
    const rows = [
      ["A", "x", "985.00", ""],
      ["B", "y", "15.50", ""],
    ];
    const { tables } = fillForm(format, ["□ People", table], { People: rows });
    expect([tables[0][2].at(-1), tables[0][3][1]]).toEqual(["(인)", "1,000.50"]);
  });

  test("a line or a receipt for the office is reserved", () => {
    const fields = fieldsOf(
      [["#CITY USE ONLY   Application no: ______"]],
      "Project name: ______",
      "위와 같이 접수되었습니다.",
      "년   월   일",
    );
    expect(fields.map(({ reserved }) => reserved)).toEqual(["office", undefined, "office"]);
  });
});

test("a tall box with a guide in it takes the answer in place of the guide", () => {
  const guide = "<w:p><w:r><w:rPr><w:i/></w:rPr><w:t>(Max 300 words) Describe the threats.</w:t></w:r></w:p>";
  const xml = `<w:tbl><w:tblGrid><w:gridCol w:w="9000"/></w:tblGrid><w:tr><w:trPr><w:trHeight w:val="1400"/></w:trPr><w:tc>${guide}</w:tc></w:tr></w:tbl>`;
  const { tables } = fillForm("docx", ["**Fund**", "**Q5. Problem**", { xml }, ""], { Problem: "Cranes decline." });
  expect(tables).toEqual([[["Cranes decline."]]]);
});
