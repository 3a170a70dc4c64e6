import type { Message } from "../../../support/message.js";
import type { SectionField } from "../../analyzer/analysis.js";
import { contentText } from "../../evidence/answers.js";
import { type Subject, textsOf } from "../reading/subject.js";
import { distinctLength, letters, sentencesOf, shingles, spelled } from "../reading/text.js";
import { type Fix, mayChange, withWish } from "./plan.js";

const SHINGLE = 4;
/** Shorter lines are labels and values, which no section could be built from. */
const LEAST_SENTENCE = 20;
const WORTH_ASKING = 100;

/** The characters of source prose that the document neither says nor cites. */
function unusedLength({ sources = [], written, plan }: Subject): number {
  const cited = (plan?.answers ?? []).flatMap((answer) => [
    contentText(answer),
    ...answer.evidence.map(({ quote }) => quote),
  ]);
  const used = new Set(
    [...written.map(({ text }) => text), ...cited].flatMap((text) => shingles(letters(text), SHINGLE)),
  );
  const prose = sources.flatMap(({ blocks }) =>
    blocks.flatMap((block) => (block.kind === "paragraph" || block.kind === "item" ? sentencesOf(block.text) : [])),
  );
  const unused = prose.filter((sentence) => {
    const parts = shingles(letters(sentence), SHINGLE);
    return parts.length >= LEAST_SENTENCE && parts.filter((part) => used.has(part)).length < parts.length / 2;
  });
  return distinctLength(unused);
}

export function lengthOf(subject: Subject, section: SectionField): number {
  return distinctLength(textsOf(subject, section.id));
}

/** What would make the text longer, and the fix where the sources hold more. `gain` is wanted from each section. */
export function enrichment(subject: Subject, sections: SectionField[], gain: number): { advice: Message; fix?: Fix } {
  if (!subject.sources) return { advice: { en: "Add facts and evidence.", ko: "사실과 근거를 보태 주세요." } };
  const unused = unusedLength(subject);
  if (unused < WORTH_ASKING) {
    return {
      advice: {
        en: "The sources hold no more: add material to them.",
        ko: "자료를 모두 썼습니다. 자료를 보태 주세요.",
      },
    };
  }
  const fix: Fix = (plan, tools) =>
    sections
      .filter(({ id }) => mayChange(plan, tools, id))
      .reduce((next, section) => {
        const feedback =
          "The section is thin. Keep what it says, and add facts from source passages that no section uses yet. Do not repeat or pad.";
        const written = textsOf(subject, section.id).join("\n").length;
        return withWish(next, "length", section.id, {
          feedback,
          budget: written + Math.min(Math.ceil(gain * 1.2), unused),
        });
      }, plan);
  const advice = {
    en: `About ${spelled(unused)} characters of the sources are unused: put them under headings that match the form's, or add material.`,
    ko: `쓰이지 않은 자료가 약 ${spelled(unused)}자 있습니다. 양식의 항목에 맞는 제목을 달거나 자료를 보태 주세요.`,
  };
  return { advice, fix };
}
