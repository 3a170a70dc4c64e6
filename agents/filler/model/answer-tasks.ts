import { shorten, tidy } from "../../../support/text.js";
import type { Field, SectionField } from "../../analyzer/analysis.js";
import { quoted, type Task } from "../../models/task.js";
import { checkAnswers, FACTS_SCHEMA, PROSE_SCHEMA, type Written } from "./check.js";
import { describeContext, describeField, describeFinished, listing, queriesFor } from "./describe.js";
import type { Desk } from "./desk.js";

/** How much one reply is asked for. A table counts as several values. */
const VALUES_IN_A_TASK = 80;
const VALUES_IN_A_TABLE = 8;
const SUMMARIES_IN_A_TASK = 12;
const NEIGHBOURS = 12;

function inBatches<T>(items: T[], size: number, weigh: (item: T) => number = () => 1): T[][] {
  const batches: T[][] = [];
  let load = Number.POSITIVE_INFINITY;
  for (const item of items) {
    if (load + weigh(item) > size) {
      batches.push([]);
      load = 0;
    }
    batches.at(-1)?.push(item);
    load += weigh(item);
  }
  return batches;
}

function numbered(id: string, index: number): string {
  return index === 0 ? id : `${id}-${index + 1}`;
}

function answerTask(id: string, prompts: string[], fields: Field[], desk: Desk, more: string): Task<Written> {
  const revises = fields.some((field) => desk.feedback[field.id]);
  return {
    id,
    prompts: ["ground-rules", ...prompts, ...(revises ? ["revise"] : [])],
    context: describeContext(desk, fields, more),
    input: quoted("form", `Answer:\n${fields.map((field) => describeField(field, desk)).join("\n")}`),
    sources: desk.library.textFor(fields.flatMap((field) => queriesFor(field, desk))),
    schema: prompts.includes("facts") ? FACTS_SCHEMA : PROSE_SCHEMA,
    check: (reply) => checkAnswers(reply, fields, desk),
  };
}

function longSections(desk: Desk): SectionField[] {
  return desk.analysis.fields.filter((field) => field.kind === "section").filter((field) => !field.summary);
}

export function factsTasks(fields: Field[], desk: Desk): Task<Written>[] {
  const sections = longSections(desk).map((section) => `${section.id}: ${section.label}`);
  const weigh = (field: Field): number => (field.kind === "list" ? VALUES_IN_A_TABLE : 1);
  return inBatches(fields, VALUES_IN_A_TASK, weigh).map((batch, index) =>
    answerTask(
      numbered("facts", index),
      ["facts"],
      batch,
      desk,
      listing("Sections that follow:", index ? [] : sections),
    ),
  );
}

/** Sections are written side by side, so each is told what its neighbours cover. */
export function sectionTask(section: SectionField, desk: Desk): Task<Written> {
  const all = longSections(desk);
  const at = all.findIndex(({ id }) => id === section.id);
  const near = all.slice(Math.max(0, at - NEIGHBOURS), at + NEIGHBOURS + 1);
  const outline = near.map(({ label, guide }) => `${label}${guide && `: ${shorten(tidy(guide), 160)}`}`);
  const others = desk.feedback[section.id] ? describeFinished(desk, Object.keys(desk.feedback)) : "";
  const context = `${listing("The form's sections:", near.length > 1 ? outline : [])}\n\n${others}`;
  return answerTask(`section-${at + 1}`, ["section", `style-${desk.analysis.language}`], [section], desk, context);
}

export function summaryTasks(summaries: SectionField[], desk: Desk): Task<Written>[] {
  const prompts = ["summaries", `style-${desk.analysis.language}`];
  return inBatches(summaries, SUMMARIES_IN_A_TASK).map((batch, index) =>
    answerTask(numbered("summaries", index), prompts, batch, desk, describeFinished(desk)),
  );
}
