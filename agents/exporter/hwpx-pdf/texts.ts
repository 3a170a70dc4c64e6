import type { Pixels } from "../../../formats/units.js";
import { parseXml, stripForbidden, type XmlElement } from "../../../formats/xml.js";
import { compose, type Matrix, parseTransform, translation } from "../geometry.js";

/** A `text` of an SVG page. */
export interface SvgText {
  text: string;
  /** The element, for its font and colour. Letters that look alike share one. */
  style: XmlElement;
  /** From the start of its baseline to its group. */
  place: Matrix;
  /** The width that it is fitted to. */
  length: Pixels | undefined;
}

/** Letters that follow each other in an SVG page. */
export interface Passage {
  texts: SvgText[];
  /** The elements that they were. */
  source: string;
}

/** The name of the element that stands for a passage, whose index it has as `at`. */
export const PASSAGE = "passage";

const LETTER =
  /<text (?:x="([-\d.]+)" y="([-\d.]+)"|transform="([^"&]*)")((?: (?:font-[a-z]+|fill)="[^"]*")+)(?: textLength="([\d.]+)" lengthAdjust="\w+")?>([^<&\r]*)<\/text>\n?/g;

export function textOf(element: XmlElement): SvgText {
  const start = translation(element.number("x"), element.number("y"));
  const length = element.number("textLength", Number.NaN);
  return {
    text: element.text(),
    style: element,
    place: compose(parseTransform(element.get("transform")), start),
    length: Number.isNaN(length) ? undefined : length,
  };
}

/**
 * Takes the plain letters out of an SVG page. The engine writes an element for each, with a list of some fifteen fonts,
 * and reading those as XML would take longer than it took to lay them out.
 */
export function withoutLetters(svg: string): { drawing: string; passages: Passage[] } {
  const passages: Passage[] = [];
  const styles = new Map<string, XmlElement>();
  let [drawing, start, end] = ["", 0, 0];
  let last: { attributes: string; style: XmlElement } | undefined;
  for (const found of svg.matchAll(LETTER)) {
    const [, x, y, transform, attributes = "", length, text = ""] = found;
    if (found.index > end || passages.length === 0) {
      drawing += `${svg.slice(end, found.index)}<${PASSAGE} at="${passages.length}"/>`;
      passages.push({ texts: [], source: "" });
      start = found.index;
    }
    end = found.index + found[0].length;
    if (last?.attributes !== attributes) {
      last = { attributes, style: styles.get(attributes) ?? parseXml(stripForbidden(`<text${attributes}/>`)) };
      styles.set(attributes, last.style);
    }
    const passage = passages.at(-1) as Passage;
    passage.source = svg.slice(start, end);
    passage.texts.push({
      text: stripForbidden(text),
      style: last.style,
      place: transform === undefined ? translation(Number(x), Number(y)) : parseTransform(transform),
      length: length === undefined ? undefined : Number(length),
    });
  }
  return { drawing: drawing + svg.slice(end), passages };
}
