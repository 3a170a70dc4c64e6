import { describe, expect, it } from "vitest";
import { deriveFigures } from "../../../agents/illustrator/derive/derive.js";
import { periodOf } from "../../../agents/illustrator/period.js";
import { notes } from "./setting.js";

function table(heading, ...rows) {
  const [header, ...body] = rows.map((row) => `| ${row} |`);
  return [`## ${heading}`, header, header.replace(/[^|]+/g, "---"), ...body].join("\n");
}

async function specs(markdown, language = "ko") {
  return deriveFigures([await notes(markdown)], language, "물방울").map(({ spec }) => spec);
}

describe("periods", () => {
  it.each([
    ["31.02 ~ 31.04", 2031 * 12 + 1, 3],
    ["2031년 하반기", 2031 * 12 + 6, 6],
    ["Q2 2031", 2031 * 12 + 3, 3],
    ["End of April 2031", 2031 * 12 + 3, 1],
    ["2031년 3월 ~ 5월", 2031 * 12 + 2, 3],
    ["3~5월", 2, 3],
    ["4~18개월", 3, 15],
  ])("reads %s", (text, start, months) => {
    expect(periodOf(text)).toMatchObject({ start, end: start + months });
  });

  it.each(["05.10 ~ 06.11", "6개월", "31.09 ~ 31.02", "협약 종료 때", "2,031"])("does not guess at %s", (text) => {
    expect(periodOf(text)).toBeUndefined();
  });
});

describe("figures from tables", () => {
  it("makes a Gantt chart of tasks that last, and a timeline of milestones", async () => {
    const tasks = table(
      "Work plan",
      "Task|Start|End",
      "Design|Jan 2031|Mar 2031",
      "Build|Mar 2031|Aug 2031",
      "Pilot|Sep 2031|Oct 2031",
    );
    expect(await specs(tasks, "en")).toMatchObject([
      { kind: "gantt", tasks: [{ label: "Design", end: "Mar 2031" }, {}, {}] },
    ]);
    expect(await specs("## 연혁\n- 2029.03: 설립\n- 2030.01: 출시\n- 2030.09: 수출")).toMatchObject([
      { kind: "timeline", title: "연혁" },
    ]);
  });

  it("draws no schedule that would leave a task out", async () => {
    expect(
      await specs(
        table(
          "일정",
          "할 일|기간|비고",
          "설계|31.01~31.02|",
          "제작|31.03~31.05|",
          "시험|31.06~31.07|",
          "인증|추후 결정|",
        ),
      ),
    ).toEqual([]);
  });

  it("reads years across a table, and keeps a unit of money off a count", async () => {
    const [spec] = await specs(
      table("매출 계획 (단위: 백만원)", "구분|2030|2031|2032", "매출액|100|400|900", "고객 수|3|12|30"),
    );
    expect(spec.series).toEqual([
      { name: "매출액", unit: "백만원", values: ["100", "400", "900"] },
      { name: "고객 수", unit: "", values: ["3", "12", "30"] },
    ]);
  });

  it("shares a budget out without its totals, carrying a merged category down", async () => {
    const [spec] = await specs(
      table(
        "사업비",
        "비목|수량|금액(천원)",
        "재료비|3|300",
        " |7|100",
        "소계| |400",
        "인건비|4|2,000",
        "합계| |2,400",
      ),
    );
    expect(spec.parts.map(({ label, value }) => `${label} ${value}`)).toEqual([
      "재료비 300",
      "재료비 100",
      "인건비 2,000",
    ]);
  });

  it("gives no shares for a budget whose rows miss its total", async () => {
    expect(
      await specs(
        table("사업비", "비목|내역|금액(원)", "재료비|판|300", "여비|차|100", "인건비|급여|200", "합계| |900"),
      ),
    ).toEqual([]);
  });

  it("shows a budget with two payers by category and by payer", async () => {
    const found = await specs(
      table("Budget", "Category|Grant|Match", "Staff|$500|$100", "Travel|$40|$0", "Tools|$90|$30"),
      "en",
    );
    expect(found.map(({ parts }) => [...new Set(parts.map(({ label }) => label))])).toEqual([
      ["Staff", "Travel", "Tools"],
      ["Grant", "Match"],
    ]);
  });

  it.each([
    ["units in the row labels", table("제원", "항목|값|비고", "무게(kg)|12|", "거리(km)|40|", "가격(원)|900|")],
    ["units in the cells", table("제원", "항목|값|비고", "무게|12kg|", "거리|40km|", "가격|900원|")],
    [
      "codes, years and ages",
      table("명단", "이름|내선|가입 연도|나이", "가|101|2020|31", "나|102|2021|45", "다|107|2023|28"),
    ],
    ["separate amounts", "## 메모\n- 보증금: 500만 원\n- 월세: 40만 원\n- 노트북: 150만 원"],
  ])("charts nothing from %s", async (_, markdown) => {
    expect(await specs(markdown)).toEqual([]);
  });

  it("makes a ring only of percentages that come to a hundred", async () => {
    expect(await specs("## 경로\n- 직판: 55%\n- 소개: 30%\n- 검색: 15%")).toMatchObject([{ kind: "pie" }]);
    expect(await specs("## 설문\n- 구매 의향: 55%\n- 인지: 80%\n- 경험: 15%")).toMatchObject([{ kind: "bar" }]);
  });

  it("draws a team by role, and only under a head that the sources name", async () => {
    const team = table("팀", "이름|직위|담당|상태", "가나다|이사|개발|완료", "라마바|주임|영업|예정");
    expect(await specs(team)).toEqual([]);
    expect(await specs(`대표는 창업 경험이 있다.\n\n${team}`)).toMatchObject([
      { head: { label: "대표" }, members: [{ label: "이사", detail: "개발", planned: false }, { planned: true }] },
    ]);
  });

  it("compares products that stand in rows, and finds the applicant's", async () => {
    const found = await specs(
      table("경쟁사", "업체|요금|방식", "가람|9만 원|수동", "물방울|3만 원|자동", "나래|12만 원|수동"),
    );
    expect(found).toMatchObject([
      { kind: "comparison", ours: "물방울" },
      { kind: "bar", series: [{ values: ["9만 원", "3만 원", "12만 원"] }] },
    ]);
  });
});

describe("figures from prose", () => {
  it("nests market sizes only where each is smaller than the one before", async () => {
    const [spec] = await specs("TAM is $4.2 billion, SAM is $610 million and SOM is $18 million.", "en");
    expect(spec.items.map(({ value }) => value)).toEqual(["$4.2 billion", "$610 million", "$18 million"]);
    expect(await specs("TAM is $4 million, SAM is $610 million.", "en")).toEqual([]);
  });

  it("labels key numbers with their whole subject, and skips conditions and pronouns", async () => {
    const [spec] = await specs(
      "## 현황\n전국의 작은 서점은 약 2,500곳이다. 이는 300곳이다. 회원이 900명을 넘으면 흑자다. 평균 임차료는 월 120만 원이었다.",
    );
    expect(spec.items).toMatchObject([
      { label: "전국의 작은 서점", value: "약 2,500곳" },
      { label: "평균 임차료", value: "월 120만 원" },
    ]);
  });

  it("tells a change that happened from a target", async () => {
    expect(await specs("불량률은 9%에서 4%로 줄었다.")).toMatchObject([{ categories: ["이전", "이후"] }]);
    expect(await specs("현재 대기 시간은 30분이다. 내년에 대기 시간을 10분으로 줄인다.")).toMatchObject([
      { categories: ["현재", "목표"], series: [{ values: ["30분", "10분"] }] },
    ]);
    expect(await specs("기간을 3개월에서 10일로 줄인다.")).toEqual([]);
  });

  it("draws arrows only for an order that the text states", async () => {
    expect(await specs("## 처리\n접수 → 배차 → 정산의 3단계로 진행된다.")).toMatchObject([
      { kind: "process", items: [{ label: "접수" }, { label: "배차" }, { label: "정산" }] },
    ]);
    expect(await specs("## 문제\n첫째, 비싸다. 둘째, 느리다. 셋째, 어렵다.")).toMatchObject([{ kind: "points" }]);
    expect(await specs("## 기능\n- 검색\n- 예약\n- 결제")).toEqual([]);
    expect(await specs("## 이용 절차\n- 검색\n- 예약\n- 결제")).toMatchObject([{ kind: "process" }]);
    expect(await specs("가격은 3만 원 → 2만 원 → 1만 원으로 내렸다.")).toEqual([]);
  });
});
