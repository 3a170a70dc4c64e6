import { buffer } from "node:stream/consumers";
import PDFDocument from "pdfkit";
import sharp from "sharp";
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

  it("keeps the spaces of Korean words that are set down one by one, as PowerPoint does", async () => {
    const bytes = await pdfOf((pdf) => {
      let x = 60;
      for (const word of ["정보", "보호", "담당", "연구원", "3명"]) {
        put(pdf, [word], x);
        x += pdf.widthOfString(word) + 2.7;
      }
      put(pdf, ["Invented Teas Inc."], 60, 300);
    });
    expect((await linesOf("a.pdf", bytes)).join("\n")).toContain("정보 보호 담당 연구원 3명");
  });

  it("keeps a column's paragraph whole under a title that spans both columns", async () => {
    const left = "Old pipes leak under the road for many months before anyone hears them. ".repeat(7).trim();
    const bytes = await pdfOf((pdf) => {
      pdf.text("Listening to water pipes at night: a study of forty sensors in three towns over two years", 60, 90);
      pdf
        .text(left, 60, 150, { width: 220 })
        .text("Sensors listen to them every night. ".repeat(16), 310, 150, { width: 220 });
    });
    expect((await linesOf("a.pdf", bytes))[1]).toContain(left);
  });

  it("drops the hyphens that came with line breaks, and keeps those of words", async () => {
    const lines = [
      "We describe a simple sensor for the water network and its installa-",
      "tion in valve chambers, which the crews found to be both very sim-",
      "ple to carry out and, compared with digging up a whole road, low-",
      "cost enough for a small town.",
    ];
    const [text] = await linesOf("a.pdf", await pdfOf((pdf) => put(pdf, lines)));
    expect(text).toMatch(/its installation in .* very simple to .* low-cost enough/);
  });

  it("reads Wingdings as bullets and boxes, wherever they are drawn", async () => {
    const bytes = await pdfOf(
      (pdf) => {
        put(pdf, ["Fewer leaks", "Lower bills", "School"], 85);
        put(pdf.font("Helvetica"), ["l", "l", "þ"]);
      },
      { compress: false },
    );
    const renamed = Buffer.from(bytes.toString("latin1").replace("/Helvetica", "/Wingdings"), "latin1");
    expect(await linesOf("a.pdf", renamed)).toEqual(["- Fewer leaks", "- Lower bills", "☑ School"]);
  });

  it("leaves out words that are struck through, and not those that are underlined", async () => {
    const bytes = await pdfOf((pdf) => {
      pdf.text("Amount: ", 60, 120, { continued: true }).text("12,000", { strike: true, continued: true });
      pdf.text(" ", { strike: false, continued: true }).text("9,480", { underline: true });
    });
    expect(await linesOf("a.pdf", bytes)).toEqual(["Amount: 9,480"]);
  });

  it("reads what was typed into a form's fields", async () => {
    const bytes = await pdfOf((pdf) => {
      put(pdf.initForm(), ["Name: ________", "Phone:"]);
      pdf
        .formText("a", 95, 118, 150, 14, { value: "Ada Quillon" })
        .formText("b", 200, 133, 150, 14, { value: "555-0101" });
    });
    expect(await linesOf("a.pdf", bytes)).toEqual(["Name: Ada Quillon", "Phone: 555-0101"]);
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

  const prose = "Our sensors listen to the pipes every night and report to the office. ".repeat(6);
  const withPicture = (text: string, picture: Buffer = scan): Promise<Buffer> =>
    pdfOf((pdf) => pdf.text(text, 60, 90).image(picture, 40, 250, { width: 500 }));

  it.each([
    ["a title", "Registration 800101-1234567"],
    ["prose", prose],
  ])("go to the model from beside %s, which is painted over and kept as it was", async (_, text) => {
    const readScan = vi.fn(async (_page: Uint8Array) => "상호: 여울");
    const lines = await linesOf("a.pdf", await withPicture(text), { readScan });
    expect(lines.slice(0, 2)).toEqual([expect.stringContaining(text.trim()), "상호: 여울"]);
    const top = await sharp(readScan.mock.calls[0]?.[0])
      .extract({ left: 0, top: 0, width: 1600, height: 600 })
      .toBuffer();
    expect((await sharp(top).stats()).channels[0]?.min).toBeGreaterThan(240);
  });

  it("are not seen in a photograph, and are named where no model reads them", async () => {
    const readScan = vi.fn(async () => "x");
    await read("a.pdf", await withPicture(prose, await photo()), { readScan });
    expect(readScan).not.toHaveBeenCalled();
    expect(await warningsOf("a.pdf", await withPicture(prose))).toMatch(/^a\.pdf: Pictures .*not read \(page 1\)/);
  });

  it("go page by page where a file has no text at all, without its blank pages", async () => {
    const bytes = await pdfOf((pdf) => pdf.circle(99, 99, 9).fill().addPage().addPage().circle(99, 99, 5).fill());
    const readScan = vi.fn(async (_page: Uint8Array, mimeType: string) => `Sent as ${mimeType}.`);
    expect((await read("a.pdf", bytes, { readScan })).blocks).toMatchObject([
      { place: "page 1", text: "Sent as image/jpeg." },
      { place: "page 3" },
    ]);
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
