import type { Points } from "../../../formats/units.js";
import { quantityOf } from "../quantity.js";
import type { SpecOf } from "../spec.js";
import { type Area, Canvas, heightOf, type Line, linesOf, tallest } from "./canvas.js";
import { widest } from "./font.js";
import { drawIcon } from "./icons.js";
import { downward } from "./steps.js";
import { BODY, COLORS, INVERSE, NARROW, NOTE, STRONG, type Style } from "./theme.js";

const PAD: Points = 7;
const ICON: Points = 20;

/** Equal cards in rows of `across`. */
function grid(count: number, across: number, width: Points, height: Points, gap: Points): Area[] {
  const each = (width - gap * (across - 1)) / across;
  return Array.from({ length: count }, (_, index) => ({
    x: (index % across) * (each + gap),
    y: Math.floor(index / across) * (height + PAD),
    width: each,
    height,
  }));
}

function inset(card: Area, top: Points, height: Points): Area {
  return { x: card.x + PAD, y: card.y + top, width: card.width - 2 * PAD, height };
}

/** For a narrow cell: each number beside what it measures. */
function statRows(items: SpecOf<"stats">["items"], width: Points): Canvas {
  const big: Style = { ...STRONG, size: 12.5 };
  const left =
    widest(
      items.map((item) => item.value),
      big,
    ) +
    2 * PAD;
  const room = width - left - 3;
  const texts = items.map((item) => [...linesOf(item.label, room, BODY), ...linesOf(item.detail, room, NOTE)]);
  const height = Math.max(18, tallest(texts)) + PAD;
  const canvas = new Canvas(width, items.length * (height + 3) - 3);
  for (const [index, item] of items.entries()) {
    const y = index * (height + 3);
    canvas.box({ x: 0, y, width, height }, { fill: COLORS.pale }, 0);
    canvas.box({ x: 0, y, width: 2, height }, { fill: COLORS.navy }, 0);
    canvas.text(item.value, PAD, y + height / 2, big);
    canvas.write(texts[index] ?? [], { x: left, y, width: room, height }, "left");
  }
  return canvas;
}

/** Key numbers, each above what it measures. */
export function* drawStats({ items }: SpecOf<"stats">, width: Points): Generator<Canvas> {
  if (width < NARROW) yield statRows(items, width);
  for (const across of [items.length, 2, 1]) {
    const room = (width - PAD * (across - 1)) / across - 2 * PAD;
    const size = Math.min(
      17,
      room /
        widest(
          items.map((item) => item.value),
          { size: 1, bold: true },
        ),
    );
    if (size < 11) continue;
    const big: Style = { ...STRONG, size };
    const texts = items.map((item) => [...linesOf(item.label, room, BODY), ...linesOf(item.detail, room, NOTE)]);
    const icon = across === items.length && items.some((item) => item.icon) ? ICON + 2 : 0;
    const cards = grid(items.length, across, width, icon + 33 + tallest(texts) + PAD, PAD);
    const canvas = new Canvas(width, Math.max(...cards.map((card) => card.y + card.height)));
    for (const [index, card] of cards.entries()) {
      const lines = texts[index] ?? [];
      canvas.box(card, { fill: COLORS.pale }, 0);
      canvas.box({ ...card, height: 2 }, { fill: COLORS.navy }, 0);
      canvas.write([{ text: items[index]?.value ?? "", style: big }], inset(card, icon + 7, 24));
      canvas.write(lines, inset(card, icon + 32, heightOf(lines)));
      if (icon) drawIcon(canvas, items[index]?.icon, card.x + card.width / 2, card.y + 9 + ICON / 2, ICON, COLORS.blue);
    }
    yield canvas;
  }
}

/** Parallel points. They get numbers and no arrows, since no order is claimed. */
export function* drawPoints({ items }: SpecOf<"points">, width: Points): Generator<Canvas> {
  for (const across of [items.length > 4 ? 3 : items.length, 2, 1]) {
    const room = (width - PAD * (across - 1)) / across - 2 * PAD - 22;
    if (room < 60) continue;
    const texts = items.map((item) => [...linesOf(item.label, room, STRONG), ...linesOf(item.detail, room, NOTE)]);
    const cards = grid(items.length, across, width, Math.max(26, tallest(texts)) + 2 * PAD, PAD);
    const canvas = new Canvas(width, Math.max(...cards.map((card) => card.y + card.height)));
    for (const [index, card] of cards.entries()) {
      canvas.box(card, { fill: COLORS.pale }, 0);
      canvas.box({ ...card, width: 21 }, { fill: COLORS.navy }, 0);
      const [icon, x, y] = [items[index]?.icon, card.x + 10.5, card.y + card.height / 2];
      if (icon) drawIcon(canvas, icon, x, y, 15, COLORS.white);
      else canvas.text(String(index + 1), x, y, { ...INVERSE, size: 12 }, "center");
      canvas.write(texts[index] ?? [], { ...card, x: card.x + 22 + PAD, width: room }, "left");
    }
    yield canvas;
  }
}

function chevron({ x, y, width, height }: Area, first: boolean, tip: Points): string {
  const notch = first ? "" : `l${tip} ${-height / 2}`;
  return `M${x} ${y}h${width - tip / 2}l${tip} ${height / 2}l${-tip} ${height / 2}H${x}${notch}z`;
}

/** Steps as a row of arrows, each above its explanation. */
export function* drawProcess({ items }: SpecOf<"process">, width: Points): Generator<Canvas> {
  const tip = 9;
  const icon = items.some((item) => item.icon) ? ICON + 4 : 0;
  for (const across of new Set([items.length, Math.ceil(items.length / 2)])) {
    const each = (width - tip / 2 + 1) / across - 1;
    const room = each - tip - 8;
    if (room < 48 || (width < NARROW && across < items.length)) continue;
    const heads = items.map((item) => linesOf(item.label, room, INVERSE));
    const details: Line[][] = items.map((item) => linesOf(item.detail, room, BODY));
    const top = Math.max(16, tallest(heads)) + 10;
    const below = tallest(details) + icon && tallest(details) + icon + 2 * PAD + 3;
    const cards = grid(items.length, across, width - tip / 2, top + below, 1);
    const canvas = new Canvas(width, Math.max(...cards.map((card) => card.y + card.height)));
    for (const [index, card] of cards.entries()) {
      const fill = index === items.length - 1 ? COLORS.navy : COLORS.blue;
      canvas.path(chevron({ ...card, width: card.width - 2, height: top }, index === 0, tip), { fill });
      canvas.write(heads[index] ?? [], { x: card.x + tip + 1, y: card.y, width: room, height: top });
      if (!below) continue;
      const panel = { x: card.x, y: card.y + top + 3, width: card.width - 6, height: below - 3 };
      canvas.box(panel, { fill: COLORS.pale }, 0);
      drawIcon(canvas, items[index]?.icon, panel.x + panel.width / 2, panel.y + PAD + ICON / 2, ICON, COLORS.navy);
      canvas.write(details[index] ?? [], { ...panel, y: panel.y + icon, height: panel.height - icon });
    }
    yield canvas;
  }
  yield downward(items, width);
}

/** Nested markets. The circles show which holds which, and are not to scale: the sizes differ a thousandfold. */
export function* drawMarket({ items }: SpecOf<"market">, width: Points): Generator<Canvas> {
  const amounts = items.map((item) => quantityOf(item.value));
  const grows = amounts.some((one, index) => {
    const outer = amounts[index - 1];
    return one && outer && one.unit === outer.unit && one.amount > outer.amount;
  });
  if (grows) return;
  const radius = Math.min(58, width / 5);
  const figure: Style = { ...STRONG, size: 13 };
  const left = 2 * radius + 22;
  // In a narrow cell an amount stands above its words.
  const isNarrow = width < NARROW;
  const column = isNarrow
    ? 0
    : widest(
        items.map((item) => item.value),
        figure,
      ) + 12;
  const room = Math.min(width - left - column, 230);
  const texts = items.map((item) => [
    ...(isNarrow ? linesOf(item.value, room, { ...figure, size: 11 }) : []),
    ...linesOf(item.label, room, isNarrow ? BODY : STRONG),
    ...linesOf(item.detail, room, NOTE),
  ]);
  const row = Math.max((2 * radius) / items.length, tallest(texts) + 8);
  const used = Math.max(...texts.flat().map((line) => widest([line.text], line.style)));
  const canvas = new Canvas(Math.min(width, left + column + used + 2), row * items.length);
  const bottom = canvas.height / 2 + radius;
  const fills = [...(items.length > 3 ? [COLORS.pale] : []), "#c5d9ec", "#6f9cc8", COLORS.navy].slice(-items.length);
  const radii = items.map((_, index) => radius * (1 - index / (items.length + 0.3)));
  for (const [index, size] of radii.entries()) canvas.circle(radius, bottom - size, size, { fill: fills[index] });
  for (const [index, item] of items.entries()) {
    const y = row * (index + 0.5);
    const ring = bottom - (radii[index] ?? 0) - (radii[index + 1] ?? 0);
    canvas.path(`M${radius} ${ring}H${2 * radius + 4}L${left - 5} ${y}`, { stroke: COLORS.muted, weight: 0.5 });
    canvas.circle(radius, ring, 2, { fill: COLORS.white, stroke: COLORS.muted, weight: 0.5 });
    if (!isNarrow) canvas.text(item.value, left, y, figure);
    canvas.write(texts[index] ?? [], { x: left + column, y: row * index, width: room, height: row }, "left");
  }
  yield canvas;
}
