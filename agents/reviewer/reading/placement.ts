import type { Block, Paragraph } from "../../../formats/model.js";
import { paragraphsIn } from "../../../formats/walk.js";
import { byIdentity } from "../../../support/memo.js";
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
  /** Its last letters were not found. */
  endless?: boolean;
}

export type Placement = Map<Paragraph, Placed>;

/** The letters at each end of a paragraph by which it is looked for. */
const PROBE = 14;
/** How much more a probe counts where the document and the print hold it equally often, so that its very copy is known. */
const CERTAIN = 3;
const FLUSH = 1.25;
/** Fewer letters are a cell of a row, which may print in one line with its neighbours. */
const LEAST_FLUSH = 6;
/** A drawn number or letter may stand before a paragraph. */
const MARKER = /^(?:\d{0,4}|[a-z])$/;
const LONGEST_MARKER = 4;

interface Spot {
  page: number;
  /** Where it starts among the letters of the whole print. */
  start: number;
  line?: Placed["lines"][number];
}

interface Probe {
  length: number;
  hits: number[];
  /** The hits at the same end of a printed line as the probe's in its paragraph. A mention in running text is none. */
  flush: number[];
  certain?: number;
}

function spotsOf({ pages, layout }: Pages): { spots: Spot[]; print: string } {
  let print = "";
  const spots = pages.flatMap((text, page) =>
    (layout?.[page]?.lines ?? [undefined]).map((line) => {
      const spot = { page, start: print.length, line: line && { page, ...line } };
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
  const table = probes.map(({ length, hits, flush, certain }) => {
    const gains = new Float64Array(count);
    for (const hit of hits) gains[pageAt(hit)] = length;
    for (const hit of flush) gains[pageAt(hit)] = length * FLUSH;
    if (certain !== undefined) gains[pageAt(certain)] = length * CERTAIN;
    for (let page = 0, before = 0; page < count; page++) {
      before = Math.max(before, best[page] as number);
      gains[page] = before + (gains[page] as number);
    }
    best = gains;
    return best;
  });
  let page = count - 1;
  return table
    .reverse()
    .map((scores) => {
      for (let earlier = page - 1; earlier >= 0; earlier--)
        if ((scores[earlier] as number) >= (scores[page] as number)) page = earlier;
      return page;
    })
    .reverse();
}

/** Finds a body's paragraphs in its print. One without letters, or that does not show, has no entry. Never change it. */
export const place = byIdentity(placeAnew);

function placeAnew(body: Block[], pages: Pages): Placement {
  const { spots, print } = spotsOf(pages);
  const spotAt = new Uint32Array(print.length);
  for (const [index, { start }] of spots.entries()) spotAt.fill(index, start, spots[index + 1]?.start);
  const pageAt = (offset: number): number => spots[spotAt[offset] ?? 0]?.page ?? 0;
  const texts = paragraphsIn(body)
    .map((paragraph) => ({ paragraph, text: letters(paragraph.text) }))
    .filter(({ text }) => text);
  const [inDocument, inPrint] = [finderIn(texts.map(({ text }) => text).join("")), finderIn(print)];
  const opensLine = (hit: number): boolean => {
    const start = spots[spotAt[hit] ?? 0]?.start ?? 0;
    return hit - start <= LONGEST_MARKER && MARKER.test(print.slice(start, hit));
  };
  const endsLine = (end: number): boolean => spotAt[end] !== spotAt[end - 1];
  let offset = 0;
  const probes = texts.flatMap(({ text }) => {
    const ends = [0, Math.max(0, text.length - PROBE)].map((start, isClosing): Probe => {
      const part = text.slice(start, start + PROBE);
      const [own, hits] = [inDocument(part), inPrint(part)];
      const certain = own.length === hits.length ? hits[own.indexOf(offset + start)] : undefined;
      const isFlush = (hit: number): boolean => (isClosing ? endsLine(hit + part.length) : opensLine(hit));
      const flush = certain === undefined && hits.length > 1 && part.length >= LEAST_FLUSH ? hits.filter(isFlush) : [];
      return { length: part.length, hits, flush, certain };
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
      .map(({ line }) => line)
      .filter((line) => line !== undefined);
    placement.set(paragraph, { page: pageAt(first), lastPage: pageAt(end), lines, endless: closing === undefined });
  });
  return placement;
}

/** Where some blocks print, if any of their text does. */
export function extentOf(blocks: Block[], placement: Placement): Placed | undefined {
  let extent: Placed | undefined;
  for (const paragraph of paragraphsIn(blocks)) {
    const placed = placement.get(paragraph);
    if (!placed) continue;
    extent ??= { page: placed.page, lastPage: placed.lastPage, lines: [] };
    extent.page = Math.min(extent.page, placed.page);
    extent.lastPage = Math.max(extent.lastPage, placed.lastPage);
    extent.lines.push(...placed.lines);
  }
  return extent;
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
