import { unzipSync, zipSync } from "fflate";
import sharp from "sharp";
import { describe, expect, test } from "vitest";
import { openDocument, toEditable } from "../../formats/open.js";
import { paragraphsIn, picturesOf } from "../../formats/walk.js";
import { parseXml } from "../../formats/xml.js";
import { readBack } from "../helpers/filling.js";
import { buildForm, FORMATS } from "../helpers/forms.js";

const png = await sharp({ create: { width: 40, height: 20, channels: 3, background: "red" } })
  .png()
  .toBuffer();
const image = { bytes: png, type: "png", width: 40, height: 20 };
const picture = (like) => ({ kind: "picture", like, look: {}, image, width: 100, height: 50, alt: "A red bar" });

function edited(format, blocks, edit) {
  const document = openDocument(buildForm(format, blocks));
  edit(document, paragraphsIn(document.body));
  return readBack(document.save());
}

describe.each(FORMATS)("%s", (format) => {
  test("a span is replaced across runs, in black", () => {
    const saved = edited(format, ["Dear ⟦{{na⟧⟦me}}⟧, hello"], (document, [line]) =>
      document.replaceText(line, { start: 5, end: 13 }, "A & <B>", "answer"),
    );
    expect(saved.lines).toEqual(["Dear A & <B>, hello"]);
    expect(saved.document.body[0].runs.map(({ style }) => style.color)).toEqual(["000000", "000000", "000000"]);
  });

  test("an edit leaves the parts that it does not concern byte for byte", () => {
    const template = buildForm(format, ["Name"], { "extra/notes.xml": "<a  b='1' ><!-- kept --></a>" });
    const document = openDocument(template);
    document.replaceText(document.body[0], { start: 0, end: 4 }, "Kim", "form");
    const [before, after] = [template, document.save()].map((bytes) => unzipSync(bytes));
    const changed = Object.keys(after).filter((name) => Buffer.compare(before[name], after[name]) !== 0);
    expect(changed).toEqual(
      format === "docx" ? ["word/document.xml"] : ["Contents/section0.xml", "Preview/PrvText.txt"],
    );
  });

  test("a cell keeps a paragraph when its only one is removed", () => {
    const saved = edited(format, [[["a", "b"]]], (document, [first]) => document.remove(first));
    expect([saved.tables, saved.faults]).toEqual([[[["", "b"]]], []]);
  });

  test("pictures get ids of their own and read back with their size", () => {
    const saved = edited(format, ["Text"], (document, [line]) =>
      document.insert(line, "after", [picture(line), picture(line)]),
    );
    expect(saved.faults).toEqual([]);
    expect(picturesOf(saved.document)).toMatchObject([{ width: 100, height: 50, alt: "A red bar" }, { width: 100 }]);
    expect(Buffer.compare(picturesOf(saved.document)[1].bytes, png)).toBe(0);
  });

  test("a label merged down beside rows follows their number", () => {
    const rows = [
      ["#Team", "#Name"],
      ["^", "a"],
      ["^", "b"],
      ["End", "z"],
    ];
    const saved = edited(format, [rows], (document) =>
      document.rebuildRows(document.body[0], { first: 1, last: 2, patterns: [1, 1, 1, 2], labelColumns: [] }),
    );
    expect(saved.tables[0]).toEqual([["Team", "Name"], ["a"], ["a"], ["a"], ["b"], ["End", "z"]]);
    expect([saved.document.body[0].rows[0][0].rowSpan, saved.faults]).toEqual([5, []]);
  });
});

describe("HWPX", () => {
  test("mimetype comes first and is stored, and there are no directory entries", () => {
    const { bytes } = edited("hwpx", ["Text"], (document, [line]) => document.insert(line, "after", [picture(line)]));
    expect([Buffer.from(bytes).toString("latin1", 30, 38), bytes[8]]).toEqual(["mimetype", 0]);
    expect(Object.keys(unzipSync(bytes)).filter((name) => name.endsWith("/"))).toEqual([]);
  });

  test("an edited section loses every stored line position, keeps its prolog, and refreshes the preview", () => {
    const saved = edited("hwpx", ["One", "x".repeat(2000)], (document, [line]) =>
      document.replaceText(line, { start: 0, end: 3 }, "Two", "form"),
    );
    expect(saved.xml()).not.toContain("linesegarray");
    expect(saved.xml()).toMatch(/^<\?xml [^>]*standalone="yes"\?><hs:sec xmlns:hh=/);
    expect(saved.xml("Preview/PrvText.txt")).toMatch(/^Two\r\nx{1018}$/);
  });

  test("new text gets a new style without letter spacing, and the form's style stays", () => {
    const saved = edited("hwpx", ["⟦guide⟧"], (document, [line]) =>
      document.replaceText(line, { start: 0, end: 5 }, "text", "answer"),
    );
    const styles = parseXml(saved.xml("Contents/header.xml")).all("hh:charPr");
    const looks = styles.map(
      (style) => `${style.get("id")} ${style.get("textColor")} ${style.child("hh:spacing").get("hangul")}`,
    );
    expect(looks).toEqual(["0 #000000 0", "1 #0000FF -5", "2 #000000 0", "3 #000000 0"]);
    expect(saved.faults).toEqual([]);
  });

  test("the section's settings move on when its first paragraph goes", () => {
    const saved = edited("hwpx", ["First", "Second"], (document, [first]) => document.remove(first));
    expect([saved.lines, saved.faults]).toEqual([["Second"], []]);
  });

  test("a picture states its true pixel size, and its item is marked as embedded", () => {
    const saved = edited("hwpx", ["Text"], (document, [line]) => document.insert(line, "after", [picture(line)]));
    expect(saved.xml()).toContain('<hp:imgDim dimwidth="3000" dimheight="1500"/>');
    expect(saved.xml("Contents/content.hpf")).toContain('isEmbeded="1"');
  });

  test("a row grows for text that wraps, and a table that may break no longer sits in its line", () => {
    const saved = edited("hwpx", [[["a", "b"]]], (document, [like]) => {
      document.setCell(document.body[0].rows[0][1], [
        { kind: "paragraph", like, look: {}, texts: [{ text: "가".repeat(100) }] },
      ]);
      document.letTableBreak(document.body[0], 0);
    });
    const [left, right] = saved.document.body[0].rows[0];
    expect(left.height).toBe(right.height);
    expect(right.height).toBeGreaterThan(70);
    expect(saved.xml()).toMatch(/pageBreak="CELL".*treatAsChar="0"/);
  });

  test("a protected file is refused by name", () => {
    const bytes = buildForm("hwpx", ["Text"], { "META-INF/manifest.xml": "<m><encryption-data/></m>" });
    expect(() => openDocument(bytes)).toThrow(/password/);
  });
});

describe("DOCX", () => {
  const run = (text) => `<w:r><w:t>${text}</w:t></w:r>`;

  test("a bookmark inside a replaced span stays", () => {
    const xml = `<w:p>${run("{{a")}<w:bookmarkStart w:id="1" w:name="m"/>${run("b}}")}<w:bookmarkEnd w:id="1"/></w:p>`;
    const saved = edited("docx", [{ xml }], (document, [line]) =>
      document.replaceText(line, { start: 0, end: 6 }, " x ", "answer"),
    );
    expect(saved.xml()).toMatch(/xml:space="preserve"> x <.*bookmarkStart.*bookmarkEnd/);
  });

  test("a text box is read once and edited in both of its copies", () => {
    const box = `<w:txbxContent><w:p>${run("old")}</w:p></w:txbxContent>`;
    const xml = `<w:p><w:r><mc:AlternateContent><mc:Choice>${box}</mc:Choice><mc:Fallback>${box}</mc:Fallback></mc:AlternateContent></w:r></w:p>`;
    const saved = edited("docx", [{ xml }], (document, [line]) =>
      document.replaceText(line, { start: 0, end: 3 }, "new", "form"),
    );
    expect([saved.lines, saved.xml().match(/>new</g).length]).toEqual([["new"], 2]);
  });

  test("an exact row height becomes a minimum where text is added", () => {
    const xml = `<w:tbl><w:tr><w:trPr><w:trHeight w:val="200" w:hRule="exact"/></w:trPr><w:tc><w:p/></w:tc></w:tr></w:tbl>`;
    const saved = edited("docx", [{ xml }], (document, [line]) =>
      document.replaceText(line, { start: 0, end: 0 }, "new", "answer"),
    );
    expect(saved.xml()).toContain('w:hRule="atLeast"');
  });

  test("properties are put in the schema's order", () => {
    const look = { align: "center", indent: 5, keepWithNext: true, spaceAfter: 2 };
    const saved = edited("docx", ["Text"], (document, [like]) =>
      document.insert(like, "after", [{ kind: "paragraph", like, look, texts: [] }]),
    );
    expect(
      parseXml(saved.xml())
        .all("w:pPr")[0]
        .elements()
        .map(({ name }) => name),
    ).toEqual(["w:keepNext", "w:spacing", "w:ind", "w:jc", "w:rPr"]);
  });

  test("a template (.dotx) is saved as a document", () => {
    const files = unzipSync(buildForm("docx", ["Text"]));
    files["[Content_Types].xml"] = Buffer.from(
      Buffer.from(files["[Content_Types].xml"]).toString().replace("document.main", "template.main"),
    );
    expect(readBack(openDocument(zipSync(files)).save()).xml("[Content_Types].xml")).toContain("document.main");
  });

  test("text boxes laid over a picture of a table become a table", async () => {
    const place = (x, y, cx, cy) =>
      `<a:xfrm><a:off x="${x}00000" y="${y}00000"/><a:ext cx="${cx}00000" cy="${cy}00000"/></a:xfrm>`;
    const box = (x, y, text, style = "") =>
      `<wps:wsp><wps:spPr>${place(x, y, 10, 2)}</wps:spPr><wps:txbx><w:txbxContent><w:p><w:r><w:rPr>${style}</w:rPr><w:t>${text}</w:t></w:r></w:p></w:txbxContent></wps:txbx></wps:wsp>`;
    const form = (style) => {
      const boxes = ["A", "B", "C"].map((label, row) => box(1, row * 3, label) + box(20, row * 3, "OOO", style));
      return buildForm("docx", [
        {
          xml: `<w:p><w:r><w:drawing><wpg:wgp><pic:pic>${place(0, 0, 50, 9)}</pic:pic>${boxes.join("")}</wpg:wgp></w:drawing></w:r></w:p>`,
        },
      ]);
    };
    expect(readBack(await toEditable(form("<w:i/>"))).tables).toEqual([
      [
        ["A", "OOO"],
        ["B", "OOO"],
        ["C", "OOO"],
      ],
    ]);
    const diagram = form("");
    expect(await toEditable(diagram)).toBe(diagram);
  });
});
