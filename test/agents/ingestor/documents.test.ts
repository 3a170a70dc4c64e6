import { readFile } from "node:fs/promises";
import { zipSync } from "fflate";
import { describe, expect, it } from "vitest";
import { RELATIONS, relate } from "../../../formats/docx/parts.js";
import { convertWithLibreOffice, findLibreOffice } from "../../../formats/libreoffice.js";
import type { Paragraph } from "../../../formats/model.js";
import { openDocument } from "../../../formats/open.js";
import { Package } from "../../../formats/package.js";
import { withHwpEngine } from "../../../formats/rhwp.js";
import { layoutOf, writePdf } from "../../../scripts/examples/documents.js";
import { writeDocx } from "../../../scripts/examples/docx.js";
import { writeHwpx } from "../../../scripts/examples/hwpx.js";
import { box, grid, type Node, text } from "../../../scripts/examples/layout.js";
import { linesOf, photo, read, scanOf } from "./reading.js";

const notes = await readFile("scripts/examples/texts/market.md");
const { blocks } = await read("a.md", notes);
const docxOf = (...nodes: Node[]): Uint8Array => writeDocx({ title: "", language: "en-US", font: "Arial", nodes });

describe("the same notes in another format", () => {
  it.each([
    ["DOCX", async () => writeDocx(layoutOf(blocks))],
    ["HWPX", () => writeHwpx(layoutOf(blocks))],
    ["HWP", async () => withHwpEngine(await writeHwpx(layoutOf(blocks)), (document) => document.exportHwp())],
    ["PDF", () => writePdf(blocks)],
  ])("give the same headings, paragraphs, items and tables from %s, under a wrong name", async (_, save) => {
    expect(await linesOf("notes.txt", await save())).toEqual(await linesOf("a.md", notes));
  });

  it.skipIf(!findLibreOffice())("give the same from DOC (needs LibreOffice)", async () => {
    const doc = await convertWithLibreOffice(writeDocx(layoutOf(blocks)), "doc");
    expect(await linesOf("notes.doc", doc)).toEqual(await linesOf("a.md", notes));
  });
});

describe("DOCX", () => {
  it("reads a filled form's shaded labels and their values as facts", async () => {
    const label = (name: string): ReturnType<typeof box> => box(name, {}, { fill: "DDDDDD" });
    const table = grid(
      [1, 1, 1, 1],
      [
        [label("Name"), box("Ode"), label("City"), box("Ulsan")],
        [label("Aim"), box("Fix pipes", {}, { across: 3 })],
        [label("Post"), label("Task"), label("Years"), label("State")],
        [box("Lead"), box("Design"), box("8"), box("Hired")],
      ],
    );
    expect(await linesOf("a.docx", docxOf(table))).toEqual([
      "- Name: Ode",
      "- City: Ulsan",
      "- Aim: Fix pipes",
      "| Post | Task | Years | State |",
      "| Lead | Design | 8 | Hired |",
    ]);
  });

  it("takes tracked insertions, leaves out deletions, and keeps comment threads apart from the text", async () => {
    const files = new Package(docxOf(text("x")));
    const run = (words: string): string => `<w:r><w:t xml:space="preserve">${words}</w:t></w:r>`;
    const comment = (id: number, author: string, words: string): string =>
      `<w:comment w:id="${id}" w:author="${author}"><w:p w14:paraId="0${id}">${run(words)}</w:p></w:comment>`;
    files.put(
      "word/document.xml",
      `<w:document><w:body><w:p>${run("We sold ")}<w:commentRangeStart w:id="1"/><w:del><w:r><w:delText>90</w:delText></w:r></w:del><w:ins>${run("40")}</w:ins><w:commentRangeEnd w:id="1"/>${run(" units.")}</w:p></w:body></w:document>`,
    );
    files.put(
      "word/comments.xml",
      `<w:comments>${comment(1, "Ode", "Was it 55?")}${comment(2, "Fen", "No.")}</w:comments>`,
    );
    files.put(
      "word/threads.xml",
      '<w15:commentsEx><w15:commentEx w15:paraId="02" w15:paraIdParent="01"/></w15:commentsEx>',
    );
    relate(files, "word/document.xml", "comments", "comments.xml");
    relate(files, "word/document.xml", "commentsExtended", "threads.xml");
    const source = await read("a.docx", files.save());
    expect(source.blocks).toEqual([{ kind: "paragraph", place: "paragraph 1", text: "We sold 40 units." }]);
    expect(source.notes).toEqual([
      { author: "Ode", text: "Was it 55?", anchor: "40", replies: [{ author: "Fen", text: "No." }] },
    ]);
  });

  it("has a pasted scan read where it holds nothing else", async () => {
    const document = openDocument(docxOf(text("Certificate")));
    const like = document.body[0] as Paragraph;
    const bytes = scanOf(["A page of text that somebody has scanned", "and then pasted into an empty document"]);
    const image = { bytes, type: "png", width: 1000, height: 400 } as const;
    document.insert(like, "after", [{ kind: "picture", like, look: {}, image, width: 400, height: 160, alt: "" }]);
    expect(await linesOf("a.docx", document.save(), { readScan: async () => "Name: Ode" })).toContain("Name: Ode");
  });

  it("gives a picture its caption and its heading", async () => {
    const document = openDocument(docxOf(text("Design", { size: 16 }), text("Figure 1. The sensor in its chamber")));
    const like = document.body[0] as Paragraph;
    const image = { bytes: await photo(), type: "png", width: 120, height: 80 } as const;
    document.insert(like, "after", [{ kind: "picture", like, look: {}, image, width: 90, height: 60, alt: "" }]);
    const { pictures } = await read("a.docx", document.save());
    expect(pictures).toMatchObject([
      {
        name: "a.docx-1.png",
        caption: "Figure 1. The sensor in its chamber",
        nearby: expect.stringMatching(/^Design/),
      },
    ]);
  });
});

describe("PPTX", () => {
  const shape = (type: string, ...lines: string[]): string =>
    `<p:sp><p:nvSpPr><p:nvPr><p:ph type="${type}"/></p:nvPr></p:nvSpPr>${lines.map((line, level) => `<a:p><a:pPr lvl="${level}"/><a:r><a:t>${line}</a:t></a:r></a:p>`).join("")}</p:sp>`;
  const points = (...values: string[]): string =>
    values.map((value, at) => `<c:pt idx="${at}"><c:v>${value}</c:v></c:pt>`).join("");

  it("reads slides in the order of the show, with titles first, charts as tables and spoken notes apart", async () => {
    const files = new Package(zipSync({}));
    files.put(
      "_rels/.rels",
      `<Relationships><Relationship Type="${RELATIONS}/officeDocument" Target="ppt/p.xml"/></Relationships>`,
    );
    const ids = ["b", "hidden", "a"].map(
      (name) => `<p:sldId r:id="${relate(files, "ppt/p.xml", "slide", `${name}.xml`)}"/>`,
    );
    files.put("ppt/p.xml", `<p:presentation><p:sldIdLst>${ids.join("")}</p:sldIdLst></p:presentation>`);
    files.put(
      "ppt/b.xml",
      `<p:sld>${shape("body", "Leaks", "Old pipes")}${shape("title", "Problem")}${shape("sldNum", "1")}</p:sld>`,
    );
    files.put("ppt/hidden.xml", `<p:sld show="0">${shape("title", "Draft")}</p:sld>`);
    files.put(
      "ppt/a.xml",
      `<p:sld>${shape("title", "Sales")}<p:graphicFrame><c:chart r:id="${relate(files, "ppt/a.xml", "chart", "c.xml")}"/></p:graphicFrame></p:sld>`,
    );
    files.put(
      "ppt/c.xml",
      `<c:chartSpace><c:ser><c:tx>${points("Units")}</c:tx><c:cat>${points("2027", "2028")}</c:cat><c:val>${points("2", "9")}</c:val></c:ser></c:chartSpace>`,
    );
    files.put("ppt/n.xml", `<p:notes>${shape("body", "Slow down")}</p:notes>`);
    relate(files, "ppt/a.xml", "notesSlide", "n.xml");
    const source = await read("a.pptx", files.save());
    expect(source.blocks).toEqual([
      { kind: "heading", place: "slide 1", level: 1, text: "Problem" },
      { kind: "item", place: "slide 1", depth: 0, text: "Leaks" },
      { kind: "item", place: "slide 1", depth: 1, text: "Old pipes" },
      { kind: "heading", place: "slide 3", level: 1, text: "Sales" },
      {
        kind: "table",
        place: "slide 3",
        header: ["", "Units"],
        rows: [
          ["2027", "2"],
          ["2028", "9"],
        ],
      },
    ]);
    expect(source.notes).toMatchObject([{ text: "Slow down", anchor: "slide 3" }]);
  });
});
