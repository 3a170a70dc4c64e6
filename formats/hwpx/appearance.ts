import { hexColor, isFill, isWhite } from "../colors.js";
import { placed } from "../inline.js";
import type { Appearance, Cell, CellLines, Paragraph, Side, Span, Table } from "../model.js";
import { Counters, numeral } from "../numbering.js";
import type { Registry } from "../registry.js";
import type { XmlElement } from "../xml.js";
import { shown, syntax } from "./syntax.js";

const SYSTEMS: Record<string, string> = {
  CIRCLED_DIGIT: "circled",
  ROMAN_CAPITAL: "capitalRoman",
  ROMAN_SMALL: "roman",
  LATIN_CAPITAL: "capital",
  LATIN_SMALL: "letter",
  CIRCLED_LATIN_SMALL: "circledLetter",
  HANGUL_SYLLABLE: "syllable",
  CIRCLED_HANGUL_SYLLABLE: "circledSyllable",
  HANGUL_JAMO: "jamo",
  CIRCLED_HANGUL_JAMO: "circledJamo",
  IDEOGRAPH: "ideograph",
};
const SIDES: Side[] = ["top", "bottom", "left", "right"];
const LEVELS = 10;

function isDrawn(line: XmlElement | undefined): boolean {
  const color = hexColor(line?.get("color"));
  return (line?.get("type") ?? "NONE") !== "NONE" && !(color && isWhite(color));
}

/** Hancom has private signs for the left halves of a circled number, 1 to 9, and then for the right halves, 0 to 9. */
const CIRCLE_HALVES = 0xf0288;

/** Letters that are set over each other or inside a shape, and the numbers of captions. Neither is in the text. */
export function signOf(node: XmlElement): string {
  const counted = node.child("hp:autoNum");
  if (counted && !/PAGE/.test(counted.get("numType") ?? ""))
    return numeral(counted.number("num", 1), SYSTEMS[counted.child("hp:autoNumFormat")?.get("type") ?? ""]);
  const text = node.name === "hp:compose" ? (node.get("composeText") ?? node.text()).trim() : "";
  const shape = node.get("circleType") ?? "CHAR";
  const [tens = 0, units = 0] = [...text].map((half) => (half.codePointAt(0) ?? 0) - CIRCLE_HALVES);
  if (tens >= 1 && tens <= 9 && units >= 10 && units <= 19) return numeral(tens * 10 + units - 10, "circled");
  if (!text || shape === "CHAR") return text;
  const circled = shape === "SHAPE_CIRCLE" && /^\d+$/.test(text) ? numeral(Number(text), "circled") : text;
  return circled === text ? `${text} in ${/CIRCLE/.test(shape) ? "○" : /TRIANGLE/.test(shape) ? "△" : "□"}` : circled;
}

export class HwpxAppearance implements Appearance {
  private readonly numbers = new Map<XmlElement, string>();
  private readonly styles = new Map<string, XmlElement>();

  constructor(
    header: XmlElement,
    sections: XmlElement[],
    private readonly registry: Registry,
  ) {
    for (const style of header.all("hh:charPr", "hh:paraPr", "hh:borderFill", "hh:numbering"))
      this.styles.set(`${style.name} ${style.get("id")}`, style);
    const counters = new Counters();
    for (const section of sections) {
      const outline = section.all("hp:secPr")[0]?.get("outlineShapeIDRef");
      for (const source of section.all("hp:p")) {
        const [heading] = this.style("paraPr", source.get("paraPrIDRef"))?.all("hh:heading") ?? [];
        const type = heading?.get("type");
        if (!heading || (type !== "NUMBER" && type !== "OUTLINE")) continue;
        const list = this.style("numbering", type === "OUTLINE" ? outline : heading.get("idRef"));
        const head = (at: number): XmlElement | undefined =>
          list?.elements("hh:paraHead").find((one) => one.number("level") === at + 1);
        const level = Math.min(heading.number("level"), LEVELS);
        const label = counters.next(list, level, head(level)?.text() ?? "", (at) => ({
          start: head(at)?.number("start") || 1,
          system: SYSTEMS[head(at)?.get("numFormat") ?? ""],
        }));
        if (list) this.numbers.set(source, label);
      }
    }
  }

  private style(kind: string, id: string | undefined): XmlElement | undefined {
    return this.styles.get(`hh:${kind} ${id}`);
  }

  numberOf(paragraph: Paragraph): string | undefined {
    return this.numbers.get(this.registry.elementOf(paragraph));
  }

  /** A style may shade its letters. The marker pen instead begins and ends inside the text. */
  highlightsIn(paragraph: Paragraph): Span[] {
    const spans: Span[] = [];
    let pen: Span | undefined;
    for (const { node, run, start, end } of placed(syntax.pieces(this.registry.elementOf(paragraph)))) {
      if (isFill(this.style("charPr", run.get("charPrIDRef"))?.get("shadeColor"))) spans.push({ start, end });
      let at = start;
      for (const child of node.name === "hp:t" ? node.children : [node]) {
        if (typeof child === "string") at += child.length;
        else if (child.name === "hp:markpenBegin" && isFill(child.get("color"))) {
          pen = { start: at, end: paragraph.text.length };
          spans.push(pen);
        } else if (child.name === "hp:markpenEnd" && pen) [pen.end, pen] = [at, undefined];
        else at += shown(child).length;
      }
    }
    return spans;
  }

  signsIn(paragraph: Paragraph): { at: number; sign: string }[] {
    return placed(syntax.pieces(this.registry.elementOf(paragraph)))
      .map(({ node, start }) => ({ at: start, sign: signOf(node) }))
      .filter(({ sign }) => sign);
  }

  /** A zone draws lines over several cells as if they were one. */
  linesOf(cell: Cell, table: Table): CellLines {
    const zones = (this.registry.elementOf(table).child("hp:cellzoneList")?.elements() ?? []).filter(
      (zone) =>
        zone.number("startRowAddr") <= cell.row &&
        cell.row <= zone.number("endRowAddr") &&
        zone.number("startColAddr") <= cell.column &&
        cell.column <= zone.number("endColAddr"),
    );
    const fills = [this.registry.elementOf(cell), ...zones].flatMap(
      (one) => this.style("borderFill", one.get("borderFillIDRef")) ?? [],
    );
    return {
      sides: SIDES.filter((side) => isDrawn(fills[0]?.child(`hh:${side}Border`))),
      diagonal: fills.some(
        (fill) => fill.elements("hh:slash", "hh:backSlash").some(isDrawn) && isDrawn(fill.child("hh:diagonal")),
      ),
    };
  }
}
