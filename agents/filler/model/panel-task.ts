import { letters, shorten, tidy } from "../../../support/text.js";
import type { Field } from "../../analyzer/analysis.js";
import type { Criterion } from "../../analyzer/call.js";
import { contentText, type Question } from "../../evidence/answers.js";
import { atStake, type Opinion, type Score, TOP_SCORE } from "../../evidence/opinion.js";
import { arrayOf, number, objectOf, type Schema, string, strings } from "../../models/schema.js";
import { type Checked, quoted, type Task } from "../../models/task.js";
import type { WriteRequest } from "../writer.js";
import { checkAnswers, notTaken, PROSE_ANSWERS, type Written } from "./check.js";
import { describeContext, LANGUAGE_NAMES, listing, queriesFor } from "./describe.js";
import { type Desk, HOST } from "./desk.js";
import { describeCell, FIGURES, LOOSE_FIGURES, pictureCells } from "./figures.js";

/** `fields` are the sections that may be mended. */
export interface PanelRequest extends WriteRequest {
  /** Empty where there is no call, or it names none. */
  criteria: Criterion[];
  /** All that the blank form prints. */
  formText: string;
  pages: Task<unknown>["pages"];
  shown: { field: string; caption: string }[];
  questions: Question[];
  /** What the failed gates say. */
  findings: string[];
  /** The model wrote this draft in the same run. */
  isOwnDraft: boolean;
}

export interface Verdict extends Written {
  /** Left out, the model declined to score. */
  opinion?: Opinion;
}

interface Reply {
  scores?: Score[];
  attachments?: string[];
  questions?: { field: string; criterion: string; question: string }[];
}

const MOST_QUESTIONS = 7;
const LONGEST_FORM = 20_000;

function schemaWith(figures: Schema | undefined): Schema {
  const score = { type: "integer", minimum: 1, maximum: TOP_SCORE };
  const scored = { criterion: string, weight: number, fields: strings, evidence: string, gap: string, score };
  const question = { field: string, criterion: string, question: string };
  return objectOf({
    scores: arrayOf(objectOf(scored, "criterion", "fields", "evidence", "gap", "score")),
    answers: PROSE_ANSWERS,
    ...(figures && { figures }),
    questions: arrayOf(objectOf(question, ...Object.keys(question))),
    attachments: strings,
  });
}

/** The call's weights are the call's. Without one, a weight stands only for a criterion that the form prints. */
function weighted(score: Score, { criteria, formText, analysis }: PanelRequest): Score {
  const own = criteria.find(({ name }) => letters(name) === letters(score.criterion));
  const isPrinted = letters(formText).includes(letters(score.criterion)) && formText.includes(String(score.weight));
  const fields = score.fields.filter((id) => analysis.fields.some((field) => field.id === id));
  return { ...score, fields, weight: criteria.length > 0 ? own?.weight : isPrinted ? score.weight : undefined };
}

function ranked({ questions = [] }: Reply, scores: Score[]): NonNullable<Reply["questions"]> {
  const stake = (name: string): number => {
    const score = scores.find(({ criterion }) => letters(criterion) === letters(name));
    return score ? atStake(score) : 0;
  };
  return questions.toSorted((one, other) => stake(other.criterion) - stake(one.criterion));
}

function check(reply: Reply, request: PanelRequest, places: Field[], desk: Desk): Checked<Verdict> {
  const scores = (reply.scores ?? []).map((score) => weighted(score, request));
  const { value, problems } = checkAnswers({ ...reply, questions: ranked(reply, scores) }, places, desk);
  const named = scores.map(({ criterion }) => letters(criterion));
  const unscored = request.criteria.filter(({ name }) => scores.length > 0 && !named.includes(letters(name)));
  const strangers = (reply.attachments ?? []).filter((one) => !letters(request.formText).includes(letters(one)));
  const faults = [
    ...unscored.map(({ name }) => `scores: "${name}" has no score.`),
    ...strangers.map((one) => `attachments: the form does not print "${one}". Copy its words.`),
  ];
  const opinion = {
    scores,
    mended: value.answers.map(({ field }) => field),
    attachments: (reply.attachments ?? []).filter((one) => !strangers.includes(one)),
  };
  return {
    value: {
      ...value,
      questions: value.questions.map((question, index) => ({ ...question, rank: index + 1 })),
      warnings: [...value.warnings, ...faults.map((fault) => notTaken("panel", fault))],
      opinion: scores.length > 0 ? opinion : undefined,
    },
    problems: [...problems, ...faults],
  };
}

function describeSection(field: Field, request: PanelRequest, desk: Desk, withText: boolean): string {
  const answer = desk.answers.find((one) => one.field === field.id);
  const text = answer ? contentText(answer) : "";
  const figures = request.shown.filter((figure) => figure.field === field.id).map(({ caption }) => caption);
  const line = JSON.stringify({
    field: field.id,
    label: field.label,
    guide: (withText && field.guide) || undefined,
    fixed: !request.fields.includes(field) || undefined,
    written: text.length,
    length: desk.budgets[field.id],
    figures: figures.length > 0 ? figures : undefined,
  });
  return withText && text ? `${line}\n${text}\n` : line;
}

/** One reply scores the plan, mends it and asks about the rest. */
export function panelTask(request: PanelRequest, base: Desk): Task<Verdict> {
  const { analysis, fields, criteria, pages, shown, questions } = request;
  // Feedback marks the sections as revised, so that they keep their evidence.
  const desk = { ...base, feedback: Object.fromEntries(fields.map(({ id }) => [id, ""])) };
  const sections = analysis.fields.filter((field) => field.kind === "section" && !field.reserved);
  const cells = desk.checkFigure ? pictureCells(desk) : [];
  // A host has just read the form and written the text, and its brief need not say them again.
  const remembers = desk.author === HOST && request.isOwnDraft && pages !== undefined;
  const open = questions.map(({ field, text }) => `${field}: ${tidy(text[desk.language])}`);
  const parts = [
    criteria.length === 0 && !remembers && `The blank form:\n${shorten(request.formText, LONGEST_FORM)}`,
    `The sections:\n${sections.map((field) => describeSection(field, request, desk, !remembers)).join("\n")}`,
    listing(
      "Empty picture cells:",
      cells.filter(({ id }) => !shown.some(({ field }) => field === id)).map((cell) => describeCell(cell, desk)),
    ),
    listing("Dokkit measured (never pad or invent to meet it):", request.findings),
    listing("Questions that are open:", open),
  ];
  const closing = `Ask ${MOST_QUESTIONS} questions at most. Write them, \`evidence\` and \`gap\` in ${LANGUAGE_NAMES[desk.language]}.`;
  return {
    id: "panel",
    prompts: [
      "ground-rules",
      "section",
      `style-${analysis.language}`,
      ...(desk.checkFigure ? ["drawing"] : []),
      "panel",
    ],
    context: describeContext(remembers ? { ...desk, answers: [] } : desk, [], ""),
    input: `${quoted("form", parts.filter(Boolean).join("\n\n"))}\n\n${closing}`,
    sources: desk.library.textFor(sections.flatMap((field) => queriesFor(field, desk))),
    pages,
    schema: schemaWith(desk.checkFigure && FIGURES),
    looseSchema: schemaWith(LOOSE_FIGURES),
    check: (reply) => check(reply as Reply, request, [...fields, ...cells], desk),
  };
}
