import type { Block } from "../../../formats/model.js";
import { paragraphsIn, textOf } from "../../../formats/walk.js";
import { languageOf } from "../../../support/message.js";
import { squeeze } from "../../../support/text.js";
import { CAPTION, SYLLABLE } from "../headings.js";
import { isKnownLabel } from "../lexicon.js";
import type { Survey } from "../survey.js";
import { GUIDES } from "../vocabulary.js";
import type { Parts } from "./section-parts.js";
import { asks, requestsProse, type Stretch } from "./stretches.js";

/** A heading or question with what stands under it, and its place in the outline. */
export interface Candidate extends Stretch, Parts {
  survey: Survey;
  rank: string | undefined;
  nextRank: string | undefined;
  /** No heading stands under it. */
  isLeaf: boolean;
  /** How many questions, itself included, follow each other with nothing between them. */
  questionsInRow: number;
}

type Sign = (candidate: Candidate) => boolean;

/** A deletion order is near the start of a guide that speaks of the whole form. */
const OPENING = 80;
const LONGEST_QUESTION = 400;
const LONGEST_LEAD_IN = 90;
const MOST_PROMPT_LINES = 2;
const ROOM_UNDER_PROMPTS = 2;
const ROOM_UNDER_TOPIC = 3;
const QUESTIONNAIRE = 3;
const MOST_ON_A_COVER = 300;

const endsInColon = (block: Block): boolean => /[:：]\s*$/.test(textOf([block]));

/** It is numbered with a figure or a letter, and not just bold or boxed. */
const isCounted: Sign = ({ rank = "" }) =>
  rank.startsWith(SYLLABLE) || /\d|A\./.test(rank.replace(/^(?:bold|boxed) .*/, ""));

const hasAnswerBox: Sign = ({ box }) => box !== undefined;

const hasStubs: Sign = ({ stubs }) => stubs.length > 0;

/** A guide asks for prose, unless it speaks of the whole form, or of the table or the labelled lines after it. */
const isGuided: Sign = ({ guides, written, ownGuide, rank, nextRank }) => {
  const own = guides.filter(
    (guide) => !GUIDES.deleteIt.test(textOf([guide]).replace(GUIDES.guideTitleAside, "").slice(0, OPENING)),
  );
  const aboutTable =
    written.some(({ kind }) => kind !== "paragraph") ||
    (written.length === 0 && nextRank === CAPTION && !GUIDES.prose.test(textOf(own)));
  const aboutLines = written.some((block) => endsInColon(block) && isKnownLabel(textOf([block])));
  return (ownGuide !== undefined || own.length > 0) && !aboutTable && !aboutLines && rank !== CAPTION;
};

/** A numbered heading with one plain paragraph under it, which tells the applicant what to describe. */
const isRequestedInBlack: Sign = ({ survey, written, rank, isLeaf }) => {
  const [only, ...more] = written;
  if (only?.kind !== "paragraph" || more.length > 0 || !isLeaf || !survey.isFree(only)) return false;
  const holdsBlank = only.controls.length > 0 || survey.spansOf(only).length > 0 || /[:：]\s*$|[_[{<]/.test(only.text);
  return /^(?:\d|A\.|part|level)/.test(rank ?? "") && !holdsBlank && only.text.search(GUIDES.request) === 0;
};

/** Under it are at most a few bulleted phrases that say what to cover, and then room. */
const hasPromptsAndRoom: Sign = ({ written, blocks }) =>
  written.length <= MOST_PROMPT_LINES &&
  written.every((block) => GUIDES.promptLine.test(textOf([block]))) &&
  blocks.length - written.length >= ROOM_UNDER_PROMPTS;

/** It has no guide, wording or field of its own, and is no label with its blank on the same line. */
const isBare: Sign = (candidate) => {
  const { opener, blocks, guides, written } = candidate;
  const holdsField = paragraphsIn([opener]).some(({ controls }) => controls.length > 0);
  const isLabel = blocks.length === 0 && endsInColon(opener);
  return guides.length === 0 && (written.length === 0 || hasPromptsAndRoom(candidate)) && !holdsField && !isLabel;
};

/** A heading in `【】`, as patent forms have, with room. */
const isBracketedWithRoom: Sign = ({ blocks }) => blocks.length > 0;

/** A questionnaire leaves no room, and expects each answer to be typed in under its question. */
const isOpenQuestion: Sign = ({ survey, opener, label, blocks, rank, questionsInRow }) => {
  const isExplicit =
    label.includes("?") || rank !== undefined || (opener.kind === "paragraph" && requestsProse(survey, opener));
  const expectsAnswer = blocks.length > 0 || questionsInRow >= QUESTIONNAIRE;
  return expectsAnswer && !isKnownLabel(label) && label.length < (isExplicit ? LONGEST_QUESTION : LONGEST_LEAD_IN);
};

const isNumberedLeafWithRoom: Sign = (candidate) => {
  const { label, blocks, rank, isLeaf } = candidate;
  const asksForValue = (isKnownLabel(label) && !textOf(blocks).includes("\t")) || /[:{]/.test(label);
  return isCounted(candidate) && !rank?.startsWith("level") && isLeaf && blocks.length > 0 && !asksForValue;
};

/** The blank lines of a cover only spread its few short lines over the first page. */
const isOnCover: Sign = ({ survey, opener }) => {
  const { body } = survey.document;
  const end = body.findIndex((block, index) => index > 0 && (block.breakBefore || body[index - 1]?.breakAfter));
  const page = body.slice(0, Math.max(0, end));
  return page.includes(opener) && squeeze(textOf(page)).length < MOST_ON_A_COVER;
};

/** Korean outlines often leave no line at all under a numbered topic. */
const isTopicWithRoom: Sign = (candidate) => {
  const { label, blocks, rank, isLeaf } = candidate;
  if (!GUIDES.narrative.test(label) || isKnownLabel(label) || rank === CAPTION) return false;
  if (!isCounted(candidate) && isOnCover(candidate)) return false;
  const needsNoRoom = isCounted(candidate) && languageOf(label) === "ko";
  return (
    blocks.length >= ROOM_UNDER_TOPIC || hasPromptsAndRoom(candidate) || (isLeaf && (blocks.length > 0 || needsNoRoom))
  );
};

/** With nothing under it, only the heading itself can say that an answer is due. */
const isBareAndOpen: Sign = (candidate) => {
  if (!isBare(candidate)) return false;
  if (candidate.rank === "【】") return isBracketedWithRoom(candidate);
  if (asks(candidate.survey, candidate.opener)) return isOpenQuestion(candidate);
  return isNumberedLeafWithRoom(candidate) || isTopicWithRoom(candidate);
};

/** Any one of these makes a narrative section. */
export const SECTION_SIGNS: Sign[] = [hasAnswerBox, hasStubs, isGuided, isRequestedInBlack, isBareAndOpen];
