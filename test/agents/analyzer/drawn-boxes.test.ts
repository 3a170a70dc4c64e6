import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { editing } from "../../helpers/editing.js";
import { buildForm, FORMATS } from "../../helpers/forms.js";

/** A form whose every paragraph is a list item with `bullet`. */
function listed(format, bullet, blocks = ["North", "South", "West"]) {
  const files = unzipSync(buildForm(format, blocks));
  const change = (name, from, to) => {
    files[name] = strToU8(strFromU8(files[name]).replaceAll(from, to));
  };
  if (format === "docx") {
    const office = "http://schemas.openxmlformats.org";
    const level = `<w:lvl w:ilvl="0"><w:numFmt w:val="bullet"/><w:lvlText w:val="${bullet}"/><w:pPr><w:ind w:left="720" w:hanging="360"/></w:pPr></w:lvl>`;
    files["word/numbering.xml"] = strToU8(
      `<w:numbering xmlns:w="${office}/wordprocessingml/2006/main"><w:abstractNum w:abstractNumId="0"><w:numStyleLink w:val="Boxes"/></w:abstractNum><w:abstractNum w:abstractNumId="1"><w:styleLink w:val="Boxes"/>${level}</w:abstractNum><w:num w:numId="1"><w:abstractNumId w:val="0"/></w:num></w:numbering>`,
    );
    files["word/_rels/document.xml.rels"] = strToU8(
      `<Relationships xmlns="${office}/package/2006/relationships"><Relationship Id="rId1" Type="${office}/officeDocument/2006/relationships/numbering" Target="numbering.xml"/></Relationships>`,
    );
    change(
      "word/document.xml",
      "<w:p>",
      '<w:p><w:pPr><w:numPr><w:ilvl w:val="0"/><w:numId w:val="1"/></w:numPr></w:pPr>',
    );
  } else {
    change("Contents/header.xml", 'type="NONE" idRef="0"', 'type="BULLET" idRef="1"');
    const bullets = `<hh:bullets itemCnt="1"><hh:bullet id="1" char="${bullet}"/></hh:bullets>`;
    change("Contents/header.xml", "<hh:paraProperties", `${bullets}<hh:paraProperties`);
  }
  return editing(zipSync(files));
}

const CHOICE = { do: "choice", at: "p1-p3", label: "Region", options: ["North", "South", "West"], chosen: ["South"] };
const shown = ({ document }) =>
  document.body.map(({ marker = "", text }) => `${marker} ${text}`.replace(/\s+/g, " ").trim());

describe.each(FORMATS)("%s, a box that is a list's bullet", (format) => {
  test.each([
    ["a choice", CHOICE],
    ["a line", "p2 {Region=✓} South"],
  ])("is ticked by %s, and its line stays in place", (_, edit) => {
    const saved = listed(format, "❏").send([edit]);
    expect(shown(saved)).toEqual(["❏ North", "☑ South", "❏ West"]);
    expect(saved.document.body[1].indent).toBe(format === "docx" ? 36 : 0);
  });

  test("may be any bullet, where a mark is named", () => {
    expect(shown(listed(format, "•").send([{ ...CHOICE, mark: "✓" }]))[1]).toBe("☑ South");
    expect(shown(listed(format, "•").send([CHOICE]))[1]).toBe("• South");
  });

  test("a mark with no place to stand is refused", () => {
    const form = editing(buildForm(format, ["North", "South", "West"]));
    expect(form.send([{ ...CHOICE, mark: "✓" }]).refused).toEqual([expect.stringContaining("has a box")]);
  });
});

test.each(FORMATS)("%s: an empty cell that is set as a list keeps its bullets", (format) => {
  const saved = listed(format, "•", [[["Role", ""]]]).send(["c2 {Role=- Pays\n- Signs}"]);
  expect(shown({ document: { body: saved.document.body[0].rows[0][1].blocks } })).toEqual(["• Pays", "• Signs"]);
  expect(saved.rendered.written.map(({ text }) => text)).toEqual(["Pays\nSigns"]);
});
