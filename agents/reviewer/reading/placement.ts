import type { Block, Paragraph } from "../../../formats/model.js";
import { paragraphsIn } from "../../../formats/walk.js";
import type { Rectangle } from "../../exporter/geometry.js";
import type { Printed, PrintedLine } from "../../exporter/pages.js";
import { letters } from "./text.js";

/** A document's pages, with their geometry where the printer gave it. */
export type Pages = Pick<Printed, "pages" | "layout">;

/** Where a paragraph prints. Pages count from 0. */
export interface Placed {
  page: number;
  lastPage: number;
  /** The printed lines from its first letter to its last. Empty without geometry. */
  lines: (PrintedLine & { page: number })[];
}

export type Placement = Map<Paragraph, Placed>;

/** The letters at each end of a paragraph by which it is looked for. */
const PROBE = 14;
/** How much more a probe counts where the document and the print hold it equally often, so that its very copy is known. */
const CERTAIN = 3;

interface Spot {
  page: number;
  /** Where it starts among the letters of the whole print. */
  start: number;
  line?: PrintedLine;
}

interface Probe {
  length: number;
  hits: number[];
  certain?: number;
}

function spotsOf({ pages, layout }: Pages): { spots: Spot[]; print: string } {
  let print = "";
  const spots = pages.flatMap((text, page) =>
    (layout?.[page]?.lines ?? [undefined]).map((line) => {
      const spot = { page, start: print.length, line };
      print += letters(line?.text ?? text);
      return spot;
    }),
  );
  return { spots, print };
}

function finderIn(text: string): (part: string) => number[] {
  const known = new Map<string, number[]>();
  return (part) => {
    const hits = known.get(part) ?? [];
    if (!known.has(part)) for (let at = text.indexOf(part); at >= 0; at = text.indexOf(part, at + 1)) hits.push(at);
    known.set(part, hits);
    return hits;
  };
}

/** A page for each probe, never going back, such that most letters are found on their page. */
function pagesFor(probes: Probe[], count: number, pageAt: (offset: number) => number): number[] {
  let best = new Float64Array(count);
  const table = probes.map(({ length, hits, certain }) => {
    const gains = new Float64Array(count);
    for (const hit of hits) gains[pageAt(hit)] = length;
    if (certain !== undefined) gains[pageAt(certain)] = length * CERTAIN;
    let before = 0;
    best = best.map((score, page) => {
      before = Math.max(before, score);
      return before + (gains[page] ?? 0);
    });
    return best;
  });
  let page = count - 1;
  return table
    .reverse()
    .map((scores) => {
      page = scores.indexOf(Math.max(...scores.subarray(0, page + 1)));
      return page;
    })
    .reverse();
}

/** Every page gate and every limit asks for it. */
const placements = new WeakMap<Pages, WeakMap<Block[], Placement>>();

/** Finds a body's paragraphs in its print. One without letters, or that does not show, has no entry. Never change it. */
export function place(body: Block[], pages: Pages): Placement {
  const known = placements.get(pages) ?? new WeakMap<Block[], Placement>();
  const placement = known.get(body) ?? placeAnew(body, pages);
  placements.set(pages, known.set(body, placement));
  return placement;
}

function placeAnew(body: Block[], pages: Pages): Placement {
  const { spots, print } = spotsOf(pages);
  const spotAt = new Uint32Array(print.length);
  for (const [index, { start }] of spots.entries()) spotAt.fill(index, start, spots[index + 1]?.start);
  const pageAt = (offset: number): number => spots[spotAt[offset] ?? 0]?.page ?? 0;
  const texts = paragraphsIn(body)
    .map((paragraph) => ({ paragraph, text: letters(paragraph.text) }))
    .filter(({ text }) => text);
  const [inDocument, inPrint] = [finderIn(texts.map(({ text }) => text).join("")), finderIn(print)];
  let offset = 0;
  const probes = texts.flatMap(({ text }) => {
    const ends = [0, Math.max(0, text.length - PROBE)].map((start): Probe => {
      const part = text.slice(start, start + PROBE);
      const [own, hits] = [inDocument(part), inPrint(part)];
      const certain = own.length === hits.length ? hits[own.indexOf(offset + start)] : undefined;
      return { length: part.length, hits, certain };
    });
    offset += text.length;
    return ends;
  });
  const chosen = pagesFor(probes, Math.max(1, pages.pages.length), pageAt);
  let last = 0;
  const offsets = probes.map(({ hits, certain }, index) => {
    const here = hits.filter((hit) => pageAt(hit) === chosen[index]);
    const found = here.find((hit) => hit === certain) ?? here.find((hit) => hit >= last) ?? here[0];
    last = found ?? last;
    return found;
  });
  const placement: Placement = new Map();
  texts.forEach(({ paragraph, text }, index) => {
    const [opening, closing] = [offsets[2 * index], offsets[2 * index + 1]];
    const first = opening ?? closing;
    if (first === undefined) return;
    const end = Math.max(first, closing ?? first) + Math.min(PROBE, text.length) - 1;
    const lines = spots
      .slice(spotAt[first], (spotAt[end] ?? 0) + 1)
      .flatMap(({ line, page }) => (line ? [{ ...line, page }] : []));
    placement.set(paragraph, { page: pageAt(first), lastPage: pageAt(end), lines });
  });
  return placement;
}

/** Where some blocks print, if any of their text does. */
export function extentOf(blocks: Block[], placement: Placement): Placed | undefined {
  const placed = paragraphsIn(blocks).flatMap((paragraph) => placement.get(paragraph) ?? []);
  if (placed.length === 0) return undefined;
  return {
    page: Math.min(...placed.map(({ page }) => page)),
    lastPage: Math.max(...placed.map(({ lastPage }) => lastPage)),
    lines: placed.flatMap(({ lines }) => lines),
  };
}

/** The rectangle around the lines on the first page. */
export function boxOf({ page, lines }: Placed): Rectangle | undefined {
  const own = lines.filter((line) => line.page === page);
  if (own.length === 0) return undefined;
  const side = (name: keyof Rectangle): number[] => own.map((line) => line[name]);
  return {
    left: Math.min(...side("left")),
    top: Math.min(...side("top")),
    right: Math.max(...side("right")),
    bottom: Math.max(...side("bottom")),
  };
}
