import { type Answer, contentText } from "../../evidence/answers.js";
import { createGrounding } from "../../evidence/ground.js";
import { budgetsFor } from "../../filler/budgets.js";
import type { Writer } from "../../filler/writer.js";
import { holdsDummy } from "../gates/dummies.js";
import { distinctLength } from "../reading/text.js";
import { answerTo, type Plan, type Tools, withAnswer } from "./plan.js";
import { prune } from "./prune.js";

function substance(answer: Answer | undefined): number {
  return answer ? distinctLength([contentText(answer)]) : 0;
}

/**
 * Sends the round's wishes to the writer, in one request. A new answer replaces the old one only if it says more
 * once its untraced claims, its dummies and its repetitions are discounted, or is shorter where that was wished.
 */
export async function rewrite(
  plan: Plan,
  tools: Tools,
  writer: Writer | undefined,
  signal?: AbortSignal,
): Promise<Plan> {
  const { analysis, sources, formText } = tools;
  const wishes = Object.entries(plan.wishes);
  const fields = analysis.fields.filter(({ id, reserved, kind }) => plan.wishes[id] && !reserved && kind !== "image");
  if (!writer || fields.length === 0) return { ...plan, wishes: {} };
  const feedback = Object.fromEntries(wishes.map(([id, wish]) => [id, wish.feedback]));
  const budgets = budgetsFor(analysis);
  for (const [id, { budget, shorter }] of wishes)
    if (budget) budgets[id] = shorter ? budget : Math.max(budget, budgets[id] ?? 0);
  const result = await writer.write({
    analysis,
    sources,
    formText,
    fields,
    answers: plan.answers,
    feedback,
    budgets,
    signal,
  });
  const grounding = createGrounding(sources, analysis, formText);
  let next: Plan = { ...plan, wishes: {}, warnings: [...plan.warnings, ...result.warnings] };
  for (const offered of result.answers.filter(({ field }) => fields.some(({ id }) => id === field))) {
    const { field } = offered;
    const traced = grounding.ground(offered).answer;
    const answer = traced && prune(traced, (text) => holdsDummy(tools, text)).answer;
    const [masked] = tools.mask({ answers: answer ? [answer] : [], figures: [] }).answers;
    const [now, was] = [substance(masked), substance(answerTo(plan, field))];
    if (plan.wishes[field]?.shorter ? now === 0 || now >= was : now <= was) continue;
    next = {
      ...withAnswer(next, field, masked),
      questions: next.questions.filter((question) => question.field !== field),
    };
  }
  return next;
}
