import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { openDocument } from "../../formats/open.js";
import { gridOf, textOf } from "../../formats/walk.js";
import { stripForbidden } from "../../formats/xml.js";
import { fillForm, readBack } from "../helpers/filling.js";
import { buildForm, FORMATS } from "../helpers/forms.js";

const SEEDED = { seed: 2026, numRuns: 60 };
const awkward = fc.constantFrom(
  "&",
  "<w:p>",
  '"',
  "]]>",
  "&amp;",
  "$&",
  "$1",
  "{{x}}",
  "**",
  "\u0000",
  "\u000b",
  "\ud800",
  "😀",
  "한",
  "\t",
  "\n",
);
const anyText = fc
  .array(fc.oneof(awkward, fc.string({ unit: "binary", maxLength: 3 })), { maxLength: 8 })
  .map((parts) => `a${parts.join("").replaceAll("\r", "")}z`);

describe.each(FORMATS)("%s", (format) => {
  test("any text reads back from a cell, a line, a tag and a list, less what XML forbids", () => {
    const form = [
      [["#비고", ""]],
      "담당자 :",
      "To {{who}}.",
      [
        ["#항목", "#설명"],
        ["", ""],
        ["", ""],
      ],
    ];
    const property = fc.property(anyText, (text) => {
      const { document, faults } = fillForm(format, form, {
        비고: text,
        담당자: text,
        who: text,
        "항목, 설명": [[text, "x"]],
      });
      const blocks = document.body.filter((block) => textOf([block]).trim());
      const kept = stripForbidden(text);
      expect(textOf(blocks[0].rows[0][1].blocks)).toBe(kept);
      expect([blocks[1].text, blocks[2].text]).toEqual([`담당자 : ${kept}`, `To ${kept}.`]);
      expect([textOf(blocks[3].rows[1][0].blocks), faults]).toEqual([kept, []]);
    });
    fc.assert(property, SEEDED);
  });

  test("any sequence of row edits leaves a grid that is covered exactly once", () => {
    const rows = [
      ["#Side", "#A", "#B"],
      ["^", "x", "1"],
      ["^", "^", "2"],
      ["^", "y", "<"],
      ["^", "z", "3"],
      ["Sum", "<", "6"],
    ];
    const property = fc.property(
      fc.array(fc.array(fc.nat(), { minLength: 1, maxLength: 7 }), { minLength: 1, maxLength: 4 }),
      (edits) => {
        let bytes = buildForm(format, [rows]);
        for (const picks of edits) {
          const document = openDocument(bytes);
          const last = document.body[0].rows.length - 2;
          document.rebuildRows(document.body[0], {
            first: 1,
            last,
            patterns: picks.map((pick) => 1 + (pick % last)),
            labelColumns: [],
          });
          bytes = document.save();
        }
        const saved = readBack(bytes);
        const table = saved.document.body[0];
        expect([saved.faults, table.rows.length]).toEqual([[], edits.at(-1).length + 2]);
        expect(gridOf(table.rows).map((line) => line.filter(Boolean).length)).toEqual(table.rows.map(() => 3));
        expect(table.rows.flat().reduce((area, cell) => area + cell.rowSpan * cell.columnSpan, 0)).toBe(
          table.rows.length * 3,
        );
      },
    );
    fc.assert(property, SEEDED);
  });
});
