import type { Analysis, Field, SectionField } from "../../analyzer/analysis.js";
import type { Figure } from "../../illustrator/plan.js";
import { parseSection, plainText, type SectionBlock } from "../../renderer/markdown.js";
import { letters } from "../reading/text.js";
import { answerTo, mayChange, type Plan, type Tools, withAnswer } from "./plan.js";
import { partsOf, pruneSection } from "./prune.js";

/** Something that can be dropped by itself: a sentence, a table or a figure. */
export type Piece = { section: SectionField; strength: number } & (
  | { kind: "text"; block: number; part: number; text: string /** Its line goes with it. */; isFirst: boolean }
  | { kind: "table"; block: number; rows: string[][] }
  | { kind: "figure"; figure: Figure }
);

/** What adds to a piece's strength. Its place adds up to 1: the tail of the longest section is the weakest. */
const WEIGHT = { number: 2, opening: 1.5, summary: 3, anchor: 0.5, repeated: -4, weakestFigure: 0.7, bestFigure: 4.5 };
/** The characters at a section's start that count as its opening. */
const OPENING = 500;
const EDGE = 0.001;

function isUnder(block: SectionBlock | undefined, parent: SectionBlock): boolean {
  return block?.kind === "item" && parent.kind === "item" && block.depth > parent.depth;
}

function textPieces(
  section: SectionField,
  markdown: string,
  longest: number,
  seen: Set<string>,
  anchors: string[],
): Piece[] {
  const blocks = parseSection(markdown);
  let offset = 0;
  const strengthOf = (text: string): number => {
    const key = letters(text);
    const strength =
      1 -
      offset / longest +
      (/\d/.test(text) ? WEIGHT.number : 0) +
      (offset < OPENING ? WEIGHT.opening : 0) +
      (section.summary ? WEIGHT.summary : seen.has(key) ? WEIGHT.repeated : 0) +
      (anchors.some((anchor) => key.includes(anchor)) ? WEIGHT.anchor : 0);
    if (!section.summary) seen.add(key);
    offset += text.length;
    return strength;
  };
  const pieces = blocks.map((one, block): Piece[] => {
    if (one.kind === "heading") return [];
    if (one.kind === "table")
      return [{ kind: "table", section, block, rows: one.rows, strength: strengthOf(partsOf(one).join(" ")) }];
    return partsOf(one).map((text, part) => ({
      kind: "text",
      section,
      block,
      part,
      text: plainText(text),
      isFirst: part === 0,
      strength: strengthOf(text),
    }));
  });
  // A first sentence outlives those that lean on it: the rest of its paragraph, and the items under it.
  for (const [index, block] of [...blocks.entries()].reverse()) {
    const leaning = [...(pieces[index] ?? [])];
    for (let next = index + 1; isUnder(blocks[next], block); next++) leaning.push(...(pieces[next] ?? []));
    if (leaning[0]) leaning[0].strength = Math.max(...leaning.map(({ strength }) => strength)) + EDGE;
  }
  return pieces.flat().slice(1);
}

/** A figure under a list counts with the section before it. One in a cell takes no room of its own. */
function hostOf(figure: Figure, { fields }: Analysis): Field | undefined {
  const at = fields.findIndex(({ id }) => id === figure.field);
  return fields[at]?.kind === "list" ? fields.slice(0, at).findLast(({ kind }) => kind === "section") : fields[at];
}

/** All that these sections could lose, weakest first. A section's lead is never among it. */
export function weakestFirst(plan: Plan, tools: Tools, sections: SectionField[]): Piece[] {
  const texts = sections.flatMap((section) => {
    const answer = answerTo(plan, section.id);
    return answer?.kind === "section" && mayChange(plan, tools, section.id)
      ? [{ section, markdown: answer.markdown }]
      : [];
  });
  const longest = Math.max(...texts.map(({ markdown }) => markdown.length));
  const anchors = plan.figures.map(({ after }) => letters(after)).filter(Boolean);
  const seen = new Set<string>();
  const figures = plan.figures.flatMap((figure) =>
    sections.filter((section) => section === hostOf(figure, tools.analysis)).map((section) => ({ section, figure })),
  );
  const step = (WEIGHT.bestFigure - WEIGHT.weakestFigure) / Math.max(1, figures.length - 1);
  return [
    ...texts.flatMap(({ section, markdown }) => textPieces(section, markdown, longest, seen, anchors)),
    ...figures.map((one, rank): Piece => ({ kind: "figure", ...one, strength: WEIGHT.bestFigure - rank * step })),
  ].sort((a, b) => a.strength - b.strength);
}

/** Drops pieces from the start of the list until their sizes reach `excess`. */
export function shed(plan: Plan, pieces: Piece[], excess: number, sizeOf: (piece: Piece) => number): Plan {
  let left = excess;
  const gone = pieces.filter((piece) => {
    const isNeeded = left > 0;
    left -= sizeOf(piece);
    return isNeeded;
  });
  const figures = gone.flatMap((piece) => (piece.kind === "figure" ? [piece.figure] : []));
  let next: Plan = {
    ...plan,
    figures: plan.figures.filter((figure) => !figures.includes(figure)),
    dropped: [...plan.dropped, ...figures.map(({ field, caption }) => ({ field, text: caption }))],
  };
  for (const old of plan.answers) {
    const own = gone.filter(({ section }) => section.id === old.field);
    if (old.kind !== "section" || own.length === 0) continue;
    const { answer, lost } = pruneSection(old, (_, block, part) =>
      own.some(
        (piece) => piece.kind !== "figure" && piece.block === block && (piece.kind === "table" || piece.part === part),
      ),
    );
    next = withAnswer(next, old.field, answer, lost);
  }
  return { ...next, cuts: [...plan.cuts, ...next.dropped.slice(plan.dropped.length).map(({ text }) => text)] };
}
