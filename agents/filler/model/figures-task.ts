import { readPatterns } from "../../../support/knowledge.js";
import type { Field } from "../../analyzer/analysis.js";
import { type Answer, contentText } from "../answers.js";
import { type FigureRequest, figureSpecSchema, specText } from "../figures/spec.js";
import { bare } from "../grounding/vocabulary.js";
import { ROOM_FOR_SECTIONS } from "./answer-tasks.js";
import { describeFinished, describeForm, describeSettled, listing, queriesFor } from "./describe.js";
import type { Desk } from "./desk.js";
import { arrayOf, objectOf, type Schema, string } from "./schema.js";
import { type Checked, quoted, schemaProblems, type Task } from "./task.js";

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

function problemsOf({ field: id, after, spec }: FigureRequest, places: Field[], desk: Desk): string[] {
  const field = places.find((place) => place.id === id);
  if (!field) return [`"${id}" takes no figures.`];
  const variant = VARIANTS.find(({ properties }) => properties.kind.enum.includes(spec.kind));
  const faults = variant ? schemaProblems(variant, spec) : [`there is no kind "${spec.kind}".`];
  if (faults.length > 0) return faults;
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

/**
 * One plan for the whole document, so that no two sections draw the same thing. A section that is only being revised
 * keeps its figures, unless the revision is about them.
 */
export function figuresTask(asked: Field[], earlier: Answer[], desk: Desk): Task<FigureRequest[]> | undefined {
  const isNew = ({ id }: Field): boolean => !earlier.some((answer) => answer.field === id);
  const wishOf = ({ id }: Field): string[] =>
    FIGURE_WORDS.test(desk.feedback[id] ?? "") ? [desk.feedback[id] ?? ""] : [];
  const prose = asked.filter((field) => field.kind === "section" && (isNew(field) || wishOf(field).length > 0));
  const sections = prose.filter(
    (field) =>
      field.kind === "section" &&
      !field.summary &&
      textOf(field, desk).length >= (wishOf(field).length > 0 ? 1 : LEAST_TEXT),
  );
  const isFirstDraft = asked.every((field) => isNew(field) && !desk.feedback[field.id]);
  const cells = desk.analysis.fields.filter(
    (field) => isFirstDraft && field.kind === "image" && field.purpose === "figure",
  );
  const places = [...sections, ...cells];
  if (places.length === 0) return undefined;

  const pictures = desk.sources.flatMap((source) => source.pictures);
  const parts = [
    describeForm(desk.analysis),
    describeSettled(desk, []),
    describeFinished(desk, ROOM_FOR_SECTIONS),
    listing(
      "Sections that take figures:",
      sections.map(({ id }) => id),
    ),
    listing(
      "Picture cells:",
      cells.map(({ id, label, guide }) => JSON.stringify({ field: id, label, guide })),
    ),
    listing(
      "The applicant's pictures:",
      pictures.map(({ name, caption }) => `${name}${caption && `: ${caption}`}`),
    ),
    listing("The applicant asks:", [...new Set(sections.flatMap(wishOf))]),
  ];
  return {
    id: "figures",
    prompts: ["figures"],
    input: quoted("form", parts.filter(Boolean).join("\n\n")),
    sources: desk.library.textFor(places.flatMap((field) => queriesFor(field, desk))),
    schema: SCHEMA,
    looseSchema: LOOSE_SCHEMA,
    check: (reply) => check(reply, places, desk),
  };
}
