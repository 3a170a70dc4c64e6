import type { Block, Cell } from "../../formats/model.js";
import type { Points } from "../../formats/units.js";
import { textOf } from "../../formats/walk.js";
import { squeeze } from "../../support/text.js";
import type { Reservation } from "./analysis.js";
import { titlesIn } from "./forms.js";
import { gridFor } from "./grid.js";
import { cleanLabel, isSentence } from "./labels.js";
import type { Draft, Survey } from "./survey.js";
import { RESERVED } from "./vocabulary.js";

const WIDEST_STAMP: Points = 100;

/** The line, the row or the small table that the field stands in says that it is the office's. */
function isOfficeArea(survey: Survey, at: Block): boolean {
  const { table, cell, siblings } = survey.placeOf(at);
  if (!table || !cell) return at.kind === "paragraph" && RESERVED.officeArea.test(at.text);
  const grid = gridFor(table, survey);
  const label = grid.text(grid.left(cell));
  if (label.startsWith("※") && survey.paragraphs.some(({ text }) => RESERVED.markedForOffice.test(text))) return true;
  const openers = [siblings.slice(0, 1), grid.across(cell.row)[0]?.blocks ?? []];
  return openers.some((blocks) => textOf(blocks).length < 200 && RESERVED.officeArea.test(textOf(blocks)));
}

/** A small table of job titles over empty squares, where each officer stamps in turn. */
function isStampBox(survey: Survey, at: Block): boolean {
  const { table } = survey.placeOf(at);
  const [titles = [], squares = [], ...more] = table?.rows ?? [];
  // The form's title often shares the table, in a wide cell of its own.
  const texts = titles
    .filter(({ width }) => width < WIDEST_STAMP)
    .map(({ blocks }) => squeeze(textOf(blocks)))
    .filter(Boolean);
  const isSquare = ({ blocks, width }: Cell): boolean => width < WIDEST_STAMP && !textOf(blocks).trim();
  return (
    more.length === 0 &&
    squares.length > 1 &&
    squares.every(isSquare) &&
    texts.length > 0 &&
    texts.every((text) => RESERVED.approver.test(text))
  );
}

/** An approval, a receipt or a score sheet that follows the request in the same file is the office's to fill. */
function isOfficesReply(survey: Survey, at: Block): boolean {
  const { order } = survey.placeOf(at);
  const titles = titlesIn(survey).filter((title) => survey.placeOf(title).order <= order);
  const isReply = RESERVED.reply.test(cleanLabel(titles.pop()?.text ?? ""));
  return isReply && titles.some(({ text }) => RESERVED.request.test(cleanLabel(text)));
}

/** Signatures, consent and office-use cells are never filled on the user's behalf. */
export function reservationOf(survey: Survey, draft: Draft, at: Block): Reservation | undefined {
  // A long note over a table says which of its cells are the office's, not that all are.
  const near = [draft.label, ...(draft.context ?? []).slice(0, 2).filter((text) => !isSentence(text))];
  if (
    RESERVED.officeField.test(draft.label) ||
    near.some((text) => RESERVED.office.test(text)) ||
    isOfficeArea(survey, at) ||
    isStampBox(survey, at) ||
    isOfficesReply(survey, at)
  )
    return "office";
  if (survey.headingsOver(at, draft.kind === "section" ? 1 : 6).some((heading) => RESERVED.endorsement.test(heading)))
    return "signature";
  if (draft.kind === "choice") {
    const wording = [draft.label, ...draft.options.map(({ text }) => text)];
    return wording.some((text) => RESERVED.consent.test(text)) ? "consent" : undefined;
  }
  if (draft.kind === "section" || draft.kind === "list") return undefined;
  const { table, cell } = survey.placeOf(at);
  const opening = table && gridFor(table, survey).labelIn(table.rows[0]?.[0]);
  const row =
    cell && table
      ? gridFor(table, survey)
          .across(cell.row)
          .flatMap(({ blocks }) => blocks)
      : [at];
  const datesASignature = /^date\b/i.test(draft.label) && RESERVED.signature.test(textOf(row));
  const inBlock =
    datesASignature ||
    [opening ?? "", draft.context?.[0] ?? ""].some((text) => text.length < 60 && RESERVED.signingBlock.test(text));
  return RESERVED.signature.test(draft.label) || inBlock ? "signature" : undefined;
}
