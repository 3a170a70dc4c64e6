import type { Graph } from "@viz-js/viz";
import type { Points } from "../../../../formats/units.js";
import type { SpecOf } from "../spec.js";
import { type Area, Canvas, heightOf, type Line, linesOf } from "./canvas.js";
import { widthOf } from "./font.js";
import { COLORS, INVERSE, NOTE, STRONG } from "./theme.js";

type Links = SpecOf<"diagram">["links"];

/** The parts of Graphviz's JSON output that are read. Lengths are in points, and y runs upward. */
interface Layout {
  bb: string;
  objects: { name: string; pos: string }[];
  edges: { id: string; pos: string; lp?: string }[];
}

function sizeOf(lines: Line[], pad: Points): { width: Points; height: Points } {
  const width = Math.max(0, ...lines.map((line) => widthOf(line.text, line.style)));
  return { width: Math.ceil(width + 2 * pad), height: Math.ceil(heightOf(lines) + 1.5 * pad) };
}

/** Graphviz has no metrics for the font, so it gets empty boxes of the measured sizes to arrange. */
function graphOf(links: Links, nodes: Map<string, Line[]>, notes: Line[][], rankdir: string): Graph {
  const names = [...nodes.keys()];
  return {
    graphAttributes: { rankdir, nodesep: 0.16, ranksep: 0.28 },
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
      return {
        tail: String(names.indexOf(link.from)),
        head: String(names.indexOf(link.to)),
        attributes: { id: String(index), arrowsize: 0.55, ...(link.label ? { label: { html } } : {}) },
      };
    }),
  };
}

function paint(layout: Layout, nodes: Line[][], notes: Line[][]): Canvas {
  const [, , width = 0, height = 0] = layout.bb.split(",").map(Number);
  const canvas = new Canvas(width + 2, height + 2);
  const pointOf = (text: string): [Points, Points] => {
    const [x = 0, y = 0] = text.replace("e,", "").split(",").map(Number);
    return [x + 1, height - y + 1];
  };
  const around = (position: string, lines: Line[], pad: Points): Area => {
    const [[x, y], size] = [pointOf(position), sizeOf(lines, pad)];
    return { x: x - size.width / 2, y: y - size.height / 2, ...size };
  };
  for (const edge of layout.edges) {
    // A spline is its arrow's tip, then a start point and Bézier control points.
    const [[x, y] = [0, 0], start, ...curve] = edge.pos.split(" ").map(pointOf);
    const [baseX, baseY] = curve.at(-1) ?? [x, y];
    const [dx, dy] = [(y - baseY) * 0.42, (baseX - x) * 0.42];
    canvas.path(`M${start}C${curve.join(" ")}`, { stroke: COLORS.blue, weight: 1 });
    canvas.path(`M${x} ${y}L${baseX + dx} ${baseY + dy}L${baseX - dx} ${baseY - dy}z`, { fill: COLORS.blue });
    const lines = notes[Number(edge.id)] ?? [];
    if (edge.lp) canvas.write(lines, around(edge.lp, lines, 2));
  }
  for (const node of layout.objects) {
    const lines = nodes[Number(node.name)] ?? [];
    const area = around(node.pos, lines, 8);
    canvas.box(area, lines[0]?.style === INVERSE ? { fill: COLORS.navy } : { fill: COLORS.pale, stroke: COLORS.blue });
    canvas.write(lines, area);
  }
  return canvas;
}

export async function* drawDiagram({ links }: SpecOf<"diagram">): AsyncGenerator<Canvas> {
  const viz = await (await import("@viz-js/viz")).instance();
  const ends = links.flatMap((link) => [link.from, link.to]);
  const degree = (name: string): number => ends.filter((end) => end === name).length;
  const isHub = (name: string): boolean => ends.every((other) => other === name || degree(other) < degree(name));
  for (const [rankdir, room] of [
    ["LR", 100],
    ["LR", 56],
    ["TB", 100],
    ["TB", 56],
  ] as const) {
    const nodes = new Map(ends.map((name) => [name, linesOf(name, room, isHub(name) ? INVERSE : STRONG)]));
    const notes = links.map((link) => linesOf(link.label, room * 0.9, NOTE));
    yield paint(viz.renderJSON(graphOf(links, nodes, notes, rankdir)) as Layout, [...nodes.values()], notes);
  }
}
