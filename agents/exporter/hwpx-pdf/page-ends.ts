import type { HwpDocument } from "@rhwp/core";
import { fromPixels, type Pixels } from "../../../formats/units.js";
import type { Rectangle } from "../geometry.js";
import { inPoints } from "../page-text.js";
import type { PageLayout, PrintedBlock } from "../pages.js";
import type { EditedSections } from "./engine-copy.js";

/** A node of the engine's render tree. `pi` is a paragraph's index in its section, `ci` a table's in its paragraph. */
interface Drawn {
  type: string;
  bbox: { x: Pixels; y: Pixels; w: Pixels; h: Pixels };
  pi?: number;
  ci?: number;
  children?: Drawn[];
}

type Line = Drawn & { pi: number };

interface Body {
  json: string;
  section: number;
  area: Rectangle;
  /** The lines and tables of all columns. */
  drawn: Line[];
  bottom: Pixels;
  paperHeight: Pixels;
  /** The lines and tables of a page with one column. */
  lines: Line[];
}

/** The engine leaves the space before paragraphs out of its page count. Past this, text would reach the footer. */
const OVERRUN: Pixels = 18;

/** Each page is asked about several times, and its tree is large. */
const bodies = new WeakMap<HwpDocument, Body[]>();

function bodyOf(document: HwpDocument, page: number): Body {
  const known = bodies.get(document) ?? [];
  bodies.set(document, known);
  known[page] ??= readBody(document, page);
  return known[page];
}

/** The engine's tree of a page, as JSON. */
export function renderTreeOf(document: HwpDocument, page: number): string {
  return bodyOf(document, page).json;
}

function readBody(document: HwpDocument, page: number): Body {
  const json = document.getPageRenderTree(page);
  const tree = JSON.parse(json.replace(/\p{Cc}/gu, " ")) as Drawn;
  const body = tree.children?.find(({ type }) => type === "Body");
  const columns = body?.children?.filter(({ type }) => type === "Column") ?? [];
  const drawn = columns
    .flatMap((column) => column.children ?? [])
    .filter((one): one is Line => one.pi !== undefined && /^(TextLine|Table)$/.test(one.type))
    .map(({ type, bbox, pi, ci }) => ({ type, bbox, pi, ci }));
  const { x = 0, y = 0, w = 0, h = 0 } = body?.bbox ?? {};
  return {
    json,
    area: { left: x, top: y, right: x + w, bottom: y + h },
    drawn,
    section: (JSON.parse(document.getPageInfo(page)) as { sectionIndex: number }).sectionIndex,
    paperHeight: tree.bbox.h,
    bottom: y + h,
    lines: columns.length === 1 ? drawn : [],
  };
}

/** The paragraph that should start the next page, where this page ends badly. */
function betterBreak(document: HwpDocument, { section, bottom, lines }: Body, next: number): number | undefined {
  const keeps = (paragraph: number): boolean =>
    (JSON.parse(document.getParaPropertiesAt(section, paragraph)) as { keepWithNext: boolean }).keepWithNext;
  const first = lines[0]?.pi ?? next;
  const overrun = lines.find(({ type, bbox }) => type === "TextLine" && bbox.y + bbox.h > bottom + OVERRUN);
  // A paragraph that runs on from this page has its heading with it.
  if (!overrun && lines.at(-1)?.pi === next) return undefined;
  let start = overrun?.pi ?? next;
  while (start > first && keeps(start - 1)) start--;
  return start > first && (overrun || start < next) ? start : undefined;
}

/**
 * Moves a heading or caption that the engine left at the foot of a page to the next, as Hangul would: the engine
 * ignores "keep with next".
 */
export function mendPageEnds(document: HwpDocument, edited: EditedSections): void {
  if (edited.size === 0) return;
  for (let page = 0; page + 1 < document.pageCount(); page++) {
    const [body, following] = [bodyOf(document, page), bodyOf(document, page + 1)];
    const next = following.lines[0]?.pi;
    const breaks = edited.get(body.section)?.pageStarts;
    if (!breaks || following.section !== body.section || next === undefined || breaks.has(next)) continue;
    const start = betterBreak(document, body, next);
    if (start === undefined) continue;
    const count = document.pageCount();
    document.applyParaFormat(body.section, start, JSON.stringify({ pageBreakBefore: true }));
    // The pages before this one stay as they are, unless their footers give the number of pages.
    bodies.get(document)?.splice(document.pageCount() === count ? page : 0);
  }
}

/**
 * The engine carries an overlong table on to the next page even where Hangul lets it run off the paper. Returns how
 * far down this page such a remainder reaches, or 0. One that fits the bottom margin shows in Hangul too.
 */
export function cutOffDepth(document: HwpDocument, page: number, edited: EditedSections): Pixels {
  if (page === 0 || edited.size === 0) return 0;
  const { section, lines, bottom, paperHeight } = bodyOf(document, page);
  const table = lines.find(({ type }) => type === "Table");
  if (!table || !edited.get(section)?.unbreakable.has(table.pi) || table.bbox.h <= paperHeight - bottom) return 0;
  const before = bodyOf(document, page - 1);
  const continues =
    before.section === section &&
    before.lines.some(({ type, pi, ci }) => type === "Table" && pi === table.pi && ci === table.ci);
  return continues ? table.bbox.y + table.bbox.h : 0;
}

/** The top-level paragraphs that show on a page, and those that show on neither neighbour. Undefined where that is unclear. */
export function paragraphsOn(
  document: HwpDocument,
  page: number,
): { section: number; first: number; last: number } | undefined {
  const { section } = bodyOf(document, page);
  const [before, own = [], after] = [page - 1, page, page + 1].map((near) => {
    const body = near >= 0 && near < document.pageCount() ? bodyOf(document, near) : undefined;
    return body?.section === section ? body.drawn.map(({ pi }) => pi) : undefined;
  });
  if (own.length === 0 || before?.length === 0 || after?.length === 0) return undefined;
  return {
    section,
    first: Math.min(...own, before ? Math.max(...before) + 1 : 0),
    last: Math.max(...own, after ? Math.min(...after) - 1 : Number.POSITIVE_INFINITY),
  };
}

/** Where a page's margins and top-level paragraphs are. */
export function blocksOn(document: HwpDocument, page: number): Pick<PageLayout, "body" | "blocks"> {
  const { section, area, drawn } = bodyOf(document, page);
  const blocks = new Map<number, PrintedBlock>();
  for (const { pi: paragraph, bbox } of drawn) {
    const { top, bottom } = inPoints({ left: 0, right: 0, top: bbox.y, bottom: bbox.y + bbox.h }, fromPixels(1));
    const known = blocks.get(paragraph) ?? { top, bottom };
    blocks.set(paragraph, {
      section,
      paragraph,
      top: Math.min(top, known.top),
      bottom: Math.max(bottom, known.bottom),
    });
  }
  return { body: inPoints(area, fromPixels(1)), blocks: [...blocks.values()] };
}
