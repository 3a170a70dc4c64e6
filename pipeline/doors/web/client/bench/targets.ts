import type { Area, Item, Places, Spot, View } from "../../protocol.js";
import type { Editing, Point } from "../state.js";

/** Something on a page that a click or Enter opens. */
export interface Target extends Pick<Editing, "kind" | "id"> {
  key: string;
  area: Area;
  label: string;
  state?: Item["state"];
  spot?: Spot;
}

/** In shares of a page: edges this near each other are the same edge. */
const SLACK = 0.004;

export const sizeOf = ({ left, top, right, bottom }: Area): number => (right - left) * (bottom - top);

function covers(outer: Area, inner: Area): boolean {
  const across = outer.left <= inner.left + SLACK && outer.right >= inner.right - SLACK;
  return outer.page === inner.page && across && outer.top <= inner.top + SLACK && outer.bottom >= inner.bottom - SLACK;
}

/** In reading order. A line that an answer covers is reached through that answer. */
export function targetsOf(view: View, places: Places | undefined): Target[] {
  const spread = (areas: Area[] | undefined, target: Omit<Target, "key" | "area">): Target[] =>
    areas?.map((area, index) => ({ ...target, area, key: `${target.kind}:${target.id}:${index}` })) ?? [];
  const cells = new Set(view.items.filter(({ kind }) => kind === "image").map(({ id }) => id));
  const items = view.items.flatMap(({ id, title, state }) =>
    spread(places?.fields[id], { kind: "item", id, label: title, state }),
  );
  const figures = view.figures
    .filter(({ field }) => !cells.has(field))
    .flatMap(({ id, picture, caption }) => spread(places?.pictures[picture], { kind: "figure", id, label: caption }));
  const spots = (places?.spots ?? [])
    .flatMap((spot) => spread(spot.areas, { kind: "spot", id: spot.at, label: spot.text.trim(), spot }))
    .filter(({ area }) => !items.some((item) => covers(item.area, area)));
  const line = ({ area }: Target): number => area.page + Math.round(area.top * 100) / 101;
  return [...items, ...figures, ...spots].sort((a, b) => line(a) - line(b) || a.area.left - b.area.left);
}

function distance({ left, top, right, bottom }: Area, { x, y }: Point): number {
  // A step down a page is weighed more, so that the line beside a point wins over the one under it.
  return Math.hypot(Math.max(left - x, 0, x - right), 4 * Math.max(top - y, 0, y - bottom));
}

export function nearest<T>(all: T[], areaOf: (one: T) => Area, point: Point): T | undefined {
  return all
    .filter((one) => areaOf(one).page === point.page)
    .sort((a, b) => distance(areaOf(a), point) - distance(areaOf(b), point))[0];
}

/** The offset in a line's text that a point is nearest to. Past a word, it is after a space, which may be new. */
export function caretAt({ words, text }: Spot, point: Point): number {
  const word = nearest(words, (one) => one, point);
  if (!word) return text.length;
  if (point.x > word.right) return word.end + 1;
  const share = Math.max(0, (point.x - word.left) / (word.right - word.left));
  return word.start + Math.round(share * (word.end - word.start));
}

/** Left and right go through all targets in reading order; up and down to the nearest one on another line. */
export function neighbour(targets: Target[], from: Target, key: string): Target | undefined {
  const at = targets.indexOf(from);
  if (key === "ArrowLeft" || key === "ArrowRight") return targets[at + (key === "ArrowLeft" ? -1 : 1)];
  if (key === "Home" || key === "End") return targets.at(key === "Home" ? 0 : -1);
  if (key !== "ArrowUp" && key !== "ArrowDown") return undefined;
  const ahead = key === "ArrowDown" ? targets.slice(at + 1) : targets.slice(0, at).reverse();
  const beside = (one: Area, other: Area): boolean => one.page === other.page && Math.abs(one.top - other.top) < 0.01;
  const first = ahead.find(({ area }) => !beside(area, from.area));
  const offset = ({ area }: Target): number => Math.abs(area.left - from.area.left);
  return first && ahead.filter(({ area }) => beside(area, first.area)).sort((a, b) => offset(a) - offset(b))[0];
}
