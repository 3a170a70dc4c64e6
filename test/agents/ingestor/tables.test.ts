import { type BookType, utils, type WorkSheet, write } from "@e965/xlsx";
import { describe, expect, it } from "vitest";
import { linesOf, read, warningsOf } from "./reading.js";

function workbook(sheets: Record<string, WorkSheet>, bookType: BookType = "xlsx", hidden = ""): Uint8Array {
  const book = utils.book_new();
  for (const [name, sheet] of Object.entries(sheets)) utils.book_append_sheet(book, sheet, name);
  book.Workbook = { Sheets: book.SheetNames.map((name) => ({ Hidden: name === hidden ? 1 : 0 })) };
  return write(book, { type: "buffer", bookType });
}

describe("CSV", () => {
  const table = ["| item | cost | note |", "| pipe | 1,200 | new |", "| valve | 3,400 |  |"];

  it.each([
    ["commas", "a.csv", 'item,cost,note\npipe,"1,200",new\nvalve,"3,400",'],
    ["spaces before quotes", "a.csv", 'item, cost, note\npipe, "1,200", new\nvalve, "3,400",'],
    ["semicolons and empty rows", "a.csv", "item;cost;note\n;;\npipe;1,200;new\n\nvalve;3,400;\n"],
    ["a separator line", "a.csv", "sep=|\nitem|cost|note\npipe|1,200|new\nvalve|3,400|"],
    ["tabs under a spreadsheet's name", "a.xls", "\titem\tcost\tnote\n\tpipe\t1,200\tnew\n\tvalve\t3,400\t"],
    ["commas under a text's name", "a.txt", 'item,cost,note\npipe,"1,200",new\nvalve,"3,400",'],
  ])("reads the same table from %s", async (_, name, text) => {
    expect(await linesOf(name, text)).toEqual(table);
  });

  it("makes a heading of a title above the header, and parts tables that stand one below the other", async () => {
    expect(await linesOf("a.csv", "예산\n(단위: 천원)\n비목,금액\n재료,5\n\n일정\n할 일,달\n설계,4월")).toEqual([
      "# 예산",
      "(단위: 천원)",
      "| 비목 | 금액 |",
      "| 재료 | 5 |",
      "# 일정",
      "| 할 일 | 달 |",
      "| 설계 | 4월 |",
    ]);
  });

  it("reads a list of labels and values as facts", async () => {
    expect(await linesOf("a.csv", "항목,내용\n상호,여울\n대표,도하람")).toEqual(["- 상호: 여울", "- 대표: 도하람"]);
  });

  it("warns where an unquoted comma or a stray quote shifts cells", async () => {
    expect(await warningsOf("a.csv", "item,n,cost\npipe,1,200\nvalve,2,3,400")).toMatch(/more cells than headers/);
    expect(await warningsOf("a.csv", 'item,cost\n"pipe,200\nvalve,300')).toMatch(/line 2 has an unmatched quote/);
  });
});

describe("spreadsheets", () => {
  it.each(["xlsx", "biff8"] as const)(
    "gives the shown values of each %s sheet, whatever the file is called",
    async (type) => {
      const numbers = [
        { t: "n", v: 1200000, z: "#,##0" },
        { t: "n", v: 0.125, z: "0.0%" },
        { t: "n", v: 46447, z: "m/d/yy" },
        1234567890123,
      ];
      const bytes = workbook(
        {
          예산: utils.aoa_to_sheet([[], ["금액", "비율", "날짜", "번호"], numbers]),
          메모: utils.aoa_to_sheet([["담당: 석다온"]]),
        },
        type,
      );
      expect(await linesOf("a.csv", bytes)).toEqual([
        "# 예산",
        "| 금액 | 비율 | 날짜 | 번호 |",
        "| 1,200,000 | 12.5% | 2027-03-01 | 1234567890123 |",
        "# 메모",
        "담당: 석다온",
      ]);
      expect((await read("a.xlsx", bytes)).blocks[1]?.place).toBe("예산!A2");
    },
  );

  it("joins a header of two rows, repeats a merged label and counts a merged amount once", async () => {
    const sheet = utils.aoa_to_sheet([
      ["비목", "재원", ""],
      ["", "정부", "자체"],
      ["재료", "5,000", "1,000"],
      ["", "7,000", ""],
    ]);
    sheet["!merges"] = ["A1:A2", "B1:C1", "A3:A4", "C3:C4"].map(utils.decode_range);
    expect(await linesOf("a.xlsx", workbook({ Sheet1: sheet }))).toEqual([
      "| 비목 | 재원 정부 | 재원 자체 |",
      "| 재료 | 5,000 | 1,000 |",
      "| 재료 | 7,000 |  |",
    ]);
  });

  it("leaves out hidden sheets and error cells, and names them", async () => {
    const shown = utils.aoa_to_sheet([
      ["a", "b", "c"],
      [1, 2, { t: "e", v: 7 }],
    ]);
    const bytes = workbook({ Sheet1: shown, old: utils.aoa_to_sheet([["stale"]]) }, "xlsx", "old");
    expect(await linesOf("a.xlsx", bytes)).toEqual(["| a | b | c |", "| 1 | 2 |  |"]);
    expect(await warningsOf("a.xlsx", bytes)).toContain("Sheet1!C2, old");
  });
});
