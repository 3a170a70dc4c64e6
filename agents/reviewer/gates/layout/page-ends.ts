import type { Block, Paragraph } from "../../../../formats/model.js";
import { withTablesCut } from "../../../../formats/table-parts.js";
import { isBlank, paragraphsIn, tablesIn } from "../../../../formats/walk.js";
import { tidy } from "../../../../support/text.js";
import { tighten, withFlow } from "../../fixes/flow.js";
import { DEEP_OVERRUN, overrunOf } from "../../reading/blank-pages.js";
import { fillsOf, ownPictures, type PrintedPart } from "../../reading/pagination.js";
import { extentOf, place } from "../../reading/placement.js";
import { textIn } from "../../reading/sheet.js";
import { letters } from "../../reading/text.js";
import type { Fault, View } from "./fault.js";
import { isStranded } from "./headings.js";

/** Shares of a page. */
const FILL = { nearEmpty: 0.08, hollow: 0.22, spill: 0.3, worthTightening: 0.5 };
/** Only a part of so few pages is worth a page of smaller type, or much of its spare room. */
const SHORT_FORM = 2;
const LONGEST_VALUE = 60;
/** A share of the bottom margin. */
const DEEPER = 0.15;
/** Characters: of a paragraph of prose, and of all the prose that makes a part an essay or a document a plan. */
const PROSE = { paragraph: 25, essay: 1000, plan: 4000 };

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
    const was = letters(textIn(blocks[0]));
    if (!letters(textIn(opening)).includes(was.slice(0, 2))) return [];
    const { block: above, blanks } = sheet.beside(opening, -1);
    // A title over it may start the page in its place.
    if (above?.breakBefore && above.kind === "paragraph") return [];
    const lead = sheet.body.slice(sheet.body.indexOf(opening) - blanks, sheet.body.indexOf(opening));
    if (opening.breakBefore || above?.breakAfter || lead.some((one) => one.breakBefore || one.breakAfter)) return [];
    const id = sheet.idOf(opening);
    return [{ kind: "start", ids: [id], near: textIn(opening), page: first + 1, fix: withFlow("starts", [id]) }];
  });
}

function proseIn({ sheet }: View, paragraphs: Paragraph[]): Paragraph[] {
  return paragraphs.filter((one) => tidy(one.text).length >= PROSE.paragraph && sheet.isWritten(one));
}

/** A long answer goes on into the part's last page. That is no spill: prose takes the room that it needs. */
function runsOn(view: View, { finished, last }: PrintedPart): boolean {
  const { sheet, placement } = view;
  const lengthOf = (prose: Paragraph[]): number => prose.reduce((sum, { text }) => sum + text.length, 0);
  const own = proseIn(view, paragraphsIn(finished));
  const isLong = lengthOf(own) >= PROSE.essay || lengthOf(proseIn(view, sheet.paragraphs)) >= PROSE.plan;
  return isLong && own.some((one) => placement.get(one)?.lastPage === last);
}

/** A form of one page that got no prose, no block and no row has no reason for a second. */
function gotOnlyValues({ subject: { blank, template, document, written } }: View): boolean {
  const size = (body: Block[]): number => tablesIn(body).reduce((sum, { rows }) => sum + rows.length, body.length);
  if (blank?.pages.length !== 1 || size(document.body) > size(template?.document.body ?? [])) return false;
  return written.every(({ text }) => text.length <= LONGEST_VALUE);
}

/** How full a part's last page must be: to be no fault, and not to be worth winning back. */
function limitsOf(view: View, part: PrintedPart, blankFill: number): { fault: number; fix: number } {
  const { first, last, blankPages = 0 } = part;
  const gained = last - first + 1 - blankPages;
  // The blank form ends so too. That is ours to mend only where far less is left on the page.
  if (gained <= 0 && blankFill < FILL.hollow) return { fault: 0, fix: Math.min(FILL.nearEmpty, blankFill / 2) };
  if (gained !== 1) return { fault: FILL.nearEmpty, fix: FILL.nearEmpty };
  const isShort = blankPages <= SHORT_FORM;
  if (runsOn(view, part)) return { fault: FILL.nearEmpty, fix: isShort ? FILL.worthTightening : FILL.nearEmpty };
  if (gotOnlyValues(view)) return { fault: Infinity, fix: Infinity };
  return { fault: FILL.spill, fix: isShort ? FILL.worthTightening : FILL.spill };
}

function spillOf(view: View, part: PrintedPart, blankFills: number[]): Fault[] {
  const { first, last, blankPages, page = 0 } = part;
  if (first === last || blankPages === undefined) return [];
  const fill = reachOf(view, last);
  const limits = limitsOf(view, part, blankFills[page + blankPages - 1] ?? 1);
  if (fill === 0 || fill >= limits.fix) return [];
  const isShortForm = blankPages <= SHORT_FORM && last - first === blankPages;
  const spilled = firstOn(view, last);
  const isOnIt = spilled && view.placement.get(spilled)?.lastPage === last;
  const node = isOnIt ? spilled : (part.finished.at(-1) as Block);
  return [
    {
      kind: "spill",
      ids: [view.sheet.idOf(node)],
      near: isOnIt ? spilled.text : "",
      page: last + 1,
      slight: fill >= limits.fault,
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

/** Pages whose body reaches deep into the bottom margin, and deeper than that part of the blank form does. */
export function overruns({ sheet, placement, parts, printed, subject }: View): Fault[] {
  return parts.flatMap(({ first, last, blocks, page: start = 0, blankPages = Infinity }) => {
    const came = Math.max(0, ...(subject.blank?.layout?.slice(start, start + blankPages).map(overrunOf) ?? []));
    const deep =
      printed.layout
        ?.slice(first, last + 1)
        .findIndex((own) => overrunOf(own) > Math.max(DEEP_OVERRUN, came + DEEPER)) ?? -1;
    const lowest =
      deep < 0 ? undefined : sheet.paragraphs.findLast((one) => placement.get(one)?.lastPage === first + deep);
    if (!lowest) return [];
    const place = { ids: [sheet.idOf(lowest)], near: lowest.text, page: first + deep + 1 };
    return [{ kind: "overrun", ...place, fix: tighten(blocks, false) }];
  });
}

/** Pages that show nothing but their header and footer, beyond those that the blank form has. */
export function emptyPages(view: View): Fault[] {
  const { sheet, placement, fills, parts, subject } = view;
  const empty = fills.flatMap((fill, page) => (fill === 0 ? [page] : []));
  if (empty.length === 0 || !subject.blank || !subject.template) return [];
  const blankFills = fillsOf(subject.template.document, subject.blank);
  return parts.flatMap((part, index) => {
    const { first, last, page: start = 0, blankPages = blankFills.length } = part;
    const came = blankFills.slice(start, start + blankPages).filter((fill) => fill === 0).length;
    const own = empty.filter((page) => (index === 0 || page >= first) && page <= last);
    return own.slice(came).flatMap((page): Fault[] => {
      const before = sheet.paragraphs.findLast((one) => (placement.get(one)?.lastPage ?? page) < page);
      // What runs off the paper is drawn on a page that counts as empty. QG15 reports that.
      const next = sheet.paragraphs
        .slice(sheet.paragraphs.indexOf(before as Paragraph) + 1)
        .find(({ text }) => letters(text));
      if (next && !placement.has(next)) return [];
      const ids = [sheet.idOf(before ?? (sheet.body[0] as Block))];
      return [{ kind: "blank", ids, near: before?.text ?? "", page: page + 1, fix: tighten(part.blocks, false) }];
    });
  });
}

/** Where the blank form's own pages end. What it does there is not our doing. */
function endsInBlank({ subject: { blank, template } }: View): Set<string> {
  if (!blank || !template) return new Set();
  const placed = [...place(template.document.body, blank)];
  return new Set(
    placed.flatMap(([{ id }, { lastPage }], at) => ((placed[at + 1]?.[1].page ?? 0) > lastPage ? [id] : [])),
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
    if (!following || !next || next.page <= page) return [];
    const part = parts.find(({ first, last }) => first <= page && next.page <= last);
    if (!part) return [];
    const [top, nextTop] = [topOf(paragraph), topOf(following)];
    const under = sheet.beside(top, 1).block;
    const isFollowedHere =
      ownPictures(printed.layout ?? [], page).some((box) => box.top > (own.lines.at(-1)?.top ?? 0)) ||
      (under && under !== nextTop && under.kind !== "paragraph" && !extentOf([under], placement));
    const place = { ids: [sheet.idOf(paragraph)], near: paragraph.text, page: page + 1 };
    const table = nextTop.kind === "table" ? sheet.origin(nextTop)?.id : undefined;
    // A caption alone on its page is no page to hand in, even if the blank form prints so.
    const isLeftBehind = table && top !== nextTop && top.kind === "paragraph" && reachOf(view, page) < FILL.nearEmpty;
    if (known.has(sheet.origin(paragraph)?.id ?? ""))
      return isLeftBehind && !isFollowedHere ? [{ kind: "hollow", ...place, fix: tighten(part.blocks, false) }] : [];
    const hasTallRows = top.kind === "table" && paragraphsIn([top]).at(-1) !== paragraph;
    if (reachOf(view, page) < FILL.hollow && !hasTallRows && !isFollowedHere) {
      // Before a page break, the page holds only what the one before had no room for.
      const isSpill = nextTop.breakBefore && page > part.first;
      const fix = isSpill ? tighten(part.blocks, false) : table ? withFlow("split", [table]) : undefined;
      return [{ kind: "hollow", ...place, fix }];
    }
    if (isFollowedHere || !isStranded(sheet, paragraph, following)) return [];
    const blanks = sheet.body.slice(sheet.body.indexOf(top), sheet.body.indexOf(nextTop));
    const row = sheet.cellOf(paragraph);
    const inRow = paragraphsIn(row?.table.rows[row.cell.row]?.flatMap(({ blocks }) => blocks) ?? [paragraph]);
    const kept = (top === nextTop ? inRow : blanks).flatMap((block) => sheet.origin(block)?.id ?? []);
    // Where keeping it with the next block did not move it, a page break does.
    const opensBlock = top !== nextTop || (row?.table === top && row.cell.row === 0);
    const start = opensBlock && view.subject.plan?.flow.kept.includes(kept[0] ?? "") && sheet.origin(top)?.id;
    return [{ kind: "orphan", ...place, fix: start ? withFlow("starts", [start]) : withFlow("kept", kept) }];
  });
}
