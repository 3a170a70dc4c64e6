import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import sharp from "sharp";
import { describe, expect, test } from "vitest";
import { nameOf } from "../../../agents/analyzer/edits/edit.js";
import { toEditable } from "../../../formats/open.js";
import { blocksIn, paragraphsIn, tablesIn, textOf } from "../../../formats/walk.js";
import { editing } from "../../helpers/editing.js";
import { buildForm, FORMATS } from "../../helpers/forms.js";
import { shared } from "../../helpers/shared.js";

const png = await sharp({ create: { width: 40, height: 20, channels: 3, background: "red" } })
  .png()
  .toBuffer();
const image = { bytes: png, type: "png", width: 40, height: 20 };
const drawn = (requests) =>
  requests.map(({ field, spec }) => ({ field, after: "", caption: "", alt: spec.title, image }));

const count = (text, words) => text.split(words).length - 1;
const holds = (word) => (saved) => saved.text.includes(word);
const cellsIn = ({ document }) => tablesIn(document.body).flatMap(({ rows }) => rows.flat());
const letters = (text) => text.replace(/\s/g, "").length;
const allParagraphs = (document) => paragraphsIn(document.body);

/** For each kind: an edit at a place that `pick` chooses, and how the saved file shows it. */
function kindsFor(document, pick, word) {
  const paragraphs = allParagraphs(document);
  const cells = tablesIn(document.body).flatMap(({ rows }) => rows.flat());
  const all = textOf(document.body);
  const unique = paragraphs.filter(({ text }) => text.trim().length > 3 && count(all, text.trim()) === 1);
  const [any, one, cell, table] = [pick(paragraphs), pick(unique), pick(cells), pick(tablesIn(document.body))];
  const row = table && pick(table.rows.filter((own) => own.length > 0));
  const words = one?.text.trim();
  const found = (saved) => allParagraphs(saved.document).find(({ text }) => text.includes(words));
  const top = pick(document.body.filter((block) => unique.includes(block)));
  const cut = pick([...any.text.matchAll(/\s+|$/g)]).index;
  const shown = `${any.text.slice(0, cut)} {${word}=${word}} ${any.text.slice(cut)}`;
  const pictured = pick(paragraphs.filter(({ pictures }) => pictures.length > 0));
  const pictures = (from) => allParagraphs(from).flatMap((paragraph) => paragraph.pictures);
  const boxed = pick(paragraphs.filter(({ text }) => count(text, "□") === 2));
  const ticks = (text) => count(text, "☑");
  const lowerRow = pick(document.body.flatMap(({ rows = [] }) => rows.slice(1).filter((own) => own.length > 0)));
  const figure = { kind: "picture", title: word, name: "a.png" };
  const isDrawn = (saved) => pictures(saved.document).some(({ alt }) => alt === word);
  return {
    line: [{ at: any.id, text: shown }, holds(word)],
    cell: cell && [{ at: cell.id, text: `{${word}=${word}}` }, holds(word)],
    proseIn: cell && [{ do: "prose", at: cell.id, label: word, text: `- ${word}` }, holds(word)],
    proseOver: [{ do: "prose", at: any.id, label: word, text: word }, holds(word)],
    proseAfter: [{ do: "prose", after: pick(blocksIn(document.body)).id, label: word, text: word }, holds(word)],
    rows: row && [
      {
        do: "rows",
        at: row[0].id,
        label: word,
        rows: [0, 1].map(() => row.filter(({ rowSpan }) => rowSpan === 1).map(() => word)),
      },
      (saved) => count(saved.text, word) >= 2,
    ],
    boxes: cell && [{ do: "boxes", at: cell.id, label: word, text: "ʬ" }, holds("ʬ")],
    choice: boxed && [
      { do: "choice", at: boxed.id, label: word, options: ["q", "z"], chosen: ["z"], mark: "☑" },
      (saved) => ticks(saved.text) > ticks(all),
    ],
    figureIn: cell && [{ do: "figure", at: cell.id, figure }, isDrawn],
    figureAfter: [{ do: "figure", after: any.id, figure }, isDrawn],
    mark: one && [
      { do: "mark", at: one.id, how: "underline" },
      (saved) => found(saved)?.runs.some(({ style }) => style.underline),
    ],
    merge: row?.[1] && [
      { do: "shape", at: `${row[0].id} ${row[1].id}`, merge: true },
      (saved, before, _, plain) =>
        cellsIn(saved).length < cellsIn(plain).length && letters(saved.text) === letters(before),
    ],
    width: row?.[1] && [
      { do: "shape", at: row[0].id, width: row[0].width + 7.3 },
      (saved) => cellsIn(saved).some(({ width }) => Math.abs(width - row[0].width - 7.3) < 0.5),
    ],
    height: cell && [
      { do: "shape", at: cell.id, height: 201, valign: "bottom", shade: "FFEEDD" },
      (saved) => cellsIn(saved).some(({ height, shaded }) => shaded && height > 200.5),
    ],
    indent: one && [
      { do: "shape", at: one.id, indent: 3.5, hang: 0, above: 4, spacing: 1.2 },
      (saved) => found(saved)?.indent === 3.5,
    ],
    breakRow: lowerRow && [
      { do: "break", at: lowerRow[0].id },
      // A table that the draft removes comes back with it.
      (saved, before, _, plain) =>
        saved.tables.length > plain.tables.length &&
        (letters(saved.text) === letters(before) ||
          saved.taken.analysis.removals.length < plain.taken.analysis.removals.length),
    ],
    break: top && [
      { do: "break", at: top.id },
      ({ document: { body } }) => {
        const at = body.findIndex(({ text }) => text?.includes(top.text.trim()));
        return at === 0 || body[at]?.breakBefore || body[at - 1]?.breakAfter;
      },
    ],
    exact: one && [
      { at: one.id, text: `${one.text}   {x=${word}}`, exact: true },
      (saved) => saved.text.includes(`   ${word}`),
    ],
    keep: table && [{ do: "keep", at: table.id }, (saved, before) => letters(saved.text) === letters(before)],
    copy: one && [
      { do: "copy", at: one.id, times: 3 },
      (saved, before) => count(saved.text, words) === 3 * count(before, words),
    ],
    copyRows: row && [
      { do: "copy", at: `rows ${row[0].id}`, times: 2 },
      (saved, _, rows) => rowsIn(saved) > rows || !rowsKept(saved, table),
    ],
    remove: one && [
      { do: "remove", at: one.id, why: "a test" },
      (saved) => !textOf(saved.document.body).includes(words),
    ],
    removeRows: row && [
      { do: "remove", at: `rows ${row[0].id}`, why: "a test" },
      (saved, _, rows) => rowsIn(saved) < rows || !rowsKept(saved, table),
    ],
    removePicture: pictured && [
      { do: "remove", at: `${pictured.id}.img1` },
      (saved) => pictures(saved.document).length < pictures(document).length,
    ],
  };
}

const rowsIn = ({ tables }) => tables.flat().length;
/** The draft may remove the whole table, and its copies with it. */
const rowsKept = ({ taken, form }, table) =>
  !taken.analysis.removals.some(
    ({ by, blocks = [] }) =>
      !by && blocksIn(blocksIn(form.body).filter(({ id }) => blocks.includes(id))).includes(table),
  );

function picker(seed) {
  let state = seed;
  return (items) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return items[Math.floor((state / 2 ** 32) * items.length)];
  };
}

const WRITING = ["line", "cell", "proseIn", "proseOver", "proseAfter", "rows", "figureIn", "figureAfter"];
const SHAPING = ["merge", "width", "height", "indent", "breakRow"];
const SMALL = [
  "**신청서**",
  "⟦※ 아래 내용을 작성하고 이 문구는 삭제 후 제출⟧",
  "성명:        (인)   전화:",
  [
    ["#구분", "□ 개인  □ 법인", "<"],
    ["#경력", "기간", "회사\n부서"],
    ["^", "", "⟦예) 물결⟧"],
    ["^", "", ""],
  ],
  "1. 지원 동기",
  "◦",
  "",
  "위와 같이 신청합니다.",
];

describe.each(FORMATS)("%s", (format) => {
  const template = buildForm(format, SMALL);

  test("whatever edits come together, each that writes is in the saved file or is refused by name", () => {
    const kinds = fc.array(
      fc.constantFrom(...WRITING, "remove", "removeRows", "copyRows", "mark", "break", "choice", ...SHAPING),
      {
        minLength: 2,
        maxLength: 7,
      },
    );
    fc.assert(
      fc.property(kinds, fc.nat(), (names, seed) => {
        const form = editing(template);
        const pick = picker(seed);
        const made = names.map((name, index) => ({
          name,
          pair: kindsFor(form.document, pick, `zq${"abcdefg"[index]}x`)[name],
        }));
        const saved = form.send(
          made.map(({ pair }) => pair[0]),
          "model",
          drawn,
        );
        const refused = saved.taken.refused.map(({ edit }) => edit);
        const missing = made
          .filter(({ name, pair: [, shows] }) => WRITING.includes(name) && !shows(saved))
          .map(({ pair }) => nameOf(pair[0]));
        for (const name of missing)
          expect(
            refused.filter((one) => one === name).length,
            JSON.stringify(made.map(({ pair }) => pair[0])),
          ).toBeGreaterThanOrEqual(missing.filter((one) => one === name).length);
        expect(saved.faults).toEqual([]);
      }),
      { numRuns: Number(process.env.DOKKIT_RUNS ?? 120) },
    );
  });
});

const folder = join(shared, "wild/forms");
const forms = existsSync(folder) ? readdirSync(folder).filter((name) => /\.(docx|hwpx?)$/.test(name)) : [];
const STEP = Number(process.env.DOKKIT_FORM_STEP ?? 24);

test.skipIf(forms.length === 0).each(forms.length > 0 ? forms.filter((_, index) => index % STEP === 0) : ["none"])(
  "each kind of edit, at a seeded address of %s, gives a sound file that shows it",
  async (name) => {
    const template = await toEditable(readFileSync(join(folder, name)));
    const { document, send } = editing(template);
    const [plain, faults] = [send([]), document.faults()];
    const kinds = Object.entries(kindsFor(document, picker(forms.indexOf(name) + 1), "zqx")).filter(([, pair]) => pair);
    const taken = kinds.filter(([kind, [edit, shows]]) => {
      const saved = { ...editing(template).send([{ why: "a test", ...edit }], "model", drawn), form: document };
      const said = `${kind} ${JSON.stringify(edit)}`;
      expect(
        saved.faults.filter((fault) => !faults.includes(fault)),
        said,
      ).toEqual([]);
      if (saved.refused.length === 0) expect(shows(saved, plain.text, rowsIn(plain), plain), said).toBeTruthy();
      return saved.refused.length === 0;
    });
    expect(taken.length).toBeGreaterThan(kinds.length * 0.6);
  },
);
