import type { Block } from "../../../formats/model.js";
import { paragraphsIn, textOf } from "../../../formats/walk.js";
import { headingOf, isNumbered, SYLLABLE } from "../headings.js";
import { placeholdersIn } from "../placeholders.js";
import type { Survey } from "../survey.js";
import { BLANKS, GUIDES } from "../vocabulary.js";
import { isPromptStub, type Parts, partsOf } from "./section-parts.js";
import { SECTION_SIGNS } from "./section-signs.js";
import { type Stretch, stretchesOf } from "./stretches.js";
import { isRuledLine, isSpacer, isStub, outlineFrom } from "./stubs.js";

const LEAST_ANSWER_BOX = 60;
const LEAST_CELL_WIDTH = 230;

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
  const { guides, brief, stubs, samples, box, written, ownGuide } = parts;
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
    ...samples.filter((sample) => !survey.guides.has(sample)),
    ...stubs.filter((stub) => isRuledLine(stub) || (isPromptStub(survey, stub) && !survey.guides.has(stub))),
  );
  const prompts = [
    ...new Set([...(brief && samples.length > 0 ? [brief] : []), ...guides]),
    ...stubs.filter((stub) => isPromptStub(survey, stub)),
    ...(box ??
      written.filter((block) => !samples.some((one) => one === block) && GUIDES.promptLine.test(textOf([block])))),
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

/** All that stands under a numbered heading, in the colour of the other guides, is its guide. */
function adoptLoneGuide(survey: Survey, { blocks }: Stretch, rank = ""): void {
  const [only, ...more] = blocks.filter((block) => !isSpacer(block) && !isStub(block));
  const isCounted = /^(?:\d|A|level)/.test(rank) || rank.startsWith(SYLLABLE);
  if (only && more.length === 0 && isCounted && survey.isFree(only)) survey.guides.adopt(only);
}

function questionsInRow(stretches: Stretch[], index: number): number {
  const isBareQuestion = (stretch: Stretch | undefined): boolean =>
    stretch?.opener.kind === "paragraph" && stretch.opener.marker === "1." && stretch.label.includes("?");
  if (!isBareQuestion(stretches[index])) return 0;
  let [first, last] = [index, index];
  while (isBareQuestion(stretches[first - 1]) && stretches[first - 1]?.blocks.length === 0) first--;
  while (isBareQuestion(stretches[last + 1]) && stretches[last]?.blocks.length === 0) last++;
  return last - first + 1;
}

/** Narrative sections in the flow of the page: a heading or question, then a guide, stubs, an empty box, or just room. */
export function detectSections(survey: Survey): void {
  const stretches = stretchesOf(survey, survey.document.body);
  const titles = titlesAmong(survey, stretches);
  stretches.forEach((stretch, index) => {
    const next = stretches[index + 1]?.opener;
    const [rank, nextRank] = [stretch.opener, next].map((block) => block && headingOf(block, survey.guides)?.rank);
    const isLeaf = !next || survey.headingsOver(next)[0] !== stretch.label;
    if (isLeaf) adoptLoneGuide(survey, stretch, rank);
    const parts = partsOf(survey, stretch);
    const isTitle = titles.includes(stretch) && parts.stubs.length === 0;
    if (isTitle || BLANKS.contentsTitle.test(stretch.label) || addGuideBox(survey, stretch)) return;
    const place = { rank, nextRank, isLeaf, questionsInRow: questionsInRow(stretches, index) };
    if (SECTION_SIGNS.some((sign) => sign({ survey, ...stretch, ...parts, ...place })))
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
