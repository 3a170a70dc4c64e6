import { emsOf } from "../../../support/text.js";
import { quantityOf } from "../quantity.js";
import type { Entry } from "../spec.js";
import { patterns, wordsOf } from "../words.js";
import { compile, grammar } from "./grammar.js";
import { type Candidate, type Context, fromSentences, type Sentence } from "./passages.js";

const ARROW = /\s*(?:→|⇒|➔|->|=>)\s*/;
const ENUMERATIONS = grammar.enumerations.map(({ pattern, ordered }) => ({
  ordered,
  places: grammar.ordinals.map(([WORD, DIGIT]) => compile(pattern, { WORD, DIGIT })),
}));

/** A card holds a phrase, not a paragraph. */
function fitCards(items: Entry[], longest = 32): boolean {
  return (
    items.length >= 3 &&
    items.length <= 6 &&
    items.every((item) => item.label && emsOf(item.label) <= longest && emsOf(item.detail) <= 48)
  );
}

/** `A → B → C` */
export function chains(sentences: Sentence[]): Candidate[] {
  return sentences.flatMap((sentence) => {
    const steps = sentence.text.split(ARROW);
    const last = steps.length - 1;
    const labels = steps.map((step, index) =>
      index === 0 ? step.replace(patterns.chainHead, "") : index === last ? step.replace(patterns.chainTail, "") : step,
    );
    // Arrows between amounts tell of a change, and a last step that is still a sentence was not cut out cleanly.
    if (
      labels.some((label) => quantityOf(label) && /^\W?\d/.test(label)) ||
      patterns.predicate.test(labels[last] ?? "")
    )
      return [];
    const items = labels.map((label) => ({ label, detail: "" }));
    const title = /^([^:→]{2,24}):/.exec(sentence.text)?.[1] ?? sentence.passage.heading;
    return fitCards(items, 20) ? [fromSentences([sentence], { kind: "process", title, items }, 0.68)] : [];
  });
}

/** "First, … Second, …" gives points. Arrows are drawn only where the wording or the heading says it is an order. */
export function enumerations(sentences: Sentence[], { language }: Context): Candidate[] {
  return ENUMERATIONS.flatMap(({ ordered, places }) => {
    const found: Sentence[] = [];
    const items: Entry[] = [];
    for (const sentence of sentences) {
      const groups = places[items.length]?.exec(sentence.text)?.groups;
      if (!groups) continue;
      const { label = wordsOf(language).ordinals[items.length] ?? "", detail = "" } = groups;
      found.push(sentence);
      items.push({ label, detail });
    }
    const title = sentences[0]?.passage.heading ?? "";
    const inOrder = ordered === "yes" || (ordered === "by heading" && patterns.order.test(title));
    if (!fitCards(items)) return [];
    if (inOrder) return [fromSentences(found, { kind: "process", title, items }, 0.66)];
    const points = items.map(({ label, detail }) => ({ label: detail || label, detail: "" }));
    return [fromSentences(found, { kind: "points", title, items: points }, 0.45)];
  });
}

/** A list that its heading or its lead-in calls a procedure. The explanations stay in the list beside the figure. */
export function procedures(sentences: Sentence[]): Candidate[] {
  const title = sentences[0]?.passage.heading ?? "";
  const first = sentences.findIndex(({ block }) => block.kind === "item");
  const numbered = sentences.some(({ block }) => block.kind === "item" && block.ordered);
  // Numbers alone may only count parallel points, so they need a word of order too.
  if (!patterns[numbered ? "order" : "procedure"].test(`${title} ${sentences[first - 1]?.text ?? ""}`)) return [];
  const steps = sentences.filter(
    ({ block }, index) => block.kind === "item" && block.depth === 0 && block !== sentences[index - 1]?.block,
  );
  const items = steps.map(({ text }) => ({ label: text.replace(/^\d[.)]\s*|:\s.*$|\.$/g, ""), detail: "" }));
  return fitCards(items, 20) ? [fromSentences(steps, { kind: "process", title, items }, 0.67)] : [];
}
