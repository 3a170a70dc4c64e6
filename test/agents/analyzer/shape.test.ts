import { describe, expect, test } from "vitest";
import { shapeChanges } from "../../../agents/analyzer/shape-words.js";
import { Origins } from "../../../agents/exporter/places/origins.js";
import { redline } from "../../../agents/exporter/redline.js";
import { transcriptText } from "../../../agents/filler/editing/view.js";
import { counterpartsInForm } from "../../../agents/reviewer/reading/counterparts.js";
import { paragraphsIn, tablesIn } from "../../../formats/walk.js";
import { editForm, editing } from "../../helpers/editing.js";
import { readBack } from "../../helpers/filling.js";
import { buildForm, FORMATS } from "../../helpers/forms.js";

/** Five columns of 90 points: c1-c5, c6-c10 and c11-c15. */
const GRID = [
  "신청서",
  [
    ["#주소", "", "", "", "번지"],
    ["#비고", "", "", "", ""],
    ["#기타", "", "", "", ""],
  ],
  "끝",
];
const shape = (at, keys = {}) => ({ do: "shape", at, ...keys });
const rowsOf = (saved) => tablesIn(saved.document.body)[0].rows;
const widths = (saved, row = 0) => rowsOf(saved)[row].map(({ width }) => Math.round(width));
const lineWith = (saved, words) => paragraphsIn(saved.document.body).find(({ text }) => text.includes(words));
const pageStarts = ({ document: { body } }) =>
  body.slice(1).filter(({ breakBefore }) => breakBefore).length + body.filter(({ breakAfter }) => breakAfter).length;

describe.each(FORMATS)("shapes in a %s", (format) => {
  const isWord = format === "docx";

  test("a merge takes the rectangle between two corners, and keeps all that its cells hold", () => {
    const form = editForm(format, GRID);
    const saved = form.send([shape("c2-c10", { merge: true }), "c3 {주소=가상시 예시로}"]);
    expect(saved.refused).toEqual([]);
    expect(saved.faults).toEqual([]);
    expect(saved.tables[0]).toEqual([["주소", "가상시 예시로\n번지"], ["비고"], ["기타", "", "", "", ""]]);
    expect(rowsOf(saved)[0][1]).toMatchObject({ rowSpan: 2, columnSpan: 4, width: 360 });
    expect(form.send(["c9 {비고=나중에 쓴 글}"]).tables[0][0][1]).toBe("가상시 예시로\n번지\n나중에 쓴 글");
  });

  test("a merge of whole rows leaves a sound table", () => {
    const saved = editForm(format, GRID).send([shape("c6 c15", { merge: true })]);
    expect(saved.faults).toEqual([]);
    expect(saved.tables[0][1]).toEqual(["비고\n기타"]);
    expect(saved.xml()).not.toContain("<hp:tr/>");
  });

  test("a value is fitted to the merged cell, and not to the small one", () => {
    const line = "c7 {번호=ABCD-1234-5678}";
    const size = (edits) => lineWith(editForm(format, GRID).send(edits), "ABCD").runs[0].style.size;
    expect(size([line])).toBeLessThan(10);
    expect(size([line, shape("c7-c10", { merge: true })])).toBe(10);
  });

  test("a narrow neighbour is spared, and room that one column gives up goes to the one that is widened", () => {
    expect(widths(editForm(format, GRID).send([shape("c4", { width: 125 })]))[4]).toBeGreaterThan(80);
    const both = [shape("c1", { width: 60 }), shape("c4", { width: 120 })];
    expect(widths(editForm(format, GRID).send(both))).toEqual([60, 90, 90, 120, 90]);
  });

  test("a width comes from the next cell or all to the right, and those that were set keep theirs", () => {
    const form = editForm(format, GRID);
    expect(widths(form.send([shape("c2", { width: 110 })]))).toEqual([90, 110, 70, 90, 90]);
    expect(widths(form.send([shape("c2", { width: 180 })]), 2)).toEqual([90, 180, 60, 60, 60]);
    expect(widths(form.send([shape("c1", { width: 60 })]))).toEqual([60, 180, 70, 70, 70]);
    expect(widths(form.send([shape("c5", { width: 110 })]))).toEqual([60, 180, 50, 50, 110]);
    expect(form.send([shape("c3", { width: 95 })]).refused[0]).toMatch(/stays 450 points wide/);
  });

  test("sizes that were given before a merge stay the single cell's", () => {
    const edits = [
      shape("c2", { width: 110, height: 40 }),
      shape("c7", { height: 30 }),
      shape("c2 c8", { merge: true }),
    ];
    expect(rowsOf(editForm(format, GRID).send(edits))[0][1]).toMatchObject({ width: 180, height: 70 });
  });

  test("height, vertical alignment and shading are set, and a later shape replaces only its own keys", () => {
    const form = editForm(format, GRID);
    form.send([shape("c6", { height: 80, valign: "bottom", shade: "none" }), shape("c7", { shade: "#ffeedd" })]);
    const saved = form.send([shape("c6", { height: 50 })]);
    expect(rowsOf(saved)[1].map(({ height }) => height)).toEqual([50, 50, 50, 50, 50]);
    expect(rowsOf(saved)[1].map(({ shaded }) => shaded)).toEqual([false, true, false, false, false]);
    expect(saved.xml()).toContain(isWord ? '<w:vAlign w:val="bottom"/>' : 'vertAlign="BOTTOM"');
  });

  test("spacing reaches the form's lines, answers that replace them, and prose under a block", () => {
    const form = editForm(format, ["1. 동기", "◦", "2. 계획", [["#내용", "여기에"]], "끝"]);
    const saved = form.send([
      { do: "prose", at: form.p("◦"), label: "동기", text: "첫째 글" },
      { do: "prose", after: form.p("2. 계획"), label: "계획", text: "둘째 글" },
      "c2 {내용=셋째 글}",
      shape(form.p("◦"), { indent: 11, hang: 0 }),
      { do: "shape", after: form.p("2. 계획"), indent: 12, hang: 0 },
      shape(form.p("여기에"), { indent: 13 }),
      shape(form.p("끝"), { indent: 14, hang: 6, above: 7, below: 8, spacing: 1.5 }),
    ]);
    expect(saved.refused).toEqual([]);
    const indents = ["1. 동기", "첫째", "2. 계획", "둘째", "셋째"].map((words) => lineWith(saved, words).indent);
    expect(indents).toEqual([0, 11, 0, 12, 13]);
    expect(saved.xml(isWord ? undefined : "Contents/header.xml")).toMatch(
      isWord
        ? /w:before="140" w:after="160" w:line="360" w:lineRule="auto"\/><w:ind w:left="400" w:hanging="120"/
        : /intent value="-1200"[^>]*><hc:left value="2800".{50,90}prev value="1400"[^>]*><hc:next value="1600".{30,70}value="150"/,
    );
  });

  test("a cell of a list stands for its column, in the added rows too", () => {
    const form = editForm(format, [
      [
        ["#이름", "#역할"],
        ["", ""],
        ["", ""],
      ],
    ]);
    const rows = ["가", "나", "다", "라"].map((name) => [name, `${name} 담당`]);
    const saved = form.send([
      { do: "rows", at: "c3-c6", label: "팀", rows },
      shape("c6", { height: 44, indent: 9, shade: "EEEEEE" }),
    ]);
    const column = rowsOf(saved)
      .slice(1)
      .map(([, cell]) => [cell.height, cell.blocks[0].indent, cell.shaded]);
    expect(column).toEqual(rows.map(() => [44, 9, true]));
    expect(form.send([shape("c3 c4", { merge: true })]).refused[0]).toMatch(/rows of the list/);
    expect(form.send([{ do: "break", at: "c5" }]).refused[0]).toMatch(/inside the list/);
    expect(form.send([{ do: "break", at: "c3" }]).tables.map(({ length }) => length)).toEqual([1, 4]);
  });

  test("`restore`, a bare `shape` and `merge: false` give back the bytes of before", () => {
    for (const undo of [{ do: "restore", at: "t1" }, shape("t1"), shape("c4", { merge: false })]) {
      const form = editForm(format, GRID);
      const before = form.send([]).bytes;
      expect(form.send([shape("c2-c4", { merge: true })]).bytes).not.toEqual(before);
      expect(form.send([undo]).bytes).toEqual(before);
    }
  });

  test.each([
    [shape("c2", { merge: true }), /two cells or more/],
    [shape("c4 c6", { merge: true }), /c1 reaches out/],
    [shape("p1", { width: 50 }), /p1 is no cell/],
    [shape("c2", { shade: "grey" }), /six hex digits/],
    [shape("c2", { indent: 145 }), /too narrow for that indent/],
    [shape("c2", { height: 1500 }), /a page has room/],
    [shape("c2", { size: 9 }), /takes no `size`/],
    [shape("c2"), /no shape to undo/],
    [{ do: "shape", after: "p1", indent: 5 }, /no prose stands after/],
    [{ at: "c2", text: "{a=b}", indent: 5 }, /belongs in a `shape`/],
    [{ do: "break", at: "c4" }, /c1 is merged across/],
    [{ do: "join", at: "c4" }, /no page break/],
  ])("%j is refused with its reason", (edit, reason) => {
    const saved = editForm(format, [
      "제목",
      [
        ["가", "", ""],
        ["^", "", ""],
        ["나", "<", ""],
      ],
    ]).send([edit]);
    expect(saved.refused.join()).toMatch(reason);
    expect(saved.taken.analysis.shapes ?? []).toEqual([]);
  });

  test("a later edit that would break a merge is refused", () => {
    const form = editForm(format, GRID);
    form.send([shape("c7 c13", { merge: true })]);
    expect(form.send([{ do: "copy", at: "rows c6", times: 2 }]).refused[0]).toMatch(/cuts through the merged cell/);
    const rows = [["가", "나", "다", "라", "마"]];
    expect(form.send([{ do: "rows", at: "c11", label: "목록", rows }]).refused[0]).toMatch(/merged cell c7/);
  });

  test("a page starts at a row, and `join` makes the table one again", () => {
    const form = editForm(format, GRID);
    const saved = form.send(["c12 {기타=없음}", { do: "break", at: "c8 c11" }]);
    expect(saved.faults).toEqual([]);
    expect(saved.tables.map((rows) => rows.map(([label]) => label))).toEqual([["주소"], ["비고"], ["기타"]]);
    expect([saved.lines.slice(-2), pageStarts(saved)]).toEqual([["없음", "끝"], 2]);
    expect(form.send([{ do: "join", at: "c6 c11" }]).tables).toHaveLength(1);
  });

  test("the gates and the workbench know each cell of a table that was cut", () => {
    const form = editForm(format, GRID);
    const { document, taken, answers } = form.send(["c12 {기타=없음}", { do: "break", at: "c11" }]);
    const cell = tablesIn(document.body)[1].rows[0][1];
    expect(counterpartsInForm(form.document.body, document.body, taken.analysis.breaks).get(cell).id).toBe("c12");
    expect(new Origins(form.document, document, taken.analysis, answers).kept.get("c12")).toBe(cell);
  });

  test("a break where a page starts already adds none", () => {
    const broken = isWord ? { xml: '<w:p><w:r><w:br w:type="page"/></w:r></w:p>' } : "\f";
    for (const blocks of [["\f둘째"], ["\f", "", "둘째"], [broken, "", "둘째"]]) {
      const form = editForm(format, ["첫째", ...blocks]);
      expect(pageStarts(form.send([{ do: "break", at: form.p("둘째") }]))).toBe(1);
    }
  });

  test("the transcript and the list of changes name each shape", () => {
    const template = buildForm(format, GRID);
    const form = editing(template);
    const { analysis } = form.send([shape("c2-c4", { merge: true }), shape("c6 c11", { height: 30 })]).taken;
    expect(transcriptText({ template, analysis })).toContain('c2[90] "" <merged up to c4>');
    const lines = (...pair) => shapeChanges(...pair).map(({ en }) => en);
    expect(lines(analysis)).toEqual(["Layout of c2: merged up to c4", "Layout of c6 c11: height 30"]);
    expect(lines(form.send([shape("c6")]).taken.analysis, analysis)).toEqual(["Layout undone at c6: height 30"]);
  });
});

test("the redline of a reshaped table is sound, and tracks the answer", () => {
  const before = buildForm("docx", GRID);
  const edits = ["c2 {주소=가상시}", shape("c2-c4", { merge: true, width: 300 }), { do: "break", at: "c11" }];
  const marked = readBack(redline({ before, after: editing(before).send(edits).bytes, comments: [] }).value);
  expect(marked.faults).toEqual([]);
  expect(marked.xml()).toMatch(/<w:ins [^>]*><w:r>(?:(?!<\/w:r>).)*가상시/);
});
