import { shorten, tidy } from "../../../support/text.js";
import type { Field, SectionField } from "../../analyzer/analysis.js";
import { quoted, type Task } from "../../models/task.js";
import {
  checkAnswers,
  FACTS_SCHEMA,
  ILLUSTRATED_SCHEMA,
  LOOSE_PROSE_SCHEMA,
  PROSE_SCHEMA,
  type Written,
} from "./check.js";
import { describeContext, describeField, describeFinished, listing, queriesFor } from "./describe.js";
import { type Desk, HOST } from "./desk.js";
import { describeCell, describePictures, FIGURE_WORDS } from "./figures.js";

/** How much one reply is asked for. A table counts as several values. */
const VALUES_IN_A_TASK = 80;
const VALUES_IN_A_TABLE = 8;
const SUMMARIES_IN_A_TASK = 12;
const NEIGHBOUR_GUIDE = 160;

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

/** A section that is only being revised keeps its figures, unless the revision is about them. */
function takesFigures({ id, kind }: Field, { feedback, checkFigure }: Desk): boolean {
  const change = feedback[id];
  return checkFigure !== undefined && kind === "section" && (change === undefined || FIGURE_WORDS.test(change));
}

function answerTask(id: string, prompts: string[], fields: Field[], desk: Desk, context: string): Task<Written> {
  const revises = fields.some((field) => desk.feedback[field.id]);
  const draws = fields.some((field) => takesFigures(field, desk));
  const described = fields.map((field) =>
    field.kind === "image" ? describeCell(field, desk) : describeField(field, desk),
  );
  const prose = {
    schema: draws ? ILLUSTRATED_SCHEMA : PROSE_SCHEMA,
    looseSchema: draws ? LOOSE_PROSE_SCHEMA : undefined,
  };
  return {
    id,
    prompts: ["ground-rules", ...prompts, ...(draws ? ["drawing"] : []), ...(revises ? ["revise"] : [])],
    context,
    input: quoted("form", `Answer:\n${described.join("\n")}`),
    sources: desk.library.textFor(fields.flatMap((field) => queriesFor(field, desk))),
    ...(prompts.includes("facts") ? { schema: FACTS_SCHEMA } : prose),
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
      describeContext(desk, batch, listing("Sections that follow:", index ? [] : sections)),
    ),
  );
}

/**
 * Sections are written side by side, so each is told what the others cover. The text is the same for all of them:
 * a brief then prints it once, and a service caches it.
 */
export function sharedContext(desk: Desk): string {
  const all = longSections(desk);
  const guideOf = ({ guide }: Field): string =>
    guide && desk.author !== HOST ? `: ${shorten(tidy(guide), NEIGHBOUR_GUIDE)}` : "";
  const outline = listing("The form's sections:", all.length > 1 ? all.map((one) => one.label + guideOf(one)) : []);
  const revised = Object.keys(desk.feedback);
  const parts = [
    outline,
    desk.checkFigure && describePictures(desk),
    revised.length > 0 && describeFinished(desk, revised),
  ];
  return describeContext(desk, [], parts.filter(Boolean).join("\n\n"));
}

export function sectionTask(section: SectionField, cells: Field[], desk: Desk): Task<Written> {
  const at = longSections(desk).findIndex(({ id }) => id === section.id);
  const prompts = ["section", `style-${desk.analysis.language}`];
  return answerTask(`section-${at + 1}`, prompts, [section, ...cells], desk, sharedContext(desk));
}

/** Without a `context` of the caller's, a summary is shown the finished sections. */
export function summaryTasks(summaries: SectionField[], cells: Field[], desk: Desk, context?: string): Task<Written>[] {
  const prompts = ["summaries", `style-${desk.analysis.language}`];
  const finished = (): string =>
    describeContext(
      desk,
      [],
      [describeFinished(desk), desk.checkFigure && describePictures(desk)].filter(Boolean).join("\n\n"),
    );
  return inBatches(summaries, SUMMARIES_IN_A_TASK).map((batch, index) =>
    answerTask(numbered("summaries", index), prompts, [...batch, ...(index ? [] : cells)], desk, context ?? finished()),
  );
}
