import { buffer } from "node:stream/consumers";
import PDFDocument from "pdfkit";
import { describe, expect, it, vi } from "vitest";
import { readSource } from "../../../agents/ingestor/read.js";
import { FONT, hasOcr, linesOf, photo, read, scanOf, warningsOf } from "./reading.js";

type Pdf = PDFKit.PDFDocument;

function pdfOf(draw: (pdf: Pdf) => void, options: PDFKit.PDFDocumentOptions = {}): Promise<Buffer> {
  const pdf = new PDFDocument({ size: "A4", ...options }).font(FONT).fontSize(10);
  draw(pdf);
  pdf.end();
  return buffer(pdf);
}

function put(pdf: Pdf, lines: string[], x = 60, y = 120): void {
  for (const [at, line] of lines.entries()) pdf.text(line, x, y + 15 * at, { lineBreak: false });
}

describe("PDF", () => {
  it("joins Korean lines that break inside a word, and those that break between words", async () => {
    const lines = [
      "센서는 매일 새벽에 상수도 관의 소리를 듣고 그 결과를 멀리 있는 관제 서버",
      "에서 모아 담당자가 아침마다 지도를 열어 확인할 수 있도록 정리해 두며 ",
      "급한 곳은 문자로 알린다.",
    ];
    expect(await linesOf("a.pdf", await pdfOf((pdf) => put(pdf, lines)))).toEqual([lines.join("")]);
  });

  it("invents no space in the gap that word processors leave between digits and Hangul", async () => {
    const bytes = await pdfOf((pdf) => {
      put(pdf, ["시장 규모는 한 해 16"]);
      put(pdf, ["조 원이다."], 60 + pdf.widthOfString("시장 규모는 한 해 16") + 2.5);
    });
    expect(await linesOf("a.pdf", bytes)).toEqual(["시장 규모는 한 해 16조 원이다."]);
  });

  it("finds a table that has no lines", async () => {
    const rows = [
      ["Item", "Count", "Cost"],
      ["Repair stand", "4", "600"],
      ["Helmet", "48", "2,160"],
    ];
    const bytes = await pdfOf((pdf) => {
      for (const [row, cells] of rows.entries())
        for (const [at, cell] of cells.entries()) put(pdf, [cell], 60 + 120 * at, 120 + 18 * row);
    });
    expect(await linesOf("a.pdf", bytes)).toEqual(rows.map((cells) => `| ${cells.join(" | ")} |`));
  });

  it("joins a table over a page break, without its repeated header and the page numbers", async () => {
    const bytes = await pdfOf((pdf) => {
      for (const [page, row] of [
        ["pipe", "2", "90"],
        ["valve", "3", "70"],
      ].entries()) {
        if (page > 0) pdf.addPage();
        pdf.table({ data: [["item", "count", "cost"], row] });
        put(pdf, [`- ${page + 1} -`], 290, 800);
      }
    });
    expect((await read("a.pdf", bytes)).blocks).toEqual([
      {
        kind: "table",
        place: "page 1",
        header: ["item", "count", "cost"],
        rows: [
          ["pipe", "2", "90"],
          ["valve", "3", "70"],
        ],
      },
    ]);
  });

  it("reads two columns of text one after the other", async () => {
    const [left, right] = [
      "Pipes leak under the road for months. ".repeat(22).trim(),
      "Sensors listen to them every night. ".repeat(22).trim(),
    ];
    const bytes = await pdfOf((pdf) => pdf.text(left, 60, 120, { width: 220 }).text(right, 310, 120, { width: 220 }));
    expect((await linesOf("a.pdf", bytes)).join(" ")).toBe(`${left} ${right}`);
  });

  it("keeps a picture with its page and caption", async () => {
    const picture = await photo();
    const bytes = await pdfOf((pdf) => put(pdf.image(picture, 60, 100), ["그림 1. 밸브실에 설치한 센서"], 60, 190));
    expect((await read("a.pdf", bytes)).pictures).toMatchObject([
      { place: "page 1", caption: "그림 1. 밸브실에 설치한 센서" },
    ]);
  });

  it("names a protected or truncated file", async () => {
    const locked = await pdfOf((pdf) => pdf.text("x"), { userPassword: "secret" });
    expect(await warningsOf("a.pdf", locked)).toMatch(/a\.pdf was skipped.*password/);
    expect(await warningsOf("a.pdf", locked.subarray(0, 200))).toMatch(/a\.pdf was skipped.*cannot be read/);
  });
});

describe("scans", () => {
  const scan = scanOf([
    "사업자 등록 내용을 아래와 같이 확인합니다.",
    "회사 전화: 041-555-0172",
    "Annual revenue: 324,000 dollars",
  ]);
  const scanned = pdfOf((pdf) => pdf.image(scan, 0, 0), { size: [1000, 400] });

  it("go to the model where there is one, and photographs do not", async () => {
    const readScan = vi.fn(async () => "# 등록증\n\n상호: 여울");
    expect((await read("a.pdf", await scanned, { readScan })).blocks).toMatchObject([
      { text: "등록증" },
      { text: "상호: 여울", place: "page 1" },
    ]);
    expect(await linesOf("a.png", scan, { readScan })).toContain("상호: 여울");
    expect((await read("b.png", await photo(), { readScan })).blocks).toEqual([]);
    expect(readScan).toHaveBeenCalledTimes(2);
  });

  it("stop the run when the model fails, and do not fall back to OCR", async () => {
    const readScan = (): Promise<string> => Promise.reject(new Error("quota"));
    await expect(readSource("a.png", scan, { readScan })).rejects.toThrow("quota");
  });

  it.skipIf(!hasOcr)("are otherwise read by OCR, with a warning (needs tesseract.js)", async () => {
    const { value, warnings } = await readSource("a.pdf", await scanned);
    expect(value?.blocks).toMatchObject([
      { place: "page 1", text: "사업자 등록 내용을 아래와 같이 확인합니다." },
      // Tesseract takes `전화:` for digits here. They must not pass for a number.
      { text: expect.stringMatching(/^회사 \D+ 041-555-0172$/) },
      { text: "Annual revenue: 324,000 dollars" },
    ]);
    expect(warnings.map((warning) => warning.en)).toEqual([expect.stringMatching(/^a\.pdf: .*OCR/)]);
  });

  it("are named in a warning when they give no text", async () => {
    const { warnings } = await readSource("a.pdf", await scanned, { readScan: async () => "" });
    expect(warnings[0]?.en).toMatch(/^a\.pdf: No text could be read from a scan \(page 1\)/);
  });
});
