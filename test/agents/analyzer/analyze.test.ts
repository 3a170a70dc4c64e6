import { describe, expect, test } from "vitest";
import { analyzeForm } from "../../helpers/filling.js";
import { FORMATS } from "../../helpers/forms.js";

describe.each(FORMATS)("%s", (format) => {
  const analysisOf = (...blocks) => analyzeForm(format, blocks);
  const found = (...blocks) => analysisOf(...blocks).fields.map(({ kind, label }) => `${kind} ${label}`);

  test("labels are read spaced, split over paragraphs, and above their cell", () => {
    expect(
      found([["#성   명", "", "#전화\n번호", ""]], "", [
        ["#현금", "#현물"],
        ["00백만원", "00백만원"],
      ]),
    ).toEqual(["value 성명", "value 전화 번호", "value 현금", "value 현물"]);
  });

  test("the same label for two parties is told apart by its context", () => {
    const { fields } = analysisOf([
      ["#신청인", "#전화", ""],
      ["^", "#주소", ""],
      ["#보증인", "#전화", ""],
      ["^", "#주소", ""],
    ]);
    expect(fields.map(({ id, context }) => `${id} ${context[0]}`)).toEqual([
      "전화 신청인",
      "주소 신청인",
      "전화-2 보증인",
      "주소-2 보증인",
    ]);
  });

  test("a matrix cell is named by its row and its column", () => {
    const { fields } = analysisOf([
      ["#구분", "#2025년", "#2026년"],
      ["#매출액(천원)", "", ""],
    ]);
    expect(fields).toMatchObject([{ context: ["2025년"], unit: "천원" }, { context: ["2026년"] }]);
  });

  test("an answer that is already there is no field, and a list goes on under its filled rows", () => {
    const { fields } = analysisOf([["#기업명", "새봄상사", "#대표자", ""]], "", [
      ["#품목", "#수량"],
      ["사과", "많이"],
      ["", ""],
      ["", ""],
    ]);
    expect(fields).toMatchObject([{ label: "대표자" }, { kind: "list", first: 2, last: 3 }]);
  });

  test("a list has its sample rows, its numbering, its total and its row limit", () => {
    const [list] = analysisOf("< 예산_최대 5건 >", [
      ["#순번", "#내역", "#금액(원)"],
      ["⟦1⟧", "⟦OO 구입⟧", "⟦1,000⟧"],
      ["⟦…⟧", "", ""],
      ["#합 계", "<", ""],
    ]).fields;
    expect(list).toMatchObject({
      first: 1,
      last: 2,
      maxRows: 5,
      totals: [{ column: 2 }],
      columns: [{ role: "number" }, { role: "text" }, { role: "amount" }],
    });
  });

  test("a square before a heading is a bullet, and squares before options are a choice", () => {
    const { fields } = analysisOf(
      "□ 개요",
      "본문입니다.",
      "□ 현황",
      [["#분야(택 1)", "□ 제조  □ 서비스"]],
      "구분: 개인[  ]  법인[  ]",
    );
    expect(fields.map(({ options, multiple }) => [options.map(({ text }) => text), multiple])).toEqual([
      [["제조", "서비스"], false],
      [["개인", "법인"], true],
    ]);
  });

  test("signatures, consent and office-use cells are reserved", () => {
    const { fields } = analysisOf([["#접수번호", "", "#서명", ""]], "개인정보 수집: □ 동의함  □ 동의하지 않음");
    expect(fields.map(({ reserved }) => reserved)).toEqual(["office", "signature", "consent"]);
  });

  test("sections are found by stubs, by a guide, and as a bare question", () => {
    const blocks = [
      "**Plan**",
      "1. 배경",
      "⟦※ 배경을 기재⟧",
      "◦",
      "-",
      "2. Methods",
      "⟦Describe your methods.⟧",
      "Who will benefit?",
      "",
      "",
    ];
    expect(found(...blocks)).toEqual(["section 배경", "section Methods", "section Who will benefit?"]);
    expect(analysisOf(...blocks).fields[0].outline.map(({ bullet }) => bullet)).toEqual(["◦", "-"]);
  });

  test("coloured legal wording stays and is reported, while the guide beside it goes", () => {
    const { removals, doubts } = analysisOf(
      "⟦※ 빠짐없이 기재⟧",
      "⟦※ 허위로 신청하면 지원금을 전액 환수하며 관련 법에 따라 처벌될 수 있음⟧",
    );
    expect(removals.map(({ text }) => text)).toEqual(["※ 빠짐없이 기재"]);
    expect(doubts).toMatchObject([{ text: expect.stringContaining("환수") }]);
  });

  test("only the page that a note means is deleted", () => {
    const { removals } = analysisOf(
      "※ 목차 페이지는 삭제 후 제출",
      "목차",
      "\f계획서",
      "※ 목차 페이지는 삭제 후 제출",
      "\f끝",
    );
    expect(removals).toMatchObject([{ kind: "pages", blocks: ["p1", "p2"] }]);
  });

  test("the form's rules are read", () => {
    const notes = [
      "⟦※ 12페이지 이내로 작성, 최대 20MB⟧",
      "⟦※ 성명, 출신학교는 마스킹하여 작성⟧",
      "⟦※ 지원금은 최대 5천만원 한도로 작성⟧",
    ];
    expect(
      analysisOf("**계획서**", ...notes, "1. Aims", "⟦Describe your aims in no more than 300 words.⟧").rules,
    ).toMatchObject([
      { kind: "pages", max: 12, approximate: false },
      { kind: "upload", bytes: 20 * 2 ** 20 },
      { kind: "amount", max: 5e7 },
      { kind: "length", max: 300, unit: "words", field: "aims" },
      { kind: "mask", what: ["name", "school"] },
    ]);
  });

  test("a file with several form numbers holds several forms", () => {
    const { fields, forms } = analysisOf(
      "[별지 제1호 서식]",
      "신청서",
      [["#성명", ""]],
      "[별지 제2호 서식]",
      "변경서",
      [["#성명", ""]],
    );
    expect([forms, fields.map(({ form }) => form)]).toEqual([
      ["신청서", "변경서"],
      [0, 1],
    ]);
  });

  test("an image cell has its caption cell", () => {
    const { fields } = analysisOf([
      ["#이미지", "⟦※ 제품 사진을 삽입⟧"],
      ["^", "< 사진 제목 >"],
    ]);
    expect(fields).toMatchObject([{ kind: "image", purpose: "figure", captionCell: "c3" }]);
  });
});
