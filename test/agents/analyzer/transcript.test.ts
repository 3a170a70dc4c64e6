import { describe, expect, test } from "vitest";
import { analyze } from "../../../agents/analyzer/analyze.js";
import { transcriptText } from "../../../agents/filler/editing/view.js";
import { openDocument } from "../../../formats/open.js";
import { Package } from "../../../formats/package.js";
import { buildForm, FORMATS } from "../../helpers/forms.js";

describe.each(FORMATS)("the transcript of a %s", (format) => {
  const question = `Describe ${"your plans and ".repeat(60)}costs.`;
  const template = buildForm(format, [
    question,
    "",
    "",
    "성  명:\t   ⟦예) 홍길동⟧",
    "\f⟦※ 이 안내 문구는 삭제하고 작성⟧",
    [
      ["#서명", "", "<"],
      ["^", "가\n나", ""],
    ],
  ]);
  const text = transcriptText({ template, analysis: analyze(openDocument(template)) });

  test("shortens nothing, and keeps spacing, empty lines, colour and page starts", () => {
    expect(text).toContain(`p1 "${question}" <10pt>\np2-p3 ""\np4 "성  명:\\t   ⟦예) 홍길동⟧" <blue`);
    expect(text).toMatch(/--- new page ---\np5 "⟦※ 이 안내 문구는 삭제하고 작성⟧" <blue; 10pt; ✂>/);
  });

  test("gives each cell's width and span, and the lines inside it", () => {
    expect(text).toContain('c1[150↓2#] "서명" | c2[300→2] "" <reserved: signature>');
    expect(text).toMatch(/c3\[150]\n {2}p\d+ "가"\n {2}p\d+ "나"/);
  });
});

/** The transcript of a built form, after some stretches of its XML were replaced. */
function transcriptWith(format, blocks, changes, parts = {}) {
  const files = new Package(buildForm(format, blocks, parts));
  for (const [part, from, to] of changes) files.put(part, Buffer.from(files.bytes(part)).toString().replace(from, to));
  const template = files.save();
  return transcriptText({ template, analysis: analyze(openDocument(template)) });
}

describe("what only the page shows", () => {
  const run = (text, look = "") => `<w:r><w:rPr>${look}</w:rPr><w:t>${text}</w:t></w:r>`;
  const item = (list, level, text) => ({
    xml: `<w:p><w:pPr><w:numPr><w:ilvl w:val="${level}"/><w:numId w:val="${list}"/></w:numPr></w:pPr>${run(text)}</w:p>`,
  });
  const labels = (text) => [...text.matchAll(/numbered ([^;>]+)/g)].map(([, label]) => label);

  test("a DOCX gives its numbers as they print, through levels and restarts", () => {
    const level = (at, format, text) =>
      `<w:lvl w:ilvl="${at}"><w:start w:val="1"/><w:numFmt w:val="${format}"/><w:lvlText w:val="${text}"/></w:lvl>`;
    const list = (id, more = "") => `<w:num w:numId="${id}"><w:abstractNumId w:val="0"/>${more}</w:num>`;
    const levels = level(0, "upperRoman", "%1.") + level(1, "ganada", "%1-%2)");
    const again = '<w:lvlOverride w:ilvl="0"><w:startOverride w:val="4"/></w:lvlOverride>';
    const numbering = `<w:numbering xmlns:w="w"><w:abstractNum w:abstractNumId="0">${levels}</w:abstractNum>${list(1)}${list(2, again)}</w:numbering>`;
    const items = ["10", "11", "11", "10", "11", "20", "20"].map(([list, at]) => item(list, at, "항목"));
    const text = transcriptWith("docx", items, [], { "word/numbering.xml": numbering });
    expect(labels(text)).toEqual(["I.", "I-가)", "I-나)", "II.", "II-가)", "IV.", "V."]);
  });

  test("a DOCX shows highlights, enclosed characters, diagonals and missing borders", () => {
    const mark = (type) => `<w:r><w:fldChar w:fldCharType="${type}"/></w:r>`;
    const circled = `${mark("begin")}<w:r><w:instrText>eq \\o\\ac(○,1)</w:instrText></w:r>${mark("end")}`;
    const line = `<w:p>${circled}${run("Name:")}${run("here", '<w:highlight w:val="yellow"/>')}</w:p>`;
    const borders = '<w:tcBorders><w:top w:val="single"/><w:tl2br w:val="single"/></w:tcBorders>';
    const text = transcriptWith(
      "docx",
      [{ xml: line }, [["", ""]], "", [["", ""]]],
      [["word/document.xml", "</w:tcPr>", `${borders}</w:tcPr>`]],
    );
    expect(text).toContain('"Name:⟦here⟧" <highlighted; shows 1 in ○');
    expect(text).toContain('t1 table\n- c1[225╳] "" | c2[225~] ""');
    expect(text).toContain('t2 table <no borders>\n- c3[225] ""');
  });

  test("an HWPX shows them too, with its marker pen and its numbers", () => {
    const [header, section] = ["Contents/header.xml", "Contents/section0.xml"];
    const head = '<hh:paraHead start="1" level="1" numFormat="CIRCLED_HANGUL_SYLLABLE">^1</hh:paraHead>';
    const numbered = '<hh:paraPr id="1"><hh:heading type="NUMBER" idRef="1" level="0"/></hh:paraPr>';
    const item = { xml: '<hp:p paraPrIDRef="1"><hp:run charPrIDRef="0"><hp:t>항목</hp:t></hp:run></hp:p>' };
    const pen = '<hp:markpenBegin color="#FFFF00"/>여기<hp:markpenEnd/>';
    const text = transcriptWith(
      "hwpx",
      ["성명 여기에", "**강조**", item, item, [["", "#", ""]]],
      [
        [section, "<hp:t>성명 여기", `<hp:compose circleType="SHAPE_CIRCLE" composeText="6"/><hp:t>성명 ${pen}`],
        [section, '<hp:tc header="0" borderFillIDRef="2"', '<hp:tc header="0" borderFillIDRef="1"'],
        [header, "<hc:fillBrush>", '<hh:slash type="CENTER"/><hh:diagonal type="SOLID"/><hc:fillBrush>'],
        [header, /(<hh:charPr id="2"[^>]*shadeColor=")none/, "$1#FFFF00"],
        [header, "</hh:paraProperties>", `${numbered}</hh:paraProperties><hh:numbering id="1">${head}</hh:numbering>`],
      ],
    );
    expect(text).toContain('"성명 ⟦여기⟧에" <highlighted; shows ⑥');
    expect(text).toContain('"⟦강조⟧" <highlighted');
    expect(labels(text)).toEqual(["㉮", "㉯"]);
    expect(text).toContain('c1[150~] "" | c2[150#╳] "" | c3[150] ""');
  });
});
