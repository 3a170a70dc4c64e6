import { readPatterns } from "../../../support/knowledge.js";
import { tidy } from "../../../support/text.js";
import type { Field, ImageField } from "../../analyzer/analysis.js";
import { contentText } from "../../evidence/answers.js";
import { bare } from "../../evidence/vocabulary.js";
import { cellTakes } from "../../illustrator/hosts.js";
import { type FigureRequest, figureSpecSchema, specText } from "../../illustrator/spec.js";
import { arrayOf, objectOf, type Schema, string } from "../../models/schema.js";
import { type Checked, quoted, schemaProblems, type Task } from "../../models/task.js";
import type { WriteRequest } from "../writer.js";
import { describeContext, describeFinished, listing, queriesFor } from "./describe.js";
import type { Desk } from "./desk.js";

const { figures: FIGURE_WORDS } = readPatterns<"figures">("writing");
/** Beside a shorter text a figure has nothing to support. */
const LEAST_TEXT = 600;

const replyOf = (spec: Schema): Schema =>
  objectOf({ figures: arrayOf(objectOf({ field: string, after: string, spec }, "field", "after", "spec")) }, "figures");
const SCHEMA = replyOf(figureSpecSchema);
const LOOSE_SCHEMA = replyOf({ type: "object" });
const VARIANTS = figureSpecSchema.anyOf as { properties: { kind: { enum: string[] } } }[];

function textOf(field: Field, desk: Desk): string {
  const answer = desk.answers.find((one) => one.field === field.id);
  return answer ? contentText(answer) : "";
}

function kindsFor(cell: ImageField): string[] {
  const kinds = VARIANTS.flatMap(({ properties }) => properties.kind.enum);
  return kinds.filter((kind) => kind === "picture" || kind === "generated" || cellTakes(cell, kind));
}

function problemsOf({ field: id, after, spec }: FigureRequest, places: Field[], desk: Desk): string[] {
  const field = places.find((place) => place.id === id);
  if (!field) return [`"${id}" takes no figures.`];
  const variant = VARIANTS.find(({ properties }) => properties.kind.enum.includes(spec.kind));
  const faults = variant ? schemaProblems(variant, spec) : [`there is no kind "${spec.kind}".`];
  if (faults.length > 0) return faults;
  if (field.kind === "image" && !kindsFor(field).includes(spec.kind))
    return [`${id} takes ${kindsFor(field).join(", ")}.`];
  if (field.kind === "section" && !bare(textOf(field, desk)).includes(bare(after))) {
    return [`"${after}" is not in the section ${id}.`];
  }
  if (
    spec.kind === "picture" &&
    !desk.sources.some(({ pictures }) => pictures.some(({ name }) => name === spec.name))
  ) {
    return [`there is no picture "${spec.name}".`];
  }
  const untraced = desk.grounding.untraced(spec.kind === "generated" ? spec.title : specText(spec));
  return untraced.length > 0 ? [`not found in the sources: ${untraced.join(", ")}.`] : [];
}

function check(reply: unknown, places: Field[], desk: Desk): Checked<FigureRequest[]> {
  const { figures } = reply as { figures: FigureRequest[] };
  const faults = figures.map((figure) => problemsOf(figure, places, desk));
  return {
    value: figures.filter((_, index) => faults[index]?.length === 0),
    problems: faults.flatMap((own, index) => own.map((problem) => `Figure ${index + 1}: ${problem}`)),
  };
}

/** A section that is only being revised keeps its figures, unless the revision is about them. */
function placesFor({ fields, answers, figures }: WriteRequest, desk: Desk): Field[] {
  const isNew = ({ id }: Field): boolean => !desk.feedback[id] && !answers.some((answer) => answer.field === id);
  const isWanted = (field: Field): boolean => {
    const { length } = textOf(field, desk);
    const asked = figures === "only" || FIGURE_WORDS.test(desk.feedback[field.id] ?? "");
    return asked ? length > 0 : isNew(field) && length >= LEAST_TEXT;
  };
  const cells = desk.analysis.fields.filter((field) => field.kind === "image" && field.purpose === "figure");
  const sections = fields.filter((field) => field.kind === "section" && !field.summary && isWanted(field));
  return figures === "none" ? [] : [...sections, ...(fields.every(isNew) ? cells : [])];
}

/** One plan for the whole document, so that no two sections draw the same thing. */
export function figuresTask(request: WriteRequest, desk: Desk): Task<FigureRequest[]> | undefined {
  const places = placesFor(request, desk);
  if (places.length === 0) return undefined;
  const named = places.map((field) =>
    field.kind === "image"
      ? `${field.id} (a picture cell; kinds: ${kindsFor(field).join(", ")}) ${tidy(field.guide)}`
      : field.id,
  );
  const pictures = desk.sources.flatMap((source) => source.pictures).map(({ name, caption }) => `${name} ${caption}`);
  const parts = [
    listing("Fields that take figures:", named),
    listing("The applicant's pictures:", pictures),
    listing("The applicant asks:", [...new Set(places.flatMap(({ id }) => desk.feedback[id] ?? []))]),
  ];
  return {
    id: "figures",
    prompts: ["figures"],
    context: describeContext(desk, [], describeFinished(desk)),
    input: quoted("form", parts.filter(Boolean).join("\n\n")),
    sources: desk.library.textFor(places.flatMap((field) => queriesFor(field, desk))),
    schema: SCHEMA,
    looseSchema: LOOSE_SCHEMA,
    check: (reply) => check(reply, places, desk),
  };
}
