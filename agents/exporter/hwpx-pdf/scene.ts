import type { Pixels } from "../../../formats/units.js";
import { parseXml, stripForbidden, type XmlElement } from "../../../formats/xml.js";
import { boundsOf, compose, IDENTITY, type Matrix, overlap, parseTransform, type Rectangle } from "../geometry.js";
import { PASSAGE, type SvgText, textOf, withoutLetters } from "./texts.js";

/** Some text or a shape of an SVG page, with all that its groups do to it. */
export interface Mark {
  element: XmlElement;
  /** A shape has none. */
  texts?: SvgText[] | undefined;
  /** The groups' transform, without the element's own. */
  matrix: Matrix;
  /** The part of the page in which it shows. */
  clip: Rectangle;
  opacity: number;
}

export interface Scene {
  width: Pixels;
  height: Pixels;
  /** In painting order. */
  marks: Mark[];
  /** Gradients, patterns and arrow heads that shapes refer to. */
  definitions: XmlElement[];
}

function rectangleOf(rect: XmlElement): Rectangle {
  const [left, top] = [rect.number("x"), rect.number("y")];
  return { left, top, right: left + rect.number("width"), bottom: top + rect.number("height") };
}

/** Takes the pictures' data out of an SVG page, and leaves a short `href` for each. */
export function withoutPictures(svg: string): { drawing: string; pictures: Map<string, string> } {
  const pictures = new Map<string, string>();
  const drawing = svg.replace(/(<image [^>]*?)(?:xlink:)?href="([^"]*)"/g, (_, start: string, uri: string) => {
    const href = `picture-${pictures.size}`;
    pictures.set(href, uri);
    return `${start}href="${href}"`;
  });
  return { drawing, pictures };
}

/** Flattens a page of the layout engine. Its clips are rectangles, around each cell and text box. */
export function readScene(svg: string): Scene {
  const { drawing, passages } = withoutLetters(svg);
  const root = parseXml(stripForbidden(drawing));
  /** What is left to an SVG library keeps its own text. */
  const whole = (shape: XmlElement): XmlElement => {
    for (const stub of shape.all(PASSAGE)) {
      stub.after(...parseXml(stripForbidden(`<g>${passages[stub.number("at")]?.source}</g>`)).children);
      stub.remove();
    }
    return shape;
  };
  const textsOf = (element: XmlElement): Mark["texts"] =>
    element.name === "text"
      ? [textOf(element)]
      : element.name === PASSAGE
        ? passages[element.number("at")]?.texts
        : undefined;
  // The engine also clips to the margins. Hangul prints a table that reaches into them.
  const paths = root.all("clipPath").filter((path) => !path.get("id")?.startsWith("body-clip"));
  const clips = new Map(paths.map((path) => [`url(#${path.get("id")})`, path.child("rect")]));
  const marks: Mark[] = [];
  const visit = (parent: XmlElement, outer: Omit<Mark, "element" | "texts">): void => {
    for (const element of parent.elements()) {
      if (element.name === "defs" || element.name === "clipPath") continue;
      if (element.name !== "g") {
        marks.push({ element: whole(element), texts: textsOf(element), ...outer });
        continue;
      }
      const matrix = compose(outer.matrix, parseTransform(element.get("transform")));
      const rect = clips.get(element.get("clip-path") ?? "");
      const clip = rect ? overlap(outer.clip, boundsOf(matrix, rectangleOf(rect))) : outer.clip;
      visit(element, { matrix, clip, opacity: outer.opacity * element.number("opacity", 1) });
    }
  };
  visit(root, { matrix: IDENTITY, clip: rectangleOf(root), opacity: 1 });
  const definitions = root
    .all("defs")
    .flatMap((defs) => defs.elements().filter(({ name }) => name !== "clipPath"))
    .map(whole);
  return { width: root.number("width"), height: root.number("height"), marks, definitions };
}

/** The part of each picture that shows. A cropped one is an `svg` around its `image`. */
export function picturesIn({ marks }: Scene): Rectangle[] {
  return marks
    .filter(({ element }) => element.name === "image" || (element.name === "svg" && element.child("image")))
    .map(({ element, matrix, clip }) => overlap(clip, boundsOf(matrix, rectangleOf(element))));
}
