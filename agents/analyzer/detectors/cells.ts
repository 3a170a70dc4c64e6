import type { Cell, Paragraph } from "../../../formats/model.js";
import { paragraphsIn, textOf } from "../../../formats/walk.js";
import { tidy } from "../../../support/text.js";
import type { Slot } from "../analysis.js";
import { UNIT_ALONE } from "../cell-roles.js";
import { findDummies } from "../dummies.js";
import { type CellLabel, type Grid, gridFor } from "../grid.js";
import { headingOf } from "../headings.js";
import { optionsIn, unitOf } from "../labels.js";
import { isKnownLabel, termsOf } from "../lexicon.js";
import { placeholdersIn, without } from "../placeholders.js";
import type { Draft, Survey } from "../survey.js";
import { BLANKS, GUIDES, LINES } from "../vocabulary.js";
import { isStub, outlineFrom } from "./stubs.js";

const LEAST_WIDTH = 16;
/** A prompt this long tells what to write, and is no name for it. */
const LEAST_GUIDE_WORDS = 6;
const LEAST_DIGITS = 5;
const PROSE_WIDTH = 230;
const PROSE_HEIGHT = 48;
/** A cell with a guide in it is taller for that alone. */
const GUIDE_HEIGHT = 12;

function isSpacer(grid: Grid, cell: Cell, named: CellLabel): boolean {
  const inBand =
    cell.shaded && grid.role(cell) === "empty" && (named.above || grid.across(cell.row).every(({ shaded }) => shaded));
  // A form's number stands in a row of its own, and asks for nothing.
  const padsFormNumber = grid.role(cell) === "empty" && BLANKS.formMarker.test(named.label);
  return cell.width < LEAST_WIDTH || inBand || padsFormNumber || grid.isSpacerRow(cell.row);
}

/** Narrow empty cells in a row take one character each. A printed dash between them is passed over. */
function digitCells(grid: Grid, first: Cell): Cell[] {
  const cells: Cell[] = [];
  for (
    let cell: Cell | undefined = first;
    cell && cell.width < 32 && /^[-–]?$/.test(grid.text(cell));
    cell = grid.right(cell)
  ) {
    if (!grid.text(cell)) cells.push(cell);
  }
  return cells.length >= LEAST_DIGITS ? cells : [];
}

function wantsProse(cell: Cell, named: CellLabel, guide: string, alone: boolean): boolean {
  const asksForFact = ["#url", "#phone", "#email", "#date"].includes(termsOf(named.label).at(-1) ?? "");
  if (cell.width < PROSE_WIDTH || GUIDES.shortQuestion.test(named.label) || (asksForFact && !named.label.includes("?")))
    return false;
  const described = !isKnownLabel(named.label) && findDummies(guide).length === 0 && !GUIDES.example.test(guide);
  if (described && guide.length > 10 && named.context.some((text) => GUIDES.summary.test(text))) return true;
  const topic = GUIDES.narrative.test(named.label.replace(/\(.*\)/, "")) || named.label.includes("?");
  return (
    (alone && named.above) ||
    (cell.height >= PROSE_HEIGHT + (guide ? GUIDE_HEIGHT : 0) && (topic || !isKnownLabel(named.label))) ||
    (topic && guide.length > 25)
  );
}

function openCellDraft(survey: Survey, grid: Grid, cell: Cell, named: CellLabel): Draft {
  const paragraphs = paragraphsIn(cell.blocks);
  const blank = textOf(cell.blocks).trim();
  const guide = grid.role(cell) === "sample" ? blank : "";
  const base = { label: named.label, context: named.context, guide };
  const slots: Slot[] = [{ kind: "cell", cell: cell.id, blank }];
  const options = optionsIn(blank).map((text) => ({ text }));
  if (options.length > 0 && !BLANKS.honorifics.test(blank))
    return { kind: "choice", ...base, options, multiple: false, slots };
  // A lone dash beside the label of a number is the number's own, and no bullet.
  const stubs = blank === "-" && isKnownLabel(named.label) ? [] : paragraphs.filter(isStub);
  if (
    stubs.length > 0 ||
    (grid.role(cell) !== "blank" && wantsProse(cell, named, guide, grid.across(cell.row).length === 1))
  ) {
    const like = (paragraphs.find(({ text }) => text.trim()) ?? paragraphs[0]) as Paragraph;
    const summary = [named.label, ...named.context.slice(0, 2)].some((text) => GUIDES.summary.test(text));
    const place = { kind: "cell" as const, cell: cell.id };
    return {
      kind: "section",
      ...base,
      place,
      like: like.id,
      outline: outlineFrom(stubs),
      stubs: [],
      summary,
      width: cell.width - 12,
    };
  }
  const next = grid.right(cell);
  const unitCell =
    next &&
    next.width < 60 &&
    !(grid.above(next)?.shaded && grid.above(next) !== grid.above(cell) && grid.labelOf(next)?.above) &&
    UNIT_ALONE.test(grid.text(next)) &&
    !/[0○]/.test(grid.text(next)) &&
    !UNIT_ALONE.test(blank);
  if (unitCell) survey.claim(next);
  const names = [named.label, ...named.context.slice(0, 2)];
  const isMoney = names.slice(0, 2).some((name) => BLANKS.amountLabel.test(name)) && !LINES.rate.test(names[0] + blank);
  const unit = unitCell ? grid.text(next) : (names.map(unitOf).find(Boolean) ?? (isMoney ? grid.unit : undefined));
  return { kind: "value", ...base, slots, unit };
}

/** Beside a label, black wording can still be a blank: options to pick from, bare bullets, or words around a gap. */
function isWordedBlank(grid: Grid, cell: Cell): boolean {
  const text = textOf(cell.blocks);
  if (
    cell.shaded ||
    !grid.labelIn(grid.left(cell)) ||
    (grid.isOpen(grid.right(cell)) && (grid.right(cell)?.width ?? 0) > LEAST_WIDTH)
  )
    return false;
  const written = paragraphsIn(cell.blocks).filter((paragraph) => paragraph.text.trim());
  const gapped = cell.width > 120 && LINES.wordsAroundGap.test(text) && !isKnownLabel(text);
  return (
    gapped ||
    written.every(isStub) ||
    BLANKS.honorifics.test(text) ||
    (optionsIn(text).length > 0 && (/ \/ /.test(text) || grid.role(cell) === "tinted"))
  );
}

/** A third column that only says what to enter in the second. */
function explainsNeighbour(grid: Grid, cell: Cell): boolean {
  const left = grid.left(cell);
  return (
    cell.column === 2 &&
    grid.role(left) === "sample" &&
    grid.columnHeaders(cell).length === 0 &&
    /^\s*\[[^\]]{25,}\]\s*$/.test(textOf(cell.blocks))
  );
}

/** Cells that wait for an answer, named by the label beside them or the header above. */
export function detectCells(survey: Survey): void {
  for (const table of survey.tables.filter((one) => one.rows.flat().length > 1 && !headingOf(one, survey.guides))) {
    const grid = gridFor(table, survey);
    for (const cell of table.rows.flat()) {
      const worded = !grid.isOpen(cell) && grid.role(cell) !== "other" && isWordedBlank(grid, cell);
      if (!(grid.isOpen(cell) || worded) || !survey.isUntouched(cell)) continue;
      const paragraphs = paragraphsIn(cell.blocks);
      const named = grid.labelOf(cell);
      const standIns = paragraphs.flatMap((one) =>
        placeholdersIn(one, survey.palette).filter(
          ({ name, isTag }) => isTag || !(LINES.hangul.test(name) || name.split(" ").length >= LEAST_GUIDE_WORDS),
        ),
      );
      const onlyNames =
        standIns.length > 0 &&
        paragraphs.every((one) => !survey.guides.has(one) && !without(one.text, standIns).trim());
      if (!named || (onlyNames && (standIns.length > 1 || !standIns[0]?.isTag))) continue;
      const at = cell.blocks[0] ?? table;
      if (explainsNeighbour(grid, cell)) {
        survey.claim(cell);
        survey.removals.push({
          kind: "guide",
          blocks: cell.blocks.map(({ id }) => id),
          text: textOf(cell.blocks).trim(),
        });
        continue;
      }
      const digits = digitCells(grid, cell);
      if (digits.length > 0) {
        survey.claim(...digits);
        survey.add(
          {
            kind: "value",
            label: named.label,
            context: named.context,
            slots: [{ kind: "digits", cells: digits.map(({ id }) => id) }],
          },
          at,
        );
      } else if (!isSpacer(grid, cell, named)) {
        const draft = openCellDraft(survey, grid, cell, named);
        const words = worded && draft.kind === "value" ? tidy(textOf(cell.blocks)).split(" ").slice(0, -1) : [];
        draft.aliases = [...standIns.map(({ name }) => name), ...words].filter((name) => !BLANKS.honorifics.test(name));
        survey.claim(cell);
        survey.add(draft, at);
      }
    }
  }
}
