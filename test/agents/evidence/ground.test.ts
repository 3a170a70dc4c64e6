import { describe, expect, it } from "vitest";
import { CALCULATION, createGrounding } from "../../../agents/evidence/ground.js";
import { userSource } from "../../../agents/evidence/user.js";
import { analysisOf, answerOf, listField, NOTES, valueField } from "../../helpers/writing.js";

const analysis = analysisOf([
  valueField("성명"),
  valueField("사업비", { unit: "백만원", guide: "예: 990백만원" }),
  listField("예산", ["비목", "금액"]),
]);
const { untraced, ground, locate } = createGrounding(NOTES, analysis);

describe("tracing a claim", () => {
  it.each([
    "시장 규모 4천2백억 원, 연 8.5% 성장",
    "- **양식장 37개소** 방문, 어민 52명 면담",
    "월 120,000원, 6개월 시험",
    "2024.03.05 설립, 24.03.05, 2024-3-5, 2024년 1분기, March 5, 2024",
    "'27년 상반기 양산",
    "01000007342 / 010 0000 7342 / moon@example.org / IP68",
    "대표 문○○ (010-○○○○-○○○○), ○○대학교, 19○○년생",
    "1단계 7,750,000원, 총 2,455만 원",
    "2028년 매출 12억 6천만 원",
    "약 13억 원의 매출",
    "7,300",
    "24.6",
    "연 요금 144만 원(12만 원 × 12개월)",
    "730 + 1,680 = 2,410만 원",
    "여비 비중 1.8% (450,000원 ÷ 24,550,000원)",
    "1. 개요\n2) 세 가지 목표\n### 3.1. 2차 개발",
    "| 연도 | 매출(억 원) |\n|---|---|\n| 2028 | 12.6 |",
    "1 | 재료비 | 7,300,000\n2 | 인건비 | 16,800,000\n합계 | | 24,100,000",
    "We follow 15 farms from June 14, 2026 for $86k. Results go to Tidewater College.",
    "### Expected Outcomes\n- **Open Access:** free for all",
  ])("accepts %j", (text) => {
    expect(untraced(text)).toEqual([]);
  });

  it.each([
    ["시장 규모 4,200만 원", "4,200만 원"],
    ["점유율 37%", "37%"],
    ["고객 52곳", "52곳"],
    ["매출 84억 원", "84억 원"],
    ["약 9천억 원", "9천억 원"],
    ["매출 오십억 원", "오십억 원"],
    ["업계 1위", "1위"],
    ["990백만원", "990백만원"],
    ["7,342곳", "7,342곳"],
    ["2024년 3월 6일 설립", "2024년 3월 6일"],
    ["2027년 하반기 양산", "2027년 하반기"],
    ["2031년 상장", "2031년"],
    ["연 요금 150만 원(12만 원 × 12개월)", "150만 원"],
    ["99곳 × 12만 원", "99곳"],
    ["730 + 1,680 = 2,510만 원", "2,510만 원"],
    ["010-0000-7343", "010-0000-7343"],
    ["moon@example.com", "moon@example.com"],
    ["IP67 인증", "IP67"],
    ["한바다대학교와 협력", "한바다대학교"],
    ["김철수 교수의 자문", "김철수"],
    ["㈜푸른물결과 계약", "푸른물결"],
    ["We follow forty farms.", "forty"],
    ["It costs €86,000.", "86,000"],
    ["Results go to Harbor Institute.", "Harbor Institute"],
    ["HIPAA applies.", "HIPAA"],
    ["| 연도 | 매출(억 원) |\n|---|---|\n| 2027 | 84 |", "84"],
  ])("flags %j", (text, claim) => {
    expect(untraced(text)).toContain(claim);
  });

  it("does not let a number vouch for another kind of thing", () => {
    const other = createGrounding([userSource(["2학기에 부품 12개, 27개 지점"])]);
    expect(other.untraced("2톤, 12명, 12대, 27곳")).toEqual(["2톤", "12명"]);
  });

  it("takes what the user typed as a source", () => {
    expect(createGrounding([userSource(["전화를 010-0000-9999로"])]).untraced("010-0000-9999")).toEqual([]);
  });
});

describe("grounding an answer", () => {
  it("drops the sentence, item or row with the claim, and what that leaves empty", () => {
    const markdown = [
      "### 시장\n어민 52명을 만났다. 만족도는 97%였다. 계속 만난다.",
      "### 수상\n- 대상 9회 수상",
      "### 매출\n| 연도 | 매출 |\n|---|---|\n| 2027 | 84 |\n| 2028 | 777 |",
    ].join("\n\n");
    const { answer, dropped } = ground(answerOf("x", { kind: "section", markdown }));
    expect(dropped).toEqual(["97%", "9회", "777"]);
    expect(answer).toMatchObject({
      markdown: "### 시장\n어민 52명을 만났다. 계속 만난다.\n\n### 매출\n| 연도 | 매출 |\n|---|---|\n| 2027 | 84 |",
    });
  });

  it("empties only the invented cell of a list", () => {
    const rows = [["재료비", "8,100,000"]];
    expect(ground(answerOf("예산", { kind: "list", rows })).answer).toMatchObject({ rows: [["재료비", ""]] });
  });

  it("drops an invented name under a label that asks for one, but never the user's own", () => {
    const content = { kind: "value", text: "남궁민" } as const;
    expect(ground(answerOf("성명", content))).toMatchObject({ answer: undefined, dropped: ["남궁민"] });
    expect(ground(answerOf("성명", content, { author: "user" })).answer).toMatchObject(content);
  });

  it("accepts a value that its evidence works out, if the sum is right", () => {
    const worked = (text: string) => {
      const evidence = [{ source: CALCULATION, place: "", quote: `37곳 × 12만 원 = ${text}` }];
      return ground(answerOf("사업비", { kind: "value", text }, { evidence })).dropped;
    };
    expect(worked("4,440,000원")).toEqual([]);
    expect(worked("4,540,000원")).toEqual(["4,540,000원"]);
  });

  it("finds a quote's file and place, and removes a quote that no source holds", () => {
    expect(locate("양식장 37곳을 … 52명을 만났다")).toMatchObject({ source: "notes.md", place: "line 6" });
    const evidence = [{ source: "notes.md", place: "line 6", quote: "해마다 85% 자란다" }];
    expect(ground(answerOf("x", { kind: "value", text: "성장" }, { evidence })).answer?.evidence).toEqual([]);
  });
});
