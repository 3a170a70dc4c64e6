import { byIdentity } from "../../../support/memo.js";
import { letters, squeeze } from "../../../support/text.js";
import type { Analysis, Field, SectionField } from "../../analyzer/analysis.js";
import { GUIDES } from "../../analyzer/vocabulary.js";
import type { Answer, Confidence, Content, Evidence } from "../../evidence/answers.js";
import { blockText, type Source, type SourceBlock, sourceText } from "../../ingestor/source.js";
import type { WriteRequest, WriteResult, Writer } from "../writer.js";
import { pickOptions } from "./choices.js";
import { type Composed, compose, composeLeads } from "./compose.js";
import { withDaysSettled } from "./days.js";
import { FactIndex, type Match } from "./facts.js";
import { answersForIntendedForms, signingLines } from "./forms.js";
import { mapTables, rowsOf } from "./lists.js";
import { factsOf, keyAndValue, type Passage, passagesOf } from "./material.js";
import { isBroad, type Placed, Placement, proseOf, twinOf } from "./passages.js";
import { shortfallOf } from "./shortfall.js";
import { kindsOf, termSet } from "./similarity.js";
import { type Settled, settleValues } from "./values.js";

const NAME = "offline";
const LONGEST_VALUE = 700;
const LEAST_FOR_SECTION = 0.8;
/** Under this score, a passage shares some words with a section and may be about something else. */
const SURE = 0.6;
/** A plan's broad section names many things, and one passage speaks of few of them. */
const SURE_OF_TOPIC = 0.4;
/** A longer guide covers a whole chapter, and has a word in common with any heading. */
const LONGEST_OWN_GUIDE = 500;
/** A first budget is only an estimate, and the user's own text is not cut for an estimate. The gates measure the pages. */
const LEEWAY = 2;

interface Length {
  budget: number;
  /** A gate or the user asked for this length. */
  strict: boolean;
}

function answer(field: Field, content: Content, confidence: Confidence, evidence: Evidence[]): Answer {
  return { ...content, field: field.id, author: NAME, confidence, evidence };
}

function confidenceOf(score: number): Confidence {
  return score >= 0.9 ? "high" : "medium";
}

/** Words in common are not enough: the user's own heading has to speak of the section too. */
function isSure({ passage, score }: Placed, field: Field, { relevance }: Placement): boolean {
  const isOnTopic =
    isBroad(field) &&
    field.guide.length <= LONGEST_OWN_GUIDE &&
    Math.min(score, relevance.headingCover(passage, field)) >= SURE_OF_TOPIC;
  return isOnTopic || (score >= SURE && relevance.isTitledFor(passage, field));
}

function sectionText(
  field: SectionField,
  placement: Placement,
  { budget, strict }: Length,
): Composed & { score: number } {
  const own = placement.byField.get(field) ?? [];
  const score = Math.max(0, ...own.filter((placed) => isSure(placed, field, placement)).map((placed) => placed.score));
  if (field.summary && own.length === 0) {
    const twin = twinOf(field, [...placement.byField.keys()]);
    if (twin) return { ...composeLeads(placement.byField.get(twin) ?? []), score: 0.6 };
    const all = [...placement.byField].flatMap(([other, placed]) =>
      other.kind === "section" && !other.summary ? placed : [],
    );
    const rescored = all.map(({ passage }) => ({ passage, score: placement.relevance.score(passage, field) }));
    const best = Math.max(0.45, ...rescored.map((placed) => placed.score * 0.6));
    return { ...composeLeads(rescored.filter((placed) => placed.score >= best)), score: 0.6 };
  }
  const length = own.reduce((sum, { passage }) => sum + passage.blocks.map(blockText).join("").length, 0);
  const spare = (passage: Passage): Placed => ({ passage, score: placement.relevance.score(passage, field) });
  const more =
    strict && budget > length
      ? placement.unplaced.map(spare).filter((placed) => placed.score > (isBroad(field) ? 0.06 : 0.3))
      : [];
  for (const { passage } of more) placement.unplaced.splice(placement.unplaced.indexOf(passage), 1);
  return { ...compose(field, [...own, ...more], strict ? budget : budget * LEEWAY), score };
}

function proseAnswers(open: Field[], placement: Placement, { budgets, feedback }: WriteRequest): Answer[] {
  return open.flatMap((field): Answer[] => {
    if (field.kind === "section") {
      const { markdown, evidence, score } = sectionText(field, placement, {
        budget: budgets?.[field.id] ?? Number.POSITIVE_INFINITY,
        strict: feedback?.[field.id] !== undefined,
      });
      return markdown && score > 0 ? [answer(field, { kind: "section", markdown }, confidenceOf(score), evidence)] : [];
    }
    const [best] = (placement.byField.get(field) ?? []).toSorted((a, b) => b.score - a.score);
    const blocks = best?.passage.blocks.filter((block) => block.kind !== "table") ?? [];
    const text = blocks.map(blockText).join("\n");
    // A record such as an invoice or a card is no answer to one question, however many words the two share.
    const isRecord = blocks.filter((block) => keyAndValue(block)).length > 1;
    const isTitled = best !== undefined && placement.relevance.headingCover(best.passage, field) >= SURE;
    if (isRecord || !isTitled) return [];
    const evidence = blocks.map((block) => ({
      source: best?.passage.source ?? "",
      place: block.place,
      quote: block.text,
    }));
    return text && text.length <= LONGEST_VALUE ? [answer(field, { kind: "value", text }, "medium", evidence)] : [];
  });
}

/** A labelled value answers a narrative field only where the labels agree well, and a word or two only where they are the same. */
function servesAsSection({ label }: Field, { score, value }: Match): boolean {
  return !GUIDES.narrative.test(label) || score >= (value.length < 10 ? 1 : LEAST_FOR_SECTION);
}

function settleByForm(analysis: Analysis, fields: Field[], facts: FactIndex): Settled {
  const each = analysis.forms.map((_, form) =>
    settleValues(
      fields.filter((field) => field.form === form),
      facts,
      signingLines(analysis),
    ),
  );
  const matches = each
    .flatMap((settled) => [...settled.matches])
    .filter(([field, match]) => field.kind === "value" || servesAsSection(field, match));
  return { matches: new Map(matches), questions: each.flatMap(({ questions }) => questions) };
}

/** What does not depend on budgets, so that a second request for longer or shorter prose finds it done. */
const settle = byIdentity((analysis: Analysis, sources: Source[]) => {
  const fields = analysis.fields.filter((field) => !field.reserved);
  const passages = sources.flatMap(passagesOf);

  const answers: Answer[] = [];
  const taken = new Set<SourceBlock | string>();

  for (const mapped of mapTables(
    fields.filter((field) => field.kind === "list"),
    passages,
  )) {
    const { field, passage, table, score } = mapped;
    const rows = rowsOf(mapped);
    const quote = table.rows.flat().find((cell) => rows.flat().includes(cell) && cell) ?? table.header[0] ?? "";
    answers.push(
      answer(field, { kind: "list", rows }, confidenceOf(score), [
        { source: passage.source, place: table.place, quote },
      ]),
    );
    taken.add(table);
  }
  const facts = new FactIndex(passages.flatMap((passage) => factsOf(passage, taken)));
  const { matches, questions } = settleByForm(
    analysis,
    fields.filter((field) => field.kind === "value" || (field.kind === "section" && !isBroad(field))),
    facts,
  );
  for (const [field, { value, score, fact, also }] of matches) {
    const content: Content =
      field.kind === "section" ? { kind: "section", markdown: value } : { kind: "value", text: value };
    const evidence = [fact.evidence, ...(also ? [also.evidence] : [])];
    answers.push(answer(field, content, confidenceOf(score), evidence));
    for (const { quote } of evidence) taken.add(quote);
  }
  const choices = fields.filter((field) => field.kind === "choice");
  for (const field of choices) {
    const picked = pickOptions(field, facts, passages, choices);
    if (picked) answers.push(answer(field, { kind: "choice", selected: picked.selected }, "medium", picked.evidence));
    for (const { quote } of picked?.evidence ?? []) taken.add(quote);
  }
  const disputed = new Set(questions.map(({ field }) => field));
  const open = fields.filter(
    (field) =>
      !matches.has(field) &&
      !disputed.has(field.id) &&
      (field.kind === "section" || (field.kind === "value" && takesProse(field, passages))),
  );
  const prose = passages
    .filter((passage) => !isMeantForList(passage, fields))
    .flatMap((passage) => proseOf(passage, taken) ?? []);
  return { fields, answers, questions, open, prose };
});

/** It works on the whole form each time, so that a field's answer does not depend on which others were asked for. */
function write(request: WriteRequest): WriteResult {
  const { analysis, sources, fields: asked } = request;
  const { fields, questions, open, prose, ...settled } = settle(analysis, sources);
  const answers = [...settled.answers, ...proseAnswers(open, new Placement(open, prose, analysis.title), request)];

  const wanted = new Set(asked.map(({ id }) => id));
  const intended =
    analysis.forms.length > 1
      ? answersForIntendedForms(analysis, answers, sources.map(sourceText).join("\n"))
      : answers;
  const dated = withDaysSettled(intended, fields, sources);
  return {
    answers: dated.answers.filter(({ field }) => wanted.has(field)),
    questions: [...questions, ...dated.questions].filter(({ field }) => wanted.has(field)),
    figures: [],
    warnings: shortfallOf(analysis, [...request.answers, ...intended]),
  };
}

/** A table under a list's own name belongs in no section, even where its columns could not be matched. */
function isMeantForList({ heading, blocks }: Passage, fields: Field[]): boolean {
  return (
    blocks.every(({ kind }) => kind === "table") &&
    fields.some(({ kind, label }) => kind === "list" && letters(label) === letters(heading))
  );
}

function takesProse(field: Field, passages: Passage[]): boolean {
  const isTitled = passages.some(({ heading }) => squeeze(heading) === squeeze(field.label));
  return (
    field.label.length > 50 ||
    (kindsOf(termSet(field.label)).length === 0 &&
      (isTitled || GUIDES.narrative.test(field.label) || field.label.includes("?")))
  );
}

export const offlineWriter: Writer = {
  name: NAME,
  notice: {
    en: "The offline writer only copies and arranges text from your sources. To have sections written, set GEMINI_API_KEY or use the Claude skill.",
    ko: "오프라인 작성기는 자료의 글을 그대로 옮겨 배치하기만 합니다. 새로 쓴 글이 필요하면 GEMINI_API_KEY를 설정하거나 Claude 스킬을 사용하세요.",
  },
  write: async (request) => write(request),
};
