import { commonUnit } from "../quantity.js";
import type { Entry } from "../spec.js";
import { patterns, titleOf, wordsOf } from "../words.js";
import { compile, expand, grammar } from "./grammar.js";
import { type Candidate, type Context, fromSentences, type Sentence } from "./passages.js";

interface Fact extends Entry {
  value: string;
  sentence: Sentence;
}

const CLAUSE_END = compile(grammar.clauseEnd);
const FACTS = grammar.facts.map((rule) => ({ ...rule, pattern: compile(rule.pattern) }));
const CHANGES = grammar.changes.map((pattern) => compile(pattern));
const GOALS = grammar.goals.map((pattern) => compile(pattern));

function groupsOf(rules: RegExp[], text: string): Record<string, string | undefined> {
  return rules.map((rule) => rule.exec(text)?.groups).find(Boolean) ?? {};
}

/** Only a clause that says "this is so much" counts, and its whole subject becomes the label. */
function factsIn(sentence: Sentence, { language }: Context): Fact[] {
  if (!/\d/.test(sentence.text)) return [];
  return sentence.text.split(CLAUSE_END).flatMap((clause) => {
    for (const { pattern, label, detail } of FACTS) {
      const groups = pattern.exec(clause)?.groups;
      if (!groups?.value || patterns.vague.test(groups.subject ?? "")) continue;
      const note = patterns.estimated.test(clause) ? `(${wordsOf(language).estimate})` : "";
      return [{ value: groups.value, label: expand(label, groups), detail: expand(detail ?? note, groups), sentence }];
    }
    return [];
  });
}

/** The numbers that one passage states outright, side by side and on no common scale. */
export function keyNumbers(sentences: Sentence[], context: Context): Candidate[] {
  const facts = sentences
    .filter(({ text }) => !patterns.marketLevel.test(text))
    .flatMap((one) => factsIn(one, context))
    .slice(0, 4);
  if (facts.length < 2) return [];
  const title = titleOf(context.language, "facts", sentences[0]?.passage.heading);
  const items = facts.map(({ value, label, detail }) => ({ value, label, detail }));
  return [
    fromSentences(
      [...new Set(facts.map((fact) => fact.sentence))],
      { kind: "stats", title, items },
      0.5 + 0.08 * items.length,
    ),
  ];
}

function change(
  sentences: Sentence[],
  name: string,
  values: string[],
  done: boolean,
  { language }: Context,
): Candidate[] {
  if (!commonUnit(values)) return [];
  const words = wordsOf(language);
  const categories = done ? [words.before, words.after] : [words.now, words.goal];
  const title = titleOf(language, done ? "change" : "goal", name);
  return [fromSentences(sentences, { kind: "bar", title, categories, series: [{ name, unit: "", values }] }, 0.62)];
}

/** "From this to that" in one sentence, or a target whose present value another sentence of the source gives. */
export function changes(sentences: Sentence[], context: Context): Candidate[] {
  const numeric = sentences.filter(({ text }) => /\d/.test(text));
  const present = numeric.filter(({ text }) => patterns.current.test(text)).flatMap((one) => factsIn(one, context));
  return numeric.flatMap((sentence) => {
    const { subject, from, to, verb = "" } = groupsOf(CHANGES, sentence.text);
    if (subject && from && to) return change([sentence], subject, [from, to], patterns.past.test(verb), context);
    const { subject: aim, to: goal } = groupsOf(GOALS, sentence.text);
    const [now, ...rivals] = present.filter((fact) => aim && fact.label.endsWith(aim));
    return now && aim && goal && rivals.length === 0
      ? change([now.sentence, sentence], aim, [now.value, goal], false, context)
      : [];
  });
}
