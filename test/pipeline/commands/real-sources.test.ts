import { describe, expect, it } from "vitest";
import { batch } from "../../../pipeline/commands/batch/batch.js";
import { fill, type Result } from "../../../pipeline/doors/index.js";
import type { FormBlock } from "../../helpers/forms.js";
import { documentText, Project } from "../../helpers/project.js";

function listOf(...labels: string[]): string[][] {
  return [labels.map((label) => `#${label}`), ...[1, 2, 3].map(() => labels.map(() => ""))];
}

function cellsOf(...labels: string[]): string[][] {
  return labels.map((label) => [`#${label}`, ""]);
}

/** The result, and its text with `|` between cells. */
async function filled(form: FormBlock[], name: string, content: string): Promise<Result & { text: string }> {
  const project = new Project("docx", form);
  const result = await fill({ ...project.options, sources: project.write(name, content), images: false });
  return { ...result, text: documentText(result.document).replace(/\n$/, "").replaceAll("\n", "|") };
}

const CAREER = ["**참여 실적**", listOf("사업명", "발주처", "금액(천원)", "참여기간", "사용기술")];
const BUDGET = ["**Budget**", [...listOf("Item", "How it is calculated", "Cost ($)"), ["#Total", "", ""]]];

describe("a unit noted beside a source's table", () => {
  it.each([
    ["a.csv", "(단위: 백만원),,\n사업명,발주처,금액\n포털,시청,482\n정비,공사,315"],
    ["a.csv", "실적,,단위 : 백만 원\n사업명,발주처,금액\n포털,시청,482\n정비,공사,315"],
    ["a.csv", "단위,억원\n사업명,발주처,금액\n포털,시청,4.82\n정비,공사,3.15"],
    ["a.csv", "사업명,발주처,금액\n,,백만원\n포털,시청,482\n정비,공사,315"],
    ["a.csv", "사업명,발주처,인원,금액\n포털,시청,3,482\n정비,공사,4,315\n※ 단위: 명 / 백만원"],
    [
      "a.md",
      "# 실적 (만원)\n\n주요 건만 적음.\n\n|사업명|발주처|금액|\n|-|-|-|\n|포털|시청|48,200|\n|정비|공사|31,500|",
    ],
  ])("counts, and is traced, in %s: %j", async (name, content) => {
    const { text, gates } = await filled(CAREER, name, content);
    expect(text).toContain("포털|시청|482,000|");
    expect(gates.find(({ id }) => id === "QG12")?.status).toBe("pass");
  });

  it.each([
    "(in thousands),,\nItem,How it is calculated,Cost\nParts,48 bicycles,1.5\nStands,4 stands,2",
    "Item,How it is calculated,Cost ($000)\nParts,48 bicycles,1.5\nStands,4 stands,2",
  ])("counts in English: %j", async (content) => {
    const { text, gates } = await filled(BUDGET, "a.csv", content);
    expect(text).toMatch(/bicycles\|\$?1,500\|.*\$?3,500/);
    expect(gates.find(({ id }) => id === "QG12")?.status).toBe("pass");
  });

  it("holds for facts of money, and not for counts", async () => {
    const { text } = await filled(
      [cellsOf("매출액(천원)", "직원 수")],
      "a.csv",
      "(단위: 백만원)\n기업명,여울\n매출액,482\n직원 수,7",
    );
    expect(text).toBe("매출액(천원)|482,000|직원 수|7");
  });
});

describe("a source's list", () => {
  it("gives a column that matches nothing to no other", async () => {
    const { text } = await filled(
      CAREER,
      "a.csv",
      "사업명,발주처,참여기간,인원,비고\n포털,시청,2021.03~2021.11,77,미수\n정비,공사,2022.01~2022.02,88,확인",
    );
    expect(text).toContain("포털|시청||2021.03~2021.11||");
  });

  it.each(["사업명,발주처,시작일,종료일", "사업명,발주처,참여기간,\n,,시작,종료"])(
    "gives a period from %j",
    async (header) => {
      const { text } = await filled(CAREER, "a.csv", `${header}\n포털,시청,2021.03,2021.11\n정비,공사,2022.01,2022.02`);
      expect(text).toContain("포털|시청||2021.03 ~ 2021.11|");
    },
  );

  it.each([
    ["What we will do", true],
    ["Internal remark", false],
  ])("fills the last column of text from %s only if it asks for prose", async (name, taken) => {
    const { text } = await filled(
      ["**Risks**", listOf("Risk", "Mitigation")],
      "risks.csv",
      `Risks\nRisk,${name}\nRain,Tent\nWind,Pegs`,
    );
    expect(text.includes("Rain|Tent|")).toBe(taken);
  });

  it("gives a start and an end from a period", async () => {
    const form = ["**참여 실적**", listOf("사업명", "발주처", "시작일", "종료일")];
    const { text } = await filled(
      form,
      "a.csv",
      "사업명,발주처,기간\n포털,시청,2021.03~2021.11\n정비,공사,2022.01~2022.02",
    );
    expect(text).toContain("포털|시청|2021.03|2021.11|");
  });

  it("is found under a row of group names", async () => {
    const { text } = await filled(
      BUDGET,
      "a.csv",
      "Details,,Values\nItem,How it is calculated,Cost ($)\nParts,48 bicycles,1680\nStands,4 stands,600",
    );
    expect(text).toMatch(/Parts\|48 bicycles\|\$?1,680/);
  });

  it.each([
    ["#DIV/0!", /Total\|\|\$?2,281$/],
    ["3 hours", /Total\|\|$/],
  ])("has no total in won beside %s", async (odd, total) => {
    const content = `Item,How it is calculated,Cost ($)\nLabour,x,${odd}\nParts,48 bicycles,1680.25\nStands,4 stands,600.75`;
    expect((await filled(BUDGET, "a.csv", content)).text.replace(".00", "")).toMatch(total);
  });
});

describe("an earlier form's ticks", () => {
  const form = [
    [
      ["#Type of organization", "☐ Nonprofit ☐ School ☐ Club"],
      ["#Name", ""],
    ],
  ];

  it.each([
    "Type of organization: ☐ Nonprofit ☒ School ☐ Club",
    "Type of organization: Nonprofit [ ] School [X] Club [ ]",
    "# Type of organization\n\n- [ ] Nonprofit\n- [x] School\n- [ ] Club",
    "# Type of organization\n\n□ Nonprofit ■ School □ Club",
  ])("tick only what they ticked: %j", async (content) => {
    expect((await filled(form, "a.md", content)).text).toMatch(/☐ Nonprofit [☒☑■] School ☐ Club/);
  });

  it("tick nothing where none was ticked", async () => {
    expect((await filled(form, "a.md", "Type of organization: ☐ Nonprofit ☐ School")).text).not.toMatch(/[☒☑■]/);
  });
});

describe("dates", () => {
  const form = [cellsOf("Start date", "End date")];

  it("take one side of a period each", async () => {
    const { text } = await filled(form, "a.md", "Start date: April 5, 2027 → November 19, 2027");
    expect(text).toBe("Start date|April 5, 2027|End date|November 19, 2027");
  });

  it("are turned round for a blank that shows its order, and stay as typed for another", async () => {
    const mixed = [
      [
        ["#Start date", "MM/DD/YYYY"],
        ["#Date of birth", ""],
      ],
    ];
    const { text } = await filled(mixed, "a.txt", "Start date: 05/04/2027\nDate of birth: 19/11/1990");
    expect(text).toBe("Start date|04/05/2027|Date of birth|19/11/1990");
  });

  it("are asked for where the day cannot be told from the month", async () => {
    const { text, questions } = await filled(form, "a.txt", "Start date: 05/04/2027");
    expect(text).not.toContain("2027");
    expect(questions[0]?.text.en).toContain("day or the month first in 05/04/2027");
  });
});

it.each([
  ["(단위: 백만원),,\n기업명,주소,매출액\n여울,너울시,5\n물결,가람시,7\n합 계,,12"],
  ["기업명,주소,매출액\n,,(백만원)\n여울,너울시,5\n물결,가람시,7\n,,12"],
])("a batch makes no document of a total or a unit: %j", async (list) => {
  const project = new Project("docx", [cellsOf("기업명", "매출액(천원)")]);
  const applicants = project.write("list.csv", list);
  const { documents, folder, warnings } = await batch({
    ...project.again,
    template: project.template,
    writer: "offline",
    applicants,
  });
  expect(documents.map(({ name }) => name)).toEqual(["여울", "물결"]);
  expect(documentText(`${folder}/여울.docx`)).toContain("5,000");
  expect(warnings.map(({ en }) => en)).toEqual([expect.stringContaining("Rows of totals")]);
});
