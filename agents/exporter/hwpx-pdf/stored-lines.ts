import type { XmlElement } from "../../../formats/xml.js";
import { emsOf } from "../../../support/text.js";

const STORED_LINES = /<hp:linesegarray(\/>|>.*?<\/hp:linesegarray>)/gs;

export function linesOf(paragraph: XmlElement): XmlElement[] {
  return paragraph.child("hp:linesegarray")?.elements() ?? [];
}

function shapeOf(content: XmlElement): string {
  return `${content.parent?.child("hp:cellSz")?.get("width")} ${content.elements("hp:p").length}`;
}

function contentOf(paragraph: XmlElement): string {
  return paragraph.toString().replace(STORED_LINES, "");
}

/** What is kept of a paragraph of the blank form, so that its tree can be let go. */
interface Original {
  /** Equal paragraphs have the same number. */
  content: number;
  lines: XmlElement | undefined;
  /** In ems, where it has just one line. */
  room: number | undefined;
}

/** The paragraph was one line of text, and with its new text it still is. */
function staysOneLine({ room }: Original, after: XmlElement): boolean {
  return room !== undefined && after.all("hp:sz", "hp:lineBreak").length === 0 && emsOf(after.text()) <= room;
}

/** Some programs store each line of a cell at its top. The engine then draws the later ones below the cell's edge. */
function spreadLines(content: XmlElement): void {
  const paragraphs = content.elements("hp:p").map(linesOf);
  const lines = paragraphs.flat();
  const [first, cell] = [lines[0], content.parent?.name === "hp:tc" ? content.parent : undefined];
  if (!first || !cell || lines.length < 2 || lines.some((line) => line.number("vertpos") !== 0)) return;
  const margins = ["top", "bottom"].reduce((sum, side) => sum + (cell.child("hp:cellMargin")?.number(side) ?? 0), 0);
  const room =
    (cell.child("hp:cellSz")?.number("height") ?? 0) -
    margins -
    lines.reduce((sum, line) => sum + line.number("vertsize"), 0);
  let top = 0;
  for (const line of lines) {
    const spacing = Math.round(Math.min(line.number("spacing"), Math.max(0, room / lines.length)));
    line.set({ vertpos: top, spacing });
    top += line.number("vertsize") + spacing;
  }
}

/** The line breaks that Hangul gave the blank form's cells and text boxes. A tight form fits its page only with them. */
export class StoredLines {
  private readonly contents = new Map<string, number>();
  private readonly byShape = new Map<string, Original[][]>();
  private readonly byContent = new Map<string, Original[]>();

  constructor(sections: XmlElement[]) {
    for (const content of sections.flatMap((section) => section.all("hp:subList"))) {
      const paragraphs = content.elements("hp:p");
      const tops = paragraphs.flatMap(linesOf).map((line) => line.number("vertpos"));
      // A cell that crossed a page is of no use on other pages.
      if (tops.length === 0 || tops.some((top, index) => top < (tops[index - 1] ?? top))) continue;
      const [shape, originals] = [shapeOf(content), paragraphs.map((paragraph) => this.originalOf(paragraph))];
      this.byContent.set(`${shape} ${originals.map((one) => one.content)}`, originals);
      if (paragraphs.length > 1 && !this.byShape.get(shape)?.push(originals)) this.byShape.set(shape, [originals]);
    }
  }

  private originalOf(paragraph: XmlElement): Original {
    const [line, ...others] = linesOf(paragraph);
    const width =
      line && others.length === 0 ? line.number("horzsize") / (line.number("textheight") || 1000) : undefined;
    const lines = paragraph.child("hp:linesegarray");
    const xml = contentOf(paragraph);
    const content = this.contents.get(xml) ?? this.contents.size;
    this.contents.set(xml, content);
    return {
      content,
      lines: lines?.twin(),
      room: width === undefined ? undefined : Math.max(emsOf(paragraph.text()), width),
    };
  }

  /** The form's cell that this one is, untouched or with nothing but short blanks filled in. */
  private find(content: XmlElement): Original[] | undefined {
    const paragraphs = content.elements("hp:p");
    const contents = paragraphs.map((paragraph) => this.contents.get(contentOf(paragraph)));
    const untouched = this.byContent.get(`${shapeOf(content)} ${contents}`);
    if (untouched) return untouched;
    return this.byShape.get(shapeOf(content))?.find((originals) => {
      const same = contents.map((one, index) => one === originals[index]?.content);
      const recognised = paragraphs.some((paragraph, index) => same[index] && paragraph.text().trim());
      return (
        recognised &&
        paragraphs.every((paragraph, index) => same[index] || staysOneLine(originals[index] as Original, paragraph))
      );
    });
  }

  restore(section: XmlElement): void {
    for (const content of section.all("hp:subList").reverse()) {
      const originals = this.find(content) ?? [];
      for (const [index, paragraph] of content.elements("hp:p").entries()) {
        const lines = originals[index]?.lines;
        if (lines) paragraph.removeChildren("hp:linesegarray").append(lines.twin());
      }
      if (originals.length > 0) spreadLines(content);
    }
  }
}
