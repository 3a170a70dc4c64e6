import { viewDocument } from "../../../formats/open.js";
import { textOf } from "../../../formats/walk.js";
import type { Message } from "../../../support/message.js";
import { shorten } from "../../../support/text.js";
import type { Analysis, Field } from "../../analyzer/analysis.js";
import { applyEdits } from "../../analyzer/edits/apply.js";
import { type Edit, lineEdit, nameOf, type Refused, type Said } from "../../analyzer/edits/edit.js";
import { type Answer, type Content, contentText, type Evidence, type Question, USER } from "../../evidence/answers.js";
import { CALCULATION, createGrounding, type Grounded, type Grounding } from "../../evidence/ground.js";
import { distinct, workingBehind } from "../../evidence/needed.js";
import { UNSOURCED } from "../../evidence/trace.js";
import type { FigureCheck } from "../../illustrator/check.js";
import type { FigureRequest, FigureSpec } from "../../illustrator/spec.js";
import type { Source } from "../../ingestor/source.js";
import type { Checked } from "../../models/task.js";
import { contentOf } from "../model/content.js";
import { noteWarning } from "./notes.js";

/** A reply that edits a form. */
export interface Edits {
  lines?: string[];
  edits?: Edit[];
  /** Sums behind numbers that no source states. */
  working?: string[];
  /** What a model thinks that the user should know. */
  notes?: string[];
}

/** A form as it stands before some edits. */
export interface Standing {
  template: Uint8Array;
  analysis: Analysis;
  /** The detectors' fields. */
  draft: Field[];
  sources: Source[];
  answers: Answer[];
  images: boolean;
}

/** What holds of some edits. All else that they asked for is in `refused`. */
export interface Taken {
  analysis: Analysis;
  answers: Answer[];
  questions: Question[];
  requests: FigureRequest[];
  /** The fields that are now unanswered, and those whose figures are now just these `requests`. */
  cleared: string[];
  redrawn: string[];
  /** The fields that got an answer or a question, or whose answer was refused. No writer is asked for them. */
  settled: string[];
  /** Sources that turned out to be the call for applications. */
  calls?: string[];
  /** The names of all the edits, taken or not. */
  made: string[];
  refused: Refused[];
  warnings: Message[];
}

const MOST_FOUND = 8;

export function editsOf({ lines = [], edits = [] }: Edits): Edit[] {
  return [...lines.map(lineEdit), ...edits];
}

export function isEditing(reply: Edits): boolean {
  return reply.lines !== undefined || reply.edits !== undefined;
}

/** Rows that an edit laid over a table are whole as they are, with their numbers and any total. */
function contentFor(field: Field, said: Said): Checked<Content | undefined> {
  const { rows } = said;
  const isWhole = field.kind === "list" && field.by && rows?.every(({ length }) => length === field.columns.length);
  return isWhole && rows ? { value: { kind: "list", rows }, problems: [] } : contentOf(field, said);
}

/** A value that stands in a source is its own quote. */
function evidenceFor(content: Content, { quotes = [] }: Said, { locate }: Grounding): Evidence[] {
  const own = content.kind === "list" ? content.rows.flat() : content.kind === "section" ? [] : [contentText(content)];
  const found = [...new Set([...quotes, ...own.filter(({ length }) => length > 1)])].flatMap(
    (quote) => locate(quote) ?? [],
  );
  return found.slice(0, quotes.length + MOST_FOUND);
}

function untraced(field: Field, claims: string[], isGone: boolean): Message {
  const list = claims.map((claim) => `"${shorten(claim, 60)}"`).join(", ");
  return {
    en: `${isGone ? "" : "a part of "}"${field.label}" was left out: no source has ${list}.`,
    ko: `"${field.label}"${isGone ? "" : "의 일부"}을(를) 뺐습니다. 자료에 ${list}이(가) 없습니다.`,
  };
}

function emptied({ label }: Field): Message {
  return {
    en: `A cell of "${label}" is empty, since no source bears it out. What belongs there?`,
    ko: `"${label}"에 자료로 확인되지 않아 비워 둔 칸이 있습니다. 무엇을 적어야 하나요?`,
  };
}

class Taker {
  readonly taken: Taken;
  private readonly grounding: Grounding;
  private readonly sums: Evidence[];
  private hasDropped = false;

  constructor(
    private readonly standing: Standing,
    reply: Edits,
    private readonly author: string,
    private readonly checkFigure: FigureCheck | undefined,
  ) {
    const { template, sources, answers, draft } = standing;
    const own = new Set(answers.filter((answer) => answer.author === USER).map(({ field }) => field));
    const held = new Map(answers.filter((answer) => answer.kind === "value").map(({ field, text }) => [field, text]));
    const editor = { author, isUser: author === USER, own, held, draft };
    const { said, ...applied } = applyEdits(template, standing.analysis, editsOf(reply), editor);
    this.taken = {
      ...applied,
      made: editsOf(reply).map(nameOf),
      answers: [],
      questions: [],
      requests: [],
      cleared: [],
      redrawn: [],
      settled: [],
    };
    this.grounding = createGrounding(sources, applied.analysis, textOf(viewDocument(template).body));
    const { evidence, wrong } = this.grounding.work(reply.working ?? []);
    this.sums = evidence;
    this.taken.warnings.push(...(reply.notes ?? []).map(noteWarning));
    for (const one of said.toSorted((a, b) => Number(!a.rows) - Number(!b.rows))) {
      const field = applied.analysis.fields.find(({ id }) => id === one.field);
      if (field) this.take(field, one);
    }
    // A line that only lacks a source matters if something was left out for want of it.
    for (const en of wrong.filter((fault) => this.hasDropped || !fault.includes(UNSOURCED)))
      this.taken.refused.push({ edit: "working", reason: { en, ko: `계산이 맞지 않습니다. ${en}` } });
  }

  private refuse({ edit }: Said, reason: Message): void {
    this.taken.refused.push({ edit, reason });
  }

  private take(field: Field, said: Said): void {
    const { taken } = this;
    const isAnswered = said.text !== undefined || said.rows !== undefined || said.selected !== undefined;
    if (isAnswered) this.answer(field, said);
    else if (said.question !== undefined) taken.cleared.push(field.id);
    if (said.question) taken.questions.push({ field: field.id, text: { en: said.question, ko: said.question } });
    if (said.figure) this.figure(field, said, said.figure);
    if (isAnswered || said.question !== undefined || said.figure) taken.settled.push(field.id);
  }

  private answer(field: Field, said: Said): void {
    const { value: content, problems } = contentFor(field, said);
    for (const en of problems) this.refuse(said, { en, ko: `답의 형식이 맞지 않습니다: ${en}` });
    if (!content) {
      if (problems.length === 0) this.taken.cleared.push(field.id);
      return;
    }
    const earlier = this.standing.answers.find((answer) => answer.field === field.id && answer.kind === "section");
    const found =
      this.author === USER ? [] : [...evidenceFor(content, said, this.grounding), ...(earlier?.evidence ?? [])];
    const isSure = found.length > 0 || this.author === USER;
    const confidence = isSure ? "high" : content.kind === "value" ? "low" : "medium";
    const given: Answer = {
      ...content,
      field: field.id,
      author: this.author,
      confidence,
      evidence: found,
      exact: field.by !== undefined || undefined,
    };
    const { answer, dropped } = this.traced(given);
    this.hasDropped ||= dropped.length > 0;
    if (dropped.length > 0) this.refuse(said, untraced(field, dropped, !answer));
    // A list with a hole counts as answered, so nothing else would ask for the cell.
    if (dropped.length > 0 && answer?.kind === "list" && !said.question)
      this.taken.questions.push({ field: field.id, text: emptied(field) });
    if (answer) this.taken.answers.push(answer);
  }

  /** Working is kept only with the answers that need it. A value may also be the sum of a list's column. */
  private traced(given: Answer): Grounded {
    const { ground } = this.grounding;
    const plain = ground(given);
    if (plain.dropped.length === 0) return plain;
    const lists = [...this.standing.answers, ...this.taken.answers].filter((answer) => answer.kind === "list");
    const columns = lists.flatMap(({ rows }) =>
      (rows[0] ?? []).map((_, at) => rows.flatMap((row) => (/\d/.test(row[at] ?? "") ? (row[at] ?? []) : []))),
    );
    const totals =
      given.kind === "value"
        ? columns.filter(({ length }) => length > 1).map((column) => `${column.join(" + ")} = ${given.text}`)
        : [];
    const worked = [...this.standing.answers, ...this.taken.answers].flatMap(({ evidence }) =>
      evidence.filter(({ source }) => source === CALCULATION),
    );
    const sums = distinct([...worked, ...this.sums]);
    const own = workingBehind(contentText(given), sums);
    const tried = ground({ ...given, evidence: [...given.evidence, ...own] }, totals);
    // A line may build on one whose result it spells in another way.
    return tried.dropped.length === 0 ? tried : ground({ ...given, evidence: [...given.evidence, ...sums] }, totals);
  }

  private figure(field: Field, said: Said, spec: object): void {
    const { taken, standing } = this;
    const isOwnPicture = field.kind === "image" && field.purpose !== "figure";
    const request = {
      field: field.id,
      after: said.after ?? "",
      spec: spec as FigureSpec,
      calculations: this.sums.map(({ quote }) => quote),
    };
    const answer = [...standing.answers, ...taken.answers].findLast((one) => one.field === field.id);
    const isWanted = "kind" in spec && !isOwnPicture;
    const off = { en: "this form is filled with --no-images.", ko: "--no-images로 작성 중인 양식입니다." };
    const faults = !standing.images
      ? [off]
      : isWanted
        ? (this.checkFigure?.(request, field, answer && contentText(answer)) ?? [])
        : [];
    for (const fault of faults) this.refuse(said, fault);
    this.hasDropped ||= faults.length > 0;
    if (faults.length > 0) return;
    taken.redrawn.push(field.id);
    if (isWanted) taken.requests.push(request);
  }
}

/** The same without drawing anything, so figures pass unchecked. */
export function tryEdits(standing: Standing, reply: Edits, author: string): Taken {
  return new Taker(standing, reply, author, undefined).taken;
}

/** Applies edits, and traces what they say to the sources. The user's own words need no source. */
export async function takeEdits(standing: Standing, reply: Edits, author: string): Promise<Taken> {
  if (!reply.edits?.some((edit) => edit?.figure)) return tryEdits(standing, reply, author);
  const { figureChecker } = await import("../../illustrator/check.js");
  const { analysis, sources, template } = standing;
  const grounding =
    author === USER ? { untraced: () => [] } : createGrounding(sources, analysis, textOf(viewDocument(template).body));
  return new Taker(standing, reply, author, await figureChecker(analysis, sources, grounding)).taken;
}

export function refusalLines(refused: Refused[]): string[] {
  return refused.map(({ edit, reason }) => `${edit}: ${reason.en}`);
}
