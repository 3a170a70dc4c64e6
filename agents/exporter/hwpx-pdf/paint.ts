import drawSvg from "svg-to-pdfkit";
import { bundledFontPath } from "../../../formats/fonts.js";
import { fromPixels, type Pixels } from "../../../formats/units.js";
import { element } from "../../../formats/xml.js";
import type { Rectangle } from "../geometry.js";
import { shareShown } from "../page-text.js";
import { type Letter, lettersOf } from "./letters.js";
import type { Mark, Scene } from "./scene.js";
import type { SpacingAt } from "./spacing.js";

/** PDFKit's current font. Its public `text` cannot place letters one by one within a single text object. */
interface EmbeddedFont {
  id: string;
  ref(): unknown;
  encode(text: string): [glyphs: string[], positions: unknown];
}

/** A table's outer border lies on the edge of its clip, and would come out half as thick. */
const BORDER_BLEED: Pixels = 1.5;

const rounded = (value: number): number => Math.round(value * 100) / 100;

function paintLetters(pdf: PDFKit.PDFDocument, letters: Letter[]): void {
  const operators: string[] = [];
  const flush = (): void => void (operators.length > 0 && pdf.addContent(operators.splice(0).join("\n")));
  let last: Letter | undefined;
  pdf.addContent("BT");
  for (const letter of letters) {
    if (letter.color !== last?.color) {
      flush();
      pdf.fillColor(letter.color);
    }
    const font = (pdf.font(letter.shown.fontPath) as unknown as { _font: EmbeddedFont })._font;
    if (letter.shown.fontPath !== last?.shown.fontPath) {
      pdf.page.fonts[font.id] ??= font.ref();
      operators.push(`/${font.id} 1 Tf`);
    }
    if (letter.hidden !== last?.hidden) operators.push(letter.hidden ? "3 Tr" : "0 Tr");
    const [a, b, c, d, e, f] = letter.matrix;
    const [glyphs] = font.encode(letter.shown.text + (letter.spaceAfter ? " " : ""));
    // Glyphs grow upward, and the page's y axis points down.
    operators.push(`${[a, b, -c, -d, e, f].map(rounded).join(" ")} Tm <${glyphs.join("")}> Tj`);
    last = letter;
  }
  flush();
  pdf.addContent("ET");
}

function paintShapes(pdf: PDFKit.PDFDocument, marks: Mark[], { width, height, definitions }: Scene): void {
  const shapes = marks.map(({ element: shape, matrix, opacity }) =>
    element("g", { transform: `matrix(${matrix.join(" ")})`, opacity }, shape.clone()).toString(),
  );
  const body = shapes.join("");
  const defs = body.includes("url(#") ? `<defs>${definitions.join("")}</defs>` : "";
  drawSvg(pdf, `<svg width="${width}" height="${height}">${defs}${body}</svg>`, 0, 0, {
    width,
    height,
    assumePt: true,
    fontCallback: (_family, bold) => bundledFontPath("sans", bold),
    warningCallback: () => undefined,
  });
}

/** Splits marks where the clip changes, and between text and shapes. */
function stretchesOf(marks: Mark[]): { clip: Rectangle; isText: boolean; marks: Mark[] }[] {
  const stretches: ReturnType<typeof stretchesOf> = [];
  for (const mark of marks) {
    const isText = mark.element.name === "text";
    const last = stretches.at(-1);
    if (last?.clip === mark.clip && last.isText === isText) last.marks.push(mark);
    else stretches.push({ clip: mark.clip, isText, marks: [mark] });
  }
  return stretches;
}

/** Adds a page to the PDF and returns its letters. */
export function paintPage(pdf: PDFKit.PDFDocument, scene: Scene, spacingAt: SpacingAt): Letter[] {
  pdf.addPage({ size: [fromPixels(scene.width), fromPixels(scene.height)], margin: 0 });
  pdf.scale(fromPixels(1));
  return stretchesOf(scene.marks).flatMap(({ clip, isText, marks }) => {
    // A letter that is wholly cut off is left out, so that a search finds nothing that a reader cannot see.
    const letters = isText
      ? marks.flatMap((mark) => lettersOf(mark, spacingAt)).filter((one) => shareShown(one) > 0)
      : [];
    pdf.save();
    const bleed = isText ? 0 : BORDER_BLEED;
    pdf
      .rect(clip.left - bleed, clip.top - bleed, clip.right - clip.left + 2 * bleed, clip.bottom - clip.top + 2 * bleed)
      .clip();
    if (isText) paintLetters(pdf, letters);
    else paintShapes(pdf, marks, scene);
    pdf.restore();
    return letters;
  });
}
