import iconv from "iconv-lite";
import { describe, expect, it } from "vitest";
import { linesOf, read, warningsOf } from "./reading.js";

describe("plain text", () => {
  it("makes headings of bracketed and short title lines, and a block of each fact", async () => {
    const text = "이사 준비\n\n[새 집]\n주소: 너울시 강변로 3\n입주일: 2027.02.01\n\n이삿짐 업체\n전화: 000-1234";
    expect(await linesOf("a.txt", text)).toEqual([
      "# 이사 준비",
      "## 새 집",
      "주소: 너울시 강변로 3",
      "입주일: 2027.02.01",
      "## 이삿짐 업체",
      "전화: 000-1234",
    ]);
  });

  it("keeps two groups side by side when the first opens the file", async () => {
    expect(await linesOf("a.txt", "Bank\nName: Ode\n\nPrinter\nName: Ink")).toEqual([
      "# Bank",
      "Name: Ode",
      "# Printer",
      "Name: Ink",
    ]);
  });

  it("follows a Korean outline by its signs", async () => {
    const text = "□ 추진 배경\n○ 관로가 낡음\n- 평균 31년\n○ 인력이 적음";
    expect(await linesOf("a.txt", text)).toEqual(["# 추진 배경", "- 관로가 낡음", "  - 평균 31년", "- 인력이 적음"]);
  });

  it("takes neither a numbered list for headings nor a date for an item", async () => {
    expect(await linesOf("a.txt", "1. Wash\n2. Dry\n3. Fold\n3. 5. 회의함.")).toEqual([
      "1. Wash",
      "1. Dry",
      "1. Fold",
      "3. 5. 회의함.",
    ]);
  });

  it("joins lines that an editor wrapped", async () => {
    const lines = [
      "The workshop opened in a borrowed garage and moved twice before it",
      "found a home beside the canal, where volunteers now repair about three",
      "hundred bicycles a year.",
    ];
    expect(await linesOf("a.txt", lines.join("\n"))).toEqual([lines.join(" ")]);
  });

  it("reads cells pasted from a spreadsheet as a table", async () => {
    expect(await linesOf("a.txt", "품목\t수량\t비고\n센서\t3\t\n전지\t9\t예비")).toEqual([
      "| 품목 | 수량 | 비고 |",
      "| 센서 | 3 |  |",
      "| 전지 | 9 | 예비 |",
    ]);
  });
});

describe("encodings", () => {
  const text = "상호: 똠방각하 주식회사\n대표: 도하람\n";

  it.each([
    ["CP949", iconv.encode(text, "cp949")],
    ["UTF-8 with a mark and CRLF", `\ufeff${text.replaceAll("\n", "\r\n")}`],
    ["UTF-16 with a mark", iconv.encode(text, "utf-16le", { addBOM: true })],
    ["UTF-16 without one", iconv.encode(text, "utf-16be")],
    ["decomposed Hangul", text.normalize("NFD")],
    ["no-break spaces and terminal colours", `\x1b[32m${text.replaceAll(" ", "\u00a0")}\x1b[0m`],
  ])("reads %s like clean UTF-8, with no warning", async (_, content) => {
    expect(await linesOf("a.txt", content)).toEqual(["상호: 똠방각하 주식회사", "대표: 도하람"]);
    expect(await warningsOf("a.txt", content)).toBe("");
  });

  it("does not take Western accents for Korean, and says where it had to guess", async () => {
    const bytes = iconv.encode("Notes.\nOwner: Renée’s café", "windows-1252");
    expect(await linesOf("a.txt", bytes)).toContain("Owner: Renée’s café");
    expect(await warningsOf("a.txt", bytes)).toMatch(/Windows-1252.*line 2.*UTF-8/);
  });

  it("warns where bytes are valid CP949 but do not read as Korean", async () => {
    expect(await warningsOf("a.txt", iconv.encode("供水管道漏水检测方案报告", "gbk"))).toMatch(/encoding is unclear/);
  });
});

describe("Markdown", () => {
  it("gives plain text with the line that each block starts on", async () => {
    const { blocks } = await read(
      "a.md",
      "# **Plan**\n\nName: Kim\nCity: `Ulsan`\n\n- one\n  - two\n- three\n\nruns\non",
    );
    expect(blocks).toEqual([
      { kind: "heading", place: "line 1", level: 1, text: "Plan" },
      { kind: "paragraph", place: "line 3", text: "Name: Kim" },
      { kind: "paragraph", place: "line 4", text: "City: Ulsan" },
      { kind: "item", place: "line 6", depth: 0, text: "one" },
      { kind: "item", place: "line 7", depth: 1, text: "two" },
      { kind: "item", place: "line 8", depth: 0, text: "three" },
      { kind: "paragraph", place: "line 10", text: "runs on" },
    ]);
  });

  it("keeps ranges, masked names and ticks, and drops struck text", async () => {
    expect(await linesOf("a.md", "3~5명과 6~7명, 홍*동과 김*수, **핵심(안)**은 ~~옛~~ 새것.\n\n- [x] 법인")).toEqual([
      "3~5명과 6~7명, 홍*동과 김*수, 핵심(안)은 새것.",
      "- ☑ 법인",
    ]);
  });

  it("does not cut a wrapped sentence at its colon", async () => {
    const lines = [
      "After the pilot we asked every graduate what had kept them from riding and",
      "heard one answer: nowhere safe to park.",
    ];
    expect(await linesOf("a.md", lines.join("\n"))).toEqual([lines.join(" ")]);
  });
});

describe("JSON", () => {
  it("puts an object's own facts before its nested objects, and arrays of objects in tables", async () => {
    const json =
      '{"a": 1.50, "bank": {"no": 12345678901234567890}, "tags": ["x", "y"], "team": [{"n": "Kim"}, {"n": "Lee", "age": 30}]}';
    expect(await linesOf("a.json", json)).toEqual([
      "- a: 1.50",
      "- tags: x, y",
      "# bank",
      "- no: 12345678901234567890",
      "# team",
      "| n | age |",
      "| Kim |  |",
      "| Lee | 30 |",
    ]);
  });

  it("takes fences, comments, trailing commas and NaN", async () => {
    expect(await linesOf("a.json", '```json\n{"url": "https://a.example", // ours\n"b": NaN,}\n```')).toEqual([
      "- url: https://a.example",
    ]);
  });

  it("reads one object to a line as a table", async () => {
    expect(await linesOf("a.jsonl", '{"a": 1}\n{"a": 2}\n')).toEqual(["| a |", "| 1 |", "| 2 |"]);
  });

  it("keeps the text of broken JSON, and warns", async () => {
    expect(await linesOf("a.json", '{"name": "Kim" "age": 3')).toEqual(['{"name": "Kim" "age": 3']);
    expect(await warningsOf("a.json", '{"name": "Kim" "age": 3')).toMatch(/not valid JSON/);
  });
});

describe("HTML", () => {
  it("reads what a browser shows, in the declared encoding", async () => {
    const html = `<!doctype html><meta charset="euc-kr"><title>x</title><script>no()</script>
      <h2>회사</h2><p>상호: <b>여울</b><br>대표: 도하람</p><p hidden>비밀</p><dl><dt>설립<dd>2025</dl>
      <ul><li>하나<ul><li>둘</ul></ul>
      <table><tr><th>비목<th>내역<th>금액<tr><td rowspan=2>재료<td>관<td>5<tr><td>밸브<td>7</table>`;
    expect(await linesOf("saved.txt", iconv.encode(html, "cp949"))).toEqual([
      "## 회사",
      "상호: 여울",
      "대표: 도하람",
      "설립: 2025",
      "- 하나",
      "  - 둘",
      "| 비목 | 내역 | 금액 |",
      "| 재료 | 관 | 5 |",
      "| 재료 | 밸브 | 7 |",
    ]);
  });

  it("refuses extreme nesting by name", async () => {
    expect(await warningsOf("a.html", `${"<div>".repeat(5000)}x`)).toMatch(/a\.html was skipped.*nesting/);
  });
});

describe("a date that opens a line of Markdown", () => {
  it.each([
    ["2004. 5. 17.생 · 너울시", ["2004. 5. 17.생 · 너울시"]],
    ["5. 17.(화) 접수", ["5. 17.(화) 접수"]],
    ["- 2019. 3. 입사\n- 24. 10. 1. 퇴사", ["- 2019. 3. 입사", "- 24. 10. 1. 퇴사"]],
    ["1. 2025. 3. 설립\n2. 3.5배 성장", ["1. 2025. 3. 설립", "1. 3.5배 성장"]],
    ["```\n2004. 5. 17.\n```", ["2004. 5. 17."]],
  ])("stays whole in %j", async (text, lines) => {
    expect(await linesOf("a.md", text)).toEqual(lines);
  });
});
