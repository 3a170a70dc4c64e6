import { describe, expect, test } from "vitest";
import { inDatePicture } from "../../../formats/docx/fields/dates.js";
import { withSwitches } from "../../../formats/docx/fields/switches.js";
import { openDocument } from "../../../formats/open.js";
import { Package } from "../../../formats/package.js";
import { paragraphsIn } from "../../../formats/walk.js";
import { analyzeForm, fillForm, readBack } from "../../helpers/filling.js";
import { buildForm } from "../../helpers/forms.js";
import { code, control, line, mark, relations, run } from "../../helpers/word.js";

const merge = (name, switches = "") =>
  mark("begin") + code(` MERGEFIELD ${name} ${switches}`) + mark("separate") + run(`«${name}»`) + mark("end");
/** Word stores the result of a field inside an instruction as instruction text too. */
const inner = (name) => mark("begin") + code(` MERGEFIELD ${name} `) + mark("separate") + code("x") + mark("end");
const condition = (parts, cached = "old") =>
  mark("begin") + code(" IF ") + parts.join("") + mark("separate") + run(cached) + mark("end");

describe("IF fields", () => {
  const fee = line(condition([inner("level"), code(' = "Gold" "No fee." "A fee is due."')], "A fee is due."));

  test.each([
    ["Gold", "No fee."],
    ["Silver", "A fee is due."],
  ])("the value %s picks its branch, and the field goes", (level, expected) => {
    const saved = fillForm("docx", [fee], { level });
    expect([saved.lines, saved.faults]).toEqual([[expected], []]);
    expect(saved.xml()).not.toMatch(/fldChar|instrText/);
  });

  test("a condition on an unanswered field stays a field, unless it tests for emptiness", () => {
    const offer = line(condition([inner("offer"), code(' <> "" "Code " ""')], "Code «offer»"));
    const saved = fillForm("docx", [line(run("Dear "), merge("name")), fee, offer], { name: "Ada" });
    expect([saved.lines, saved.faults]).toEqual([["Dear Ada", "A fee is due."], []]);
    expect(saved.xml().match(/ IF /g)).toHaveLength(1);
  });

  test("numbers compare as numbers, and a branch may hold fields and conditions", () => {
    const small = condition([inner("seats"), code('=1 "one seat" "'), inner("seats"), code(' seats"')]);
    const form = [line(run("Book "), condition([inner("seats"), code(' >= 10 "the hall" "'), small, code('"')]))];
    const lines = ["1", "9", "12"].flatMap((seats) => fillForm("docx", form, { seats }).lines);
    expect(lines).toEqual(["Book one seat", "Book 9 seats", "Book the hall"]);
  });

  test("a branch may run over paragraphs", () => {
    const form = [
      line(mark("begin"), code(" IF "), inner("level"), code(' = "G*" "First.')),
      line(code('Second." "Other."'), mark("separate"), run("Other."), mark("end")),
    ];
    const paragraphs = (level) => fillForm("docx", form, { level }).document.body.map(({ text }) => text);
    expect([paragraphs("Gold"), paragraphs("Tin")]).toEqual([["First.", "Second."], ["Other."]]);
  });
});

describe("merge switches and date pictures", () => {
  test.each([
    ["ada king", "\\* Upper", "ADA KING"],
    ["ada king", "\\* Caps \\* MERGEFORMAT", "Ada King"],
    ["Ada", '\\b "Dr " \\f ","', "Dr Ada,"],
    ["", '\\b "Dr "', ""],
    ["2027-03-05", '\\@ "d MMMM yyyy"', "5 March 2027"],
    ["1234.5", '\\# "$#,##0.00"', "$1,234.50"],
    ["-7", '\\# "0;(0)"', "(7)"],
    ["£90", '\\# "$#,##0.00"', "£90"],
    ["about ten", "\\# 0", "about ten"],
  ])("%s with %s shows %s", (value, switches, expected) => {
    expect(withSwitches(value, `MERGEFIELD x ${switches}`)).toBe(expected);
  });

  test("each use of a merge field has its own switches", () => {
    const form = [line(run("Dear "), merge("town"), run(" of "), merge("town", "\\* Upper"))];
    expect(fillForm("docx", form, { town: "Leeds" }).lines).toEqual(["Dear Leeds of LEEDS"]);
  });

  test.each([
    ["1990-02-07", "dddd, MMMM d, yyyy", "en-US", "Wednesday, February 7, 1990"],
    ["2027-06-01", "yyyy'년' M'월' d'일' dddd", "ko-KR", "2027년 6월 1일 화요일"],
    ["2027-06-01", "d 'de' MMMM 'de' yyyy", "es-ES", "1 de junio de 2027"],
    ["2027-09-01", "d-MMM-yy h:mm am/pm", "en-GB", "1-Sep-27"],
    ["March 2027", "MMMM yy", undefined, "March 27"],
    ["March 2027", "dd/MM/yyyy", undefined, undefined],
    ["2027-02-30", "dd/MM/yyyy", undefined, undefined],
  ])("%s as %s", (value, picture, language, expected) => {
    expect(inDatePicture(value, picture, language)).toBe(expected);
  });

  test.each([
    ["dateTime", "2027-03-05T00:00:00"],
    ["date", "2027-03-05"],
    ["text", "05/03/2027"],
  ])("a date control keeps its date, and stores it as %s", (kind, stored) => {
    const settings = `<w:showingPlcHdr/><w:dataBinding w:xpath="/a[1]/day[1]" w:storeItemID="{AB}"/><w:date><w:dateFormat w:val="dd/MM/yyyy"/><w:storeMappedDataAs w:val="${kind}"/></w:date>`;
    const parts = {
      "word/_rels/document.xml.rels": relations(["customXml", "../customXml/item1.xml"]),
      "customXml/item1.xml": "<a><day/></a>",
      "customXml/_rels/item1.xml.rels": relations(["customXmlProps", "props1.xml"]),
      "customXml/props1.xml": '<ds:datastoreItem ds:itemID="{ab}"/>',
    };
    const form = [line(run("Start: "), control(settings, "Click here"))];
    const saved = fillForm("docx", form, { Start: "5 March 2027" }, { parts });
    expect([saved.lines, saved.xml("customXml/item1.xml")]).toEqual([
      ["Start: 05/03/2027"],
      `<a><day>${stored}</day></a>`,
    ]);
    expect(saved.xml()).toContain('w:fullDate="2027-03-05T00:00:00Z"');
  });
});

describe("tracked deletions", () => {
  const cells = (...texts) =>
    texts.map((text) => `<w:tc><w:tcPr><w:tcW w:w="3000"/></w:tcPr><w:p>${text && run(text)}</w:p></w:tc>`).join("");
  const row = (...texts) => `<w:tr>${cells(...texts)}</w:tr>`;
  const deleted = `<w:tr><w:trPr><w:del w:id="9" w:author="a"/></w:trPr>${cells("", "")}</w:tr>`;
  const table = (...rows) => [{ xml: `<w:tbl>${rows.join("")}</w:tbl>` }];

  test("no entry of a list goes into a deleted row", () => {
    const entries = ["Bolt", "Nut", "Pin"].map((part) => [part, "4"]);
    const saved = fillForm("docx", table(row("Part", "Qty"), row("", ""), deleted), { "Part, Qty": entries });
    expect(saved.tables[0].slice(1)).toEqual(entries);
    expect(saved.xml()).not.toContain("<w:del ");
  });

  test("deleted rows alone ask for nothing", () => {
    expect(analyzeForm("docx", table(row("Part", "Qty"), deleted, deleted)).fields).toEqual([]);
  });

  test("a row that is written into on purpose is no longer deleted", () => {
    const document = openDocument(buildForm("docx", table(row("Part", "Qty"), deleted)));
    const [cell] = document.body[0].rows[1];
    expect(cell.deleted).toBe(true);
    document.replaceText(cell.blocks[0], { start: 0, end: 0 }, "Bolt", "answer");
    expect(readBack(document.save()).xml()).not.toContain("<w:del ");
  });
});

test.each(["goog_rdk_1", "clause"])("a control tagged %s that only wraps text hides no blank", (tag) => {
  const wrap = (text) => control(`<w:tag w:val="${tag}"/>`, text);
  const form = [
    line(run("Write to {{contact"), wrap("_name}}"), run(".")),
    line(wrap("The stall is in {{city}}.")),
    line(wrap("Phone: ________")),
    line(run("Town: "), control("<w:showingPlcHdr/>", "Click here")),
  ];
  const saved = fillForm("docx", form, { "contact name": "Ada", city: "York", Phone: "555", Town: "Leeds" });
  expect(saved.lines).toEqual(["Write to Ada.", "The stall is in York.", "Phone: 555", "Town: Leeds"]);
  expect(saved.analysis.fields.at(-1).slots[0].control).toBe("k4");
});

test("a macro-enabled form becomes a plain document", () => {
  const parts = {
    "[Content_Types].xml":
      '<Types><Default Extension="bin" ContentType="application/vnd.ms-office.vbaProject"/><Override PartName="/word/document.xml" ContentType="application/vnd.ms-word.document.macroEnabled.main+xml"/><Override PartName="/word/vbaData.xml" ContentType="application/vnd.ms-word.vbaData+xml"/></Types>',
    "word/_rels/document.xml.rels": relations(["vbaProject", "vbaProject.bin"]),
    "word/_rels/vbaProject.bin.rels": relations(["wordVbaData", "vbaData.xml"]),
    "word/vbaProject.bin": "code",
    "word/vbaData.xml": "<data/>",
  };
  const document = openDocument(buildForm("docx", ["Name: ____"], parts));
  const saved = readBack(document.save());
  expect([document.hadMacros, saved.document.hadMacros]).toEqual([true, false]);
  const links = saved.xml("[Content_Types].xml") + saved.xml("word/_rels/document.xml.rels");
  expect(new Package(saved.bytes).names().join() + links).not.toMatch(/vba|macro/i);
});

test.each([
  ["section", "<w:pPr><w:sectPr/></w:pPr>", "", "<w:sectPr/>"],
  ["page", "", '<w:r><w:br w:type="page"/></w:r>', 'w:type="page"'],
])("an answer stands before the %s break that its guide carried", (_, before, after, sign) => {
  const guide = line(before, "<w:r><w:rPr><w:i/></w:rPr><w:t>Describe the project.</w:t></w:r>", after);
  const saved = fillForm("docx", ["**Grant**", "**1. Project**", guide, "**2. Risks**"], { Project: "An oven." });
  expect(saved.xml()).toMatch(new RegExp(`An oven.*${sign}.*Risks`));
  expect([saved.xml().split(sign).length, saved.faults]).toEqual([2, []]);
});

test("in a form with no title, the first heading is a section", () => {
  const form = ["**1. Project**", "⟦Describe the project.⟧", "", "**2. Risks**", "⟦Describe the risks.⟧", ""];
  expect(analyzeForm("docx", form).fields.map(({ label }) => label)).toEqual(["Project", "Risks"]);
});

test("a value keeps its line breaks, and its line is no longer justified", () => {
  const form = [line('<w:pPr><w:jc w:val="both"/></w:pPr>', run("{{address}}"))];
  const saved = fillForm("docx", form, { address: "1 Mill Lane\nYork" });
  expect(saved.document.body[0]).toMatchObject({ text: "1 Mill Lane\nYork", align: "left" });
});

test("right-to-left text gets runs of its own direction", () => {
  const saved = fillForm("docx", [[["#Company", ""]], "Contact: {{contact}}"], {
    Company: "مخبز (فرع 2)!",
    Contact: "Dr דנה דוגמה PhD",
  });
  const turned = [...saved.xml().matchAll(/<w:rtl\/><\/w:rPr><w:t[^>]*>([^<]*)/g)].map(([, text]) => text);
  expect([turned, saved.lines.at(-1)]).toEqual([["مخبز (فرع 2)!", "דנה דוגמה"], "Contact: Dr דנה דוגמה PhD"]);
  expect([saved.xml().match(/<w:bidi/g).length, saved.faults]).toEqual([1, []]);
});

describe("Hangul's fields", () => {
  const paragraph = (...inside) => ({
    xml: `<hp:p paraPrIDRef="0"><hp:run charPrIDRef="0">${inside.join("")}</hp:run></hp:p>`,
  });
  const object = (name, attributes, inside = "") => `<hp:${name} ${attributes}>${inside}<hp:sz/></hp:${name}>`;
  const text = (words) => `<hp:t>${words}</hp:t>`;
  const buttons = (name, ...captions) => captions.map((one) => object(name, `caption="${one}" value="UNCHECKED"`));

  test("buttons, combo boxes and edit boxes are fields, and the buttons keep their ids", () => {
    const items = '<hp:listItem displayText="" value="서울"/><hp:listItem displayText="부산" value="02"/>';
    const form = [
      paragraph(text("대표자: "), object("edit", 'name="Edit1"', "<hp:text/>")),
      paragraph(text("지역: "), object("comboBox", 'name="ComboBox1" selectedValue=""', items)),
      paragraph(text("구분: "), ...buttons("checkBtn", "개인", "법인")),
      paragraph(text("요일: "), ...buttons("radioBtn", "토요일", "일요일")),
      paragraph(text("국적: "), object("edit", 'name="Edit2"', "<hp:text>대한민국</hp:text>")),
    ];
    const saved = fillForm("hwpx", form, { 대표자: "한가상", 지역: "부산", 구분: "법인", 요일: "토요일" });
    const controls = paragraphsIn(saved.document.body).flatMap((one) => one.controls);
    expect(controls.map(({ id, held, checked }) => `${id} ${held ?? checked}`).join()).toBe(
      "f1 한가상,f2 02,k1 false,k2 true,k3 true,k4 false,f3 대한민국",
    );
    expect(saved.analysis.fields.map(({ multiple }) => multiple)).toEqual([undefined, false, true, false]);
  });

  test("an answer that equals its hint is no prompt", () => {
    const begin =
      '<hp:ctrl><hp:fieldBegin id="5" type="CLICK_HERE" name="국적" dirty="0"><hp:parameters><hp:stringParam name="Direction">대한민국</hp:stringParam></hp:parameters></hp:fieldBegin></hp:ctrl>';
    const form = [
      paragraph(text("국적: "), begin, text("대한민국"), '<hp:ctrl><hp:fieldEnd beginIDRef="5"/></hp:ctrl>'),
    ];
    const prompts = (document) => document.body[0].controls[0].prompting;
    const saved = fillForm("hwpx", form, { 국적: "대한민국" });
    expect([prompts(openDocument(buildForm("hwpx", form))), prompts(saved.document)]).toEqual([true, false]);
  });
});
