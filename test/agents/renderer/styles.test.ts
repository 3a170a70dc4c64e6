import { expect, test } from "vitest";
import { withoutEcho } from "../../../agents/renderer/spell.js";
import { openDocument } from "../../../formats/open.js";
import { paragraphsIn } from "../../../formats/walk.js";
import { formOf, planted } from "../reviewer/reviewing.js";

const styleOf = (bytes: Uint8Array, text: string) =>
  paragraphsIn(openDocument(bytes).body).find((one) => one.text.includes(text));

test("a cell that was left in another font, size and weight takes the form's style for answers", async () => {
  const form = formOf([["Name", "Town", "Trade"].map((label) => [`#${label}`, ""])]);
  const odd = '<w:p><w:pPr><w:rPr><w:rFonts w:ascii="Impact"/><w:b/><w:sz w:val="24"/></w:rPr></w:pPr></w:p>';
  const usual = '<w:p><w:pPr><w:rPr><w:rFonts w:ascii="Arial"/></w:rPr></w:pPr></w:p>';
  const template = planted(form.template, "word/document.xml", (xml) =>
    xml
      .replaceAll("<w:rPr></w:rPr>", '<w:rPr><w:rFonts w:ascii="Arial"/></w:rPr>')
      .replace("<w:p></w:p>", odd)
      .replaceAll("<w:p></w:p>", usual),
  );
  const { rendered } = await form.run([form.answer("Name", "Imara"), form.answer("Town", "Tidewater")], { template });
  const [name, town] = ["Imara", "Tidewater"].map((text) => styleOf(rendered.bytes, text).runs[0].style);
  expect(name).toEqual(town);
  expect(name).toMatchObject({ bold: false, size: 10, font: expect.stringContaining("Arial") });
});

test("an answer under a question in plain type is set in from it", async () => {
  const form = formOf([
    "1. Describe why the project is needed now.",
    "",
    "",
    "2. Describe how you will do it.",
    "",
    "",
  ]);
  const { rendered } = await form.run([form.answer("why", "Nets wear out.")]);
  expect(styleOf(rendered.bytes, "Nets").indent).toBeGreaterThan(styleOf(rendered.bytes, "why").indent + 10);
});

test("a number that is a little too wide for its cell is set smaller", async () => {
  const form = formOf([[["#전화", "", "#팩스", "", "#성명", ""]]], [], "hwpx");
  const { rendered } = await form.run([form.answer("전화", "010-5555-0142"), form.answer("성명", "한가온")]);
  expect(["0142", "한가온"].map((text) => styleOf(rendered.bytes, text).runs[0].style.size)).toEqual([9, 10]);
});

test("a unit that the form prints is not written again, even across a bracket", () => {
  expect([withoutEcho("$8,000,000", "up to $[ ", "]"), withoutEcho("3 years", "for ", " years")]).toEqual([
    "8,000,000",
    "3",
  ]);
});

test("a box that is made of blank lines keeps about its height under a short answer", async () => {
  const form = formOf([[["#Describe why the project is needed"], ["\n".repeat(9)]]]);
  const { rendered } = await form.run([form.answer("why", "Nets wear out.")]);
  expect(openDocument(rendered.bytes).body[0].rows[1][0].blocks).toHaveLength(11);
});
