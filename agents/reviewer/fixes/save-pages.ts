import type { Points } from "../../../formats/units.js";
import { emsOf } from "../../../support/text.js";
import { Addresses } from "../../analyzer/addresses.js";
import type { SectionField } from "../../analyzer/analysis.js";
import { type Chapter, chaptersOf } from "../reading/chapters.js";
import type { Pages } from "../reading/placement.js";
import type { Subject } from "../reading/subject.js";
import { type Fix, mayCut, type Plan, withShorterWish } from "./plan.js";
import { type Piece, shed, weakestFirst } from "./shorten.js";

const LEADING = 1.5;
const CAPTION: Points = 30;
const TALLEST_FIGURE = 0.4;
/** The share of a page to cut beyond the estimate. It grows with each round, so that the third is sure to be enough. */
const SLACK = [0.05, 0.15, 0.5];
/** The shares of a section that a writer is asked to give up. */
const [LEAST_REWRITTEN, USUAL_REWRITTEN, MOST_REWRITTEN] = [0.12, 0.3, 0.6];

interface Cut extends Chapter {
  pieces: Piece[];
  /** The pages that all its pieces take together. */
  droppable: number;
  saved: number;
  /** A model wrote some of it, and is asked even where that may not be enough. */
  isRewritten: boolean;
}

function heightOf(piece: Piece, size: Points, page: Points): Points {
  const { width } = piece.section;
  const lines = (text: string, room: Points): number => (emsOf(text) * size) / room;
  switch (piece.kind) {
    case "text":
      return (piece.isFirst ? Math.ceil(lines(piece.text, width)) : lines(piece.text, width)) * size * LEADING;
    case "table": {
      const rowLines = (row: string[]): number =>
        Math.max(1, ...row.map((cell) => Math.ceil(lines(cell, width / row.length))));
      return piece.rows.reduce((sum, row) => sum + rowLines(row), 0) * size * LEADING;
    }
    case "figure": {
      const { image, width: drawn = width } = piece.figure;
      return Math.min((Math.min(drawn, width) * image.height) / image.width, page * TALLEST_FIGURE) + CAPTION;
    }
  }
}

/** Takes each page from the chapter that loses the smallest share of its content by giving one up. */
function allot(cuts: Cut[], count: number): void {
  const share = (cut: Cut): number => (cut.lastFill + cut.saved) / cut.droppable;
  for (let page = 0; page < count; page++) {
    const [cheapest] = cuts
      .filter((cut) => cut.saved < cut.pages - 1 && cut.droppable > 0 && (share(cut) <= 1 || cut.isRewritten))
      .sort((a, b) => share(a) - share(b));
    if (cheapest) cheapest.saved++;
  }
}

interface Excess {
  pages: number;
  /** How much of a last page there is, where that is not a page of the print. */
  lastFill?: number;
  /** The limit in words, for the writer. */
  limit: string;
}

/** The longest sections give up a share of their text until `pages` are won, so that few have to be written again. */
function askToShorten(
  plan: Plan,
  pieces: Piece[],
  pages: number,
  pagesOf: (piece: Piece) => number,
  limit: string,
): Plan {
  const sizes = new Map<string, number>();
  for (const piece of pieces.filter(({ kind }) => kind !== "figure"))
    sizes.set(piece.section.id, (sizes.get(piece.section.id) ?? 0) + pagesOf(piece));
  const all = [...sizes.values()].reduce((sum, size) => sum + size, 0);
  const share = Math.min(MOST_REWRITTEN, Math.max(USUAL_REWRITTEN, pages / all));
  let [next, left] = [plan, pages];
  for (const [field, size] of [...sizes].sort((a, b) => b[1] - a[1])) {
    if (left <= 0) break;
    const reason = `The form's page limit (${limit}) is passed.`;
    next = withShorterWish(next, field, 1 - Math.min(share, Math.max(LEAST_REWRITTEN, left / size)), reason);
    left -= size * share;
  }
  // Where the text cannot give enough, the weakest figures go.
  return shed(
    next,
    pieces.filter(({ kind }) => kind === "figure"),
    left,
    pagesOf,
  );
}

/** Makes these sections shorter by some pages: a model's by asking it, and the offline writer's by dropping the weakest. */
export function savePages(subject: Subject, printed: Pages, sections: SectionField[], excess: Excess): Fix {
  return (plan, tools) => {
    const { height } = subject.document.page;
    const addresses = new Addresses(subject.template?.document ?? subject.document);
    const typeSize = ({ outline, like }: SectionField): Points =>
      addresses.paragraph(outline.at(-1)?.like ?? like)?.style.size ?? 10;
    const pagesOf = (piece: Piece): number => heightOf(piece, typeSize(piece.section), height) / height;
    const all = weakestFirst(plan, tools, sections);
    if (all.length === 0) return plan;
    const cuts = chaptersOf(subject, printed).map((chapter): Cut => {
      const pieces = all.filter(({ section }) => chapter.fields.has(section.id));
      const lastFill = excess.lastFill ?? chapter.lastFill;
      return {
        ...chapter,
        lastFill,
        pieces,
        droppable: pieces.reduce((sum, piece) => sum + pagesOf(piece), 0),
        saved: 0,
        isRewritten: pieces.some(({ section }) => !mayCut(plan, tools, section.id)),
      };
    });
    allot(cuts, excess.pages);
    const slack = SLACK[plan.shortenings] ?? 1;
    const made = cuts.filter(({ saved }) => saved > 0);
    if (made.length === 0) return plan;
    const shorter = made.reduce<Plan>((next, { pieces, lastFill, saved, isRewritten }) => {
      const pages = lastFill + saved - 1 + slack;
      return isRewritten
        ? askToShorten(next, pieces, pages, pagesOf, excess.limit)
        : shed(next, pieces, pages, pagesOf);
    }, plan);
    return { ...shorter, shortenings: plan.shortenings + 1 };
  };
}
