import { describe, expect, test } from "vitest";
import { withCopies } from "../../formats/copies.js";
import { openDocument } from "../../formats/open.js";
import { paragraphsIn, textOf } from "../../formats/walk.js";
import { buildForm, FORMATS } from "../helpers/forms.js";

const PEOPLE = [
  ["#Team", "Name", ""],
  ["^", "Phone", ""],
  ["^", "Notes", "none"],
  ["Total", "<", "0"],
];

function edited(format, blocks, edit) {
  const document = openDocument(buildForm(format, blocks));
  edit(document);
  const saved = openDocument(document.save());
  expect(saved.faults()).toEqual([]);
  return saved;
}

const rowsOf = (table) => table.rows.map((row) => row.map(({ blocks }) => textOf(blocks)).join("|"));

describe.each(FORMATS)("%s", (format) => {
  test("a mark styles just its words", () => {
    const { body } = edited(format, ["Yes / N¦o or maybe"], (document) =>
      document.markText(document.body[0], { start: 6, end: 8 }, { bold: true, underline: true, strike: true }),
    );
    const marked = body[0].runs.filter(({ style }) => style.bold && style.underline);
    expect(body[0].text).toBe("Yes / No or maybe");
    expect(marked.map(({ start, end }) => body[0].text.slice(start, end)).join("")).toBe("No");
  });

  test("a merged label outlives the removal of its top row", () => {
    const { body } = edited(format, [PEOPLE], (document) =>
      document.removeRows(document.body[0], { first: 0, last: 0 }),
    );
    expect(rowsOf(body[0])).toEqual(["Team|Phone|", "Notes|none", "Total|0"]);
    expect(body[0].rows[0][0].rowSpan).toBe(2);
  });

  test("a paragraph starts a page", () => {
    const { body } = edited(format, ["front", "back"], (document) => document.startPage(document.body[1]));
    expect(body[1].breakBefore).toBe(true);
  });

  test("copied rows stand under their label, and every node keeps its id", () => {
    const blank = buildForm(format, [PEOPLE, "end"]);
    const before = openDocument(blank);
    const { id } = before.body[0];
    const copied = openDocument(withCopies(blank, [{ from: id, to: id, rows: { first: 0, last: 1 }, times: 2 }]));
    const [table] = copied.body;
    expect(copied.faults()).toEqual([]);
    expect(rowsOf(table)).toEqual(["Team|Name|", "Phone|", "Name|", "Phone|", "Notes|none", "Total|0"]);
    expect(table.rows[0][0].rowSpan).toBe(5);
    expect(table.rows[2].map((cell) => cell.id)).toEqual(["c2.2", "c3.2"]);
    expect(copied.body.at(-1).id).toBe(before.body.at(-1).id);
  });

  test("copied blocks are numbered in reading order", () => {
    const blank = buildForm(format, ["title", "Year", [["Aim", ""]], "end"]);
    const [, from, to] = openDocument(blank).body;
    const copied = openDocument(withCopies(blank, [{ from: from.id, to: to.id, times: 3 }]));
    expect(copied.faults()).toEqual([]);
    const years = paragraphsIn(copied.body).filter(({ text }) => text === "Year");
    expect(years.map(({ id }) => id)).toEqual([from.id, `${from.id}.2`, `${from.id}.3`]);
  });
});
