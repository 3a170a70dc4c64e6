import type { Points } from "../../../formats/units.js";
import type { Area } from "./canvas.js";

export type Point = [x: Points, y: Points];

/** The free lanes beside a box: their middles to its left and right, above and below it. */
export interface Box extends Area {
  lanes: { left: Points; right: Points; above: Points; below: Points };
}

/** How far from the middle of a side an arrow may start, to keep off another. */
const ASIDE: Points = 8;
/** In points of an arrow's length. */
const COSTS = { clash: 1000, bend: 30, aside: 40 };

export function meets(one: Area, other: Area): boolean {
  const across = one.x < other.x + other.width && other.x < one.x + one.width;
  return across && one.y < other.y + other.height && other.y < one.y + one.height;
}

export function stretchesOf(route: Point[]): Area[] {
  return route.slice(1).map(([x, y], index) => {
    const [fromX, fromY] = route[index] as Point;
    return { x: Math.min(x, fromX), y: Math.min(y, fromY), width: Math.abs(x - fromX), height: Math.abs(y - fromY) };
  });
}

/** Right-angled ways from one box to another, the plainest first. `shift` keeps an arrow off its return arrow. */
function candidates(from: Box, to: Box, shift: Points): Point[][] {
  const [ax, ay] = [from.x + from.width / 2 + shift, from.y + from.height / 2 + shift];
  const [bx, by] = [to.x + to.width / 2 + shift, to.y + to.height / 2 + shift];
  const [east, south] = [bx > ax, by > ay];
  const [outX, inX] = east ? [from.x + from.width, to.x] : [from.x, to.x + to.width];
  const [outY, inY] = south ? [from.y + from.height, to.y] : [from.y, to.y + to.height];
  const [beside, over] = [east ? inX > outX : inX < outX, south ? inY > outY : inY < outY];
  const turn = east === south ? -shift : shift;
  const [laneX, lastX] = east ? [from.lanes.right, to.lanes.left] : [from.lanes.left, to.lanes.right];
  const [laneY, lastY] = south ? [from.lanes.below, to.lanes.above] : [from.lanes.above, to.lanes.below];
  const through = (xs: Points[], ys: Points[]): Point[] => xs.map((x, at) => [x, ys[at] ?? 0]);
  const viaColumn = (x: Points, start = outX, end = inX): Point[] => through([start, x, x, end], [ay, ay, by, by]);
  const viaRow = (y: Points, start = outY, end = inY): Point[] => through([ax, ax, bx, bx], [start, y, y, end]);
  const ways: [possible: boolean, route: Point[]][] = [
    [beside && Math.abs(ay - by) < 1, through([outX, inX], [ay, ay])],
    [over && Math.abs(ax - bx) < 1, through([ax, ax], [outY, inY])],
    [beside && over, through([outX, bx, bx], [ay, ay, inY])],
    [beside && over, through([ax, ax, inX], [outY, by, by])],
    [beside, viaColumn(laneX + turn)],
    [over, viaRow(laneY + turn)],
    [beside, viaColumn(lastX + turn)],
    [over, viaRow(lastY + turn)],
    [true, viaRow(Math.max(from.lanes.below, to.lanes.below) + shift, from.y + from.height, to.y + to.height)],
    [true, viaRow(Math.min(from.lanes.above, to.lanes.above) + shift, from.y, to.y)],
    [true, viaColumn(Math.max(from.lanes.right, to.lanes.right) + shift, from.x + from.width, to.x + to.width)],
    [true, viaColumn(Math.min(from.lanes.left, to.lanes.left) + shift, from.x, to.x)],
    [beside && over, through([outX, laneX, laneX, bx, bx], [ay, ay, lastY, lastY, inY])],
  ];
  return ways.flatMap(([possible, route]) => (possible ? [route] : []));
}

function grown({ x, y, width, height }: Area, by: Points): Area {
  return { x: x - by, y: y - by, width: width + 2 * by, height: height + 2 * by };
}

/** The plainest way that passes through no box, and that runs along or across the fewest earlier arrows. */
export function routeBetween(
  from: Box,
  to: Box,
  shift: Points,
  boxes: Area[],
  earlier: Point[][],
): Point[] | undefined {
  const shifts = shift === 0 ? [0, ASIDE, -ASIDE] : [shift];
  const free = shifts
    .flatMap((one) => candidates(from, to, one))
    .filter((route) => stretchesOf(route).every((stretch) => boxes.every((box) => !meets(stretch, grown(box, -1)))));
  const alike = (one?: Point, other?: Point): boolean => String(one) === String(other);
  // Arrows that leave or reach one point may share their way, as the branches of a tree do.
  const clashes = (route: Point[]): number =>
    earlier
      .filter((other) => !alike(other[0], route[0]) && !alike(other.at(-1), route.at(-1)))
      .filter((other) =>
        stretchesOf(other).some((one) => stretchesOf(route).some((own) => meets(grown(own, 1), grown(one, 1)))),
      ).length;
  const plain = candidates(from, to, shift).map(String);
  const cost = (route: Point[]): number =>
    clashes(route) * COSTS.clash +
    route.length * COSTS.bend +
    (plain.includes(String(route)) ? 0 : COSTS.aside) +
    stretchesOf(route).reduce((sum, { width, height }) => sum + Math.round(width + height), 0);
  return free.sort((one, other) => cost(one) - cost(other))[0];
}

/** A place for an arrow's label, beside the arrow or else on it, that touches nothing in `taken`. */
export function labelPlace(route: Point[], width: Points, height: Points, taken: Area[], page: Area): Area | undefined {
  const stretches = stretchesOf(route).sort((one, other) => other.width + other.height - one.width - one.height);
  const at = (x: Points, y: Points): Area => ({ x: x - width / 2, y: y - height / 2, width, height });
  const middles = stretches.flatMap((stretch) =>
    [0.5, 0.3, 0.7].map((share) => ({
      x: stretch.x + stretch.width * share,
      y: stretch.y + stretch.height * share,
      flat: stretch.height === 0,
    })),
  );
  const beside = middles.flatMap(({ x, y, flat }) =>
    [1, -1].map((side) => (flat ? at(x, y - side * (height / 2 + 2)) : at(x + side * (width / 2 + 3), y))),
  );
  const inside = ({ x, y }: Area): boolean => x >= page.x && y >= page.y && x + width <= page.x + page.width;
  const isFree = (area: Area, others: Area[]): boolean => inside(area) && others.every((one) => !meets(area, one));
  return (
    beside.find((area) => isFree(area, [...taken, ...stretches])) ??
    middles.map(({ x, y }) => at(x, y)).find((area) => isFree(area, taken))
  );
}
