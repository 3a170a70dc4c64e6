import type { Message } from "../../../support/message.js";
import type { Analysis, Removal } from "../../analyzer/analysis.js";
import { type Answer, contentText, type Question, USER } from "../../evidence/answers.js";
import { OFFLINE } from "../../filler/writer.js";
import type { Figure } from "../../illustrator/plan.js";
import type { Source } from "../../ingestor/source.js";
import type { PageFlow } from "../../renderer/input.js";

/** Each request costs a model a reply. */
const MOST_SHORTENINGS = 2;

export interface Draft {
  answers: Answer[];
  figures: Figure[];
}

/** What the writer is to do better in one field. */
export interface Wish {
  feedback: string;
  budget?: number;
  /** The new answer must be shorter than the old. Otherwise it must say more. */
  shorter?: boolean;
}

/** The input of the next render, and the record of how it came about. A fix turns one plan into another. */
export interface Plan extends Draft {
  /** Placeholders to take out, beyond those that the analysis found. */
  removals: Removal[];
  pageNumbers: Record<string, number>;
  breakTables: string[];
  flow: PageFlow;
  /** Filled text is made black and upright after rendering. */
  restyle: boolean;
  /** By field id. They go to the writer in one request at the end of the round. */
  wishes: Record<string, Wish>;
  /** Requests that have been made, so that none is paid for twice. */
  asked: string[];
  /** How often content was dropped to meet a page limit. Once it was, nothing is added. */
  shortenings: number;
  dropped: { field: string; text: string }[];
  /** The texts among `dropped` that went to meet a limit. */
  cuts: string[];
  questions: Question[];
  warnings: Message[];
}

export interface Tools {
  analysis: Analysis;
  sources: Source[];
  /** All that the blank form prints. */
  formText?: string;
  frozen: Set<string>;
  mask(draft: Draft): Draft;
  render(plan: Plan): Uint8Array;
  moreFigures?: (answers: Answer[]) => Promise<Figure[]>;
}

export type Fix = (plan: Plan, tools: Tools) => Plan | Promise<Plan>;

export function planOf({ answers, figures }: Draft): Plan {
  const flow = { starts: [], kept: [], tightened: [] };
  const record = { wishes: {}, asked: [], shortenings: 0, dropped: [], cuts: [], questions: [], warnings: [] };
  return { answers, figures, removals: [], pageNumbers: {}, breakTables: [], flow, restyle: false, ...record };
}

export function answerTo(plan: Plan, field: string): Answer | undefined {
  return plan.answers.find((answer) => answer.field === field);
}

/** The user's own answers and frozen ones are reported, never changed. */
export function mayChange(plan: Plan, { frozen }: Tools, field: string): boolean {
  return !frozen.has(field) && answerTo(plan, field)?.author !== USER;
}

/** Code cuts only what code put together. A model's text goes back to the model. */
export function mayCut(plan: Plan, tools: Tools, field: string): boolean {
  return mayChange(plan, tools, field) && answerTo(plan, field)?.author === OFFLINE;
}

/** Sets or removes a field's answer, and records the text that this loses. */
export function withAnswer(plan: Plan, field: string, answer: Answer | undefined, lost: string[] = []): Plan {
  const answers = answerTo(plan, field)
    ? plan.answers.flatMap((old) => (old.field === field ? (answer ?? []) : old))
    : plan.answers.concat(answer ?? []);
  return { ...plan, answers, dropped: [...plan.dropped, ...lost.map((text) => ({ field, text }))] };
}

/** Each gate asks for a field once. */
export function withWish(plan: Plan, gate: string, field: string, wish: Wish): Plan {
  const key = `${gate} ${field}`;
  if (plan.asked.includes(key) || plan.shortenings > 0) return plan;
  const earlier = plan.wishes[field];
  const feedback = earlier ? `${earlier.feedback} ${wish.feedback}` : wish.feedback;
  const wishes = { ...plan.wishes, [field]: { feedback, budget: wish.budget ?? earlier?.budget } };
  return { ...plan, wishes, asked: [...plan.asked, key] };
}

/** Asks for a field again, at `share` of its length. */
export function withShorterWish(plan: Plan, field: string, share: number, reason: string): Plan {
  const answer = answerTo(plan, field);
  const key = `shorter ${field}`;
  if (!answer || plan.asked.filter((one) => one === key).length >= MOST_SHORTENINGS) return plan;
  const { length } = contentText(answer);
  const budget = Math.min(Math.floor(length * share), plan.wishes[field]?.budget ?? length);
  const feedback = `${reason} Write this answer again in at most ${budget} characters; it has ${length}. Keep its facts and its strongest points, and drop repetition first.`;
  return {
    ...plan,
    wishes: { ...plan.wishes, [field]: { feedback, budget, shorter: true } },
    asked: [...plan.asked, key],
  };
}

export function withWarning(plan: Plan, en: string, ko: string): Plan {
  return { ...plan, warnings: [...plan.warnings, { en, ko }] };
}
