import type { WithWarnings } from "../../support/message.js";
import { generateConcepts } from "./concepts.js";
import { drawDerived, drawRequested } from "./drawn.js";
import { type Figure, type FigureInput, idOf, type Planning } from "./figure.js";
import { hostsOf } from "./hosts.js";
import { placeOwnPictures } from "./pictures/own.js";
import { patterns } from "./words.js";

export type { Figure, FigureInput } from "./figure.js";

/** The shortest first: that is the name, and a longer one describes it. */
function productNames({ analysis, answers }: FigureInput): string[] {
  const fields = new Set(
    analysis.fields.filter((field) => patterns.productField.test(field.label)).map(({ id }) => id),
  );
  const names = answers.flatMap((answer) => (answer.kind === "value" && fields.has(answer.field) ? [answer.text] : []));
  return [...new Set(names)].sort((one, other) => one.length - other.length);
}

/** The pictures of a document, each with its place, the most valuable first. */
export async function makeFigures(input: FigureInput): Promise<WithWarnings<Figure[]>> {
  const planning: Planning = {
    ...input,
    hosts: hostsOf(input.analysis, input.answers),
    product: productNames(input),
    warnings: [],
  };
  const own = await placeOwnPictures(planning);
  const requested = await drawRequested(own, planning);
  const derived = await drawDerived([...own, ...requested], planning);
  const generated = await generateConcepts([...own, ...requested, ...derived], planning);
  // A cell takes its room on the page whether it is filled or not, so its picture is the last to be dropped.
  const cells = new Set(input.analysis.fields.filter((field) => field.kind === "image").map(({ id }) => id));
  const figures = [...own, ...requested, ...derived, ...generated].sort(
    (one, other) => Number(cells.has(other.field)) - Number(cells.has(one.field)),
  );
  // A summary may show a section's figure again, and each of the two needs an id of its own.
  const named = figures.map((figure, index) =>
    figures.findLastIndex(({ id }) => id === figure.id) === index
      ? figure
      : { ...figure, id: idOf(figure.origin, figure.id + figure.field) },
  );
  return { value: named.slice(0, input.limit), warnings: planning.warnings };
}
