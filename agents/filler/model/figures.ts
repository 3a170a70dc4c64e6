import { readPatterns } from "../../../support/knowledge.js";
import type { Message } from "../../../support/message.js";
import { tidy } from "../../../support/text.js";
import type { Field, ImageField } from "../../analyzer/analysis.js";
import { type Answer, contentText } from "../../evidence/answers.js";
import { CALCULATION } from "../../evidence/ground.js";
import { catalogue } from "../../illustrator/pictures/catalogue.js";
import { leftOut, REFUSALS } from "../../illustrator/refusals.js";
import { roomIn } from "../../illustrator/room.js";
import { type FigureRequest, figureSpecSchema, specText } from "../../illustrator/spec.js";
import { arrayOf, objectOf, type Schema, string, strings } from "../../models/schema.js";
import type { Checked } from "../../models/task.js";
import { listing } from "./describe.js";
import type { Desk } from "./desk.js";

export type GivenFigure = Omit<FigureRequest, "after"> & { after?: string };

export interface Drawn {
  figures: FigureRequest[];
  warnings: Message[];
}

export const { figures: FIGURE_WORDS } = readPatterns<"figures">("writing");

const figuresOf = (spec: Schema): Schema =>
  arrayOf(objectOf({ field: string, after: string, calculations: strings, spec }, "field", "spec"));
export const FIGURES: Schema = figuresOf(figureSpecSchema);
/** Each spec is checked alone, so that one bad figure does not spoil a reply. */
export const LOOSE_FIGURES: Schema = figuresOf({ type: "object" });

export function pictureCells({ analysis }: Desk): ImageField[] {
  return analysis.fields
    .filter((field) => field.kind === "image")
    .filter(({ purpose, reserved }) => purpose === "figure" && !reserved);
}

export function describeCell(cell: ImageField, { analysis }: Desk): string {
  const { width, height, wanted = height } = roomIn(cell, analysis, "requested");
  const size = `${width} × ${Math.round(wanted)} pt`;
  return JSON.stringify({
    field: cell.id,
    kind: "picture cell",
    label: cell.label,
    guide: tidy(cell.guide) || undefined,
    size,
  });
}

export function describePictures({ sources }: Desk): string {
  const usable = catalogue(sources).filter(({ role }) => role === "figure");
  return listing(
    "The applicant's pictures:",
    usable.map(({ name, caption }) => `${name} ${caption}`.trim()),
  );
}

/** A figure may show what its own section worked out, and any result of another answer that it repeats. */
function workingFor({ field, spec }: GivenFigure, answers: Answer[]): string[] {
  const text = specText(spec);
  const shows = (line: string): boolean => text.includes(/[\d,.]+/.exec(line.replace(/^.*[=≈]/, ""))?.[0] ?? line);
  return answers.flatMap((answer) => {
    const lines = answer.evidence.filter(({ source }) => source === CALCULATION).map(({ quote }) => quote);
    return answer.field === field ? lines : lines.filter(shows);
  });
}

/** Keeps the figures that will be drawn. `written` are the answers of the same reply, as they passed their check. */
export function checkFigures(
  given: GivenFigure[],
  places: Field[],
  desk: Desk,
  written: Answer[] = [],
): Checked<Drawn> {
  const answers = [...written, ...desk.answers];
  const drawn: Drawn = { figures: [], warnings: [] };
  const problems: string[] = [];
  for (const [index, figure] of given.entries()) {
    const field = places.find(({ id }) => id === figure.field);
    const calculations = [...new Set([...workingFor(figure, answers), ...(figure.calculations ?? [])])];
    const request = {
      field: figure.field,
      after: figure.after ?? "",
      spec: figure.spec,
      ...(calculations.length > 0 && { calculations }),
    };
    const answer = answers.find((one) => one.field === figure.field);
    const isFull = field?.kind === "image" && drawn.figures.some((one) => one.field === field.id);
    const faults =
      field && !isFull && desk.checkFigure
        ? desk.checkFigure(request, field, answer && contentText(answer))
        : [REFUSALS.place];
    const title = String(figure.spec.title ?? figure.field);
    if (faults.length === 0) drawn.figures.push(request);
    drawn.warnings.push(...faults.slice(0, 1).map((fault) => leftOut(title, fault)));
    problems.push(...faults.map(({ en }) => `Figure ${index + 1} ("${title}"): ${en}`));
  }
  return { value: drawn, problems };
}
