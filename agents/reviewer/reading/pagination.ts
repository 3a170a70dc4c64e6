import { isDeepStrictEqual } from "node:util";
import type { Block, FormDocument } from "../../../formats/model.js";
import { paragraphsIn, textOf } from "../../../formats/walk.js";
import type { Rectangle } from "../../exporter/geometry.js";
import type { PageLayout } from "../../exporter/pages.js";
import { type Part, partsOf } from "./page-starts.js";
import { boxOf, extentOf, type Pages, type Placed, type Placement, place } from "./placement.js";
import type { Subject } from "./subject.js";
import { letters } from "./text.js";
import { words } from "./words.js";

/** A part of the form as it came out. */
export interface PrintedPart extends Part {
  /** Its top-level blocks in the finished document. */
  finished: Block[];
  first: number;
  last: number;
  /** It starts on a page of its own. */
  opensPage: boolean;
  /** How many pages it has in the blank form, where that was laid out. */
  blankPages?: number;
}

/** A finished document on its pages. */
export interface Pagination {
  placement: Placement;
  /** How far down each page its content reaches, from 0 to 1. */
  fills: number[];
  parts: PrintedPart[];
}

/** Where a node of the blank form prints in the finished document. */
export interface NodePlace {
  /** From 1. */
  page: number;
  /** Around its text on that page, in points from the upper left corner. */
  box?: Rectangle;
}

const MARGINS = { least: 20, most: 110 };

/** A page's pictures, without a logo or a background, which the page before or after has in the same place. */
export function ownPictures(layout: PageLayout[], page: number): Rectangle[] {
  const around = [...(layout[page - 1]?.pictures ?? []), ...(layout[page + 1]?.pictures ?? [])];
  return (layout[page]?.pictures ?? []).filter((box) => !around.some((other) => isDeepStrictEqual(box, other)));
}

export function fillsOf({ page, margins }: FormDocument, { pages, layout }: Pages): number[] {
  if (!layout) return pages.map(({ length }) => length / Math.max(1, ...pages.map((text) => text.length)));
  const bare = (text: string): string => letters(text).replace(/\d/g, "");
  const running = bare(textOf(margins));
  return layout.map(({ height, body, lines }, index) => {
    const margin = Math.min(MARGINS.most, Math.max(MARGINS.least, (height - page.height) / 2));
    const { top, bottom } = body ?? { top: margin, bottom: height - margin };
    const text = lines.filter((line) => !words.pageNumber.test(line.text) && !running.includes(bare(line.text)));
    const shown = [...text, ...ownPictures(layout, index)].filter((box) => box.top < bottom);
    return Math.min(1, (Math.max(top, ...shown.map((box) => box.bottom)) - top) / (bottom - top));
  });
}

/** The finished top-level blocks that each stretch of the form became. Added blocks go with what precedes them. */
export function becameOf({ document, counterparts }: Subject, stretches: Block[][]): Block[][] {
  const indexes = new Map(stretches.flatMap((blocks, index) => blocks.map(({ id }) => [id, index] as const)));
  const became = stretches.map((): Block[] => []);
  let index = 0;
  for (const block of document.body) {
    index = indexes.get(counterparts().get(block)?.id ?? "") ?? index;
    became[index]?.push(block);
  }
  return became;
}

function printedParts(subject: Subject, placement: Placement, count: number): PrintedPart[] {
  const { template, blank } = subject;
  const parts = template ? partsOf(template, blank) : [{ blocks: [], forced: true }];
  const became = becameOf(
    subject,
    parts.map(({ blocks }) => blocks),
  );
  const shown = parts.flatMap((part: Part, index) => {
    const finished = became[index] ?? [];
    const extent = extentOf(finished, placement);
    const end = index + 1 < parts.length ? (parts[index + 1] as Part).page : blank?.pages.length;
    const blankPages = end === undefined || part.page === undefined ? undefined : end - part.page;
    return extent ? [{ ...part, finished, extent, blankPages }] : [];
  });
  return shown.map(({ extent, ...part }, index) => ({
    ...part,
    first: extent.page,
    last: Math.max(extent.lastPage, (shown[index + 1]?.extent.page ?? count) - 1),
    opensPage: extent.page > (shown[index - 1]?.extent.lastPage ?? -1),
  }));
}

const known = new WeakMap<Pages, { document: FormDocument; pagination: Pagination }>();

export function paginationOf(subject: Subject, printed: Pages): Pagination {
  const { document } = subject;
  const earlier = known.get(printed);
  if (earlier?.document === document) return earlier.pagination;
  const placement = place(document.body, printed);
  const parts = printedParts(subject, placement, printed.pages.length);
  const pagination = { placement, fills: fillsOf(document, printed), parts };
  known.set(printed, { document, pagination });
  return pagination;
}

/** By node id of the blank form. A node without text takes the page of the text before it, and has no box. */
export function placesOf(subject: Subject, printed: Pages): Record<string, NodePlace> {
  const { placement } = paginationOf(subject, printed);
  const nearest = new Map<Block, number>();
  let page = 0;
  for (const paragraph of paragraphsIn(subject.document.body)) {
    page = placement.get(paragraph)?.lastPage ?? page;
    nearest.set(paragraph, page);
  }
  const entries = [...subject.counterparts()].map(([node, { id }]): [string, NodePlace] => {
    const blocks = "kind" in node ? [node] : node.blocks;
    const placed: Placed | undefined = extentOf(blocks, placement);
    const box = placed && boxOf(placed);
    return [
      id,
      { page: (placed?.page ?? nearest.get(paragraphsIn(blocks)[0] as Block) ?? 0) + 1, ...(box && { box }) },
    ];
  });
  return Object.fromEntries(entries);
}
