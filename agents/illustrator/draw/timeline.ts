import type { Points } from "../../../formats/units.js";
import { type Period, periodOf } from "../period.js";
import type { SpecOf } from "../spec.js";
import { Canvas, heightOf, type Line, linesOf, tallest } from "./canvas.js";
import { widthOf } from "./font.js";
import { downward } from "./steps.js";
import { BODY, COLORS, NARROW, NOTE, STRONG } from "./theme.js";

type Milestone = SpecOf<"timeline">["events"][number];

function textOf(event: Milestone, room: Points): Line[] {
  return [
    ...linesOf(event.when, room, STRONG),
    ...linesOf(event.label, room, BODY),
    ...linesOf(event.detail, room, NOTE),
  ];
}

/** Milestones above and below a band of years, each at its true place, so that the pace shows. */
function toScale(events: Milestone[], periods: Period[], width: Points): Canvas {
  const first = Math.floor(Math.min(...periods.map((period) => period.start)) / 12);
  const years = Math.ceil(Math.max(...periods.map((period) => period.end)) / 12) - first;
  const xOf = (month: number): Points => ((month / 12 - first) / years) * width;
  const room = Math.min(150, (2 * width) / (events.length + 1) - 8);
  const texts = events.map((event) => textOf(event, room));
  const [band, stem] = [15, 11];
  const top = tallest(texts.filter((_, index) => index % 2 === 0)) + stem;
  const canvas = new Canvas(width, top + band + stem + tallest(texts.filter((_, index) => index % 2 === 1)));
  for (let year = 0; year < years; year++) {
    const area = { x: (year * width) / years, y: top, width: width / years - 1, height: band };
    canvas.box(area, { fill: COLORS.pale }, 0);
    canvas.write([{ text: String(first + year), style: NOTE }], area);
  }
  for (const [index, { start, end }] of periods.entries()) {
    const lines = texts[index] ?? [];
    const above = index % 2 === 0;
    const x = xOf((start + end) / 2);
    const edge = above ? top - 1.5 : top + band + 1.5;
    const needed = Math.max(0, ...lines.map((line) => widthOf(line.text, line.style)));
    canvas.path(`M${xOf(start)} ${edge}H${xOf(end) - 1}`, { stroke: COLORS.blue, weight: 3 });
    canvas.path(`M${x} ${edge}v${above ? 3 - stem : stem - 3}`, { stroke: COLORS.blue });
    canvas.write(lines, {
      x: Math.max(0, Math.min(x - needed / 2, width - needed)),
      y: above ? top - stem - heightOf(lines) : top + band + stem,
      width: needed,
      height: heightOf(lines),
    });
  }
  return canvas;
}

function evenly(events: Milestone[], width: Points): Canvas {
  const each = width / events.length;
  const texts = events.map((event) => textOf(event, each - 8));
  const canvas = new Canvas(width, 18 + tallest(texts));
  canvas.path(`M0 7H${width - 6}`, { stroke: COLORS.sky, weight: 2 });
  canvas.path(`M${width - 8} 2.5l8 4.5l-8 4.5z`, { fill: COLORS.sky });
  for (const [index, lines] of texts.entries()) {
    canvas.circle(each * (index + 0.5), 7, 5, { fill: COLORS.navy, stroke: COLORS.white, weight: 1.5 });
    canvas.write(lines, { x: each * index + 4, y: 18, width: each - 8, height: heightOf(lines) });
  }
  return canvas;
}

export function* drawTimeline({ events }: SpecOf<"timeline">, width: Points): Generator<Canvas> {
  const dated = events
    .flatMap((event) => {
      const period = periodOf(event.when);
      return period?.dated ? [{ event, period }] : [];
    })
    .sort((one, other) => one.period.start - other.period.start);
  const ordered = dated.length === events.length ? dated.map((one) => one.event) : events;
  if (ordered !== events && width >= NARROW)
    yield toScale(
      ordered,
      dated.map((one) => one.period),
      width,
    );
  yield evenly(ordered, width);
  yield downward(
    ordered.map(({ when, label, detail }) => ({ label: `${when} ${label}`, detail })),
    width,
  );
}
