import { describe, expect, it } from "vitest";
import type { Field } from "../../../agents/analyzer/analysis.js";
import type { Content } from "../../../agents/evidence/answers.js";
import { CALCULATION, createGrounding } from "../../../agents/evidence/ground.js";
import { analysisOf, answerOf, listField, sourceOf, valueField } from "../../helpers/writing.js";

const SAID = {
  grant: "We ask for $70,000 of a project that costs $186,000.",
  career: "견본요업에서 2019.03~2024.10 근무했다.",
  camp: "캠프는 2026년 7월 13일에 시작해 2026년 7월 26일에 끝난다.",
  rest: "엿새 동안 쉬었다. 부원은 열둘이다. 강사는 일곱명이다.",
  price: "The borehole costs ₦3,120,000 and the pump 4,850 ringgit.",
  sales: "매출은 작년 37백만원, 올해 185백만원이다.",
  born: "생년월일 1991.09.23, 신청일 2026-05-18",
  phone: "전화 010-0000-7342, 사무실 (202) 555-0134, 등급 GS-17",
  goods: "원두 40봉, 봉당 28,000원",
  deposit: "보증금 3,000,000원, fee $3,520",
  hall: "강당은 오전 9시 반부터 오후 1시까지 쓴다.",
  partners: "협력사는 가온물류, 누리상사, 다솜유통, 라온식품, 마루농산, 바다수산, 사랑떡집, 아람제과",
  trip: "3월 9일부터 11일까지 나 포함 네 명이 간다. 오후 2시에 떠나 6시에 닿는다.",
  salary: "The salary is $184k a year.",
  lease: "임대는 2026년 12월 15일부터 2년이다.",
};
const sources = [sourceOf("notes.md", ...Object.values(SAID))];
const FORM = ["Harbor Fund 지원 신청서", "지원 기간은 협약일부터 11개월로 한다.", "예) 매출 990백만원", "3,448,000"];

function check(
  content: Content | string,
  quotes: string[] = [],
  working: string[] = [],
  field: Field = valueField("x"),
) {
  const { ground, locate } = createGrounding(sources, analysisOf([field]), FORM.join("\n"));
  const evidence = quotes.flatMap((quote) => locate(quote) ?? []);
  const given = typeof content === "string" ? ({ kind: "value", text: content } as const) : content;
  const first = ground(answerOf(field.id, given, { evidence }), working);
  // The gate sees only the stored answer, and must agree.
  if (first.answer) expect(ground(first.answer)).toEqual({ answer: first.answer, dropped: [], wrong: [] });
  const kept = first.answer?.evidence.filter(({ source }) => source === CALCULATION).map(({ quote }) => quote);
  return { ...first, kept };
}

describe("a true value passes, and its near miss does not", () => {
  it.each<[string, string, string?]>([
    ["$70,000 ÷ $186,000 × 100 = 38%", "$70,000 ÷ $186,000 × 100 = 39%"],
    ["38%", "39%", SAID.grant],
    ["We ask for $70,000 (37.6%) of $186,000.", "We ask for $70,000 (37.9%) of $186,000."],
    ["$116,000", "$117,000", SAID.grant],
    ["5년 8개월", "5년 10개월"],
    ["5년", "9년", SAID.career],
    ["14일간", "15일간", SAID.camp],
    ["2026.7.13.~7.26.", "2026.7.13.~7.27."],
    ["2026. 7. 13.(월) ~ 7. 26.(일)", "2026. 7. 13.(월) ~ 8. 26.(일)"],
    ["7월 13일~26일", "7월 13일~28일"],
    ["13–26 July 2026", "14–26 July 2026"],
    ["Monday, July 13-26, 2026", "Monday, July 13-25, 2026"],
    ["the 13th day of July, 2026", "the 14th day of July, 2026"],
    ["13-Jul-26", "13-Jul-27"],
    ["6일", "닷새"],
    ["부원 12명, 강사 7명", "부원 13명"],
    ["N3,120,000", "N3,210,000"],
    ["RM4850", "RM4580"],
    ["작년의 5배", "작년의 6배", SAID.sales],
    ["400% 성장", "450% 성장", SAID.sales],
    ["만 34세", "만 35세", SAID.born],
    ["910923", "910924"],
    ["26", "27", SAID.camp],
    ["07", "08", SAID.camp],
    ["010", "016", SAID.phone],
    ["17", "19", SAID.phone],
    ["555-0134", "555-0143"],
    ["+82 10 0000 7342", "+82 10 0000 7324"],
    ["+1 202 555 0134", "+1 203 555 0134"],
    ["202.555.0134", "202.555.0135"],
    ["1,120,000원", "1,130,000원", SAID.goods],
    ["1,120", "1,210", SAID.goods],
    ["부가세 300,000원", "부가세 310,000원", SAID.deposit],
    ["금 삼백만원정", "금사백만원정"],
    ["3,000천원", "3,100천원"],
    ["Three Thousand Five Hundred and Twenty Dollars Only", "Three Thousand Five Hundred and Thirty Dollars Only"],
    ["09:30~13:00", "09:45~13:00"],
    ["3시간 30분", "4시간 30분", SAID.hall],
    ["8곳", "9곳", SAID.partners],
    ["3/9~3/11, 14:00~18:00", "3/9~3/21"],
    ["2박 3일", "5박 3일", SAID.trip],
    ["외 3명", "외 5명", SAID.trip],
    ["US$15,333.33 per month", "US$15,433.33 per month", SAID.salary],
    ["24개월", "25개월"],
    ["2028.12.14", "2028.12.24", SAID.lease],
    ["Harbor Fund 지원 11개월", "Haven Fund 지원"],
    ["N/A", "990백만원"],
    ["해당 없음", "3,448,000"],
    ["2026년 5월 18일", "2026년 5월 19일"],
  ])("%s, not %s", (right, wrong, quote) => {
    const quotes = quote ? [quote] : [];
    expect(check(right, quotes).dropped).toEqual([]);
    expect(check(wrong, quotes).dropped).not.toEqual([]);
  });
});

it("keeps the working that it finds, and finds none without the operands", () => {
  expect(check("38%", [SAID.grant]).kept).toEqual(["70,000 ÷ 186,000 × 100 = 38%"]);
  expect(check("38%").dropped).toEqual(["38%"]);
});

it("takes a piece of a date with no quote only under a label that asks for one", () => {
  expect(check("23", [], [], valueField("생년월일(일)")).dropped).toEqual([]);
  expect(check("23", [], [], valueField("직원 수")).dropped).toEqual(["23"]);
  expect(check("23", [SAID.camp], [], valueField("시작일")).dropped).toEqual(["23"]);
});

it("takes 'not applicable' under a label that asks for a name", () => {
  for (const text of ["해당사항 없음", "Not applicable", "위와 같음"])
    expect(check(text, [], [], valueField("성명")).dropped).toEqual([]);
});

it("works out a row's total, its tax and its share", () => {
  const field = listField("x", ["품목", "수량", "단가", "공급가액", "세액", "비율(%)"]);
  const rows = [
    ["원두", "40", "28,000", "1,120,000", "112,000", "27.2"],
    ["보증금", "1", "3,000,000", "3,000,000", "310,000", "72.8"],
  ];
  expect(check({ kind: "list", rows }, [], [], field).dropped).toEqual(["310,000"]);
});

describe("working off the page", () => {
  it.each([
    ["62%", ["(186,000 - 70,000) ÷ 186,000 × 100 = 62%"]],
    ["38%", ["70,000/186,000 = 38%"]],
    ["111백만원", ["(37백만원 + 185백만원) ÷ 2 = 111백만원"]],
    ["4,120", ["40봉 × 28,000원 = 1,120,000원", "1,120,000원 + 3,000,000원 = 4,120,000원"]],
    ["14일", ["2026.7.13 ~ 2026.7.26 = 14일"]],
    ["3곳", ["가온물류, 누리상사, 아람제과 = 3곳"]],
  ])("vouches for %s, and is kept", (text, working) => {
    expect(check(text).dropped).toEqual([text]);
    expect(check(text, [], working)).toMatchObject({ dropped: [], wrong: [], kept: working });
  });

  it.each([
    ["1,100,000원", "40봉 × 28,000원 = 1,100,000원", "it comes to 1,120,000"],
    ["1,148,000원", "41봉 × 28,000원 = 1,148,000원", "gives 41"],
    ["56,000원", "28,000원 × 3 = 56,000원", "56,000원"],
    ["17일", "2026.7.13 ~ 2026.7.26 = 17일", "it comes to 13"],
    ["3곳", "가온물류, 없는상회, 아람제과 = 3곳", "3곳"],
  ])("does not vouch for %s by %s", (text, working, said) => {
    expect(check(text, [], [working])).toMatchObject({ dropped: [text], wrong: [expect.stringContaining(said)] });
  });

  it("refuses a wrong sum whose result a source happens to have", () => {
    expect(check("40봉 × 28,000원 = 3,000,000원").dropped).toEqual(["3,000,000원"]);
  });

  it("vouches for an amount in a chart", () => {
    const { work, untraced } = createGrounding(sources);
    const { evidence } = work(["185백만원 − 37백만원 = 148백만원"]);
    expect([untraced("증가분: 148백만원"), untraced("증가분: 148백만원", evidence)]).toEqual([["148백만원"], []]);
  });
});

it("finds no result by chance among many numbers", () => {
  const counts = [13, 29, 47, 61, 83, 97, 131, 157].map((count) => `${count}명`).join(" 다음 ");
  const { untraced, locate } = createGrounding([sourceOf("a.md", counts)]);
  const evidence = [locate(counts) ?? expect.unreachable()];
  const shares = Array.from({ length: 90 }, (_, at) => `${at + 10}%`);
  expect(shares.filter((share) => untraced(share, evidence).length === 0)).toEqual([]);
});

describe("working that is no sum", () => {
  it("lets a source's name stand in another script, but not its numbers change", () => {
    expect(check("Gaon Logistics").dropped).toEqual(["Gaon Logistics"]);
    const working = ["가온물류 = Gaon Logistics"];
    expect(check("Gaon Logistics", [], working, valueField("Company name"))).toMatchObject({
      dropped: [],
      kept: working,
    });
    expect(check("with Gaon Shipping", [], working).dropped).toEqual(["Gaon Shipping"]);
    expect(check("Gaon Logistics 77", [], ["가온물류 = Gaon Logistics 77"]).answer).toBeUndefined();
  });

  it.each(["없는회사 = Acme Freight", "The borehole = Acme Freight"])("takes no name from %s", (line) => {
    expect(check("with Acme Freight", [], [line]).dropped).toEqual(["Acme Freight"]);
  });

  it("gives a day that the answer writes without its year", () => {
    expect(check("7월 14일까지", [], ["2026.7.13 + 1일 = 2026.7.14"]).dropped).toEqual([]);
  });

  it("counts back from a date only where the working does", () => {
    expect(check("2026년 7월 7일", [], ["2026년 7월 13일 - 6일 = 2026년 7월 7일"]).dropped).toEqual([]);
    expect(check("2026년 7월 7일", [SAID.camp, SAID.rest]).dropped).toHaveLength(1);
    expect(check("2026년 7월 2일", [], ["2026년 7월 13일 - 6일 = 2026년 7월 2일"]).dropped).toHaveLength(1);
  });

  it("takes what is left of a whole, and a unit behind a word such as `more`", () => {
    const { work, untraced } = createGrounding([sourceOf("a.md", "30% now and 50% at delivery, in six more months.")]);
    expect(untraced("20%", work(["100 - 30 - 50 = 20"]).evidence)).toEqual([]);
    expect([untraced("It takes six months."), untraced("It takes six years.")]).toEqual([[], ["six years"]]);
  });
});

it("reads a day of next year by the year that the sources state", () => {
  const untraced = (said, text) => createGrounding([sourceOf("a.md", "2016년 협약", said)]).untraced(text);
  expect(untraced("내년 5월 31일까지", "2017년 5월 31일")).toEqual([]);
  expect(
    [untraced("내년 5월 31일까지", "2018년 5월 31일"), untraced("5월 31일까지", "2017년 5월 31일")].flat(),
  ).toHaveLength(2);
});

it("takes a code from the form's own table, under a label that asks for one", () => {
  const dropped = (label, text) => {
    const field = valueField(label);
    const { ground } = createGrounding(sources, analysisOf([field]), "간섭파 치료기\n91");
    return ground(answerOf(field.id, { kind: "value", text })).dropped;
  };
  expect([dropped("장비 코드", "91"), dropped("장비 코드", "92"), dropped("수량", "91")]).toEqual([[], ["92"], ["91"]]);
});
