import type { Graph, Viz } from "@viz-js/viz";
import type { Points } from "../../../formats/units.js";
import type { SpecOf } from "../spec.js";
import { type Area, Canvas, heightOf, type Line, linesOf, widestLine } from "./canvas.js";
import { COLORS, INVERSE, NOTE, STRONG } from "./theme.js";

type Links = SpecOf<"diagram">["links"];

/** The parts of Graphviz's JSON output that are read. Lengths are in points, and y runs upward. */
interface Layout {
  bb: string;
  /** A subgraph is listed too, with no position. */
  objects: { name: string; pos?: string }[];
  edges: { id: string; pos: string; lp?: string }[];
}

/** From left to right, or, where a chain is too long for that, in rows of `across` parts. */
const ARRANGEMENTS = [
  { room: 100, across: 0 },
  { room: 56, across: 0 },
  { room: 100, across: 4 },
  { room: 100, across: 3 },
  { room: 56, across: 3 },
  { room: 100, across: 2 },
  { room: 50, across: 2 },
  { room: 100, across: 1 },
];

function sizeOf(lines: Line[], pad: Points): { width: Points; height: Points } {
  const width = widestLine(lines);
  return { width: Math.ceil(width + 2 * pad), height: Math.ceil(heightOf(lines) + 1.5 * pad) };
}

/** Graphviz has no metrics for the font, so it gets empty boxes of the measured sizes to arrange. */
function graphOf(links: Links, nodes: Map<string, Line[]>, notes: Line[][], across: number): Graph {
  const names = [...nodes.keys()];
  return {
    graphAttributes: { rankdir: across ? "TB" : "LR", nodesep: across ? 0.3 : 0.16, ranksep: 0.28 },
    subgraphs: Array.from({ length: across && Math.ceil(names.length / across) }, (_, row) => ({
      graphAttributes: { rank: "same" },
      nodes: [...names.keys()].slice(row * across, (row + 1) * across).map((index) => ({ name: String(index) })),
    })),
    nodes: [...nodes.values()].map((lines, index) => {
      const { width, height } = sizeOf(lines, 8);
      return {
        name: String(index),
        attributes: { shape: "box", fixedsize: true, label: "", width: width / 72, height: height / 72 },
      };
    }),
    edges: links.map((link, index) => {
      const { width, height } = sizeOf(notes[index] ?? [], 2);
      const html = `<table border="0" fixedsize="true" width="${width}" height="${height}" cellpadding="0" cellspacing="0"><tr><td></td></tr></table>`;
      const [from, to] = [names.indexOf(link.from), names.indexOf(link.to)];
      // Graphviz puts a tail left of its head, so every other row is reversed to run back like a ploughed field.
      const back =
        across > 0 && Math.floor(from / across) % 2 === 1 && Math.floor(to / across) === Math.floor(from / across);
      return {
        tail: String(back ? to : from),
        head: String(back ? from : to),
        attributes: {
          id: String(index),
          arrowsize: 0.55,
          dir: back ? "back" : "forward",
          ...(link.label ? { label: { html } } : {}),
        },
      };
    }),
  };
}

function paint(layout: Layout, links: Links, nodes: Line[][], notes: Line[][]): Canvas {
  const [, , width = 0, top = 0] = layout.bb.split(",").map(Number);
  // The bounding box leaves out the label of an arrow within the top row.
  const height = Math.max(
    top,
    ...layout.edges.map(({ id, lp = "0,0" }) => Number(lp.split(",")[1]) + heightOf(notes[Number(id)] ?? []) / 2),
  );
  const canvas = new Canvas(width + 2, height + 2);
  const pointOf = (text: string): [Points, Points] => {
    const [x = 0, y = 0] = text
      .replace(/^[es],/, "")
      .split(",")
      .map(Number);
    return [x + 1, height - y + 1];
  };
  const around = (position: string, lines: Line[], pad: Points): Area => {
    const [[x, y], size] = [pointOf(position), sizeOf(lines, pad)];
    return { x: x - size.width / 2, y: y - size.height / 2, ...size };
  };
  for (const edge of layout.edges) {
    // A spline is its arrow's tip, then a start point and Bézier control points.
    const [[x, y] = [0, 0], ...points] = edge.pos.split(" ").map(pointOf);
    const [baseX, baseY] = points.at(edge.pos.startsWith("s") ? 0 : -1) ?? [x, y];
    const [dx, dy] = [(y - baseY) * 0.42, (baseX - x) * 0.42];
    const color = links[Number(edge.id)]?.main ? COLORS.accent : COLORS.blue;
    canvas.curve(points, { stroke: color, weight: 1 });
    canvas.path(`M${x} ${y}L${baseX + dx} ${baseY + dy}L${baseX - dx} ${baseY - dy}z`, { fill: color });
    const lines = notes[Number(edge.id)] ?? [];
    if (edge.lp) canvas.write(lines, around(edge.lp, lines, 2));
  }
  for (const node of layout.objects) {
    if (!node.pos) continue;
    const lines = nodes[Number(node.name)] ?? [];
    const area = around(node.pos, lines, 8);
    canvas.box(area, lines[0]?.style === INVERSE ? { fill: COLORS.navy } : { fill: COLORS.pale, stroke: COLORS.blue });
    canvas.write(lines, area);
  }
  return canvas;
}

export function* drawDiagram({ links }: SpecOf<"diagram">, viz: Viz): Generator<Canvas> {
  const ends = links.flatMap((link) => [link.from, link.to]);
  const degree = (name: string): number => ends.filter((end) => end === name).length;
  const isHub = (name: string): boolean => ends.every((other) => other === name || degree(other) < degree(name));
  for (const { room, across } of ARRANGEMENTS) {
    const nodes = new Map(ends.map((name) => [name, linesOf(name, room, isHub(name) ? INVERSE : STRONG)]));
    const notes = links.map((link) => linesOf(link.label, room * 0.9, NOTE));
    yield paint(viz.renderJSON(graphOf(links, nodes, notes, across)) as Layout, links, [...nodes.values()], notes);
  }
}
