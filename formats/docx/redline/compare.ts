import { diffArrays } from "diff";
import { element, type XmlElement } from "../../xml.js";
import { unwrapped } from "../properties.js";
import { collapse } from "../remove.js";
import { syntax } from "../syntax.js";
import { align, type Match } from "./align.js";
import { carry, type Side } from "./carry.js";
import { edgeOf, type Marker } from "./marks.js";
import { boxesIn, contentKey, type Token, tokenize } from "./tokens.js";

interface Stretch {
  old: Token[];
  now: Token[];
  same: boolean;
}

/** Equal and unequal stretches by turns. A lone space between two changes joins them, which reads better. */
function stretchesOf(old: Token[], now: Token[]): Stretch[] {
  const parts = diffArrays(
    old.map(({ key }) => key),
    now.map(({ key }) => key),
  );
  const stretches: Stretch[] = [];
  let [i, j] = [0, 0];
  for (const [index, { added, removed, count, value }] of parts.entries()) {
    const between = index > 0 && index < parts.length - 1 && value.join("") === " ";
    const same = !added && !removed && !between;
    const last = stretches.at(-1);
    const stretch = last?.same === same ? last : { old: [], now: [], same };
    if (stretch !== last) stretches.push(stretch);
    stretch.old.push(...(added ? [] : old.slice(i, i + count)));
    stretch.now.push(...(removed ? [] : now.slice(j, j + count)));
    [i, j] = [added ? i : i + count, removed ? j : j + count];
  }
  return stretches;
}

const runsOf = (tokens: Token[]): XmlElement[] => tokens.flatMap(({ runs }) => runs);

/** Turns one part of the later document into the earlier one's text with tracked changes. */
export class Comparison {
  constructor(
    private readonly before: Side,
    private readonly after: Side,
    private readonly marker: Marker,
    private readonly nextDrawingId: () => number,
  ) {}

  /** Compares what two bodies, cells, text boxes, headers or notes hold. */
  container(before: XmlElement, after: XmlElement): void {
    const [old, now] = [unwrapped(before, "w:p", "w:tbl"), unwrapped(after, "w:p", "w:tbl")];
    let matches = align(old, now);
    // A container's last paragraph mark can be neither inserted nor deleted. Where paragraphs were added or removed
    // at the end, each takes the mark in front of it instead. Any other ending pairs the two last paragraphs.
    const tail = matches.slice(
      Math.max(
        0,
        matches.findLastIndex((match) => match.before && match.after),
      ),
    );
    const side = (["before", "after"] as const).find((one) => tail.every((match) => match[one]?.name === "w:p"));
    const shifts = side !== undefined && tail.length > 1 && tail[0]?.before && tail[0].after;
    const [lastOld, lastNew] = [old.at(-1), now.at(-1)];
    const endsPaired = matches.at(-1)?.before && matches.at(-1)?.after;
    if (!shifts && !endsPaired && lastOld?.name === "w:p" && lastNew?.name === "w:p") {
      matches = [...align(old.slice(0, -1), now.slice(0, -1)), { before: lastOld, after: lastNew }];
    }
    const blocks = this.merge(matches, after);
    if (shifts) {
      const revision = side === "after" ? "w:ins" : "w:del";
      this.marker.paragraphEnd(blocks.at(-tail.length) as XmlElement, revision);
      blocks.at(-1)?.child("w:pPr", "w:rPr")?.removeChildren(revision);
    }
    for (const [index, block] of blocks.entries()) {
      const bothSides = (...pair: (Match | undefined)[]): boolean => pair.every((one) => one?.before && one.after);
      const touches = block.name === "w:tbl" && blocks[index + 1]?.name === "w:tbl";
      if (touches && !bothSides(matches[index], matches[index + 1])) block.after(this.separator());
    }
  }

  /** Two tables that touch become one. This paragraph parts them, and goes whether changes are accepted or rejected. */
  private separator(): XmlElement {
    const paragraph = element("w:p");
    collapse(paragraph);
    this.marker.paragraphEnd(paragraph, "w:ins");
    this.marker.paragraphEnd(paragraph, "w:del");
    return paragraph;
  }

  private copy(source: XmlElement): XmlElement {
    return carry(source, this.before, this.after, this.nextDrawingId);
  }

  /** Marks or compares each match, and returns the element that stands for it. */
  private merge(matches: Match[], parent: XmlElement): XmlElement[] {
    const first = matches.find((match) => match.after)?.after;
    let previous: XmlElement | undefined;
    return matches.map(({ before, after }) => {
      const block = after ?? this.copy(before as XmlElement);
      if (!after && previous) edgeOf(previous, "after").after(block);
      else if (!after && first) edgeOf(first, "before").before(block);
      else if (!after) parent.insertAt(parent.name === "w:body" ? 0 : parent.children.length, [block]);
      if (before && after) this.pair(before, after);
      else this.marker.whole(block, after ? "w:ins" : "w:del");
      previous = block;
      return block;
    });
  }

  private pair(before: XmlElement, after: XmlElement): void {
    if (after.name === "w:p") this.paragraph(before, after);
    else if (after.name === "w:tbl") this.merge(align(unwrapped(before, "w:tr"), unwrapped(after, "w:tr")), after);
    else this.containers(unwrapped(before, "w:tc"), unwrapped(after, "w:tc"));
  }

  private containers(old: XmlElement[], now: XmlElement[]): void {
    for (const [index, container] of old.entries()) if (now[index]) this.container(container, now[index]);
  }

  private paragraph(before: XmlElement, after: XmlElement): void {
    this.marker.paragraphFormat(before, after);
    if (contentKey(this.before, before) === contentKey(this.after, after)) {
      const boxesOf = (paragraph: XmlElement): XmlElement[] =>
        syntax.pieces(paragraph).flatMap(({ node }) => boxesIn(node));
      this.containers(boxesOf(before), boxesOf(after));
      return;
    }
    const stretches = stretchesOf(tokenize(this.before, before), tokenize(this.after, after));
    for (const [index, { old, now, same }] of stretches.entries()) {
      if (same) {
        this.containers(runsOf(old).flatMap(boxesIn), runsOf(now).flatMap(boxesIn));
        continue;
      }
      const [inserted, deleted] = [runsOf(now), runsOf(old).map((run) => this.copy(run))];
      const [previous, next] = [runsOf(stretches[index - 1]?.now ?? []).at(-1), stretches[index + 1]?.now[0]?.runs[0]];
      if (inserted[0]) inserted[0].before(...deleted);
      else if (previous) edgeOf(previous, "after").after(...deleted);
      else if (next) edgeOf(next, "before").before(...deleted);
      else after.append(...deleted);
      for (const [runs, revision] of [[deleted, "w:del"] as const, [inserted, "w:ins"] as const]) {
        for (const box of runs.flatMap(boxesIn)) this.marker.whole(box, revision);
        this.marker.runs(runs, revision);
      }
    }
  }
}
