import type { Cell, Paragraph } from "../../formats/model.js";
import { paragraphsIn } from "../../formats/walk.js";
import { isStub } from "./detectors/stubs.js";
import { findDummies } from "./dummies.js";
import { placeholdersIn, without } from "./placeholders.js";
import type { Survey } from "./survey.js";
import { BLANKS, GUIDES, LINES } from "./vocabulary.js";

/**
 * `sample` holds only guides, prompts or dummies. `tinted` is coloured with no other sign of being a sample.
 * `blank` holds only a unit or a pattern to complete. `label` is any other wording.
 */
export type Role = "empty" | "sample" | "tinted" | "blank" | "label" | "other";

const whole = (pattern: RegExp, prefix = ""): RegExp => new RegExp(`^\\s*${prefix}(?:${pattern.source})\\s*$`, "iu");
export const UNIT_ALONE: RegExp = whole(BLANKS.unit, "(?:[0○◯ON,.]+|\\(\\s*\\))?\\s*");
const PATTERNS = [UNIT_ALONE, BLANKS.duration, BLANKS.scheme].concat(
  [BLANKS.currency, BLANKS.mask, BLANKS.date, BLANKS.amountInWords, BLANKS.numbered, BLANKS.enclosed, BLANKS.line].map(
    (pattern) => whole(pattern),
  ),
);
const LONGEST_HINT = 60;

function isSample(paragraph: Paragraph, { palette, guides }: Survey): boolean {
  if (guides.has(paragraph) || GUIDES.example.test(paragraph.text) || BLANKS.formula.test(paragraph.text)) return true;
  const prompts = paragraph.controls.filter(
    (control) => control.kind !== "checkbox" && (control.prompting || palette.tints(paragraph, control)),
  );
  const dummies = findDummies(paragraph.text);
  const rest = without(paragraph.text, [...prompts, ...placeholdersIn(paragraph, palette), ...dummies]);
  if (rest !== paragraph.text && !/[\p{L}\d]/u.test(rest)) return true;
  if (
    /^\s*\p{Sc}?\[[^[\]]+\]\s*$/u.test(paragraph.text) &&
    !LINES.hangul.test(paragraph.text) &&
    !/\[\s+\]|^\s*\[.\]\s*$/.test(paragraph.text)
  )
    return true;
  const italic = paragraph.runs.some((run) => run.style.italic);
  const isNote = /^\s*※/.test(paragraph.text) && !GUIDES.legal.test(paragraph.text);
  return (
    palette.tints(paragraph) &&
    (italic ||
      isNote ||
      dummies.length > 0 ||
      palette.marksAsSample(paragraph) ||
      /^\s*\[.*\]\s*$/.test(paragraph.text))
  );
}

/** What a cell is for, by what it holds. */
export function roleOf(cell: Cell, left: Cell | undefined, survey: Survey): Role {
  const paragraphs = paragraphsIn(cell.blocks);
  const typed = paragraphs.filter(({ text }) => text.trim());
  const nested = cell.blocks.some((block) => block.kind === "table" && block.rows.flat().length > 1);
  if (nested || (typed.length === 0 && paragraphs.some((paragraph) => paragraph.hasObjects))) return "other";
  if (typed.length === 0) return "empty";
  const onlyStubs = typed.every(isStub);
  // Bare bullets under a guide are room to write in, and say nothing of their own.
  if (onlyStubs && typed.length > 1 && !cell.shaded) return "blank";
  const written = onlyStubs ? typed : typed.filter((paragraph) => !isStub(paragraph));
  const text = written.map((paragraph) => paragraph.text).join(" ");
  if (!cell.shaded && !LINES.year.test(text) && PATTERNS.some((pattern) => pattern.test(text))) return "blank";
  const tinted = written.every((paragraph) => survey.palette.tints(paragraph));
  const samples = written.filter((paragraph) => isSample(paragraph, survey));
  if (!tinted) return samples.length === written.length ? "sample" : "label";
  if (cell.shaded && !written.some((one) => survey.guides.has(one)) && findDummies(text).length === 0) return "label";
  // The name of this year's round is printed for every applicant, whatever its colour.
  if (GUIDES.round.test(text) && findDummies(text).length === 0) return "tinted";
  const isHint = left?.shaded && text.length < LONGEST_HINT && written.every((one) => survey.guides.sharesColor(one));
  return samples.length > 0 || isHint ? "sample" : "tinted";
}
