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

/** The paragraph was one line of text, and with its new text it still is. */
function staysOneLine(before: XmlElement, after: XmlElement): boolean {
  const [line, ...others] = linesOf(before);
  const room = Math.max(emsOf(before.text()), (line?.number("horzsize") ?? 0) / (line?.number("textheight") || 1000));
  return (
    line !== undefined &&
    others.length === 0 &&
    after.all("hp:sz", "hp:lineBreak").length === 0 &&
    emsOf(after.text()) <= room
  );
}

/** The line breaks that Hangul gave the blank form's cells and text boxes. A tight form fits its page only with them. */
export class StoredLines {
  private readonly byShape = new Map<string, { paragraphs: XmlElement[]; contents: string[] }[]>();
  private readonly byContent = new Map<string, XmlElement[]>();

  constructor(sections: XmlElement[]) {
    for (const content of sections.flatMap((section) => section.all("hp:subList"))) {
      const paragraphs = content.elements("hp:p");
      const tops = paragraphs.flatMap(linesOf).map((line) => line.number("vertpos"));
      // A cell that crossed a page is of no use on other pages.
      if (tops.length === 0 || tops.some((top, index) => top < (tops[index - 1] ?? top))) continue;
      const contents = paragraphs.map(contentOf);
      this.byContent.set(shapeOf(content) + contents.join(""), paragraphs);
      if (paragraphs.length > 1)
        this.byShape.set(shapeOf(content), [...(this.byShape.get(shapeOf(content)) ?? []), { paragraphs, contents }]);
    }
  }

  /** The form's cell that this one is, untouched or with nothing but short blanks filled in. */
  private originalOf(content: XmlElement): XmlElement[] | undefined {
    const paragraphs = content.elements("hp:p");
    const contents = paragraphs.map(contentOf);
    const untouched = this.byContent.get(shapeOf(content) + contents.join(""));
    if (untouched) return untouched;
    return this.byShape.get(shapeOf(content))?.find((original) => {
      const same = contents.map((one, index) => one === original.contents[index]);
      const recognised = paragraphs.some((paragraph, index) => same[index] && paragraph.text().trim());
      return (
        recognised &&
        paragraphs.every(
          (paragraph, index) => same[index] || staysOneLine(original.paragraphs[index] as XmlElement, paragraph),
        )
      );
    })?.paragraphs;
  }

  restore(section: XmlElement): void {
    for (const content of section.all("hp:subList").reverse()) {
      const original = this.originalOf(content) ?? [];
      for (const [index, paragraph] of content.elements("hp:p").entries()) {
        const lines = original[index]?.child("hp:linesegarray");
        if (lines) paragraph.removeChildren("hp:linesegarray").append(lines.clone());
      }
    }
  }
}
