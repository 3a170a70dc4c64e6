import { expect, test } from "vitest";
import { copyInto } from "../../helpers/filling.js";

const labelled = (...labels) => [labels.map((label) => [`#${label}`, ""])];
const values = ({ tables }) => tables[0].map((row) => row.at(-1));
const PLAN = [
  "**계획서**",
  "1. 문제 인식",
  "⟦※ 시장 현황과 문제점을 기재⟧",
  "◦",
  "-",
  "2. 팀 구성",
  "⟦※ 대표자와 팀원의 역량을 기재⟧",
  "◦",
  "-",
];
const NOTES = "# 노트\n## 대표 경력\n목공을 9년 했다.\n## 시장 상황\n공방이 줄고 있다.\n\n자재 값도 올랐다.\n";

test("labels match their synonyms, and a fact that is missing stays blank", async () => {
  const filled = await copyInto(labelled("기업명", "개업연월일", "전자우편", "팩스번호"), {
    "a.txt": "상호: 새봄상사\n설립일: 2020.01.02\n메일: a@example.com",
  });
  expect(values(filled)).toEqual(["새봄상사", "2020.01.02", "a@example.com", ""]);
  expect(filled.answers[0].evidence).toEqual([{ source: "a.txt", place: "line 1", quote: "상호: 새봄상사" }]);
});

test("each party gets its own phone, and nobody gets a stranger's", async () => {
  const form = [
    [
      ["#신청인", "#성명", ""],
      ["^", "#전화", ""],
      ["^", "#이메일", ""],
      ["#보증인", "#성명", ""],
      ["^", "#전화", ""],
      ["#대리인", "#성명", ""],
      ["^", "#전화", ""],
    ],
  ];
  const notes =
    "## 보증인\n- 이름: 나보증\n- 전화: 010-0000-0002\n## 내 정보\n- 이름: 가신청\n- 전화: 010-0000-0001\n## 인쇄소\n- 이름: 다인쇄\n- 이메일: p@example.com";
  expect(values(await copyInto(form, { "a.md": notes }))).toEqual([
    "가신청",
    "010-0000-0001",
    "",
    "나보증",
    "010-0000-0002",
    "",
    "",
  ]);
});

test("a bare Date takes no date of birth, and one kind of number does not answer another", async () => {
  expect(
    values(
      await copyInto(labelled("Date", "Invoice number"), {
        "a.md": "- Date of birth: 1990-01-02\n- Passport number: X123",
      }),
    ),
  ).toEqual(["", ""]);
});

test("two sources that disagree become a question, and two spellings of one value do not", async () => {
  const filled = await copyInto(labelled("직원 수", "설립일"), {
    "a.txt": "직원 수: 4명\n설립일: 2020.01.02",
    "b.txt": "직원 수: 7명\n설립일: 2020년 1월 2일",
  });
  expect(values(filled)).toEqual(["", "2020.01.02"]);
  expect(filled.questions).toMatchObject([{ text: { en: expect.stringMatching(/4명.*a\.txt.*7명.*b\.txt/) } }]);
});

test("columns are mapped by meaning, rows go to the list that names them, and the source's total is left out", async () => {
  const list = [
    ["#비목", "#산출 근거", "#금액(원)"],
    ["⟦OO비⟧", "⟦OO⟧", "⟦1,000⟧"],
    ["⟦…⟧", "", ""],
    ["#합계", "<", ""],
  ];
  const csv = "연차,예산(천원),산출 내역,비목\n1차년도,30,목재,재료비\n2차년도,50,도안,용역비\n2차년도,50,,합계";
  const { tables } = await copyInto(["< 1차년도 예산 >", list, "< 2차년도 예산 >", list], { "예산.csv": csv });
  expect(tables.map((rows) => rows.slice(1))).toEqual([
    [
      ["재료비", "목재", "30,000"],
      ["합계", "30,000"],
    ],
    [
      ["용역비", "도안", "50,000"],
      ["합계", "50,000"],
    ],
  ]);
});

test("an option is ticked for its own word and not for its negation; consent is never ticked", async () => {
  const form = ["주차 여부: □ 해당  □ 미해당", "숙소 신청 여부: □ 신청  □ 신청 안함", "정보 제공: □ 동의  □ 미동의"];
  const { lines } = await copyInto(form, { "a.txt": "주차 여부: 미해당\n숙소 신청 여부: 신청 안함\n정보 제공: 동의" });
  expect(lines).toEqual([
    "주차 여부: □ 해당  ■ 미해당",
    "숙소 신청 여부: □ 신청  ■ 신청 안함",
    "정보 제공: □ 동의  □ 미동의",
  ]);
});

test("passages go, word for word, to the section that they are about", async () => {
  const { lines } = await copyInto(PLAN, { "a.md": NOTES });
  expect(lines.slice(1)).toEqual([
    "1. 문제 인식",
    "◦ 시장 상황",
    "- 공방이 줄고 있다.",
    "- 자재 값도 올랐다.",
    "2. 팀 구성",
    "◦ 대표 경력",
    "- 목공을 9년 했다.",
  ]);
});

test("asked to shorten a section, it drops the later paragraph and keeps the lead", async () => {
  const { answers } = await copyInto(
    PLAN,
    { "a.md": NOTES },
    { budgets: { "문제-인식": 12 }, feedback: { "문제-인식": "shorter" } },
  );
  expect(answers[0].markdown).toBe("### 시장 상황\n\n공방이 줄고 있다.");
});

test("of several forms in a file, only the one that the sources are for is filled", async () => {
  const form = [
    "[별지 제1호 서식]",
    "폐업 신고서",
    ...labelled("성명", "폐업일"),
    "[별지 제2호 서식]",
    "개업 신고서",
    ...labelled("성명", "개업일"),
  ];
  const { tables } = await copyInto(form, { "a.txt": "이름: 가신청\n개업일: 2026.05.01" });
  expect(tables.map((rows) => rows.map(([, value]) => value))).toEqual([
    ["", ""],
    ["가신청", "2026.05.01"],
  ]);
});

test("a card of someone else's details answers nothing, even under `Our`", async () => {
  const notes =
    "# Profile\n- City: Ashby\n## Grant contact\n- Name: Ada Vale\n- Phone: 555 010 0152\n## Our caterer\n- Name: Bo Reed\n- Fax: 555 010 0199";
  const filled = await copyInto(labelled("Contact person", "Phone", "Fax", "Project name"), { "a.md": notes });
  expect(values(filled)).toEqual(["Ada Vale", "555 010 0152", "", ""]);
});

test("labels that agree in part pair up only where nothing else competes", async () => {
  const one = await copyInto(labelled("신용평가등급", "전화"), { "a.txt": "기업 신용 등급: BBB+" });
  expect([values(one)[0], one.answers[0].confidence]).toEqual(["BBB+", expect.not.stringMatching("high")]);
  const two = await copyInto(labelled("매장 면적", "창고 면적"), { "a.txt": "면적: 52㎡" });
  expect(values(two)).toEqual(["", ""]);
});

test("a bare yes ticks only the question that it fits best", async () => {
  const form = [
    [
      ["#간이과세 적용 신고 여부", "[  ]여 [  ]부"],
      ["#간이과세 포기 신고 여부", "[  ]여 [  ]부"],
    ],
  ];
  expect(values(await copyInto(form, { "a.txt": "간이과세 적용 신고: 여" }))).toEqual([
    "[√]여 [  ]부",
    "[  ]여 [  ]부",
  ]);
});

test("each cell of a total row takes its own column's total", async () => {
  const form = [
    [
      ["#Line", "#Grant", "#Match", "#Total"],
      ["Staff", "", "", ""],
      ["Total", "", "", ""],
    ],
  ];
  const { tables } = await copyInto(form, {
    "b.csv": "Line,Total,Grant,Match\nStaff,30,20,10\nRent,7,4,3\nTotal,37,24,13",
  });
  expect(tables[0][2]).toEqual(["Total", "24", "13", "37"]);
});

test("a passage is not placed by its order alone", async () => {
  const form = [
    "**Form**",
    ...["Background", "Outreach", "Risks"].flatMap((topic, at) => [`**${at + 1}. ${topic}**`, ""]),
  ];
  const notes =
    "# Notes\n## Background\nThe creek is bare.\n## Getting neighbours in\nWe knock on doors.\n## Risks\nStorms may come.";
  const { lines } = await copyInto(form, { "a.md": notes });
  expect(lines[lines.indexOf("2. Outreach") + 1]).toBe("3. Risks");
});

test("the date and name are repeated under each declaration, but not for a second signer", async () => {
  const block = ["위와 같이 확인합니다.", "년   월   일", "성명 :          (서명)"];
  const { lines } = await copyInto(["□ 확인서", ...block, ...block, "성명 :          (서명)"], {
    "a.txt": "이름: 옥가상\n작성일: 2025.3.6",
  });
  expect(lines.filter((line) => line.includes("2025")).length).toBe(2);
  expect(lines.filter((line) => line.includes("성명")).map((line) => line.includes("옥가상"))).toEqual([
    true,
    true,
    false,
  ]);
});

test("an English spelling goes only where the form asks for that name in English", async () => {
  const form = [
    [
      ["#기업명", "#영문", ""],
      ["#성명", "#영문", ""],
      ["#기업명", "<", ""],
    ],
  ];
  expect(values(await copyInto(form, { "a.txt": "회사명(영문): Saebom Ltd" }))).toEqual(["Saebom Ltd", "", ""]);
});

test("a period gives its two days, and two days give their period", async () => {
  const days = await copyInto(labelled("Start date", "End date"), { "a.txt": "Period: 2026-07-01 to 2027-06-30" });
  expect(values(days)).toEqual(["2026-07-01", "2027-06-30"]);
  const period = await copyInto(labelled("사업기간", "전화"), { "a.txt": "시작일: 2026.04.01\n종료일: 2026.11.30" });
  expect(values(period)).toEqual(["2026.04.01 ~ 2026.11.30", ""]);
});

test("two labels with the same initials are not alike", async () => {
  expect(values(await copyInto(labelled("Annual Rent", "Fax"), { "a.txt": "Amount requested: $900" }))).toEqual([
    "",
    "",
  ]);
});

test("a label of two parts takes both facts, and cites both", async () => {
  const filled = await copyInto(labelled("부서/직위", "전화"), { "a.txt": "직책: 감독\n부서: 제작팀" });
  expect([values(filled)[0], filled.answers[0].evidence.length]).toEqual(["제작팀 / 감독", 2]);
});

test("where a table's first column only groups its rows, the second names them", async () => {
  const form = [
    [
      ["#세목", "#지원금", "#자부담"],
      ["용역비", "", ""],
      ["수용비", "", ""],
    ],
  ];
  const { tables } = await copyInto(form, {
    "b.csv": "비목,세목,지원금,자부담\n운영비,수용비,65,0\n운영비,용역비,365,5",
  });
  expect(tables[0][1]).toEqual(["용역비", "365", "5"]);
});

test("amounts with cents are not taken for dates", async () => {
  const form = [
    "**Budget**",
    [
      ["#Item", "#Total cost"],
      ["", ""],
      ["", ""],
    ],
  ];
  const { tables } = await copyInto(form, { "b.csv": "Item,Total\nChiller,985.00\nKit,41.00" });
  expect(tables[0][2]).toEqual(["Kit", "41.00"]);
});

test("the project's title is not the programme's", async () => {
  expect(values(await copyInto(labelled("사업명", "과제명"), { "a.txt": "과제명: 가로수 그늘" }))).toEqual([
    "",
    "가로수 그늘",
  ]);
});

test("numbered fields take the items of the list with their name", async () => {
  const notes = "# Notes\n## Objectives\n1. Measure the heat.\n2. Teach growers.";
  const filled = await copyInto(labelled("Objective 1", "Objective 2", "Objective 3"), { "a.md": notes });
  expect(values(filled)).toEqual(["Measure the heat.", "Teach growers.", ""]);
});

test.each(["(천원)", "（천원）", "[천원]"])(
  "a source's amounts in %s are converted to the form's unit",
  async (unit) => {
    const form = [
      "□ 예산",
      [
        ["#비목", "#금액(원)"],
        ["", ""],
        ["", ""],
      ],
    ];
    const { tables } = await copyInto(form, { "b.csv": `비목,금액${unit}\n재료비,"5,400"\n임차료,300` });
    expect(tables[0][1]).toEqual(["재료비", "5,400,000"]);
  },
);

test.each([
  ["From: Ada <a@example.com>\nDate: 2026-12-09\nSubject: Offer", ""],
  ["날짜: 2026-12-09\n보낸 사람: 한가상", ""],
  ["Date: 2026-12-09", "2026-12-09"],
])("a mail's own date answers nothing: %s", async (notes, expected) => {
  expect(values(await copyInto(labelled("Date", "Fax"), { "a.txt": notes }))).toEqual([expected, ""]);
});

test("one party's address is not given to the other as well", async () => {
  const party = (name) => [
    [`#${name}`, "#성명", ""],
    ["^", "#주소", ""],
  ];
  const filled = await copyInto([[...party("판매처"), ...party("구입처")]], {
    "a.txt": "성명: 고가상\n주소: 예시로 81",
  });
  expect(values(filled)).toEqual(["고가상", "예시로 81", "", ""]);
});

test("where the sources fit little of the form, only the same label counts, and a warning asks for a model", async () => {
  const others = ["팩스", "업종", "직위", "자본금", "매출액", "홈페이지", "은행", "예금주", "종업원 수", "설립일"];
  const notes = { "a.txt": "상호: 가상상회\n등록번호: 000-81-00161" };
  const filled = await copyInto(labelled("기업명", "번호", ...others), notes);
  expect(values(filled).filter(Boolean)).toEqual(["가상상회"]);
  expect(filled.warnings).toMatchObject([{ en: expect.stringMatching(/need a model.*GEMINI_API_KEY/) }]);
  expect((await copyInto(labelled("기업명", "팩스"), notes)).warnings).toEqual([]);
});

test("a record is not poured into a one-line answer", async () => {
  const invoice = "# Goods supplied\nSeller: Alder Ltd\nTerms: 30 days\nDelivery: by van";
  const filled = await copyInto(labelled("Which goods were supplied?", "Fax"), { "a.md": invoice });
  expect(filled.lines.join()).not.toContain("by van");
});

test("a passage that only shares a few words with a section stays out of it", async () => {
  const { answers } = await copyInto(PLAN, {
    "a.md": "# 노트\n## 회식 장소\n시장 옆 국밥집으로 한다. 예약은 금요일까지 받는다.",
  });
  expect(answers).toEqual([]);
});

test("a table that is named for a list is not poured into a section", async () => {
  const list = [
    ["#Item", "#Owner", "#Stage"],
    ["", "", ""],
    ["", "", ""],
  ];
  const form = [
    "**Charter**",
    "**1. Risks and constraints**",
    "⟦Describe the risks and constraints.⟧",
    "**2. Risks**",
    list,
  ];
  const notes = "# Notes\n## Risks\n| Worry | Remedy |\n|---|---|\n| Rain | A tent |\n| Wind | Pegs |";
  expect((await copyInto(form, { "a.md": notes })).answers.filter(({ kind }) => kind === "section")).toEqual([]);
});
