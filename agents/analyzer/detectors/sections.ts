import type { Block, Paragraph, Span } from "../../../formats/model.js";
import { paragraphsIn, textOf } from "../../../formats/walk.js";
import { CAPTION, headingOf, isNumbered } from "../headings.js";
import { isKnownLabel } from "../lexicon.js";
import { placeholdersIn } from "../placeholders.js";
import type { Survey } from "../survey.js";
import { BLANKS, GUIDES } from "../vocabulary.js";
import { answerBox, asks, requestsProse, type Stretch, stretchesOf, trailingGuide } from "./stretches.js";
import { isRuledLine, isSpacer, isStub, outlineFrom } from "./stubs.js";

/** The ranks of a heading and of the next one. */
interface Ranks {
  own: string | undefined;
  next: string | undefined;
  nextIsNotUnder: boolean;
}

const LEAST_ANSWER_BOX = 60;
const LEAST_CELL_WIDTH = 230;

/** A bulleted phrase, not a sentence and not a label. */
const PROMPT_LINE = /^\s*[oㅇ○◦•-]\s[^.:：]{4,70}$/;

/** What stands under a heading, sorted by what it is for. */
interface Parts {
  guides: Block[];
  stubs: Paragraph[];
  /** The blocks of an answer box, where there is one. */
  box: Block[] | undefined;
  /** Wording and tables that are neither guide nor blank. */
  written: Block[];
  ownGuide: Span | undefined;
}

/** `[Insert first objective]` or `<Objective>`, as an item of a list. */
function isPromptStub(survey: Survey, block: Block): boolean {
  if (block.kind !== "paragraph" || block.marker === undefined || !/^\s*[[<]/.test(block.text)) return false;
  return (
    survey.guides.has(block) ||
    (block.marker !== "1." && /^\s*<[^<>]+>\s*$/.test(block.text) && block.controls.length === 0)
  );
}

function partsOf(survey: Survey, { opener, blocks }: Stretch): Parts {
  const guides = blocks.filter((block) => survey.guides.covers(block) && !isPromptStub(survey, block));
  const box = blocks
    .filter((block) => !guides.includes(block))
    .map((block) => answerBox(survey, block))
    .find(Boolean);
  const paragraphs = (box ?? blocks).filter((block) => block.kind === "paragraph");
  const isRequest = opener.kind === "paragraph" && (requestsProse(survey, opener) || opener.text.trim().endsWith("?"));
  const firstWritten = blocks.findIndex((block) => !isSpacer(block) && !isRuledLine(block));
  const ruled = isRequest ? blocks.slice(0, firstWritten < 0 ? undefined : firstWritten).filter(isRuledLine) : [];
  return {
    guides,
    box,
    stubs: paragraphs.filter(
      (block) => survey.isFree(block) && (isStub(block) || isPromptStub(survey, block) || ruled.includes(block)),
    ),
    written: blocks.filter((block) => !isSpacer(block) && !guides.includes(block)),
    ownGuide: trailingGuide(survey, opener),
  };
}

/** A guide asks for prose, unless it speaks of the whole form, or of the table or the labelled lines after it. */
function isGuided({ guides, written, ownGuide }: Parts, ranks: Ranks): boolean {
  const own = guides.filter(
    (guide) =>
      !GUIDES.deleteIt.test(
        textOf([guide])
          .replace(/^\s*작성\s*요령\s*\(.*?\)/, "")
          .slice(0, 80),
      ),
  );
  const aboutTable =
    written.some(({ kind }) => kind !== "paragraph") ||
    (written.length === 0 && ranks.next === CAPTION && !GUIDES.prose.test(textOf(own)));
  const aboutLines = written.some((block) => /[:：]\s*$/.test(textOf([block])) && isKnownLabel(textOf([block])));
  return (ownGuide !== undefined || own.length > 0) && !aboutTable && !aboutLines && ranks.own !== CAPTION;
}

/** A question or a topic with nothing under it but room, or a line that says what to cover and then room. */
function isBare(survey: Survey, { opener, label, blocks }: Stretch, { guides, written }: Parts, ranks: Ranks): boolean {
  const onlyPrompts =
    written.length <= 2 &&
    written.every((block) => PROMPT_LINE.test(textOf([block]))) &&
    blocks.length - written.length >= 2;
  if (
    guides.length > 0 ||
    (written.length > 0 && !onlyPrompts) ||
    paragraphsIn([opener]).some(({ controls }) => controls.length > 0)
  )
    return false;
  if (blocks.length === 0 && /[:：]\s*$/.test(textOf([opener]))) return false;
  if (ranks.own === "【】") return blocks.length > 0;
  if (asks(survey, opener))
    return (
      blocks.length > 0 &&
      !isKnownLabel(label) &&
      label.length < (label.includes("?") || ranks.own || requestsProse(survey, opener as Paragraph) ? 400 : 90)
    );
  const topical = GUIDES.narrative.test(label) && !isKnownLabel(label) && ranks.own !== CAPTION;
  const numbered = ranks.own !== undefined && /\d|가|A\./.test(ranks.own.replace(/^(?:bold|boxed) .*/, ""));
  if (
    numbered &&
    ranks.nextIsNotUnder &&
    blocks.length >= 1 &&
    !ranks.own?.startsWith("level") &&
    (!isKnownLabel(label) || textOf(blocks).includes("\t")) &&
    !/[:{]/.test(label)
  )
    return true;
  return (
    topical &&
    (blocks.length >= 3 ||
      onlyPrompts ||
      (ranks.nextIsNotUnder && (blocks.length > 0 || (numbered && /[가-힣]/.test(label)))))
  );
}

/** The anchor, the stubs, and the blank lines around them. */
function roomOf(area: Block[], anchor: Block, { stubs, guides }: Parts): string[] {
  const isRoom = (block: Block): boolean =>
    isSpacer(block) || guides.includes(block) || stubs.some((stub) => stub === block);
  const at = area.indexOf(anchor);
  const from =
    stubs.length > 0 ? area.findLastIndex((block, index) => index < at && !isRoom(block)) + 1 : Math.max(0, at);
  const to = area.findIndex((block, index) => index > at && !isRoom(block));
  return [...new Set([...area.slice(from, to < 0 ? undefined : to).filter(isSpacer), ...stubs])].map(({ id }) => id);
}

/** A tall box with a guide in it and no other room after it is where the answer goes. */
function addGuideBox(survey: Survey, { opener, label, blocks }: Stretch): boolean {
  const [box, ...others] = blocks.filter((block) => !isSpacer(block));
  const [cell, ...more] = box?.kind === "table" && survey.guides.covers(box) ? box.rows.flat() : [];
  const [like] = paragraphsIn(cell?.blocks ?? []);
  if (!box || !cell || !like || others.length + more.length > 0 || blocks.length > 2) return false;
  const guide = textOf(cell.blocks).trim();
  if (
    cell.shaded ||
    cell.height < LEAST_ANSWER_BOX ||
    /^\s*※/.test(guide) ||
    GUIDES.guideTitle.test(like.text) ||
    GUIDES.deleteIt.test(guide)
  )
    return false;
  survey.claim(box);
  const layout = {
    place: { kind: "cell" as const, cell: cell.id },
    like: like.id,
    outline: [],
    stubs: [],
    width: cell.width - 12,
  };
  const summary = GUIDES.summary.test(label);
  survey.add({ kind: "section", label, context: survey.headingsOver(opener), guide, summary, ...layout }, like);
  return true;
}

function addSection(survey: Survey, { opener, label, blocks }: Stretch, parts: Parts): void {
  const { guides, stubs, box, written, ownGuide } = parts;
  const inBox = box && (box.findLast((block) => !isSpacer(block)) ?? box[0]);
  const anchor = stubs[0] ?? inBox ?? guides.at(-1) ?? written.at(-1) ?? opener;
  const inFlow =
    (ownGuide && opener) ??
    guides.findLast(({ kind }) => kind === "paragraph") ??
    written.find(({ kind }) => kind === "paragraph") ??
    blocks.find(isSpacer);
  const like = stubs.at(-1) ?? paragraphsIn(box ?? []).at(-1) ?? inFlow ?? paragraphsIn([opener])[0];
  if (!like) return;
  const ownText = ownGuide ? textOf([opener]).slice(ownGuide.start).trim() : "";
  if (ownGuide) survey.removals.push({ kind: "span", paragraph: opener.id, ...ownGuide, text: ownText });
  for (const paragraph of paragraphsIn([opener]).filter((one) => placeholdersIn(one, survey.palette).length === 0)) {
    survey.claimSpan(paragraph, { start: 0, end: paragraph.text.length });
  }
  survey.claim(
    ...stubs.filter((stub) => isRuledLine(stub) || (isPromptStub(survey, stub) && !survey.guides.has(stub))),
  );
  const prompts = [
    ...guides,
    ...stubs.filter((stub) => isPromptStub(survey, stub)),
    ...(box ?? written.filter((block) => PROMPT_LINE.test(textOf([block])))),
  ];
  const guide = `${ownText}\n${textOf(prompts)}`.replace(/\n\s*\n/g, "\n").trim();
  const cell = box || survey.placeOf(opener).cell ? survey.placeOf(anchor).cell : undefined;
  const width = cell ? cell.width - 12 : survey.document.page.width;
  const place = { kind: "flow" as const, after: anchor.id };
  const layout = {
    place,
    like: like.id,
    outline: outlineFrom(stubs, guides.at(-1)),
    stubs: roomOf(box ?? blocks, anchor, parts),
    width,
  };
  survey.add(
    {
      kind: "section",
      label,
      context: survey.headingsOver(opener),
      guide,
      summary: GUIDES.summary.test(label),
      ...layout,
    },
    anchor,
  );
}

/** The first heading is the form's title, unless it opens a numbered series. So is an unnumbered one directly under it. */
function titlesAmong(survey: Survey, stretches: Stretch[]): Stretch[] {
  const [first, second, ...later] = stretches.filter(({ opener }) => headingOf(opener, survey.guides));
  if (!first) return [];
  const rankOf = (stretch: Stretch | undefined): string | undefined =>
    stretch && headingOf(stretch.opener, survey.guides)?.rank;
  const hasPeer = [second, ...later].some((other) => rankOf(other) === rankOf(first));
  const opensSeries =
    isNumbered(first.opener) || (first.opener === survey.document.body[0] && GUIDES.narrative.test(first.label));
  if (hasPeer && opensSeries) return [];
  const continues =
    second && first.blocks.length === 0 && headingOf(second.opener, survey.guides)?.rank.startsWith("bold");
  return continues ? [first, second] : [first];
}

/** Narrative sections in the flow of the page: a heading or question, then a guide, stubs, an empty box, or just room. */
export function detectSections(survey: Survey): void {
  const stretches = stretchesOf(survey, survey.document.body);
  const titles = titlesAmong(survey, stretches);
  stretches.forEach((stretch, index) => {
    const next = stretches[index + 1]?.opener;
    const [own, following] = [stretch.opener, next].map((block) => block && headingOf(block, survey.guides)?.rank);
    const ranks = { own, next: following, nextIsNotUnder: !next || survey.headingsOver(next)[0] !== stretch.label };
    // All that stands under a numbered heading, in the colour of the other guides, is its guide.
    const [only, ...more] = stretch.blocks.filter((block) => !isSpacer(block) && !isStub(block));
    if (
      only &&
      more.length === 0 &&
      own !== undefined &&
      /^(?:\d|가|A|level)/.test(own) &&
      ranks.nextIsNotUnder &&
      survey.isFree(only)
    )
      survey.guides.adopt(only);
    const parts = partsOf(survey, stretch);
    if (BLANKS.contentsTitle.test(stretch.label) || (titles.includes(stretch) && parts.stubs.length === 0)) return;
    if (addGuideBox(survey, stretch)) return;
    if (parts.box || parts.stubs.length > 0 || isGuided(parts, ranks) || isBare(survey, stretch, parts, ranks))
      addSection(survey, stretch, parts);
  });
}

/** A form may hold its whole outline in one cell: several headings, each with bullets under it. */
export function detectSectionsInCells(survey: Survey): void {
  for (const cell of survey.tables.flatMap(({ rows }) => rows.flat())) {
    if (!cell.blocks.some(isStub) || cell.width < LEAST_CELL_WIDTH || !survey.isUntouched(cell)) continue;
    for (const stretch of stretchesOf(survey, cell.blocks)) {
      const parts = partsOf(survey, stretch);
      if (parts.stubs.length > 0) addSection(survey, stretch, parts);
    }
  }
}
