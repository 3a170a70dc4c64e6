import type { Block, Paragraph } from "../../../formats/model.js";
import { isBlank, paragraphsIn, textOf } from "../../../formats/walk.js";
import { byIdentity } from "../../../support/memo.js";
import { tidy } from "../../../support/text.js";
import { BLANKS, GUIDES } from "../../analyzer/vocabulary.js";
import { isCaption } from "../../renderer/flow.js";
import { sizeOf } from "../../renderer/styles.js";
import type { Form } from "./alignment.js";
import { boxOf, extentOf, type Pages, place } from "./placement.js";
import { letters } from "./text.js";
import { words } from "./words.js";

/** Top-level blocks of the blank form that begin on a new page: a form, a side or a chapter. */
export interface Part {
  blocks: Block[];
  /** The file holds a page break for it. Other parts reach their page by blank lines or a full page. */
  forced: boolean;
  /** The page that it starts on in the blank form, where that was laid out. */
  page?: number;
}

/** A block that shows something, with what leads up to it. */
interface Entrance {
  block: Block;
  previous?: Block;
  /** The blank lines before it that are no section's writing room. */
  blanks: number;
  forced: boolean;
}

const LONGEST_TITLE = 70;
const TITLE_SIZE = 14;
/** So many blank lines are no spacing: they were typed to reach a page. */
const PUSHING_BLANKS = 4;
/** The share of a page's height within which a block counts as opening it. */
const HEAD_OF_PAGE = 0.3;

function wordedLines(block: Block | undefined): Paragraph[] {
  return paragraphsIn(block ? [block] : []).filter(({ text }) => text.trim());
}

export function isLabel(block: Block): boolean {
  const text = tidy(wordedLines(block)[0]?.text ?? "");
  return BLANKS.formMarker.test(text) || words.partLabel.test(text);
}

export function isTitle(block: Block): boolean {
  return wordedLines(block)
    .slice(0, block.kind === "paragraph" ? 1 : 2)
    .some(
      (line) =>
        line.align === "center" &&
        sizeOf(line) >= TITLE_SIZE &&
        tidy(line.text).length <= LONGEST_TITLE &&
        !endsAForm(line) &&
        !BLANKS.date.test(line.text) &&
        !GUIDES.closing.test(line.text),
    );
}

function isChapter(block: Block): boolean {
  const [first] = wordedLines(block);
  return first !== undefined && (first.headingLevel === 1 || words.chapter.test(first.text.trim()));
}

function endsAForm({ text }: Paragraph): boolean {
  return GUIDES.addressee.test(text.trim()) || words.paperSize.test(text);
}

/** The signs that a block which opens a page of the blank form is meant to. */
const SIGNS: ((entrance: Entrance) => boolean)[] = [
  ({ block }) => isLabel(block),
  ({ block }) => isTitle(block),
  ({ block }) => wordedLines(block).length <= 2 && words.firstChapter.test(tidy(textOf([block]))),
  ({ block, previous }) => block.kind === "table" && previous?.kind === "table" && isLabel(previous),
  ({ block, blanks }) =>
    blanks >= PUSHING_BLANKS && (isChapter(block) || (block.kind === "table" && block.rows.length > 2)),
  ({ block, previous }) =>
    wordedLines(previous).slice(-1).some(endsAForm) && !wordedLines(block).slice(0, 1).some(endsAForm),
];

function entrancesOf({ document, analysis }: Form): Entrance[] {
  const room = new Set(analysis.fields.flatMap((field) => (field.kind === "section" ? field.stubs : [])));
  const gone = new Set(analysis.removals.flatMap((removal) => (removal.kind === "span" ? [] : removal.blocks)));
  const isNarrative = analysis.fields.some((field) => field.kind === "section" && field.place.kind === "flow");
  const entrances: Entrance[] = [];
  let [blanks, forced] = [0, false];
  for (const block of document.body) {
    forced ||= block.breakBefore || analysis.breaks?.includes(block.id) === true;
    if (isBlank(block)) blanks += +!room.has(block.id);
    else if (!gone.has(block.id)) {
      const leavesRoom = isNarrative && isCaption(block) && !isLabel(block) && !analysis.breaks?.includes(block.id);
      if (!leavesRoom && !analysis.joins?.includes(block.id))
        entrances.push({ block, previous: entrances.at(-1)?.block, blanks, forced });
      [blanks, forced] = [0, false];
    }
    forced ||= block.breakAfter;
  }
  return entrances;
}

/** Whether laying out the blank form could show a page start that no page break holds. */
export function mayHaveLooseStarts(form: Form): boolean {
  return entrancesOf(form).some((one) => one.previous && !one.forced && SIGNS.some((sign) => sign(one)));
}

/** The blank form's parts. Without its pages, only a page break or a label behind many blank lines starts one. */
export const partsOf = byIdentity(findParts);

function findParts(form: Form, blank: Pages | undefined): Part[] {
  const { body } = form.document;
  const placement = blank && place(body, blank);
  const extent = (block: Block | undefined) => block && placement && extentOf([block], placement);
  const opensPage = (entrance: Entrance | undefined): boolean => {
    const [own, before] = [extent(entrance?.block), extent(entrance?.previous)];
    if (!own || !before || own.page <= before.lastPage) return false;
    return (boxOf(own)?.top ?? 0) <= (blank?.layout?.[own.page]?.height ?? 0) * HEAD_OF_PAGE;
  };
  const entrances = entrancesOf(form);
  const starts: (Omit<Part, "blocks"> & { at: number })[] = [];
  let labelled = false;
  let opener: Block | undefined;
  for (const [index, entrance] of entrances.entries()) {
    const { block, previous, blanks, forced } = entrance;
    const next = entrances[index + 1];
    // Our fonts are not the author's, so a label that was typed down to a new page may fall just short of it.
    const isShort: boolean =
      isLabel(block) &&
      wordedLines(block).length <= 2 &&
      opensPage(next) &&
      !next?.forced &&
      !isLabel(next?.block ?? block);
    const isPushed = isLabel(block) && blanks >= PUSHING_BLANKS && (!blank || opensPage(entrance));
    // A table that did not fit under its caption is no form of its own.
    const isCaptioned = block.kind === "table" && previous?.kind === "paragraph" && previous === opener;
    const isMeant = !labelled && !isCaptioned && opensPage(entrance) && SIGNS.some((sign) => sign(entrance));
    // A title whose paragraph also anchors the table of the page before prints after that table.
    const under = extent(entrances[index + 2]?.block)?.page ?? 0;
    const isDisplaced =
      block.kind === "paragraph" &&
      block.hasObjects &&
      isTitle(block) &&
      under > (extent(next?.block)?.lastPage ?? under) &&
      letters(blank?.pages[under] ?? "").startsWith(letters(block.text));
    if (index === 0 || forced || isDisplaced || isShort || isPushed || isMeant) {
      opener = block;
      const page = isDisplaced ? undefined : extent(isShort ? next?.block : block)?.page;
      starts.push({ at: index === 0 ? 0 : body.indexOf(block), forced: forced || index === 0, page });
    }
    labelled = isShort;
  }
  return starts.map(({ at, ...start }, index) => ({ ...start, blocks: body.slice(at, starts[index + 1]?.at) }));
}
