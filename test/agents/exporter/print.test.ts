import { readdirSync, readFileSync } from "node:fs";
import sharp from "sharp";
import { extractText } from "unpdf";
import { afterEach, describe, expect, it, vi } from "vitest";
import type { Printed, PrintOptions } from "../../../agents/exporter/pages.js";
import { print, printMany } from "../../../agents/exporter/print.js";
import { pagePictures } from "../../../agents/exporter/report/page-pictures.js";
import { findLibreOffice } from "../../../formats/libreoffice.js";
import type { Paragraph, Table } from "../../../formats/model.js";
import { CONVERSION_MARK, openDocument } from "../../../formats/open.js";
import { Package } from "../../../formats/package.js";
import { withHwpEngine } from "../../../formats/rhwp.js";
import { tablesIn } from "../../../formats/walk.js";
import { parseXml, type XmlElement } from "../../../formats/xml.js";
import { buildForm } from "../../helpers/forms.js";
import { hasShared, shared } from "../../helpers/shared.js";
import { withPicture } from "./samples.js";

const SECTION = "Contents/section0.xml";
const hwpx = (...blocks: Parameters<typeof buildForm>[1]): Uint8Array => buildForm("hwpx", blocks);
const printed = async (bytes: Uint8Array, options?: PrintOptions): Promise<Printed> =>
  (await print(bytes, options)).value as Printed;
const extracted = async (pdf: Uint8Array): Promise<string[]> => (await extractText(new Uint8Array(pdf))).text;
const fontsIn = (pdf: Uint8Array): string[] =>
  [
    ...Buffer.from(pdf)
      .toString("latin1")
      .matchAll(/\/FontName ?\/\w+\+([\w-]+)/g),
  ].map((match) => match[1] as string);

function edited(bytes: Uint8Array, part: string, edit: (root: XmlElement, files: Package) => void): Uint8Array {
  const files = new Package(bytes);
  edit(files.xml(part), files);
  return files.save();
}

async function redShare(pdf: Uint8Array): Promise<number> {
  const [page] = await pagePictures({ pdf, pages: [] });
  const pixels = await sharp(Buffer.from(page?.uri.split(",")[1] ?? "", "base64"))
    .raw()
    .toBuffer();
  let red = 0;
  for (let at = 0; at < pixels.length; at += 3) if ((pixels[at] ?? 0) > 200 && (pixels[at + 2] ?? 0) < 60) red++;
  return red / (pixels.length / 3);
}

afterEach(() => void vi.unstubAllEnvs());

describe("an HWPX", () => {
  it("becomes a PDF whose phrases can be searched, page by page and in order", async () => {
    const { pdf, pages } = await printed(hwpx("사업 개요와 Plan B, 30억원", [["#성명", "가나다"]], "\f둘째 쪽입니다"));
    expect(pages).toEqual(["사업 개요와 Plan B, 30억원\n성명 가나다", "둘째 쪽입니다"]);
    expect(await extracted(pdf)).toEqual(pages);
  });

  it("shows the words of a cell's line that anchors a floating table", async () => {
    const form = edited(hwpx([["제8조 두 통을 쓴다"]], [["인지"]]), SECTION, (root) => {
      const [outer, stamp] = root.all("hp:tbl");
      stamp.remove();
      stamp.set({ textWrap: "SQUARE" }).child("hp:pos").set({ treatAsChar: 0 });
      stamp.child("hp:sz").set({ width: 7000 });
      outer.all("hp:t")[0].before(stamp);
    });
    expect((await printed(form)).pages.join()).toMatch(/^(?=.*제8조 두 통을 쓴다)(?=.*인지)/s);
  });

  it.each([
    ["SHAPE_CIRCLE", "1", "①"],
    ["CHAR", "\u{f0289}\u{f0298}", "⑯"],
  ])("shows a composed letter (%s) in a line that was laid out anew", async (shape, text, shown) => {
    const form = edited(hwpx("첫째 항목"), SECTION, (root) => {
      root.all("hp:t")[0].before(parseXml(`<hp:compose circleType="${shape}" composeText="${text}"/>`));
    });
    expect((await printed(form)).pages[0]).toMatch(new RegExp(`^${shown}\\s?첫째`));
  });

  it("gives the same bytes every time, with no office suite", async () => {
    vi.stubEnv("DOKKIT_LIBREOFFICE", "/nowhere/soffice");
    const form = hwpx("같은 문서");
    expect(Buffer.compare((await printed(form)).pdf, (await printed(form)).pdf)).toBe(0);
  });

  it("keeps bold apart from regular and serif apart from sans", async () => {
    const form = hwpx("보통 **굵게**");
    const serif = edited(form, "Contents/header.xml", (root) =>
      root.all("hh:font").map((font) => font.set({ face: "바탕" })),
    );
    expect(fontsIn((await printed(form)).pdf)).toEqual(["NotoSansKR-Regular", "NotoSansKR-Bold"]);
    expect(fontsIn((await printed(serif)).pdf)).toEqual(["NanumMyeongjo", "NanumMyeongjoBold"]);
  });

  it("has a glyph for Hanja, enclosed characters, units, boxes and Wingdings bullets", async () => {
    const signs = "株式會社㈜①◦□■☐☑✔√㎡㊞Ⅳ➔éł";
    const { value, warnings } = await print(hwpx(signs, "\uf0fc\uf06e"));
    expect(warnings).toEqual([]);
    const [text] = await extracted((value as Printed).pdf);
    expect(text?.replace(/\s/g, "")).toMatch(new RegExp(`^${signs}[✔✓]■$`));
  });

  it("shows the letters of a symbol font as their signs", async () => {
    const form = edited(hwpx("R P"), "Contents/header.xml", (root) =>
      root.all("hh:font").map((font) => font.set({ face: "Wingdings 2" })),
    );
    expect((await extracted((await printed(form)).pdf)).join().replace(/\s/g, "")).toBe("☑✓");
  });

  describe("shows all of a picture that another program put", () => {
    const STALE =
      '<hp:linesegarray><hp:lineseg textpos="0" vertpos="0" vertsize="1000" textheight="1000" baseline="850" spacing="600" horzpos="0" horzsize="40000" flags="393216"/></hp:linesegarray>';
    const ways: Record<string, (picture: XmlElement, files: Package) => void> = {
      "into a low cell": () => undefined,
      "on a stored line of text height": (picture) => picture.closest("hp:p")?.append(parseXml(STALE)),
      "to float in a low cell": (picture) => picture.child("hp:pos")?.set({ treatAsChar: 0, flowWithText: 1 }),
      "after text that leaves it no room": (picture) => picture.before(parseXml(`<hp:t>${"가".repeat(30)}</hp:t>`)),
      "into a converted HWP": (_, files) => files.put(CONVERSION_MARK, "1"),
    };
    it.each(Object.entries(ways))("%s", async (_, change) => {
      const form = edited(await withPicture(hwpx("사진", [["칸"], ["아래"]]), "red"), SECTION, (root, files) => {
        const [picture] = root.all("hp:pic") as [XmlElement];
        const paragraph = picture.closest("hp:p") as XmlElement;
        paragraph.remove();
        root.all("hp:subList")[0]?.setChildren([paragraph]);
        change(picture, files);
      });
      const { pdf, layout } = await printed(form);
      expect(await redShare(pdf)).toBeCloseTo((300 * 150) / (595 * 842), 2);
      const below = layout?.[0]?.lines.find(({ text }) => text === "아래");
      expect(below?.top).toBeGreaterThan(layout?.[0]?.pictures[0]?.bottom ?? Number.NaN);
    });
  });

  it("keeps an m wider than an n where the form's font gives them the same room", async () => {
    const form = edited(hwpx("name@example"), "Contents/header.xml", (root) =>
      root.all("hh:font").map((font) => font.set({ face: "돋움체" })),
    );
    const [n = 0, a = 0, m = 0, e = 0] = (await printed(form)).layout?.[0]?.lines[0]?.starts ?? [];
    expect((e - m) / (a - n)).toBeGreaterThan(1.3);
  });

  it("names a character that no font has, and still lists it on its page", async () => {
    const { value, warnings } = await print(hwpx("태국 ก"));
    expect(warnings.map(({ en }) => en)).toEqual([expect.stringContaining("ก (U+0E01)")]);
    expect(value?.pages).toEqual(["태국 ก"]);
  });

  it("shows an inserted picture at its size, also in a form that was an HWP", async () => {
    const converted = await withHwpEngine(await withHwpEngine(hwpx("사진"), (one) => one.exportHwp()), (one) =>
      one.exportHwpx(),
    );
    for (const form of [hwpx("사진"), converted]) {
      const { pdf } = await printed(await withPicture(form, "red"));
      expect(await redShare(pdf)).toBeCloseTo((300 * 150) / (595 * 842), 2);
    }
  });

  it("prints the rest, with a warning, when a picture is damaged", async () => {
    const form = edited(await withPicture(hwpx("사진"), "red"), SECTION, (_, files) => {
      const name = files.names().find((one) => one.endsWith(".png")) as string;
      files.put(name, (files.bytes(name) as Uint8Array).slice(0, 60));
    });
    const { value, warnings } = await print(form);
    expect(value?.pages).toEqual(["사진"]);
    expect(warnings.map(({ en }) => en)).toEqual([
      expect.stringContaining("picture that could not be read, on page 1"),
    ]);
  });

  it("leaves out of its pages what Hangul would cut off a long table, until that may break", async () => {
    const lines = Array.from({ length: 80 }, (_, index) => `줄 ${index + 1}번`).join("\n");
    const form = hwpx("표", [[lines]]);
    const text = (await printed(form)).pages.join("\n");
    expect(text).toContain("줄 1번");
    expect(text).not.toContain("줄 80번");
    const document = openDocument(form);
    document.letTableBreak(tablesIn(document.body)[0] as Table, 0);
    expect((await printed(document.save())).pages.join("\n")).toContain("줄 80번");
  });

  it("keeps a full-width table on the page when spaces stand before it", async () => {
    const plain = hwpx("표", [["왼쪽", "오른쪽"]]);
    const spaced = edited(plain, SECTION, (root) =>
      root.all("hp:tbl")[0]?.before(parseXml(`<hp:t>${" ".repeat(18)}</hp:t>`)),
    );
    const lefts = async (form: Uint8Array): Promise<unknown> =>
      (await printed(form)).layout?.[0]?.lines.map(({ left }) => left);
    expect(await lefts(spaced)).toEqual(await lefts(plain));
  });

  it("does not wrap short lines just because their cell is tall", async () => {
    const form = edited(hwpx("표", [["개발 배경\n시장 규모"]]), SECTION, (root) =>
      root.all("hp:cellSz")[0]?.set({ height: 12000 }),
    );
    expect((await printed(form)).pages).toEqual(["표\n개발 배경\n시장 규모"]);
  });

  it("moves a heading that must stay with its text off the foot of the page", async () => {
    const form = hwpx(...Array.from({ length: 60 }, (_, index) => `문단 ${index}`));
    const last = (await printed(form)).pages[0]?.split("\n").at(-1);
    const document = openDocument(form);
    document.keepWithNext(document.body.find((block) => (block as Paragraph).text === last) as Paragraph);
    expect((await printed(document.save())).pages[1]?.split("\n")[0]).toBe(last);
  });
});

describe.skipIf(!hasShared)("the shared Hangul forms (skipped where they are absent)", () => {
  const forms = hasShared ? readdirSync(`${shared}/forms`).filter((name) => name.endsWith(".hwpx")) : [];

  it("keep their page count when edited, if the blank form lends its line breaks", async () => {
    const tight = forms.filter((name) => /subsidy|consent/.test(name));
    expect(tight).not.toEqual([]);
    for (const name of tight) {
      const template = readFileSync(`${shared}/forms/${name}`);
      const bare = edited(template, SECTION, (root) => root.all("hp:linesegarray").map((lines) => lines.remove()));
      const shape = ({ pages }: Printed): number[] => pages.map((page) => page.replace(/\s/g, "").length);
      expect(shape(await printed(bare, { template }))).toEqual(shape(await printed(template)));
    }
  });
});

describe("without a PDF", () => {
  it("a DOCX gets a warning that says how to get LibreOffice, and the HWPX beside it still prints", async () => {
    vi.stubEnv("DOKKIT_LIBREOFFICE", "/nowhere/soffice");
    const [docx, other] = await printMany([buildForm("docx", ["a"]), hwpx("나")]);
    expect(docx).toEqual({
      value: undefined,
      warnings: [{ en: expect.stringMatching(/No PDF.*not found/), ko: expect.any(String) }],
    });
    expect(other?.value?.pages).toEqual(["나"]);
  });

  it("bytes that are no document get a warning", async () => {
    expect((await print(Buffer.from("plain text"))).warnings[0]?.en).toContain("damaged");
  });

  it("an abort throws", async () => {
    await expect(print(hwpx("가"), { signal: AbortSignal.abort() })).rejects.toMatchObject({ code: "aborted" });
  });
});

describe.skipIf(!findLibreOffice())("a DOCX (skipped without LibreOffice)", () => {
  const line = (text: string): string =>
    `<w:p><w:r><w:rPr><w:rFonts w:ascii="없는 맑은 고딕" w:eastAsia="없는 맑은 고딕"/><w:sz w:val="20"/></w:rPr><w:t>${text}</w:t></w:r></w:p>`;
  const exactRow = `<w:tbl><w:tblGrid><w:gridCol w:w="4000"/></w:tblGrid><w:tr><w:trPr><w:trHeight w:val="400" w:hRule="exact"/></w:trPr><w:tc>${["보임", "잘림", "숨음"].map(line).join("")}</w:tc></w:tr></w:tbl><w:p/>`;
  const TICKS =
    '<w:r><w:rPr><w:rFonts w:ascii="Wingdings 2"/></w:rPr><w:t>R</w:t></w:r><w:r><w:sym w:font="Wingdings 2" w:char="F052"/><w:sym w:font="Wingdings" w:char="F0A8"/></w:r>';
  let batch: ReturnType<typeof printMany> | undefined;
  const pagesOf = async (index: number): Promise<Printed> => {
    batch ??= printMany([
      buildForm("docx", ["매출 30¦억원, AI기술", "\fSecond page"]),
      buildForm("docx", [{ xml: exactRow }]),
      buildForm("docx", [{ xml: line("가").repeat(60) }]),
      buildForm("docx", [{ xml: `<w:p>${TICKS}</w:p>` }]),
    ]);
    return (await batch)[index]?.value as Printed;
  };

  it("prints page by page, with no gap between digits and Hangul", async () => {
    const { pdf, pages } = await pagesOf(0);
    expect(pages).toEqual(["매출 30억원, AI기술", "Second page"]);
    expect(await extracted(pdf)).toEqual(pages);
  });

  it("shows the letters of a symbol font as their signs", async () => {
    expect((await pagesOf(3)).pages.join().replace(/\s/g, "")).toBe("☑☑□");
  });

  it("leaves out of its pages what a row of exact height cuts off", async () => {
    expect((await pagesOf(1)).pages).toEqual(["보임"]);
  });

  it.runIf(process.platform === "linux")("sets a missing Malgun Gothic on Word's lines of 17.3 points", async () => {
    const textHeight = 842 - 2 * 72;
    expect((await pagesOf(2)).pages[0]?.split("\n")).toHaveLength(Math.floor(textHeight / 17.3));
  });
});
