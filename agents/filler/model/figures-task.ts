import type { Field } from "../../analyzer/analysis.js";
import { contentText } from "../../evidence/answers.js";
import { objectOf } from "../../models/schema.js";
import { quoted, type Task } from "../../models/task.js";
import type { WriteRequest } from "../writer.js";
import { describeContext, describeFinished, listing, queriesFor } from "./describe.js";
import type { Desk } from "./desk.js";
import {
  checkFigures,
  type Drawn,
  describeCell,
  describePictures,
  FIGURE_WORDS,
  FIGURES,
  type GivenFigure,
  LOOSE_FIGURES,
} from "./figures.js";

/** Beside a shorter text a figure has nothing to support. */
const LEAST_TEXT = 600;
const SCHEMA = objectOf({ figures: FIGURES }, "figures");
const LOOSE_SCHEMA = objectOf({ figures: LOOSE_FIGURES }, "figures");

/** A section that is only being revised keeps its figures, unless the revision is about them. */
function sectionsFor({ fields, answers, figures }: WriteRequest, desk: Desk): Field[] {
  const isNew = ({ id }: Field): boolean => !desk.feedback[id] && !answers.some((answer) => answer.field === id);
  return fields.filter((field) => {
    const answer = desk.answers.find((one) => one.field === field.id);
    if (field.kind !== "section" || field.summary || !answer) return false;
    const asked = figures === "only" || FIGURE_WORDS.test(desk.feedback[field.id] ?? "");
    return asked || (isNew(field) && contentText(answer).length >= LEAST_TEXT);
  });
}

/** Figures for finished text: where the user asks for more, or where the sections' replies did not speak of any. */
export function figuresTask(request: WriteRequest, cells: Field[], desk: Desk): Task<Drawn> | undefined {
  const wanted = [...sectionsFor(request, desk), ...cells];
  if (wanted.length === 0 || !desk.checkFigure) return undefined;
  const places = [...request.fields, ...cells];
  const named = wanted.map((field) => (field.kind === "image" ? describeCell(field, desk) : field.id));
  const parts = [
    listing("Fields that take figures:", named),
    describePictures(desk),
    listing("The applicant asks:", [...new Set(wanted.flatMap(({ id }) => desk.feedback[id] ?? []))]),
  ];
  return {
    id: "figures",
    prompts: ["figures", "drawing"],
    context: describeContext(desk, [], describeFinished(desk)),
    input: quoted("form", parts.filter(Boolean).join("\n\n")),
    sources: desk.library.textFor(wanted.flatMap((field) => queriesFor(field, desk))),
    schema: SCHEMA,
    looseSchema: LOOSE_SCHEMA,
    check: (reply) => checkFigures((reply as { figures: GivenFigure[] }).figures, places, desk),
  };
}
