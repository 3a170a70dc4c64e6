import { isBlack, isWhite } from "../../formats/colors.js";
import type { Paragraph, Span, TextStyle } from "../../formats/model.js";
import { matchesOf, readPatterns } from "../../support/knowledge.js";
import { squeeze } from "../../support/text.js";
import { GUIDES } from "./vocabulary.js";

type Hue = "blue" | "red" | "green" | "grey" | "italic";

const COLORS = readPatterns<Hue | "lettering">("colors");
const HUES: Hue[] = ["blue", "red", "green", "grey", "italic"];
const LABELS_FOR_A_HOUSE_COLOR = 6;

export function huesOf(style: TextStyle): Hue[] {
  const [red = 0, green = 0, blue = 0] = [0, 2, 4].map((at) => Number.parseInt(style.color.slice(at, at + 2), 16));
  const top = Math.max(red, green, blue);
  const hue = top - Math.min(red, green, blue) < 40 ? "grey" : top === blue ? "blue" : top === red ? "red" : "green";
  // Navy, maroon and dark green are a designer's colours for headings. A legend means the bright ones.
  const dark = isBlack(style.color) || (hue !== "grey" && top < 0x80) || (hue === "blue" && top < 0xa0);
  return [...(dark ? [] : [hue as Hue]), ...(style.italic ? ["italic" as const] : [])];
}

/** What the colours of one form mean: its own legend where it has one, and else how it uses them. */
export class Palette {
  private readonly house = new Set<string>();
  private readonly toDelete = new Set<Hue>();
  private readonly toEdit = new Set<Hue>();

  constructor(paragraphs: Paragraph[]) {
    const labels = new Map<string, number>();
    for (const paragraph of paragraphs) {
      this.readLegend(paragraph.text);
      const style = paragraph.runs[0]?.style;
      if (style && !style.italic && /^[^※]{3,}[:?]\s*$/.test(paragraph.text)) {
        labels.set(style.color, (labels.get(style.color) ?? 0) + 1);
      }
    }
    // A colour in which the form asks its questions is its ink, not a sign of guide text.
    for (const [color, count] of labels) if (count >= LABELS_FOR_A_HOUSE_COLOR) this.house.add(color);
  }

  private readLegend(text: string): void {
    if (!COLORS.lettering.test(text) || !(GUIDES.deleteIt.test(text) || GUIDES.editIt.test(text))) return;
    // `Instructions are in blue. Delete them.` is one order.
    for (const clause of text.split(/\s\/\s|[;\n]|\.\s(?![^.]*\b(?:them|it|these)\b)/)) {
      const meaning = GUIDES.deleteIt.test(clause)
        ? this.toDelete
        : GUIDES.editIt.test(clause)
          ? this.toEdit
          : undefined;
      for (const hue of HUES) if (matchesOf(COLORS[hue], clause).length > 0) meaning?.add(hue);
    }
  }

  isTinted(style: TextStyle): boolean {
    return style.italic || !(isBlack(style.color) || isWhite(style.color) || this.house.has(style.color));
  }

  private share(paragraph: Paragraph, test: (style: TextStyle) => boolean, span?: Span): number {
    const [from, to] = [span?.start ?? 0, span?.end ?? paragraph.text.length];
    let matching = 0;
    for (const { start, end, style } of paragraph.runs) {
      if (test(style) && start < to && end > from)
        matching += squeeze(paragraph.text.slice(Math.max(start, from), Math.min(end, to))).length;
    }
    return matching && matching / squeeze(paragraph.text.slice(from, to)).length;
  }

  /** Nearly all of the paragraph, or of a span of it, is coloured or italic. */
  tints(paragraph: Paragraph, span?: Span): boolean {
    return this.share(paragraph, (style) => this.isTinted(style), span) >= 0.8;
  }

  /** The form says that text in this colour is to be deleted. */
  condemns(paragraph: Paragraph): boolean {
    return this.share(paragraph, (style) => huesOf(style).some((hue) => this.toDelete.has(hue))) >= 0.8;
  }

  /** The form says that text in this colour is to be deleted or replaced. */
  marksAsSample(paragraph: Paragraph): boolean {
    const marked = (style: TextStyle): boolean => huesOf(style).some((hue) => this.toEdit.has(hue));
    return this.condemns(paragraph) || this.share(paragraph, marked) >= 0.8;
  }
}
