import type { Block, Paragraph, Span } from "../../../formats/model.js";
import type { Points } from "../../../formats/units.js";
import { paragraphsIn, textOf } from "../../../formats/walk.js";
import { headingOf } from "../headings.js";
import { cleanLabel } from "../labels.js";
import type { Survey } from "../survey.js";
import { BLANKS, GUIDES, LINES, RESERVED } from "../vocabulary.js";
import { isRuledLine, isSpacer, isSpecimen, isStub } from "./stubs.js";

/** A heading or question, with the blocks up to the next one. */
export interface Stretch {
  opener: Block;
  label: string;
  blocks: Block[];
}

const LONGEST_TOPIC = 160;
const LEAST_BOX: Points = 50;

/** A guide that follows its heading in the same paragraph. */
export function trailingGuide(survey: Survey, block: Block): Span | undefined {
  if (block.kind !== "paragraph" || survey.guides.has(block)) return undefined;
  const start = /^.{3,}?[:?]\s*(?=\S.{30})/s.exec(block.text)?.[0].trimEnd().length;
  const span = { start: start ?? 0, end: block.text.length };
  return start && survey.palette.tints(block, span) && GUIDES.instruction.test(block.text.slice(start).trim())
    ? span
    : survey.guides.trailing(block);
}

function opensOfficeBox(survey: Survey, block: Block): boolean {
  const { siblings } = survey.placeOf(block);
  return (
    answerBox(survey, siblings[siblings.indexOf(block) + 1]) !== undefined && RESERVED.office.test(textOf([block]))
  );
}

export function asks(survey: Survey, block: Block): boolean {
  if (block.kind !== "paragraph" || survey.guides.has(block) || survey.spansOf(block).length > 0) return false;
  const text = block.text.trim().replace(/\s*\([^()]*\)$/, "");
  return (
    text.endsWith("?") ||
    (text.endsWith(":") && (block.runs[0]?.style.bold === true || opensOfficeBox(survey, block))) ||
    requestsProse(survey, block) ||
    (trailingGuide(survey, block) !== undefined && !survey.guides.trailing(block))
  );
}

/** `Describe your project.` with room under it. An item that only names a topic needs more room to be a request. */
export function requestsProse(survey: Survey, paragraph: Paragraph): boolean {
  const numbered = paragraph.marker === "1." || /^\s*\w{1,2}[.)]\s/.test(paragraph.text);
  const text = cleanLabel(paragraph.text);
  if (BLANKS.tag.test(text) || (!numbered && LINES.hangul.test(text))) return false;
  const requests = GUIDES.request.test(text);
  const isTopic = text.length < LONGEST_TOPIC && !GUIDES.legal.test(text) && !/[:：]/.test(text);
  if (!requests && !(numbered && isTopic && !LINES.hangul.test(text))) return false;
  const { siblings } = survey.placeOf(paragraph);
  const at = siblings.indexOf(paragraph) + 1;
  if (answerBox(survey, siblings[at])) return numbered;
  const [previous] = survey.before(paragraph, 1);
  const isExpected = requests
    ? numbered || (previous !== undefined && headingOf(previous, survey.guides) !== undefined)
    : survey.headingsOver(paragraph).some((heading) => GUIDES.narrativePart.test(heading));
  const room = siblings.slice(at, at + (isExpected ? 1 : 2));
  const next = siblings.slice(at).find((block) => !isSpacer(block));
  const isSubHeading = (block: Block): boolean =>
    headingOf(block, survey.guides) !== undefined &&
    survey.headingsOver(block)[0] === survey.headingsOver(paragraph)[0];
  const introduces = next !== undefined && (next.kind === "table" || (!numbered && isSubHeading(next)));
  return room.length > 0 && room.every((block) => isSpacer(block) || isRuledLine(block)) && !introduces;
}

export function stretchesOf(survey: Survey, blocks: Block[]): Stretch[] {
  const stretches: Stretch[] = [];
  for (const block of blocks.filter((candidate) => survey.isFree(candidate) || candidate.kind === "table")) {
    const heading = survey.isFree(block) && !isSpecimen(survey, block) ? headingOf(block, survey.guides) : undefined;
    const text = heading?.text ?? (asks(survey, block) ? textOf([block]) : undefined);
    if (text === undefined) stretches.at(-1)?.blocks.push(block);
    else
      stretches.push({
        opener: block,
        label: cleanLabel(text.slice(0, trailingGuide(survey, block)?.start)),
        blocks: [],
      });
  }
  return stretches.map((stretch) => ({ ...stretch, blocks: withoutClosingNotes(survey, stretch.blocks) }));
}

/** Black `※` notes after the room for the answer speak of the whole form. */
function withoutClosingNotes(survey: Survey, blocks: Block[]): Block[] {
  const first = blocks.findIndex((block) => !isSpacer(block));
  const isNote = (block: Block): boolean =>
    isSpacer(block) || (block.kind === "paragraph" && /^\s*※/.test(block.text) && !survey.palette.tints(block));
  return first > 0 && blocks.slice(first).every(isNote) ? blocks.slice(0, first) : blocks;
}

/** A one-cell table with nothing in it, or nothing but prompts and room to write. */
export function answerBox(survey: Survey, block: Block | undefined): Block[] | undefined {
  const [cell, ...others] = block?.kind === "table" ? block.rows.flat() : [];
  if (!cell || others.length > 0 || !survey.isUntouched(cell) || cell.shaded) return undefined;
  const room = cell.blocks.length - 1 - cell.blocks.findLastIndex((inner) => !isSpacer(inner) && !isStub(inner));
  const [question] = paragraphsIn(cell.blocks);
  const asksInside = question?.runs[0]?.style.bold && /[?:]\s*$/.test(question.text) && cell.height >= LEAST_BOX;
  if (asksInside && room >= 1) return cell.blocks;
  const prompted = GUIDES.instruction.test(textOf(cell.blocks).replace(/^\W+/, "")) || cell.height > 100 || room >= 3;
  return room === cell.blocks.length ||
    (prompted && (room >= 2 || cell.height > 100) && !GUIDES.legal.test(textOf(cell.blocks)))
    ? cell.blocks
    : undefined;
}
