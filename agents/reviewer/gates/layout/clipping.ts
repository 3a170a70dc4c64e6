import type { Paragraph } from "../../../../formats/model.js";
import type { PageLayout } from "../../../exporter/pages.js";
import type { Node } from "../../reading/counterparts.js";
import { extentOf, place } from "../../reading/placement.js";
import { letters } from "../../reading/text.js";
import type { Fault, View } from "./fault.js";

type Run = NonNullable<PageLayout["clipped"]>[number];

/** The letters by which a run is looked for, since it may go on into the next paragraph. */
const PROBE = 6;
/** In points: how far from a run a paragraph is taken to be that shows nowhere. */
const UNSEEN = 30;

function faultAt({ sheet }: View, paragraph: Paragraph, near: string, page: number): Fault {
  return { kind: "clipped", ids: [sheet.idOf(paragraph)], near, page: page + 1 };
}

/** The nearest paragraph of a cell or text box that has the run's letters. */
function paragraphOf({ sheet, placement }: View, { text, x, y }: Run, page: number): Paragraph | undefined {
  const probe = letters(text).slice(0, PROBE);
  const distance = (paragraph: Paragraph): number =>
    Math.min(
      ...(placement
        .get(paragraph)
        ?.lines.map(({ left, right, bottom }) => Math.abs(bottom - y) + Math.max(0, left - x, x - right)) ?? [UNSEEN]),
    );
  return sheet.paragraphs
    .filter((one) => {
      const { page: first = page, lastPage = page } = placement.get(one) ?? {};
      return first <= page && page <= lastPage && sheet.lineage(one).length > 1 && letters(one.text).includes(probe);
    })
    .sort((a, b) => distance(a) - distance(b))[0];
}

/** Lines that the edge of a cell or text box cuts into, and did not in the blank form. */
export function clippedLines(view: View): Fault[] {
  const { sheet, printed, subject } = view;
  const known = subject.blank?.layout?.flatMap(({ clipped = [] }) => clipped.map(({ text }) => letters(text))) ?? [];
  return (printed.layout ?? []).flatMap(({ clipped = [] }, page) =>
    clipped.flatMap((run) => {
      const cut = letters(run.text);
      const paragraph = cut && !known.some((one) => one.includes(cut)) ? paragraphOf(view, run, page) : undefined;
      // Without the blank form's pages, only a cell that was written in is known to have changed.
      const holder = paragraph && sheet.lineage(paragraph)[1];
      return holder && (subject.blank || sheet.isWritten(holder)) ? [faultAt(view, paragraph, run.text, page)] : [];
    }),
  );
}

/** The form's own wording whose last line has gone under the edge of its cell. QG15 looks for what was written. */
export function lostLines(view: View): Fault[] {
  const { sheet, placement, subject } = view;
  if (!subject.blank || !subject.template) return [];
  const before = place(subject.template.document.body, subject.blank);
  const placed = [...placement];
  return placed.flatMap(([paragraph, { endless, lastPage }], at) => {
    const held = endless ? sheet.cellOf(paragraph) : undefined;
    if (!held) return [];
    // The last letters are also missed where the end of a page parts the row.
    const row: Node[] = held.table.rows[held.cell.row] ?? [];
    const under = placed.slice(at).find(([other]) => !sheet.lineage(other).some((node) => row.includes(node)));
    const opening = extentOf(
      (held.table.rows[held.cell.row] ?? []).flatMap(({ blocks }) => blocks),
      placement,
    );
    if (under?.[1].page !== lastPage || opening?.page !== lastPage) return [];
    const origin = sheet.origin(paragraph);
    const wasWhole = origin?.text === paragraph.text && before.get(origin)?.endless === false;
    return wasWhole ? [faultAt(view, paragraph, paragraph.text, lastPage)] : [];
  });
}
