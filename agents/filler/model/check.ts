import type { Message } from "../../../support/message.js";
import { shorten } from "../../../support/text.js";
import type { Field } from "../../analyzer/analysis.js";
import { findDummies } from "../../analyzer/dummies.js";
import {
  type Answer,
  type Confidence,
  type Content,
  contentText,
  type Evidence,
  type Question,
} from "../../evidence/answers.js";
import { CALCULATION } from "../../evidence/ground.js";
import type { FigureRequest } from "../../illustrator/spec.js";
import { arrayOf, objectOf, oneOf, type Schema, string, strings } from "../../models/schema.js";
import type { Checked } from "../../models/task.js";
import { contentOf, type Payload } from "./content.js";
import { limitOf } from "./describe.js";
import type { Desk } from "./desk.js";
import { checkFigures, FIGURES, type GivenFigure, LOOSE_FIGURES } from "./figures.js";
import { workingBehind } from "./working.js";

interface GivenAnswer extends Payload {
  field: string;
  quotes?: string[];
  calculations?: string[];
  confidence?: Confidence;
}

interface Reply {
  answers?: GivenAnswer[];
  figures?: GivenFigure[];
  calls?: string[];
  facts?: string[];
  conflicts?: { field: string; about: string; quotes: string[] }[];
  questions?: { field: string; question: string }[];
}

/** What holds of a reply. */
export interface Written {
  answers: Answer[];
  questions: Question[];
  facts: string[];
  /** Left out, the reply did not speak of figures. */
  figures?: FigureRequest[];
  /** The sources that are a call for applications. */
  calls: string[];
  warnings: Message[];
}

/** Quotes come first, so that a model finds its evidence before it writes. */
function answersSchema(payload: Record<string, Schema>): Schema {
  const confidence = oneOf("high", "medium", "low");
  const answer = { field: string, quotes: strings, calculations: strings, ...payload, confidence };
  return arrayOf(objectOf(answer, "field", "quotes"));
}

function replySchema(payload: Record<string, Schema>, more: Record<string, Schema> = {}): Schema {
  const properties = {
    answers: answersSchema(payload),
    conflicts: arrayOf(objectOf({ field: string, about: string, quotes: strings }, "field", "about", "quotes")),
    questions: arrayOf(objectOf({ field: string, question: string }, "field", "question")),
    calls: strings,
  };
  return objectOf({ ...properties, ...more }, "answers");
}

export const PROSE_ANSWERS: Schema = answersSchema({ text: string });
export const PROSE_SCHEMA: Schema = replySchema({ text: string });
export const ILLUSTRATED_SCHEMA: Schema = replySchema({ text: string }, { figures: FIGURES });
export const LOOSE_PROSE_SCHEMA: Schema = replySchema({ text: string }, { figures: LOOSE_FIGURES });
export const FACTS_SCHEMA: Schema = replySchema(
  { text: string, selected: strings, rows: arrayOf(strings) },
  { facts: strings },
);

function inQuotes(texts: string[]): string {
  return texts.map((text) => `"${shorten(text, 60)}"`).join(", ");
}

function formProblems(field: Field, content: Content, desk: Desk): string[] {
  const text = contentText(content);
  // Where the form orders masking, `○○○` is a mask and no dummy.
  const masks = desk.analysis.rules.some(({ kind }) => kind === "mask");
  const found = findDummies(text).map(({ start, end }) => text.slice(start, end));
  const dummies = found.filter((dummy) => !(masks && dummy.includes("○")));
  const problems = dummies.length > 0 ? [`${inQuotes(dummies)} is a dummy. Give the real value or leave it out.`] : [];
  const limit = limitOf(desk.analysis, field);
  if (!limit) return problems;
  const plain = text.replace(/\*\*|^\s*(?:#+|-) /gm, "");
  const length = limit.unit === "words" ? plain.split(/\s+/).length : plain.length;
  return length > limit.max
    ? [...problems, `${length} ${limit.unit} is over the form's limit of ${limit.max}.`]
    : problems;
}

function leftOut(field: Field, claims: string[]): Message {
  return {
    en: `${field.label}: left out ${inQuotes(claims)}, which the sources do not support. If it is true, add it to the sources.`,
    ko: `${field.label}: 자료에서 근거를 찾지 못한 ${inQuotes(claims)} 내용을 뺐습니다. 사실이라면 자료에 추가해 주세요.`,
  };
}

export function notTaken(subject: string, what: string): Message {
  return {
    en: `${subject}: this part of the model's reply was not used: ${what}`,
    ko: `${subject}: 모델의 응답 가운데 다음은 반영하지 않았습니다: ${what}`,
  };
}

/** A revised section keeps its evidence, and a result that one answer worked out may be repeated in another. */
function inherited(field: Field, text: string, { answers, feedback }: Desk): Evidence[] {
  const isRevised = field.kind === "section" && feedback[field.id] !== undefined;
  return answers.flatMap((answer) => [
    ...(isRevised && answer.field === field.id ? answer.evidence.filter(({ source }) => source !== CALCULATION) : []),
    ...workingBehind(text, answer),
  ]);
}

function checkAnswer(given: GivenAnswer, field: Field, desk: Desk, into: Written): string[] {
  const { value: content, problems, omitted = [] } = contentOf(field, given);
  const unused = content ? omitted : problems;
  if (unused.length > 0) into.warnings.push(notTaken(field.label, unused.join(" ")));
  if (!content) return problems;
  const { locate, ground } = desk.grounding;
  const { quotes = [], calculations = [] } = given;
  const missing = quotes.filter((quote) => quote.trim() && !locate(quote));
  if (missing.length > 0) problems.push(`no source has the quote ${inQuotes(missing)}. Copy quotes letter for letter.`);

  const text = contentText(content);
  const cited = quotes.flatMap((quote) => locate(quote) ?? []);
  const itself = cited.length === 0 && content.kind === "value" && text.length > 2 ? locate(text) : undefined;
  const all = [...cited, ...(itself ? [itself] : []), ...inherited(field, text, desk)];
  const evidence = [...new Map(all.map((one) => [one.quote, one])).values()];
  const doubted = evidence.length + calculations.length === 0 || missing.length > 0;
  const confidence = doubted ? "low" : (given.confidence ?? "medium");
  const { answer, dropped, wrong } = ground(
    { ...content, field: field.id, author: desk.author, confidence, evidence },
    calculations,
  );
  if (dropped.length > 0)
    problems.push(
      `not found in the sources: ${inQuotes(dropped)}. If you worked it out, give the working under \`calculations\`.`,
    );
  // Working that was only inherited is not this reply's fault.
  const own = wrong.filter((fault) => calculations.some((line) => fault.includes(line)));
  if (dropped.length > 0) problems.push(...own);
  else if (own.length > 0) into.warnings.push(notTaken(field.label, own.join(" ")));

  // Prose and tables are checked claim by claim. A value or a tick has nothing but its evidence to stand on.
  const unsupported = answer?.evidence.length === 0 && (answer.kind === "value" || answer.kind === "choice");
  if (unsupported && missing.length === 0) problems.push("give a quote that supports this answer.");
  if (unsupported || dropped.length > 0) into.warnings.push(leftOut(field, unsupported ? [text] : dropped));
  if (answer && !unsupported) into.answers.push(answer);
  return [...problems, ...formProblems(field, content, desk)];
}

function conflictQuestion(field: string, about: string, sides: Evidence[]): Question {
  const told = sides.map(({ source, place, quote }) => `"${shorten(quote, 120)}" (${source}, ${place})`).join(" / ");
  return {
    field,
    text: {
      en: `The sources disagree about ${about}: ${told}. Which is right?`,
      ko: `자료마다 내용이 다릅니다(${about}): ${told}. 어느 쪽이 맞습니까?`,
    },
  };
}

/** Keeps what holds of a reply about `fields`, and says what does not. */
export function checkAnswers(reply: unknown, fields: Field[], desk: Desk): Checked<Written> {
  const { answers = [], figures, calls = [], facts = [], conflicts = [], questions = [] } = reply as Reply;
  const { locate, untraced } = desk.grounding;
  const written: Written = { answers: [], questions: [], facts: [], calls: [], warnings: [] };
  const problems: string[] = [];
  const inForm = (id: string): string | undefined =>
    (desk.analysis.fields.find((field) => field.id === id) ?? fields[0])?.id;

  const disputed = new Set<string>();
  for (const { field, about, quotes } of conflicts) {
    const sides = quotes.flatMap((quote) => locate(quote) ?? []);
    if (sides.length < 2) {
      problems.push(`The conflict about "${about}" needs two exact quotes.`);
      written.warnings.push(notTaken(field, `${about} (${inQuotes(quotes)})`));
      continue;
    }
    disputed.add(field);
    written.questions.push(conflictQuestion(inForm(field) ?? field, about, sides));
    written.facts.push(`The sources disagree about ${about}. The applicant has been asked; do not state it.`);
  }
  for (const given of new Map(answers.map((answer) => [answer.field, answer])).values()) {
    const field = fields.find(({ id }) => id === given.field);
    const isGuess = disputed.has(given.field) && (field?.kind === "value" || field?.kind === "choice");
    if (!field) {
      problems.push(`"${given.field}" is no field of this task.`);
      written.warnings.push(
        notTaken(given.field, inQuotes([given.text ?? JSON.stringify(given.rows ?? given.selected ?? "")])),
      );
    } else if (!isGuess) problems.push(...checkAnswer(given, field, desk, written).map((one) => `${field.id}: ${one}`));
  }
  for (const { field, question } of questions) {
    written.questions.push({ field: inForm(field) ?? field, text: { en: question, ko: question } });
  }
  const unfounded = facts.filter(
    (fact) =>
      untraced(
        fact,
        written.answers.flatMap(({ evidence }) => evidence),
      ).length > 0,
  );
  written.facts.push(...facts.filter((fact) => !unfounded.includes(fact)));
  if (unfounded.length > 0) written.warnings.push(notTaken("facts", inQuotes(unfounded)));
  for (const name of calls) {
    if (desk.sources.some((source) => source.name === name)) written.calls.push(name);
    else problems.push(`calls: there is no source named "${name}".`);
  }
  if (figures) {
    const drawn = checkFigures(figures, fields, desk, written.answers, answers);
    written.figures = drawn.value.figures;
    written.warnings.push(...drawn.value.warnings);
    problems.push(...drawn.problems);
  }
  return { value: written, problems };
}
