import type { Points } from "../../../formats/units.js";
import { emsOf } from "../../../support/text.js";
import { Addresses } from "../../analyzer/addresses.js";
import type { SectionField } from "../../analyzer/analysis.js";
import type { Printed } from "../../exporter/pages.js";
import { type Chapter, chaptersOf } from "../reading/chapters.js";
import type { Subject } from "../reading/subject.js";
import type { Fix } from "./plan.js";
import { type Piece, shed, weakestFirst } from "./shorten.js";

const LEADING = 1.5;
const CAPTION: Points = 30;
const TALLEST_FIGURE = 0.4;
/** The share of a page to cut beyond the estimate. It grows with each round, so that the third is sure to be enough. */
const SLACK = [0.05, 0.15, 0.5];

interface Cut extends Chapter {
  pieces: Piece[];
  /** The pages that all its pieces take together. */
  droppable: number;
  saved: number;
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
      .filter((cut) => cut.saved < cut.pages - 1 && share(cut) <= 1)
      .sort((a, b) => share(a) - share(b));
    if (cheapest) cheapest.saved++;
  }
}

/** Drops the weakest content of these sections until the print should be `count` pages shorter. */
export function savePages(subject: Subject, printed: Printed, sections: SectionField[], count: number): Fix {
  return async (plan, tools) => {
    const { height } = subject.document.page;
    const addresses = new Addresses(subject.template?.document ?? subject.document);
    const typeSize = ({ outline, like }: SectionField): Points =>
      addresses.paragraph(outline.at(-1)?.like ?? like)?.style.size ?? 10;
    const pagesOf = (piece: Piece): number => heightOf(piece, typeSize(piece.section), height) / height;
    const all = weakestFirst(plan, tools, sections);
    if (all.length === 0) return plan;
    const cuts = (await chaptersOf(subject, printed)).map((chapter): Cut => {
      const pieces = all.filter(({ section }) => chapter.fields.has(section.id));
      return { ...chapter, pieces, droppable: pieces.reduce((sum, piece) => sum + pagesOf(piece), 0), saved: 0 };
    });
    allot(cuts, count);
    const slack = SLACK[plan.shortenings] ?? 1;
    const made = cuts.filter(({ saved }) => saved > 0);
    if (made.length === 0) return plan;
    const shorter = made.reduce(
      (next, cut) => shed(next, cut.pieces, cut.lastFill + cut.saved - 1 + slack, pagesOf),
      plan,
    );
    return { ...shorter, shortenings: plan.shortenings + 1, wishes: {} };
  };
}
