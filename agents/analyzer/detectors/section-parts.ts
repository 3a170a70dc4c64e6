import type { Block, Paragraph, Span } from "../../../formats/model.js";
import { textOf } from "../../../formats/walk.js";
import { binds } from "../guides.js";
import type { Survey } from "../survey.js";
import { GUIDES } from "../vocabulary.js";
import { answerBox, requestsProse, type Stretch, trailingGuide } from "./stretches.js";
import { bulletOf, isRuledLine, isSpacer, isSpecimen, isStub } from "./stubs.js";

/** What stands under a heading, sorted by what it is for. */
export interface Parts {
  guides: Block[];
  brief: Block | undefined;
  /** What the answer replaces. The samples are among them. */
  stubs: Paragraph[];
  samples: Paragraph[];
  /** The blocks of an answer box, where there is one. */
  box: Block[] | undefined;
  /** Wording and tables that are neither guide nor blank. */
  written: Block[];
  ownGuide: Span | undefined;
}

/** `[Insert first objective]` or `<Objective>`, as an item of a list. */
export function isPromptStub(survey: Survey, block: Block): boolean {
  if (block.kind !== "paragraph" || block.marker === undefined || !/^\s*[[<]/.test(block.text)) return false;
  return (
    survey.guides.has(block) ||
    (block.marker !== "1." && /^\s*<[^<>]+>\s*$/.test(block.text) && block.controls.length === 0)
  );
}

/** The block that says what to write: a guide, or a note that has a guide's words and not its look. */
function briefOf(survey: Survey, blocks: Block[]): Block | undefined {
  const first = blocks.find((block) => !isSpacer(block));
  if (!first) return undefined;
  const text = textOf([first]);
  return survey.guides.covers(first) || (/^\s*※/.test(text) && GUIDES.instruction.test(text)) ? first : undefined;
}

/** Bullets that show how an answer looks: coloured ones under a brief, and those that only name their own type. */
function samplesAmong(survey: Survey, blocks: Block[], brief: Block | undefined): Paragraph[] {
  // Bullets in the ink of the guide over them are the rest of that guide.
  const continuesBrief = (line: Paragraph): boolean =>
    survey.guides.has(line) && brief !== undefined && survey.guides.covers(brief);
  const isColoured = (line: Paragraph): boolean =>
    bulletOf(line) !== undefined && survey.palette.tints(line) && !continuesBrief(line) && !binds(line);
  return blocks
    .filter((block) => block.kind === "paragraph")
    .filter((line) => line !== brief && survey.isFree(line) && !line.hasObjects && line.controls.length === 0)
    .filter((line) => !isStub(line) && (isSpecimen(survey, line) || (brief !== undefined && isColoured(line))));
}

export function partsOf(survey: Survey, { opener, blocks }: Stretch): Parts {
  const guides = blocks.filter((block) => survey.guides.covers(block) && !isPromptStub(survey, block));
  const box = blocks
    .filter((block) => !guides.includes(block))
    .map((block) => answerBox(survey, block))
    .find(Boolean);
  const paragraphs = (box ?? blocks).filter((block) => block.kind === "paragraph");
  const isRequest = opener.kind === "paragraph" && (requestsProse(survey, opener) || opener.text.trim().endsWith("?"));
  const firstWritten = blocks.findIndex((block) => !isSpacer(block) && !isRuledLine(block));
  const ruled = isRequest ? blocks.slice(0, firstWritten < 0 ? undefined : firstWritten).filter(isRuledLine) : [];
  const brief = briefOf(survey, blocks);
  const samples = box ? [] : samplesAmong(survey, blocks, brief);
  return {
    guides: guides.filter((guide) => !samples.some((sample) => sample === guide)),
    brief,
    samples,
    box,
    stubs: paragraphs.filter(
      (block) =>
        survey.isFree(block) &&
        (isStub(block) || isPromptStub(survey, block) || [...ruled, ...samples].includes(block)),
    ),
    written: blocks.filter((block) => !isSpacer(block) && !guides.includes(block)),
    ownGuide: trailingGuide(survey, opener),
  };
}
