import type { Block, Paragraph, Span } from "../../../formats/model.js";
import { paragraphsIn, textOf } from "../../../formats/walk.js";
import { CAPTION, headingOf } from "../headings.js";
import { cleanLabel } from "../labels.js";
import { isKnownLabel } from "../lexicon.js";
import type { Survey } from "../survey.js";
import { BLANKS, GUIDES } from "../vocabulary.js";
import { isSpacer, isStub, outlineFrom } from "./stubs.js";

/** A heading or question, with the blocks up to the next one. */
interface Stretch {
  opener: Block;
  label: string;
  blocks: Block[];
}

/** A guide that follows its heading in the same paragraph. */
function trailingGuide(survey: Survey, block: Block): Span | undefined {
  if (block.kind !== "paragraph" || survey.guides.has(block)) return undefined;
  const start = /^.{3,}?[:?]\s*(?=\S.{30})/s.exec(block.text)?.[0].trimEnd().length;
  const span = { start: start ?? 0, end: block.text.length };
  return start && survey.palette.tints(block, span) && GUIDES.instruction.test(block.text.slice(start).trim())
    ? span
    : undefined;
}

function asks(survey: Survey, block: Block): boolean {
  if (block.kind !== "paragraph" || survey.guides.has(block) || survey.spansOf(block).length > 0) return false;
  const text = block.text.trim().replace(/\s*\([^()]*\)$/, "");
  return (
    text.endsWith("?") ||
    (text.endsWith(":") && block.runs[0]?.style.bold === true) ||
    trailingGuide(survey, block) !== undefined
  );
}

function stretchesOf(survey: Survey): Stretch[] {
  const stretches: Stretch[] = [];
  for (const block of survey.document.body.filter(
    (candidate) => survey.isFree(candidate) || candidate.kind === "table",
  )) {
    const heading = survey.isFree(block) ? headingOf(block, survey.guides) : undefined;
    const text = heading?.text ?? (asks(survey, block) ? textOf([block]) : undefined);
    if (text === undefined) stretches.at(-1)?.blocks.push(block);
    else
      stretches.push({
        opener: block,
        label: cleanLabel(text.slice(0, trailingGuide(survey, block)?.start)),
        blocks: [],
      });
  }
  return stretches;
}

/** A one-cell table with nothing in it, or nothing but prompts and room to write. */
function answerBox(survey: Survey, block: Block | undefined): Block[] | undefined {
  const [cell, ...others] = block?.kind === "table" ? block.rows.flat() : [];
  if (!cell || others.length > 0 || !survey.isUntouched(cell) || cell.shaded) return undefined;
  const room = cell.blocks.length - 1 - cell.blocks.findLastIndex((inner) => !isSpacer(inner) && !isStub(inner));
  const prompted = GUIDES.instruction.test(textOf(cell.blocks).replace(/^\W+/, "")) || cell.height > 100 || room >= 3;
  return room === cell.blocks.length ||
    (prompted && (room >= 2 || cell.height > 100) && !GUIDES.legal.test(textOf(cell.blocks)))
    ? cell.blocks
    : undefined;
}

function addSection(survey: Survey, { opener, label, blocks }: Stretch, next: Stretch | undefined): void {
  const isPromptStub = (block: Block): block is Paragraph =>
    block.kind === "paragraph" && block.marker !== undefined && survey.guides.has(block) && /^\s*[[<]/.test(block.text);
  const guides = blocks.filter((block) => survey.guides.covers(block) && !isPromptStub(block));
  const own = trailingGuide(survey, opener);
  const box = blocks
    .map((block) => answerBox(survey, block))
    .find((inner, index) => inner && !survey.guides.covers(blocks[index] as Block));
  const area = box ?? blocks;
  const stubs = area.filter(
    (block): block is Paragraph => survey.isFree(block) && (isStub(block) || isPromptStub(block)),
  );
  const written = blocks.filter((block) => !isSpacer(block) && !guides.includes(block));
  const nextRank = next && headingOf(next.opener, survey.guides)?.rank;
  const rank = headingOf(opener, survey.guides)?.rank;
  // A guide before a table or a caption is about that table.
  const aboutTable =
    written.some((block) => block.kind !== "paragraph") ||
    (written.length === 0 && nextRank === CAPTION) ||
    rank === CAPTION;
  // A note that orders the guides to be deleted speaks of the whole form.
  const ownGuides = guides.filter((guide) => !GUIDES.deleteIt.test(textOf([guide]).slice(0, 80)));
  const guided =
    (own !== undefined || ownGuides.length > 0) &&
    !aboutTable &&
    !written.some((block) => /[:：]\s*$/.test(textOf([block])) && isKnownLabel(textOf([block])));
  const leaf = nextRank === undefined || nextRank === rank || rank === undefined || blocks.length >= 3;
  const topical = asks(survey, opener) || rank === "【】" || (GUIDES.narrative.test(label) && rank !== CAPTION);
  const bare =
    written.length === 0 &&
    guides.length === 0 &&
    blocks.length > 0 &&
    leaf &&
    topical &&
    (rank === "【】" || !isKnownLabel(label)) &&
    label.length < (label.includes("?") || rank ? 400 : 90) &&
    paragraphsIn([opener]).every((one) => one.controls.length === 0);
  const isTitle =
    opener === survey.document.body.find((block) => survey.isFree(block) && headingOf(block, survey.guides)) &&
    stubs.length === 0;
  if (!(box || stubs.length > 0 || guided || bare) || isTitle || BLANKS.contentsTitle.test(label)) return;

  const anchor = stubs[0] ?? (box ? (box.findLast((block) => !isSpacer(block)) ?? box[0]) : (guides.at(-1) ?? opener));
  const following = area.slice(area.indexOf(anchor as Block) + 1);
  const end = following.findIndex(
    (block) => !isSpacer(block) && !stubs.some((stub) => stub === block) && !guides.includes(block),
  );
  const leading = stubs[0]
    ? area
        .slice(0, area.indexOf(stubs[0]))
        .filter(
          (block, index, all) =>
            isSpacer(block) && all.slice(index).every((later) => isSpacer(later) || guides.includes(later)),
        )
    : [];
  const spare = [
    ...leading,
    ...(anchor && isSpacer(anchor) ? [anchor] : []),
    ...stubs,
    ...following.slice(0, end < 0 ? undefined : end).filter(isSpacer),
  ];
  const like =
    stubs.at(-1) ??
    (box ? paragraphsIn(box).at(-1) : undefined) ??
    guides.findLast((block) => block.kind === "paragraph") ??
    blocks.find(isSpacer) ??
    paragraphsIn([opener])[0];
  if (!anchor || !like) return;
  if (own && opener.kind === "paragraph") {
    survey.claimSpan(opener, own);
    survey.removals.push({ kind: "span", paragraph: opener.id, ...own, text: opener.text.slice(own.start).trim() });
  }
  for (const paragraph of paragraphsIn([opener])) survey.claimSpan(paragraph, { start: 0, end: paragraph.text.length });
  const guide = [
    own ? textOf([opener]).slice(own.start) : "",
    textOf([...guides, ...stubs.filter(isPromptStub), ...(box ?? [])]),
  ]
    .join("\n")
    .replace(/\n\s*\n/g, "\n")
    .trim();
  const width = (box ? (survey.placeOf(anchor).cell?.width ?? 0) - 12 : 0) || survey.document.page.width;
  const place = { kind: "flow" as const, after: anchor.id };
  const layout = {
    place,
    like: like.id,
    outline: outlineFrom(stubs),
    stubs: [...new Set(spare)].map(({ id }) => id),
    width,
  };
  const context = survey.headingsOver(opener);
  survey.add({ kind: "section", label, context, guide, summary: GUIDES.summary.test(label), ...layout }, anchor);
}

/** Narrative sections in the flow of the page: a heading or question, then a guide, stubs, an empty box, or just room. */
export function detectSections(survey: Survey): void {
  const stretches = stretchesOf(survey);
  stretches.forEach((stretch, index) => {
    addSection(survey, stretch, stretches[index + 1]);
  });
}
