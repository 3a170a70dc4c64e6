import type { Points } from "../../../formats/units.js";
import type { SpecOf } from "../spec.js";
import { type Area, Canvas, heightOf, type Line, linesOf, tallest, widestLine } from "./canvas.js";
import { drawIcon } from "./icons.js";
import { type Box, labelPlace, meets, type Point, routeBetween, stretchesOf } from "./routes.js";
import { COLORS, INVERSE, NOTE, STRONG } from "./theme.js";

type Schematic = SpecOf<"schematic">;
type Part = Schematic["parts"][number];

const PAD: Points = 5;
const ICON: Points = 19;
const FRAME: Points = 6;
const FRAME_TITLE: Points = 15;
const LANE: Points = 22;
const APART: Points = 5;
const WIDEST_PART: Points = 128;
const NARROWEST_PART: Points = 44;
/** From this width on, a part has room for its icon beside its words. */
const ROOMY_PART: Points = 104;
/** The widths to wrap the arrows' labels to. */
const LABEL_WIDTHS: Points[] = [58, 40, 28, 84];

function textOf({ label, detail, main }: Part, room: Points): Line[] {
  const note = main ? { ...NOTE, color: COLORS.pale } : NOTE;
  return [...linesOf(label, room, main ? INVERSE : STRONG), ...linesOf(detail ?? "", room, note)];
}

function drawPart(canvas: Canvas, part: Part, box: Area, lines: Line[], beside: boolean): void {
  canvas.box(box, part.main ? { fill: COLORS.navy } : { fill: COLORS.white, stroke: COLORS.blue }, 4);
  const color = part.main ? COLORS.white : COLORS.blue;
  const inner = { ...box, x: box.x + PAD, width: box.width - 2 * PAD };
  if (!part.icon) canvas.write(lines, inner);
  else if (beside) {
    const width = Math.min(widestLine(lines), inner.width - ICON - PAD);
    const left = box.x + (box.width - ICON - PAD - width) / 2;
    drawIcon(canvas, part.icon, left + ICON / 2, box.y + box.height / 2, ICON, color);
    canvas.write(lines, { ...inner, x: left + ICON + PAD, width }, "left");
  } else {
    const top = box.y + (box.height - ICON - 3 - heightOf(lines)) / 2;
    drawIcon(canvas, part.icon, box.x + box.width / 2, top + ICON / 2, ICON, color);
    canvas.write(lines, { ...inner, y: top + ICON + 3, height: heightOf(lines) });
  }
}

function drawArrow(canvas: Canvas, route: Point[], color: string): void {
  const [[fromX, fromY], [x, y]] = route.slice(-2) as [Point, Point];
  const [dx, dy] = [Math.sign(x - fromX), Math.sign(y - fromY)];
  const [baseX, baseY] = [x - dx * 6, y - dy * 6];
  canvas.path(`M${[...route.slice(0, -1), [baseX, baseY]].join("L")}`, { stroke: color, weight: 1.1 });
  canvas.path(`M${x} ${y}L${baseX + dy * 3} ${baseY + dx * 3}L${baseX - dy * 3} ${baseY - dx * 3}z`, { fill: color });
}

function around(areas: Area[]): Area {
  const [x, y] = [Math.min(...areas.map((one) => one.x)), Math.min(...areas.map((one) => one.y))];
  const right = Math.max(...areas.map((one) => one.x + one.width));
  return { x, y, width: right - x, height: Math.max(...areas.map((one) => one.y + one.height)) - y };
}

/** The start of each track, from the tracks' sizes and the gaps after them. A half lies between two tracks. */
function tracks(start: Points, size: Points, gaps: Points[]): (index: number) => Points {
  const whole = (index: number): Points => gaps.slice(0, index).reduce((sum, gap) => sum + gap + size, start);
  return (index) => (whole(Math.floor(index)) + whole(Math.ceil(index))) / 2;
}

function arrange({ parts, links }: Schematic, width: Points, labelWidth: Points): Canvas | undefined {
  const named = new Map(parts.map((part) => [part.label, part]));
  const notes = links.map(({ label }) => linesOf(label, labelWidth, NOTE));
  const groups = [...new Set(parts.flatMap(({ group }) => group || []))];
  const [frame, title] = groups.length > 0 ? [FRAME, FRAME_TITLE] : [0, 0];
  const gapsAlong = (axis: "row" | "column", need: (lines: Line[]) => Points, frames: Points): Points[] =>
    Array.from({ length: Math.ceil(Math.max(...parts.map((part) => part[axis]))) }, (_, index) => {
      const crossing = links.flatMap(({ from, to }, at) => {
        const ends = [from, to].map((name) => named.get(name)?.[axis] ?? 0);
        return Math.min(...ends) < index + 1 && Math.max(...ends) > index ? [need(notes[at] ?? [])] : [];
      });
      const groupsAt = (track: number): string =>
        String([...new Set(parts.filter((part) => part[axis] === track).map(({ group }) => group))].sort());
      return (
        Math.max(crossing.length > 0 ? LANE : 8, ...crossing) + (groupsAt(index) === groupsAt(index + 1) ? 0 : frames)
      );
    });
  const across = gapsAlong("column", (lines) => widestLine(lines) + 10, 2 * frame);
  const down = gapsAlong("row", (lines) => heightOf(lines) + 12, frame + title);
  const gaps = across.reduce((sum, gap) => sum + gap, 0);
  const each = Math.min(WIDEST_PART, (width - 2 * frame - 2 - gaps) / (across.length + 1));
  if (each < NARROWEST_PART) return undefined;
  const beside = each >= ROOMY_PART;
  const texts = parts.map((part) => textOf(part, each - 2 * PAD - (beside && part.icon ? ICON + PAD : 0)));
  const stacked = !beside && parts.some(({ icon }) => icon) ? ICON + 3 : 0;
  const height = Math.max(parts.some(({ icon }) => icon) ? ICON : 0, tallest(texts) + stacked) + 2 * PAD + 2;
  const left = (width - gaps - each * (across.length + 1)) / 2;
  const [xOf, yOf] = [tracks(left, each, across), tracks(title + 1, height, down)];
  const boxes = parts.map(({ row, column }): Box => {
    const [x, y] = [xOf(column), yOf(row)];
    const half = (gap: Points | undefined): Points => (gap ?? LANE + frame) / 2;
    const lanes = {
      left: x - half(across[Math.ceil(column) - 1]),
      right: x + each + half(across[Math.floor(column)]),
      above: y - half(down[Math.ceil(row) - 1]),
      below: y + height + half(down[Math.floor(row)]),
    };
    return { x, y, width: each, height, lanes };
  });
  const frames = groups.map((group) => {
    const { x, y, ...size } = around(boxes.filter((_, index) => parts[index]?.group === group));
    return { x: x - frame, y: y - title, width: size.width + 2 * frame, height: size.height + title + frame };
  });
  const headings = frames.map(({ x, y }, index) => {
    const lines = [{ text: groups[index] ?? "", style: { ...NOTE, bold: true, color: COLORS.blue } }];
    return { lines, area: { x: x + frame, y: y + 2, width: widestLine(lines), height: title - 3 } };
  });

  const routes: Point[][] = [];
  for (const [index, { from, to }] of links.entries()) {
    const [start, end] = [from, to].map((name) => boxes[parts.findIndex(({ label }) => label === name)]) as [Box, Box];
    const back = links.findIndex((other) => other.from === to && other.to === from);
    const route = routeBetween(start, end, back < 0 ? 0 : Math.sign(index - back) * APART, boxes, routes);
    if (!route) return undefined;
    routes.push(route);
  }
  // A heading moves along its frame, out of the way of an arrow that enters from above.
  for (const [index, { area }] of headings.entries()) {
    const { x, width: room } = frames[index] as Area;
    const crossed = (at: Points): boolean => routes.flatMap(stretchesOf).some((one) => meets(one, { ...area, x: at }));
    area.x = [area.x, x + (room - area.width) / 2, x + room - frame - area.width].find((at) => !crossed(at)) ?? area.x;
  }
  const labels: Area[] = [];
  for (const [index, route] of routes.entries()) {
    const lines = notes[index] ?? [];
    const others = routes.filter((other) => other !== route).flatMap(stretchesOf);
    const taken = [...boxes, ...labels, ...others, ...headings.map(({ area }) => area)];
    const page = { x: 0, y: -3 * LANE, width, height: 0 };
    const place = lines.length > 0 ? labelPlace(route, widestLine(lines) + 2, heightOf(lines), taken, page) : undefined;
    if (lines.length > 0 && !place) return undefined;
    labels.push(place ?? { ...(boxes[0] as Area), width: 0, height: 0 });
  }

  const whole = around([...boxes, ...frames, ...labels, ...routes.flatMap(stretchesOf)]);
  const canvas = new Canvas(whole.width + 2, whole.height + 2);
  const moved = (area: Area): Area => ({ ...area, x: area.x - whole.x + 1, y: area.y - whole.y + 1 });
  for (const area of frames) canvas.box(moved(area), { fill: COLORS.pale }, 5);
  for (const [index, route] of routes.entries()) {
    const color = links[index]?.main ? COLORS.accent : COLORS.blue;
    drawArrow(
      canvas,
      route.map(([x, y]) => [x - whole.x + 1, y - whole.y + 1]),
      color,
    );
  }
  const backed = (area: Area, lines: Line[]): void => {
    const fill = frames.some((one) => meets(one, area)) ? COLORS.pale : COLORS.white;
    if (routes.flatMap(stretchesOf).some((one) => meets(one, area))) canvas.box(moved(area), { fill }, 2);
    canvas.write(lines, moved(area));
  };
  for (const { area, lines } of headings) backed(area, lines);
  for (const [index, area] of labels.entries()) backed(area, notes[index] ?? []);
  for (const [index, part] of parts.entries())
    drawPart(canvas, part, moved(boxes[index] as Area), texts[index] ?? [], beside);
  return canvas;
}

/** What makes a schematic unsound at any size. */
export function schematicFaults({ parts, links }: Schematic): string[] {
  const labels = parts.map(({ label }) => label);
  const strangers = links.flatMap(({ from, to }) => [from, to]).filter((name) => !labels.includes(name));
  const cell = ({ row, column }: Part): Area => ({ x: column, y: row, width: 1, height: 1 });
  const frameOf = (group: string): Area => around(parts.filter((part) => part.group === group).map(cell));
  const misplaced = parts.filter(
    (part, index) =>
      parts.slice(0, index).some((other) => other.label === part.label || meets(cell(other), cell(part))) ||
      parts.some(({ group }) => group && group !== part.group && meets(frameOf(group), cell(part))),
  );
  const loops = links.filter(({ from, to }) => from === to).map(({ from }) => from);
  return [...new Set([...strangers, ...loops, ...misplaced.map(({ label }) => label)])];
}

/** Parts where the writer put them on a grid. Where the page is too narrow for that, rows and columns change places. */
export function* drawSchematic(spec: Schematic, width: Points): Generator<Canvas> {
  if (schematicFaults(spec).length > 0) return;
  const least = (axis: "row" | "column"): number => Math.min(...spec.parts.map((part) => part[axis]));
  const parts = spec.parts.map((part) => ({
    ...part,
    row: part.row - least("row"),
    column: part.column - least("column"),
  }));
  const turned = parts.map((part) => ({ ...part, row: part.column, column: part.row }));
  // Icons say nothing that the labels do not, so they give way in a small cell.
  const bare = [parts, turned].map((all) => all.map((part) => ({ ...part, icon: undefined })));
  for (const placed of [parts, turned, ...bare]) {
    for (const labelWidth of LABEL_WIDTHS) {
      // An arrangement that fails is a want of room, which an empty canvas that is too wide says.
      yield arrange({ ...spec, parts: placed }, width, labelWidth) ?? new Canvas(Number.POSITIVE_INFINITY, 0);
    }
  }
}
