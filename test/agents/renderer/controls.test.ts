import { expect, test } from "vitest";
import { paragraphsIn, textOf } from "../../../formats/walk.js";
import { fillForm } from "../../helpers/filling.js";
import { control, field, line, relations, run } from "../../helpers/word.js";

test("a bound control fills its store and its twin in the header, and stops prompting", () => {
  const bound = control(
    '<w:alias w:val="Client"/><w:showingPlcHdr/><w:dataBinding w:xpath="/a[1]/client[1]" w:storeItemID="{AB}"/>',
    "Client",
  );
  const parts = {
    "word/_rels/document.xml.rels": relations(["header", "header1.xml"], ["customXml", "../customXml/item1.xml"]),
    "word/header1.xml": `<w:hdr><w:p>${bound}</w:p></w:hdr>`,
    "customXml/item1.xml": "<a><client/></a>",
    "customXml/_rels/item1.xml.rels": relations(["customXmlProps", "props1.xml"]),
    "customXml/props1.xml": '<ds:datastoreItem ds:itemID="{ab}"/>',
  };
  const saved = fillForm("docx", [line(run("For "), bound)], { Client: "Birch & Co" }, { parts });
  expect([saved.lines, textOf(saved.document.margins)]).toEqual([["For Birch & Co"], "Birch & Co"]);
  expect(saved.xml("customXml/item1.xml")).toBe("<a><client>Birch &amp; Co</client></a>");
  expect(saved.xml()).not.toContain("showingPlcHdr");
});

test("date, drop-down and check box controls take their own kind of value", () => {
  const box = (text) => control('<w14:checkbox><w14:checked w14:val="0"/></w14:checkbox>', "☐") + run(text);
  const form = [
    line(
      run("Start: "),
      control('<w:showingPlcHdr/><w:date><w:dateFormat w:val="dd/MM/yyyy"/></w:date>', "Click here"),
    ),
    line(
      run("Size: "),
      control(
        '<w:showingPlcHdr/><w:dropDownList><w:listItem w:value="Small"/><w:listItem w:value="Large"/></w:dropDownList>',
        "Choose",
      ),
    ),
    line(run("Funded: "), box(" Yes "), box(" No")),
  ];
  const saved = fillForm("docx", form, { Start: "2026-03-05", Size: "Large", Funded: "No" });
  expect(saved.lines).toEqual(["Start: 05/03/2026", "Size: Large", "Funded: ☐ Yes ☒ No"]);
  expect(paragraphsIn(saved.document.body)[2].controls.map(({ checked }) => checked)).toEqual([false, true]);
});

test("a locked control and one that holds an answer are no fields", () => {
  const form = [
    line(run("Code: "), control('<w:lock w:val="contentLocked"/><w:showingPlcHdr/>', "Click here")),
    line(run("Town: "), control('<w:tag w:val="t"/>', "Leeds")),
  ];
  expect(fillForm("docx", form, {}).analysis.fields).toEqual([]);
});

test("a repeating section repeats its item, without the first row's id", () => {
  const cell = (inner) => `<w:tc><w:tcPr><w:tcW w:w="3000"/></w:tcPr><w:p>${inner}</w:p></w:tc>`;
  const row = `<w:tr>${["part", "qty"].map((tag) => cell(control(`<w:tag w:val="${tag}"/><w:id w:val="7"/>`, tag))).join("")}</w:tr>`;
  const item = `<w:sdt><w:sdtPr><w15:repeatingSectionItem/></w:sdtPr><w:sdtContent>${row}</w:sdtContent></w:sdt>`;
  const xml = `<w:tbl><w:tr>${cell(run("Part"))}${cell(run("Qty"))}</w:tr><w:sdt><w:sdtPr><w15:repeatingSection/></w:sdtPr><w:sdtContent>${item}</w:sdtContent></w:sdt></w:tbl>`;
  const saved = fillForm("docx", [{ xml }], {
    "Part, Qty": [
      ["Bolt", "4"],
      ["Nut", "9"],
    ],
  });
  expect([saved.tables[0].slice(1), saved.document.body[0].repeatingRows]).toEqual([
    [
      ["Bolt", "4"],
      ["Nut", "9"],
    ],
    [1, 2],
  ]);
  expect(saved.xml()).not.toContain("<w:id ");
});

test("a legacy field stays a field, and a merge field becomes text", () => {
  const form = [
    line(run("Town: "), field("FORMTEXT", "<w:textInput/>", "     ")),
    line(run("Dear "), field("MERGEFIELD first_name", "", "«first_name»"), run(",")),
    line(
      run("Level: "),
      field("FORMDROPDOWN", '<w:ddList><w:listEntry w:val="Low"/><w:listEntry w:val="High"/></w:ddList>', ""),
    ),
  ];
  const saved = fillForm("docx", form, { Town: "Leeds", "first name": "Ada", Level: "High" });
  expect([saved.lines, saved.faults]).toEqual([["Town: Leeds", "Dear Ada,", "Level:"], []]);
  expect(saved.xml()).toMatch(/FORMTEXT.*<w:ddList><w:result w:val="1"\/>/);
  expect(saved.xml()).not.toContain("MERGEFIELD");
});

test("a click-here field is marked as filled and leaves its hint's style", () => {
  const begin =
    '<hp:fieldBegin id="5" type="CLICK_HERE" name="" dirty="0"><hp:parameters><hp:stringParam name="Direction">부서명</hp:stringParam></hp:parameters></hp:fieldBegin>';
  const runs = [
    [0, `<hp:ctrl>${begin}</hp:ctrl>`],
    [1, "<hp:t>부서명</hp:t>"],
    [0, '<hp:ctrl><hp:fieldEnd beginIDRef="5"/></hp:ctrl>'],
  ];
  const xml = `<hp:p paraPrIDRef="0">${runs.map(([style, inner]) => `<hp:run charPrIDRef="${style}">${inner}</hp:run>`).join("")}</hp:p>`;
  const saved = fillForm("hwpx", [{ xml }], { 부서명: "총무과" });
  expect(saved.document.body[0]).toMatchObject({ text: "총무과", runs: [{ style: { color: "000000" } }] });
  expect(saved.xml()).toContain('dirty="1"');
});
