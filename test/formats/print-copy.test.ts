import { expect, test } from "vitest";
import { printCopy } from "../../formats/libreoffice/print-copy.js";
import { Package } from "../../formats/package.js";
import { buildForm } from "../helpers/forms.js";

const field = (code, shown) =>
  [
    '<w:fldChar w:fldCharType="begin"/>',
    `<w:instrText> ${code} </w:instrText>`,
    '<w:fldChar w:fldCharType="separate"/>',
    `<w:t>${shown}</w:t>`,
    '<w:fldChar w:fldCharType="end"/>',
  ]
    .map((part) => `<w:r>${part}</w:r>`)
    .join("");

test("references print as they were saved, and page numbers are still worked out", () => {
  const simple = '<w:fldSimple w:instr=" SEQ Table "><w:r><w:t>7</w:t></w:r></w:fldSimple>';
  const form = buildForm("docx", [
    { xml: `<w:p>${field("REF gone \\h", "Table 3")}${simple}${field("PAGE", "1")}</w:p>` },
  ]);
  const root = new Package(printCopy(form).bytes).xml("word/document.xml");
  expect(root.all("w:t").map((one) => one.text())).toEqual(["Table 3", "7", "1"]);
  expect(root.all("w:instrText", "w:fldSimple").map((one) => one.text().trim())).toEqual(["PAGE"]);
  expect(root.all("w:fldChar")).toHaveLength(3);
});
