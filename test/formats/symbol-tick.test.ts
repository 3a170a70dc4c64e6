import { expect, it } from "vitest";
import { openDocument } from "../../formats/open.js";
import { Package } from "../../formats/package.js";
import { paragraphsIn, textOf } from "../../formats/walk.js";
import { buildForm } from "../helpers/forms.js";

it("ticks a check box in the font of its ticked state", () => {
  const states =
    '<w14:checkedState w14:val="0052" w14:font="Wingdings 2"/><w14:uncheckedState w14:val="2610" w14:font="MS Gothic"/>';
  const xml = `<w:p><w:sdt><w:sdtPr><w14:checkbox><w14:checked w14:val="0"/>${states}</w14:checkbox></w:sdtPr><w:sdtContent><w:r><w:t>☐</w:t></w:r></w:sdtContent></w:sdt></w:p>`;
  const document = openDocument(buildForm("docx", [{ xml }]));
  for (const control of paragraphsIn(document.body).flatMap(({ controls }) => controls))
    document.setControl(control, true);
  const saved = document.save();
  const symbols = new Package(saved).xml("word/document.xml").all("w:sym");
  expect(symbols.map(({ attributes }) => ({ ...attributes }))).toEqual([{ "w:font": "Wingdings 2", "w:char": "F052" }]);
  expect(textOf(openDocument(saved).body)).toBe("☑");
});
