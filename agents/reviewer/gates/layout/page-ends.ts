import type { Block, Paragraph } from "../../../../formats/model.js";
import { withTablesCut } from "../../../../formats/table-parts.js";
import { isBlank, paragraphsIn } from "../../../../formats/walk.js";
import { tidy } from "../../../../support/text.js";
import { RESERVED } from "../../../analyzer/vocabulary.js";
import { tighten, withFlow } from "../../fixes/flow.js";
import { fillsOf, type PrintedPart } from "../../reading/pagination.js";
import { extentOf, place } from "../../reading/placement.js";
import { textIn } from "../../reading/sheet.js";
import { words } from "../../reading/words.js";
import type { Fault, View } from "./fault.js";

/** Shares of a page. */
const FILL = { nearEmpty: 0.08, hollow: 0.22, spill: 0.3, worthTightening: 0.5 };
/** A part with more pages in the blank form is expected to grow. */
const SHORT_FORM = 2;
const LONGEST_HEADING = 90;

function firstOn({ sheet, placement }: View, page: number): Paragraph | undefined {
  return sheet.paragraphs.find((paragraph) => (placement.get(paragraph)?.lastPage ?? -1) >= page);
}

/** How full a page is. Its last text may stand at the top of a tall box. */
function reachOf({ sheet, placement, fills, subject }: View, page: number): number {
  const last = sheet.paragraphs.findLast((paragraph) => placement.get(paragraph)?.lastPage === page);
  const cell = last && sheet.cellOf(last)?.cell;
  const isWhollyHere = cell && extentOf(cell.blocks, placement)?.page === page;
  return Math.max(fills[page] ?? 1, isWhollyHere ? cell.height / subject.document.page.height : 0);
}

/** Parts that ran together with the one before. */
export function movedStarts({ parts, sheet }: View): Fault[] {
  return parts.flatMap(({ opensPage, finished, first, blocks }): Fault[] => {
    const opening = finished.find((block) => !isBlank(block));
    if (opensPage || !opening || sheet.origin(opening) !== blocks[0]) return [];
    const { block: above, blanks } = sheet.beside(opening, -1);
    const lead = sheet.body.slice(sheet.body.indexOf(opening) - blanks, sheet.body.indexOf(opening));
    if (opening.breakBefore || above?.breakAfter || lead.some((one) => one.breakBefore || one.breakAfter)) return [];
    const id = sheet.idOf(opening);
    return [{ kind: "start", ids: [id], near: textIn(opening), page: first + 1, fix: withFlow("starts", [id]) }];
  });
}

function spillOf(view: View, part: PrintedPart, blankFills: number[]): Fault[] {
  const { first, last, blankPages, page = 0 } = part;
  const [count, fill] = [last - first + 1, reachOf(view, last)];
  if (count === 1 || blankPages === undefined) return [];
  const cameSo = count <= blankPages && (blankFills[page + blankPages - 1] ?? 1) < FILL.hollow;
  const isShortForm = blankPages <= SHORT_FORM && count === blankPages + 1;
  if (cameSo || fill >= (isShortForm ? FILL.worthTightening : FILL.nearEmpty)) return [];
  const spilled = firstOn(view, last);
  const isOnIt = spilled && view.placement.get(spilled)?.lastPage === last;
  const node = isOnIt ? spilled : (part.finished.at(-1) as Block);
  return [
    {
      kind: "spill",
      ids: [view.sheet.idOf(node)],
      near: isOnIt ? spilled.text : "",
      page: last + 1,
      slight: fill >= (blankPages === 1 && isShortForm ? FILL.spill : FILL.nearEmpty),
      fix: tighten(part.blocks, isShortForm && !view.subject.analysis.rules.some(({ kind }) => kind === "pages")),
    },
  ];
}

/** Last pages that hold only what a part's earlier pages had no room for. */
export function spills(view: View): Fault[] {
  const { blank, template } = view.subject;
  const blankFills = blank && template ? fillsOf(template.document, blank) : [];
  // A page that was asked to start at a row is no spill.
  const isCut = ({ blocks }: PrintedPart): boolean =>
    withTablesCut(blocks, template?.analysis.breaks).length > blocks.length;
  return view.parts.flatMap((part) => (isCut(part) ? [] : spillOf(view, part, blankFills)));
}

/** Where the blank form's own pages end. What it does there is not our doing. */
function endsInBlank({ subject: { blank, template } }: View): Set<string> {
  if (!blank || !template) return new Set();
  const placed = [...place(template.document.body, blank)];
  return new Set(
    placed.flatMap(([{ id }, { lastPage }], at) => ((placed[at + 1]?.[1].page ?? 0) > lastPage ? [id] : [])),
  );
}

function isHeading({ sheet }: View, paragraph: Paragraph): boolean {
  const text = tidy(paragraph.text);
  const held = sheet.cellOf(paragraph);
  const isAlone =
    !held ||
    held.table.rows[held.cell.row]?.every((cell) => tidy(textIn(cell)).length <= 3 || tidy(textIn(cell)) === text);
  const isBold = paragraph.runs.every(
    ({ start, end, style }) => style.bold || !paragraph.text.slice(start, end).trim(),
  );
  const isSet =
    paragraph.headingLevel !== undefined || (isBold && paragraph.align !== "right") || words.chapter.test(text);
  const hasRoomUnder = held && (held.table.rows[held.cell.row]?.length ?? 0) > 1 && held.table.rows.length > 1;
  return (
    isSet &&
    isAlone === true &&
    !hasRoomUnder &&
    text.length <= LONGEST_HEADING &&
    !words.endsAPassage.test(text) &&
    !RESERVED.signature.test(text)
  );
}

/** Pages inside a part that end too early, or on a heading. */
export function badEnds(view: View): Fault[] {
  const { sheet, placement, parts, printed } = view;
  const known = endsInBlank(view);
  const placed = [...placement];
  const topOf = (paragraph: Paragraph): Block => sheet.lineage(paragraph).at(-1) as Block;
  return placed.flatMap(([paragraph, own], at): Fault[] => {
    const [following, next] = placed[at + 1] ?? [];
    const page = own.lastPage;
    if (!following || !next || next.page <= page || known.has(sheet.origin(paragraph)?.id ?? "")) return [];
    if (!parts.some(({ first, last }) => first <= page && next.page <= last)) return [];
    const [top, nextTop] = [topOf(paragraph), topOf(following)];
    const under = sheet.beside(top, 1).block;
    const isFollowedHere =
      printed.layout?.[page]?.pictures.some((box) => box.top > (own.lines.at(-1)?.top ?? 0)) ||
      (under && under !== nextTop && under.kind !== "paragraph" && !extentOf([under], placement));
    const place = { ids: [sheet.idOf(paragraph)], near: paragraph.text, page: page + 1 };
    const table = nextTop.kind === "table" ? sheet.origin(nextTop)?.id : undefined;
    const hasTallRows = top.kind === "table" && paragraphsIn([top]).at(-1) !== paragraph;
    if (reachOf(view, page) < FILL.hollow && !hasTallRows && !isFollowedHere)
      return [{ kind: "hollow", ...place, fix: table ? withFlow("split", [table]) : undefined }];
    if (isFollowedHere || !isHeading(view, paragraph)) return [];
    const blanks = sheet.body.slice(sheet.body.indexOf(top), sheet.body.indexOf(nextTop));
    const kept = (top === nextTop ? [paragraph] : blanks).flatMap((block) => sheet.origin(block)?.id ?? []);
    // Where keeping it with the next block did not move it, a page break does.
    const wasKept = top !== nextTop && view.subject.plan?.flow.kept.includes(kept[0] ?? "");
    return [{ kind: "orphan", ...place, fix: wasKept ? withFlow("starts", kept.slice(0, 1)) : withFlow("kept", kept) }];
  });
}
