import { readPatterns } from "../../../support/knowledge.js";
import type { Message } from "../../../support/message.js";
import { tidy } from "../../../support/text.js";
import type { Field, ImageField } from "../../analyzer/analysis.js";
import { type Answer, contentText } from "../../evidence/answers.js";
import { catalogue } from "../../illustrator/pictures/catalogue.js";
import { leftOut, REFUSALS } from "../../illustrator/refusals.js";
import { roomIn } from "../../illustrator/room.js";
import { type FigureRequest, figureSpecSchema, specText } from "../../illustrator/spec.js";
import { arrayOf, objectOf, type Schema, string, strings } from "../../models/schema.js";
import type { Checked } from "../../models/task.js";
import { listing } from "./describe.js";
import type { Desk } from "./desk.js";
import { workingBehind } from "./working.js";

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

/** Keeps the figures that will be drawn. `written` are the answers of the same reply, as they passed their check. */
export function checkFigures(
  given: GivenFigure[],
  places: Field[],
  desk: Desk,
  written: Answer[] = [],
  offered: { field: string; text?: string }[] = [],
): Checked<Drawn> {
  const answers = [...written, ...desk.answers];
  const drawn: Drawn = { figures: [], warnings: [] };
  const problems: string[] = [];
  for (const [index, figure] of given.entries()) {
    const field = places.find(({ id }) => id === figure.field);
    const calculations = [
      ...new Set([
        ...answers.flatMap((one) => workingBehind(specText(figure.spec), one)).map(({ quote }) => quote),
        ...(figure.calculations ?? []),
      ]),
    ];
    const request = {
      field: figure.field,
      after: figure.after ?? "",
      spec: figure.spec,
      ...(calculations.length > 0 && { calculations }),
    };
    const answer = answers.find((one) => one.field === figure.field);
    // A line that tracing took out is a fault of its own, and none of the figure that was to follow it.
    const text = offered.find((one) => one.field === figure.field)?.text ?? (answer && contentText(answer));
    const isFull = field?.kind === "image" && drawn.figures.some((one) => one.field === field.id);
    const faults = field && !isFull && desk.checkFigure ? desk.checkFigure(request, field, text) : [REFUSALS.place];
    const title = String(figure.spec.title ?? figure.field);
    if (faults.length === 0) drawn.figures.push(request);
    drawn.warnings.push(...faults.slice(0, 1).map((fault) => leftOut(title, fault)));
    problems.push(...faults.map(({ en }) => `Figure ${index + 1} ("${title}"): ${en}`));
  }
  return { value: drawn, problems };
}
