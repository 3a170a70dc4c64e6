import { unzipSync, zipSync } from "fflate";
import { describe, expect, it } from "vitest";
import { openDocument } from "../../formats/open.js";
import { planted } from "../agents/reviewer/reviewing.js";
import { buildForm } from "../helpers/forms.js";

const faultsOf = (bytes) => openDocument(bytes).faults();
const BLOCKS = [
  "제목",
  [
    ["가", "나"],
    ["다", "^"],
  ],
  "끝",
];

describe("the faults of a DOCX", () => {
  const drawing = (height: number) =>
    `<w:r><w:drawing><wp:inline><wp:extent cx="90" cy="90"/><wp:docPr id="1"/><a:graphic><a:graphicData><pic:pic><pic:spPr><a:xfrm><a:ext cx="90" cy="${height}"/></a:xfrm></pic:spPr></pic:pic></a:graphicData></a:graphic></wp:inline></w:drawing></w:r>`;

  it("are none in a sound file", () => expect(faultsOf(buildForm("docx", BLOCKS))).toEqual([]));

  it.each([
    ["a cell does not end in a paragraph", "<w:tbl><w:tr><w:tc/></w:tr></w:tbl>"],
    ["a table has no rows", "<w:tbl/>"],
    ["a row has no cells", "<w:tbl><w:tr/></w:tbl>"],
    ["a block sits inside a paragraph", "<w:p><w:p/></w:p>"],
    ["w:pPr is out of place", "<w:p><w:r/><w:pPr/></w:p>"],
    ["w:rPr is out of order", "<w:p><w:r><w:rPr><w:sz/><w:b/></w:rPr></w:r></w:p>"],
    ["text loses the space at its edge", "<w:p><w:r><w:t> 가</w:t></w:r></w:p>"],
    ["a paraId is out of range", '<w:p w14:paraId="80000000"/>'],
    ["two paragraphs share a paraId", '<w:p w14:paraId="0000000A"/><w:p w14:paraId="0000000A"/>'],
    ["two drawings share an id", `<w:p>${drawing(90)}${drawing(90)}</w:p>`],
    ["a picture has two different sizes", `<w:p>${drawing(30)}</w:p>`],
    ["a field is not closed", '<w:p><w:r><w:fldChar w:fldCharType="begin"/></w:r></w:p>'],
    ["a bookmark lacks one end", '<w:p><w:bookmarkStart w:id="1"/></w:p>'],
    ["a relationship is not defined", '<w:p><w:hyperlink r:id="rId9"/></w:p>'],
  ])("include that %s", (fault, xml) => expect(faultsOf(buildForm("docx", [{ xml }]))).toEqual([fault]));

  it("do not grow when a faulty paragraph is copied", () => {
    const xml = "<w:p><w:r><w:rPr><w:sz/><w:b/></w:rPr></w:r></w:p>";
    expect(faultsOf(buildForm("docx", [{ xml }, { xml }]))).toHaveLength(1);
  });

  it("include that a part has no content type", () => {
    expect(faultsOf(buildForm("docx", BLOCKS, { "word/media/a.png": "" }))).toEqual(["a part has no content type"]);
  });
});

describe("the faults of an HWPX", () => {
  const sound = buildForm("hwpx", BLOCKS);

  it("are none in a sound file", () => expect(faultsOf(sound)).toEqual([]));

  it.each([
    ["secCnt is wrong", "header", 'secCnt="1"', 'secCnt="2"'],
    ["itemCnt of hh:charProperties is wrong", "header", 'charProperties itemCnt="3"', 'charProperties itemCnt="4"'],
    ["charPr ids have a gap or a repeat", "header", 'charPr id="2"', 'charPr id="7"'],
    ["a charPr is not defined", "section0", 'charPrIDRef="0"', 'charPrIDRef="9"'],
    ["a table's cells do not cover its grid once", "section0", 'rowAddr="1"', 'rowAddr="0"'],
    ["a table's cells do not cover its grid once", "section0", 'rowCnt="2"', 'rowCnt="3"'],
    ["a section does not start with its settings", "section0", "<hp:p ", "<hp:p/><hp:p "],
    ["a cell or box has no paragraph", "section0", "<hp:subList", "<hp:subList/><hp:subList"],
    ["an object sits outside a run", "section0", "<hp:linesegarray/>", "<hp:pic/>"],
    ["a picture has no data", "section0", "<hp:t>", '<hp:pic><hc:img binaryItemIDRef="x"/></hp:pic><hp:t>'],
    ["a field is not closed", "section0", "<hp:t>", "<hp:ctrl><hp:fieldBegin/></hp:ctrl><hp:t>"],
    ["the namespace zz is not declared", "section0", "<hp:t>", "<zz:a/><hp:t>"],
    [
      "a paragraph has stale line positions",
      "section0",
      "<hp:linesegarray/>",
      '<hp:linesegarray><hp:lineseg textpos="90"/></hp:linesegarray>',
    ],
  ])("include that %s", (fault, part, from, to) => {
    expect(faultsOf(planted(sound, `Contents/${part}.xml`, (xml) => xml.replace(from, to)))).toEqual([fault]);
  });

  it("include a compressed mimetype, directory entries and an overlong preview", () => {
    const files = {
      ...unzipSync(sound),
      "BinData/": new Uint8Array(),
      "Preview/PrvText.txt": Buffer.from("가".repeat(1024)),
    };
    expect(faultsOf(zipSync(files))).toEqual([
      "mimetype is not the first entry, stored",
      "the archive has directory entries",
      "the preview text is too long",
    ]);
  });
});
