import { readPatterns } from "../../../support/knowledge.js";
import { letters } from "../../../support/text.js";
import type { ChoiceField, ChoiceOption } from "../../analyzer/analysis.js";
import type { Evidence } from "../../evidence/answers.js";
import { tickedIn } from "../../ingestor/meaning/ticks.js";
import type { FactIndex, Match } from "./facts.js";
import type { Fact, Passage } from "./material.js";
import { coverage, labelLikeness, termSet } from "./similarity.js";

export const REPLIES: Record<"yes" | "no" | "negation" | "denial", RegExp> = readPatterns("replies");

export interface Picked {
  selected: string[];
  evidence: Evidence[];
}

/** An option without its numbering and its explanation in brackets. */
function core(option: string): string {
  return option.replace(/^\s*(?:[a-z]\)|\d+[.)]|[①-⑳]|[^:]{1,8}\d\s*:)\s*/i, "").replace(/(?<=.)\s*\(.*/, "");
}

/** The value names the option as a word of its own: `해당` is not in `미해당`, nor `신청` in `신청 안함`. */
function names(value: string, option: string): boolean {
  const words = [...letters(core(option))].join("[^\\p{L}\\d]*");
  const match = words && new RegExp(`(?<![\\p{L}\\d])${words}(?![a-z\\d])(.{0,6})`, "iu").exec(value);
  return Boolean(match) && !(match && REPLIES.negation.test(match[1] ?? ""));
}

function optionsNamed(field: ChoiceField, value: string): ChoiceOption[] {
  const named = field.options.filter(({ text }) => names(value, text));
  const longest = named.filter(
    (one) =>
      !named.some(
        (other) =>
          other !== one &&
          letters(core(other.text)).includes(letters(core(one.text))) &&
          core(other.text) !== core(one.text),
      ),
  );
  if (longest.length > 0) return longest;
  const reply = (["no", "yes"] as const).find((kind) => REPLIES[kind].test(value));
  const replies = field.options.filter(
    ({ text }) => reply && REPLIES[reply].test(core(text)) && (reply === "no" || !REPLIES.no.test(core(text))),
  );
  if (replies.length === 1) return replies;
  const partly = field.options.filter(
    ({ text }) => letters(value).length > 1 && letters(core(text)).startsWith(letters(value)),
  );
  return partly.length === 1 ? partly : [];
}

/** A statement that says nearly what one long option says, and with the same sign. */
function optionRestated(field: ChoiceField, statement: string): ChoiceOption[] {
  const terms = termSet(statement);
  const negative = (text: string): boolean => REPLIES.denial.test(text);
  const ranked = field.options
    .map((option) => ({
      option,
      score: negative(option.text) === negative(statement) ? coverage(terms, termSet(option.text)) : 0,
    }))
    .sort((a, b) => b.score - a.score);
  const [best, second] = ranked;
  return best && terms.size >= 3 && best.score >= 0.72 && best.score - (second?.score ?? 0) > 0.1 ? [best.option] : [];
}

/** A bare yes or no fits every such question, so it answers only the one whose label it fits best. */
function replyTo(field: ChoiceField, facts: FactIndex, choices: ChoiceField[]): Match | undefined {
  const scoreFor = (other: ChoiceField, fact: Fact): number =>
    facts.matches(other).find((match) => match.fact === fact)?.score ?? 0;
  return facts.matches(field).find(({ fact, score, value, barred }) => {
    const isShortened =
      score >= 0.5 && termSet(fact.key).size > 1 && coverage(termSet(fact.key), termSet(field.label)) === 1;
    return (
      !barred &&
      (score >= 0.66 || isShortened) &&
      optionsNamed(field, value).length > 0 &&
      !choices.some(
        (other) => other.label !== field.label && asksYesOrNo(other) && scoreFor(other, fact) > score + 0.05,
      )
    );
  });
}

function asksYesOrNo({ options }: ChoiceField): boolean {
  return options.some(({ text }) => REPLIES.yes.test(core(text)) || REPLIES.no.test(core(text)));
}

/** Ticks only what the sources say in so many words. */
export function pickOptions(
  field: ChoiceField,
  facts: FactIndex,
  passages: Passage[],
  choices: ChoiceField[],
): Picked | undefined {
  const found = new Map<ChoiceOption, Evidence>();
  const take = (options: ChoiceOption[], evidence: Evidence): void => {
    for (const option of options) found.set(option, evidence);
  };
  const isReply = asksYesOrNo(field);
  const labelled = isReply
    ? replyTo(field, facts, choices)
    : facts
        .matches(field)
        .find(({ score, value, barred }) => !barred && score >= 0.45 && optionsNamed(field, value).length > 0);
  if (labelled) take(optionsNamed(field, labelled.value), labelled.fact.evidence);
  for (const fact of labelled ? [] : facts.facts.filter((one) => !facts.parties.isForeign(one))) {
    const stated = [fact.value, ...fact.value.split(/[,()]/).filter((part) => letters(part).length > 2)].map((part) =>
      letters(core(part)),
    );
    const whole = field.options.filter(
      ({ text }) => !isReply && /\p{L}.|.\p{L}/u.test(letters(core(text))) && stated.includes(letters(core(text))),
    );
    const affirmed = field.options.filter(
      ({ text }) =>
        REPLIES.yes.test(fact.value) && labelLikeness(fact.key, core(text)) > 0.85 && !REPLIES.yes.test(core(text)),
    );
    take([...whole, ...affirmed, ...optionRestated(field, fact.value)], fact.evidence);
  }
  for (const { source, heading, blocks } of labelled ? [] : passages) {
    const items = blocks.flatMap((block) => {
      if (block.kind === "table") return [];
      const said = tickedIn(block.text) ?? (block.kind === "item" ? [block.text] : []);
      return said.map((text) => ({ text, place: block.place }));
    });
    if (items.length === 0 || coverage(termSet(heading), termSet(field.label)) < 0.6) continue;
    for (const { text, place } of items)
      take([...optionRestated(field, text), ...(isReply ? [] : optionsNamed(field, text))], {
        source,
        place,
        quote: text,
      });
  }
  // One statement that fits several options of a single choice settles nothing.
  if (found.size === 0 || (!field.multiple && found.size > new Set(found.values()).size)) return undefined;
  return { selected: [...found.keys()].map(({ text }) => text), evidence: [...new Set(found.values())] };
}
