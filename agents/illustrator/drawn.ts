import { setImmediate } from "node:timers/promises";
import type { Image } from "../../formats/model.js";
import type { Message } from "../../support/message.js";
import type { Evidence } from "../evidence/answers.js";
import { CALCULATION } from "../evidence/ground.js";
import { blockText } from "../ingestor/source.js";
import { deriveFigures } from "./derive/derive.js";
import type { Candidate } from "./derive/passages.js";
import { altOf, repeats, saysTheSame, tracedText } from "./describe.js";
import { type Figure, idOf, type Planning } from "./figure.js";
import { cellTakes, type Host, imageCellsOf } from "./hosts.js";
import {
  type Place,
  placeAsAsked,
  placeByHeading,
  placeByStatements,
  placeByTable,
  placeByTopic,
  placeByWords,
} from "./place.js";
import { leftOut, REFUSALS, refusalOf, untracedIn } from "./refusals.js";
import { type Asker, roomIn } from "./room.js";
import { workingsOf } from "./slices.js";
import { type DrawnSpec, type FigureRequest, mapSpecText, specText } from "./spec.js";
import { best, shareIn, termsOf } from "./terms.js";

const CHARACTERS_PER_FIGURE = 450;
const MOST_DERIVED = 14;
/** What a table of the same rows does not show: how tasks overlap. */
const SHOWS_MORE: DrawnSpec["kind"][] = ["gantt"];

interface Wish {
  spec: DrawnSpec;
  place: Place;
  evidence: Evidence[];
  by: Asker;
  calculations?: string[];
}

/** A figure without its picture, which is all that the choice of the next one needs. */
type Outline = Omit<Figure, "image">;

/** Its picture is made in other threads, while the next figure is laid out. */
type Begun = Outline & { image: Promise<Image> };

function finished(figures: Begun[]): Promise<Figure[]> {
  return Promise.all(figures.map(async (figure) => ({ ...figure, image: await figure.image })));
}

/** Traced first, masked next, and only then drawn. Gives the reason where there can be no figure. */
async function draw(
  { spec: plain, place, evidence, by, calculations = [] }: Wish,
  planning: Planning,
): Promise<Begun | Message> {
  planning.signal?.throwIfAborted();
  const unknown = untracedIn(tracedText(plain), planning, calculations);
  if (unknown) return unknown;
  const { language, fields } = planning.analysis;
  const spec = mapSpecText(plain, planning.mask);
  const { loadLayOut, rasterise } = await import("./draw/draw.js");
  const field = fields.find(({ id }) => id === place.field);
  const room = roomIn(field, planning.analysis, by, place.width);
  const canvas = (await loadLayOut(spec.kind))(spec, room, language);
  if ("refusal" in canvas) return refusalOf(canvas, room);
  const image = rasterise(canvas);
  // `finished` reports a failure.
  image.catch(() => undefined);
  // Lets earlier pictures go on to their encoder.
  await setImmediate();
  const sums = spec.kind === "pie" ? workingsOf(spec, language) : [];
  return {
    id: idOf("drawn", JSON.stringify(spec)),
    origin: "drawn",
    field: place.field,
    after: place.after,
    caption: spec.title,
    alt: altOf(spec),
    image,
    width: canvas.width,
    spec,
    evidence: [...evidence, ...[...calculations, ...sums].map((quote) => ({ source: CALCULATION, place: "", quote }))],
  };
}

function placeInCell(kind: string, taken: Outline[], { analysis }: Planning, id?: string): Place | undefined {
  const free = imageCellsOf(analysis).filter((cell) => !taken.some((figure) => figure.field === cell.id));
  const cell = free.find((one) =>
    id === undefined ? cellTakes(one, kind) : one.id === id && one.purpose === "figure",
  );
  return cell && { field: cell.id, after: "", width: cell.width };
}

/** The block of the sources that says most of what a writer's figure says. */
function evidenceFor(spec: DrawnSpec, { sources }: Planning): Evidence[] {
  const wanted = termsOf(specText(spec));
  const blocks = sources.flatMap(({ name, blocks }) =>
    blocks.map((block) => ({ source: name, place: block.place, quote: blockText(block) })),
  );
  const found = best(blocks, ({ quote }) => shareIn(wanted, termsOf(quote)), 0.2);
  return found ? [{ ...found, quote: found.quote.slice(0, 600) }] : [];
}

async function drawRequest(
  { field, after, calculations }: FigureRequest,
  spec: DrawnSpec,
  taken: Outline[],
  planning: Planning,
): Promise<Begun | Message> {
  const host = planning.hosts.find((one) => one.field.id === field);
  const place = host ? placeAsAsked(host, after, planning) : placeInCell(spec.kind, taken, planning, field);
  return place
    ? draw({ spec, place, evidence: evidenceFor(spec, planning), by: "requested", calculations }, planning)
    : REFUSALS.place;
}

/** Sections are written side by side, so two may draw the same. A summary may show again what a section shows. */
function isTwice(one: Outline, other: Outline, { hosts }: Planning): boolean {
  const inBody = ({ field }: Outline): boolean => hosts.some((host) => host.field.id === field && !host.field.summary);
  return inBody(one) && inBody(other) && saysTheSame(one.spec, other.spec);
}

export async function drawRequested(taken: Figure[], planning: Planning): Promise<Figure[]> {
  const figures: Begun[] = [];
  for (const request of planning.requests) {
    const { spec } = request;
    if (spec.kind === "picture" || spec.kind === "generated") continue;
    const drawn = await drawRequest(request, spec, [...taken, ...figures], planning);
    const result = "id" in drawn && figures.some((figure) => isTwice(figure, drawn, planning)) ? REFUSALS.twice : drawn;
    if ("id" in result) figures.push(result);
    else planning.warnings.push(leftOut(planning.mask(spec.title), result));
  }
  return finished(figures);
}

function placeInSection({ spec, heading, basis, tabular, evidence }: Candidate, planning: Planning): Place | undefined {
  if (!tabular)
    return (
      placeByStatements(
        evidence.map((one) => one.quote),
        planning,
      ) ?? placeByHeading(heading, planning)
    );
  const place =
    placeByTable(basis, planning) ??
    placeByHeading(heading, planning) ??
    placeByWords(basis, planning) ??
    placeByTopic(heading, planning) ??
    placeByTopic(spec.title, planning);
  // A comparison is the table itself in colour.
  return spec.kind === "comparison" && place?.underTable ? undefined : place;
}

/** A writer who drew from a table has said what it had to say, and has chosen which points deserve a figure. */
function isCovered({ spec, evidence }: Candidate, planned: Figure[]): boolean {
  const drawn = planned.filter((figure) => figure.origin === "drawn");
  if (spec.kind === "points") return drawn.length > 0;
  const shown = drawn.flatMap((figure) => figure.evidence);
  return evidence.some(({ source, place }) => shown.some((one) => one.source === source && one.place === place));
}

function hasRoom(host: Host, figures: Outline[]): boolean {
  return figures.filter((figure) => figure.field === host.field.id).length < 2 + host.length / CHARACTERS_PER_FIGURE;
}

/** Figures that nobody asked for. One that cannot be placed, traced or drawn is passed over without a warning. */
export async function drawDerived(taken: Figure[], planning: Planning): Promise<Figure[]> {
  const { analysis, sources, hosts, product, limit = Number.POSITIVE_INFINITY } = planning;
  if (!hosts.some((host) => host.open) && imageCellsOf(analysis).length === 0) return [];
  // A model that drew has chosen what deserves a figure.
  if (planning.byModel && taken.some(({ origin }) => origin === "drawn")) return [];
  const begun: Begun[] = [];
  for (const candidate of deriveFigures(sources, analysis.language, product.join("\n"))) {
    const figures = [...taken, ...begun];
    if (figures.length >= Math.min(limit, MOST_DERIVED)) break;
    const { spec, evidence } = candidate;
    if (isCovered(candidate, taken)) continue;
    if (figures.some((figure) => repeats(figure.spec, mapSpecText(spec, planning.mask)))) continue;
    const place = placeInCell(spec.kind, figures, planning) ?? placeInSection(candidate, planning);
    if (!place || (place.host && !hasRoom(place.host, figures))) continue;
    if (planning.byModel && place.underTable && !SHOWS_MORE.includes(spec.kind)) continue;
    const drawn = await draw({ spec, place, evidence, by: "derived" }, planning);
    if ("id" in drawn) begun.push(drawn);
  }
  return finished(begun);
}
