import { describe, expect, test } from "vitest";
import { spell } from "../../../agents/renderer/spell.js";
import { openDocument } from "../../../formats/open.js";
import { paragraphsIn, picturesOf, tablesIn } from "../../../formats/walk.js";
import { fillForm } from "../../helpers/filling.js";
import { FORMATS } from "../../helpers/forms.js";

test.each([
  ["2026-03-05", "년   월   일", "2026년 3월 5일"],
  ["2026년 3월 5일", "OO.OO.OO", "26.03.05"],
  ["2026-03-05", "YYYY. MM. DD", "2026. 03. 05"],
  ["2026-03-05", "d MMMM yyyy", "5 March 2026"],
  ["2026.3.5 ~ 2026.4.1", "00.00 ~ 00.00", "26.03 ~ 26.04"],
  ["45,000,000원", "00백만원", "45백만원"],
  ["3천만 원", "원", "30,000,000원"],
  ["12,300,000원", "금      원정(￦      )", "금 일천이백삼십만원정(￦12,300,000)"],
  ["33.5㎡", "[     ㎡]", "[33.5㎡]"],
  ["제7호", "제     호", "제 7 호"],
  ["다음 봄", "00.00 ~ 00.00", "다음 봄"],
])("%s in the blank %s is written %s", (value, blank, written) => {
  expect(spell(value, blank)).toBe(written);
});

describe.each(FORMATS)("%s", (format) => {
  const PLAN = [
    "**계획서**",
    "1. 배경",
    "⟦※ 배경을 기재⟧",
    "◦",
    "-",
    "",
    "",
    "◦",
    "< 일정 >",
    [
      ["#내용", "#시기"],
      ["⟦OO 개발⟧", "⟦00.00⟧"],
      ["⟦…⟧", ""],
    ],
  ];
  const BUDGET = [
    ["#순번", "#내역", "#금액(천원)"],
    ["⟦1⟧", "⟦OO 구입⟧", "⟦1,000⟧"],
    ["⟦2⟧", "⟦OO 용역⟧", "⟦2,000⟧"],
    ["⟦…⟧", "", ""],
    ["#합 계", "<", "⟦...⟧"],
  ];

  test("a section is set in the form's outline; its guide and stubs go and its table stays", () => {
    const { lines, document, faults } = fillForm(format, PLAN, {
      배경: "### 시장\n- **크다**\n  - 아주\n\n| 해 | 값 |\n|---|---|\n| 25 | 3 |",
    });
    expect(lines).toEqual([
      "계획서",
      "1. 배경",
      "◦ 시장",
      "- 크다",
      "· 아주",
      "해",
      "값",
      "25",
      "3",
      "< 일정 >",
      "내용",
      "시기",
    ]);
    expect(
      paragraphsIn(document.body)
        .flatMap(({ runs }) => runs)
        .filter(({ style }) => style.color !== "000000"),
    ).toEqual([]);
    expect(faults).toEqual([]);
  });

  test("a figure follows its paragraph with a numbered caption, fitted and never stretched", () => {
    const image = { bytes: Buffer.from("png"), type: "png", width: 4000, height: 1000 };
    const pictures = [{ field: "배경", after: "첫 문단", caption: "흐름", alt: "흐름도", image }];
    const { lines, document } = fillForm(format, PLAN, { 배경: "첫 문단\n둘째 문단" }, { pictures });
    const [{ width, height }] = picturesOf(document);
    expect(lines.slice(2, 5)).toEqual(["◦ 첫 문단", "[그림 1] 흐름", "◦ 둘째 문단"]);
    expect(width / height).toBeCloseTo(4, 2);
    expect(width).toBeLessThanOrEqual(document.page.width);
  });

  test.each([1, 5])("a list takes %d rows, numbered, in the column's unit, with their sum", (count) => {
    const rows = Array.from({ length: count }, () => ["", "부품", "1,500,000원"]);
    const { tables, faults } = fillForm(format, ["< 예산 >", BUDGET], { 예산: rows });
    expect(tables[0].slice(1)).toEqual([
      ...rows.map((_, index) => [`${index + 1}`, "부품", "1,500"]),
      ["합 계", count === 1 ? "1,500" : "7,500"],
    ]);
    expect(faults).toEqual([]);
  });

  test("groups get their subtotals and a grand total", () => {
    const group = (name) => [
      [name, "", ""],
      ["^", "", ""],
      ["#소계", "<", ""],
    ];
    const form = [[["#비목", "#내역", "#금액(원)"], ...group("인건비"), ...group("재료비"), ["#합계", "<", ""]]];
    const { tables } = fillForm(format, form, {
      인건비: [
        ["가", "100"],
        ["나", "200"],
        ["다", "300"],
      ],
      재료비: [["라", "50"]],
    });
    expect(tables[0].filter(([first]) => /계$/.test(first))).toEqual([
      ["소계", "600"],
      ["소계", "50"],
      ["합계", "650"],
    ]);
  });

  test("rows over the form's limit are left out with a warning", () => {
    const { tables, warnings } = fillForm(format, ["< 예산_최대 1건 >", BUDGET], {
      "예산_최대 1건": [
        ["", "가", "1"],
        ["", "나", "2"],
      ],
    });
    expect([tables[0].length, warnings[0].en]).toEqual([3, expect.stringContaining("The last 1 were left out")]);
  });

  test("a choice is ticked the way the form asks, and the sample tick is cleared", () => {
    const { lines } = fillForm(format, ["분야: ■ 제조  □ 서비스", "형태: [  ] 개인  [  ] 법인"], {
      분야: "서비스",
      형태: "법인",
    });
    expect(lines).toEqual(["분야: □ 제조  ■ 서비스", "형태: [  ] 개인  [√] 법인"]);
  });

  test("a number goes one digit to a cell, around the printed dash", () => {
    const form = [[["#등록번호", "<", "<", "<", "<", "<", "<", "<", "<", "", "", "", "-", "", "", ""]]];
    expect(fillForm(format, form, { 등록번호: "123-456" }).tables[0][0].slice(1).join("|")).toBe("1|2|3|-|4|5|6");
  });

  test("without an answer, dummies and samples go and the form's wording stays", () => {
    const { tables } = fillForm(
      format,
      [
        [
          ["#기업명", "⟦OOOOO⟧"],
          ["#사업비", "00백만원"],
          ["#구분", "개인 / 법인"],
        ],
      ],
      {},
    );
    expect(tables[0].map(([, value]) => value)).toEqual(["", "백만원", "개인 / 법인"]);
  });

  test("the same input gives the same bytes", () => {
    const [first, second] = [0, 1].map(() => fillForm(format, PLAN, { 배경: "글" }).bytes);
    expect(Buffer.compare(first, second)).toBe(0);
  });
});

test.each(FORMATS)("the spare rows of a numbered list stay as they were in a %s", (format) => {
  const rows = [["#순번", "#품명"], ...Array(4).fill(["", ""])];
  const { bytes } = fillForm(format, ["물품", rows], { 품명: [["", "그물"]] });
  const [table] = tablesIn(openDocument(bytes).body);
  const looks = table.rows.at(-1).map(({ blocks: [{ align, indent }] }) => [align, indent]);
  expect([table.rows.length, looks[0]]).toEqual([5, looks[1]]);
});
