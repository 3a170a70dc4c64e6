import { utils, write } from "@e965/xlsx";
import { describe, expect, it } from "vitest";
import { tickedIn } from "../../../agents/ingestor/meaning/ticks.js";
import type { Paragraph } from "../../../formats/model.js";
import { openDocument } from "../../../formats/open.js";
import { Package } from "../../../formats/package.js";
import { buildForm } from "../../helpers/forms.js";
import { linesOf, read, warningsOf } from "./reading.js";

describe("labels and values with no header", () => {
  it.each([
    ["a.csv", "Organization name,Invented Teas\nContact person,Ada Quillon\nJob title,Director"],
    ["a.csv", "Organization name:,Invented Teas\nContact person:,Ada Quillon\nJob title:,Director"],
    ["a.txt", "Organization name\tInvented Teas\nContact person\tAda Quillon\nJob title\tDirector"],
    [
      "a.md",
      "| Organization name | Invented Teas |\n|-|-|\n| Contact person | Ada Quillon |\n| Job title | Director |",
    ],
    ["a.csv", "Organization name,Invented Teas,Contact person,Ada Quillon\nJob title,Director,Phone,"],
    ["a.csv", "Field,Value,Notes\nOrganization name,Invented Teas,\nContact person,Ada Quillon,\nJob title,Director,"],
  ])("are facts in %s: %j", async (name, text) => {
    const facts = ["- Organization name: Invented Teas", "- Contact person: Ada Quillon", "- Job title: Director"];
    expect(await linesOf(name, text)).toEqual(facts);
  });

  it("keep their group and their remark apart from the value", async () => {
    const text = "구분,항목,내용,비고\n회사,상 호,여울,\n,주소,너울시,이전 예정\n대표,성명,도하람,";
    expect(await linesOf("a.csv", text)).toEqual([
      "# 회사",
      "- 상 호: 여울",
      "- 주소: 너울시",
      "  - (이전 예정)",
      "# 대표",
      "- 성명: 도하람",
    ]);
  });

  it.each([
    "성명,역할\n도하람,설계\n석다온,영업",
    "Fruit,Colour\nPlum,blue",
    "업체,색\n가상회사,파랑\n예시은행,빨강",
    "Name,Phone\nAda,555-0101",
    "구분,2026\n매출액,5\n고용,3",
  ])("are not seen in the list %j", async (text) =>
    expect((await read("a.csv", text)).blocks).toMatchObject([{ kind: "table" }]),
  );

  it.each([
    ["a.csv", 'Name,Ada\nAddress,"14 Lane\nExampleton"'],
    ["a.json", '{"Name": "Ada", "Address": "14 Lane\\nExampleton"}'],
  ])("keep a value's line breaks in %s", async (name, text) => {
    expect((await read(name, text)).blocks[1]).toMatchObject({ text: "Address: 14 Lane\nExampleton" });
  });
});

describe("headers", () => {
  it.each([
    ["Details,,Values\nItem,Basis,Cost\nParts,48,1680", "| Details Item | Details Basis | Values Cost |"],
    ["과제,기간,,금액\n,시작,종료,\n포털,2021.03,2021.11,5", "| 과제 | 기간 시작 | 기간 종료 | 금액 |"],
    [
      "구분,매출,,이익,\n,2025,2026,2025,2026\n국내,1,2,3,4",
      "| 구분 | 매출 2025 | 매출 2026 | 이익 2025 | 이익 2026 |",
    ],
    ["Work,,Money,\nTask,Who,Rate,Cost\nFix,Ada,2,4", "| Work Task | Work Who | Money Rate | Money Cost |"],
    ["품목,수량,금액\n,(개),(천원)\n센서,3,90", "| 품목 | 수량(개) | 금액(천원) |"],
    ["Item,Count,Cost ($)\n,,($)\nPipe,3,90", "| Item | Count | Cost ($) |"],
    [
      "Details,Values,,\nItem,Count,Cost,Date\nPipe,3,90,2027-01-02",
      "| Details Item | Values Count | Values Cost | Values Date |",
    ],
    [",Us,Them\nPrice,low,high\nSpeed,1,2", "|  | Us | Them |"],
  ])("are one row of names in %j", async (text, header) => {
    expect((await linesOf("a.csv", text))[0]).toBe(header);
  });

  it("leave a title and a unit note that share a row above the table", async () => {
    expect(await linesOf("a.csv", "사업비,,(단위: 천원)\n비목,근거,금액\n재료,관,5")).toEqual([
      "# 사업비",
      "(단위: 천원)",
      "| 비목 | 근거 | 금액 |",
      "| 재료 | 관 | 5 |",
    ]);
  });

  it.each([
    ["a.csv", "과제,기간,,금액\n포털,2021.03,2021.11,5\n정비,2022.01,현재,7"],
    ["a.csv", "과제,기간,,,금액\n포털,2021.03,~,2021.11,5\n정비,2022.01,~,현재,7"],
    [
      "a.html",
      "<table><tr><th>과제<th colspan=2>기간<th>금액<tr><td>포털<td>2021.03<td>2021.11<td>5<tr><td>정비<td>2022.01<td>현재<td>7</table>",
    ],
  ])("over a start and an end name one period in %s", async (name, text) => {
    expect(await linesOf(name, text)).toEqual([
      "| 과제 | 기간 | 금액 |",
      "| 포털 | 2021.03 ~ 2021.11 | 5 |",
      "| 정비 | 2022.01 ~ 현재 | 7 |",
    ]);
  });
});

describe("what a spreadsheet does not mean", () => {
  function sheetOf(bookType: "xlsx" | "ods", hide = true): Uint8Array {
    const sheet = utils.aoa_to_sheet([
      ["item", "old cost", "cost", "note"],
      ["pipe", 9, 5, "a"],
      ["dropped", 9, 9, "b"],
      ["valve", 9, 7, "c"],
    ]);
    if (hide) Object.assign(sheet, { "!rows": [{}, {}, { hidden: true }], "!cols": [{ wch: 9 }, { hidden: true }] });
    return write(utils.book_new(sheet, "Sheet1"), { type: "buffer", bookType, cellStyles: true });
  }

  function edited(bytes: Uint8Array, edits: [part: string, from: RegExp, to: string][]): Uint8Array {
    const files = new Package(bytes);
    for (const [part, from, to] of edits) files.put(part, files.xml(part).toString().replace(from, to));
    return files.save();
  }

  it("leaves out hidden rows and columns, and names them", async () => {
    expect(await linesOf("a.xlsx", sheetOf("xlsx"))).toEqual([
      "| item | cost | note |",
      "| pipe | 5 | a |",
      "| valve | 7 | c |",
    ]);
    expect(await warningsOf("a.xlsx", sheetOf("xlsx"))).toContain("Sheet1!B:B, Sheet1!3:3");
    const lastRow = /<table:table-row(?![\s\S]*<table:table-row)/;
    const ods = edited(sheetOf("ods", false), [["content.xml", lastRow, '$& table:visibility="collapse"']]);
    expect((await linesOf("a.ods", ods)).at(-1)).toContain("dropped");
  });

  it("leaves out cells that are struck through", async () => {
    const bytes = edited(sheetOf("xlsx", false), [
      ["xl/styles.xml", /<\/fonts>/, "<font><strike/></font>$&"],
      ["xl/styles.xml", /(<cellXfs[^>]*><xf[^>]*>)/, '$1<xf numFmtId="0" fontId="1"/>'],
      ["xl/worksheets/sheet1.xml", /(<c r="[A-D]3")(?: s="\d+")?/g, '$1 s="1"'],
    ]);
    expect((await linesOf("a.xlsx", bytes)).slice(1)).toEqual(["| pipe | 9 | 5 | a |", "| valve | 9 | 7 | c |"]);
  });

  it.each(["#DIV/0!", "#N/A", "#REF!", "########", "Err:502", "1.23457E+11"])(
    "takes %s for no value",
    async (error) => {
      const text = `item,count,cost\npipe,1,${error}\nvalve,2,7`;
      expect(await linesOf("a.csv", text)).toContain("| pipe | 1 |  |");
      expect(await warningsOf("a.csv", text)).toContain(error);
      expect(await linesOf("a.txt", `Name: Ada\nTotal: ${error}`)).toEqual(["Name: Ada"]);
    },
  );
});

describe("figures", () => {
  it.each([
    ["cost", "1.680,25", "12.000", "1,680.25 | 12,000"],
    ["cost", "1 680,5", "600", "1,680.5 | 600"],
    ["cost", "12,5", "1200", "12.5 | 1200"],
    ["cost", "1.68025e+03", "６００", "1680.25 | 600"],
    ["start date", "46447", "46470", "2027-03-01 | 2027-03-24"],
    ["cost", "46447", "46470", "46447 | 46470"],
    ["cost", "1,680", "1.5", "1,680 | 1.5"],
    ["months", "3,4", "5,6", "3,4 | 5,6"],
  ])("under %s, such as %s and %s, are written plainly", async (name, first, second, plain) => {
    const [table] = (await read("a.csv", `item;by;${name}\na;x;${first}\nb;y;${second}`)).blocks;
    expect(table?.kind === "table" && table.rows.map((row) => row[2]).join(" | ")).toBe(plain);
  });
});

describe("struck-through text", () => {
  it.each(["docx", "hwpx"] as const)("is left out of %s", async (format) => {
    const document = openDocument(buildForm(format, ["Cost: 12,000 9,480"]));
    const paragraph = document.body.find((block) => block.kind === "paragraph" && block.text) as Paragraph;
    document.markText(paragraph, { start: 6, end: 12 }, { strike: true });
    expect(await linesOf("a", document.save())).toEqual(["Cost: 9,480"]);
  });

  it.each([
    ["a.md", "Cost: ~~12,000~~ 9,480"],
    ["a.md", "Cost: <del>12,000</del> <ins>9,480</ins>"],
    ["a.txt", "Cost: 1̶2̶,̶0̶0̶0̶ 9,480"],
    ["a.html", '<p>Cost: <span style="text-decoration: line-through">12,000</span> 9,480'],
    [
      "a.html",
      '<style>.c1{color:red}.c2{text-decoration:line-through}</style><p>Cost: <b class="c1 c2">12,000</b> 9,480',
    ],
  ])("is left out of %s: %s", async (name, text) => {
    expect(await linesOf(name, text)).toEqual(["Cost: 9,480"]);
  });
});

describe("ticks", () => {
  it.each([
    ["☒ Nonprofit ☐ School ☐ Group", ["Nonprofit"]],
    ["□ 개인 ■ 법인", ["법인"]],
    ["Yes [ ] No [x]", ["No"]],
    ["남(  ), 여( √ )", ["여"]],
    ["○ low ● high", ["high"]],
    ["☐ School ☐ Group", []],
    ["○○초등학교", undefined],
    ["(주)여울 (서울)", undefined],
    ["□ 추진 배경", undefined],
  ])("in %s are %j", (text, ticked) => expect(tickedIn(text)).toEqual(ticked));

  it("on lines of their own make no headings", async () => {
    expect(await linesOf("a.txt", "[기업 형태]\n□ 개인\n■ 법인")).toEqual(["# 기업 형태", "☐ 개인", "☒ 법인"]);
  });
});

describe("dates with the year last", () => {
  const readingOf = async (name: string, text: string): Promise<string[]> =>
    (await read(name, text)).notes[0]?.anchor.split("; ") ?? [];

  it.each([
    ["Start: 05/04/2027\nEnd: 19/11/2027", "05/04/2027 = 5 April 2027"],
    ["Start: 05/04/2027\nEnd: 11/19/2027", "05/04/2027 = May 4, 2027"],
    ["Start: 5/4/27\nEnd: 19/11/27", "5/4/27 = 5 April 2027"],
    ["Start (DD-MM-YYYY): 05-04-2027", "05-04-2027 = 5 April 2027"],
    ["Start: 05.04.2027", "05.04.2027 = 5 April 2027"],
    ["시작: 05/04/2027\n끝: 19/11/2027", "05/04/2027 = 2027-04-05"],
    ["시작: 27/04/05\n끝: 05/04/06", undefined],
  ])("follow their file: %j", async (text, first) => {
    expect((await readingOf("a.txt", text))[0]).toBe(first);
    expect(await warningsOf("a.txt", text)).toBe("");
  });

  it("follow their column where the file has both orders", async () => {
    const readings = await readingOf("a.csv", "site,UK,US\na,05/04/2027,06/04/2027\nb,19/11/2027,11/19/2027");
    expect(readings).toEqual(expect.arrayContaining(["05/04/2027 = 5 April 2027", "06/04/2027 = June 4, 2027"]));
  });

  it("stay as they are, with a warning and a note for the writer, where nothing tells", async () => {
    expect(await linesOf("a.txt", "Start: 05/04/2027")).toEqual(["Start: 05/04/2027", expect.stringContaining("Ask")]);
    expect(await warningsOf("a.txt", "Start: 05/04/2027")).toMatch(/day or the month.*05\/04\/2027, line 1/);
  });
});

describe("Notion's exports", () => {
  const id = "1f2e3d4c5b6a79881f2e3d4c5b6a7988";

  it.each([
    [`Team: Ada (People%20a/Ada%20${id}.md), Bo (Jr) (People%20a/Bo%20(Jr)%20${id}.md)`, "Team: Ada, Bo (Jr)"],
    [`Lead: Ada (https://www.notion.so/Ada-${id}?pvs=21)`, "Lead: Ada"],
    [`Lead: [Ada](https://www.notion.so/Ada-${id}?pvs=21)`, "Lead: Ada"],
    [`Page: https://www.notion.so/Ada-${id}`, `Page: https://www.notion.so/Ada-${id}`],
    ["기간: @2027년 4월 5일 → 2027년 11월 19일", "기간: 2027년 4월 5일 ~ 2027년 11월 19일"],
    ["We moved it from 2027-04-05 → 2027-05-01.", "We moved it from 2027-04-05 → 2027-05-01."],
  ])("read %s", async (text, line) => expect(await linesOf("a.md", text)).toEqual([line]));
});
