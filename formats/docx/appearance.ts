import { hexColor, isFill, isWhite } from "../colors.js";
import { placed } from "../inline.js";
import type { Appearance, Cell, CellLines, Paragraph, Side, Span, Table } from "../model.js";
import { Counters } from "../numbering.js";
import type { Registry } from "../registry.js";
import { symbolsIn } from "../symbols.js";
import type { XmlElement } from "../xml.js";
import { isOn, valueAt } from "./properties.js";
import type { DocxStyles } from "./styles.js";
import { syntax } from "./syntax.js";

const SYSTEMS: Record<string, string> = {
  decimalZero: "twoDigits",
  lowerLetter: "letter",
  upperLetter: "capital",
  lowerRoman: "roman",
  upperRoman: "capitalRoman",
  ganada: "syllable",
  chosung: "jamo",
  decimalEnclosedCircle: "circled",
  ideographDigital: "ideograph",
};
const LEVELS = 9;
/** Word's "enclose characters" is a field that sets one sign over another. */
const ENCLOSED = /eq\s*\\o\s*(?:\\ac\s*)?\(([^,]*),([^)]*)\)/i;

function isDrawn(line: XmlElement | undefined): boolean {
  const color = hexColor(line?.get("w:color"));
  return line !== undefined && !/^(?:nil|none)$/.test(line.get("w:val") ?? "") && !(color && isWhite(color));
}

export class DocxAppearance implements Appearance {
  private readonly numbers = new Map<XmlElement, string>();

  constructor(
    private readonly styles: DocxStyles,
    private readonly registry: Registry,
  ) {
    const [counters, begun] = [new Counters(), new Set<XmlElement>()];
    for (const [, source] of registry.entries()) {
      const list = source.name === "w:p" ? styles.listOf(source) : undefined;
      if (!list || /^(?:bullet|none)$/.test(valueAt(list.levelAt(list.level), "w:numFmt") ?? "none")) continue;
      const { instance, definition, level, levelAt } = list;
      const restart = (at: number): string | undefined =>
        valueAt(
          instance.elements("w:lvlOverride").find((one) => one.number("w:ilvl") === at),
          "w:startOverride",
        );
      // Lists with one definition count on together, unless one says where it starts.
      if (!begun.has(instance) && restart(level)) counters.restart(definition, level);
      begun.add(instance);
      const label = counters.next(
        definition,
        Math.min(level, LEVELS),
        valueAt(levelAt(level), "w:lvlText") ?? "",
        (at) => ({
          start: Number(restart(at) ?? valueAt(levelAt(at), "w:start") ?? 0),
          system: SYSTEMS[valueAt(levelAt(at), "w:numFmt") ?? ""],
        }),
      );
      this.numbers.set(source, label);
    }
  }

  numberOf(paragraph: Paragraph): string | undefined {
    return this.numbers.get(this.registry.elementOf(paragraph));
  }

  highlightsIn(paragraph: Paragraph): Span[] {
    return placed(syntax.pieces(this.registry.elementOf(paragraph))).filter(({ run }) => {
      const own = run.child("w:rPr");
      const color = valueAt(own, "w:highlight");
      return (isOn(own?.child("w:highlight")) && color !== "white") || isFill(own?.child("w:shd")?.get("w:fill"));
    });
  }

  signsIn(paragraph: Paragraph): { at: number; sign: string }[] {
    let code = "";
    return placed(syntax.pieces(this.registry.elementOf(paragraph))).flatMap(({ node, start: at, text }) => {
      if (node.name === "w:instrText") code += node.text();
      if (node.name === "w:sym" && text === "•") {
        const sign = symbolsIn(
          node.get("w:font") ?? "",
          String.fromCharCode(Number.parseInt(node.get("w:char") ?? "", 16)),
        );
        return /\p{N}/u.test(sign) ? [{ at, sign }] : [];
      }
      if (node.name !== "w:fldChar") return [];
      const [, outer, inner] = ENCLOSED.exec(code) ?? [];
      code = "";
      return inner ? [{ at, sign: `${inner.trim()} in ${outer?.trim()}` }] : [];
    });
  }

  /** A table style's lines for some rows or columns are taken to be drawn everywhere. */
  linesOf(cell: Cell, table: Table): CellLines {
    const source = this.registry.elementOf(cell);
    const own = source.child("w:tcPr", "w:tcBorders");
    const whole = this.registry.elementOf(table);
    const styles = this.styles.chain(valueAt(whole, "w:tblPr", "w:tblStyle"));
    const layers = [
      source.closest("w:tr")?.child("w:tblPrEx", "w:tblBorders"),
      ...[whole, ...styles].map((one) => one.child("w:tblPr", "w:tblBorders")),
    ];
    const isStyled = styles.some((style) => style.all("w:tcBorders").some((lines) => lines.elements().some(isDrawn)));
    const last = table.rows[cell.row]?.at(-1) === cell;
    const sides: [Side, string[], boolean, string][] = [
      ["top", ["w:top"], cell.row === 0, "w:insideH"],
      ["bottom", ["w:bottom"], cell.row + cell.rowSpan === table.rows.length, "w:insideH"],
      ["left", ["w:left", "w:start"], cell.column === 0, "w:insideV"],
      ["right", ["w:right", "w:end"], last, "w:insideV"],
    ];
    const drawn = sides.filter(([, names, isOuter, inner]) => {
      const lines = layers.flatMap((layer) => layer?.elements(...(isOuter ? names : [inner])) ?? []);
      const line = own?.elements(...names)[0] ?? lines[0];
      return line ? isDrawn(line) : isStyled;
    });
    return { sides: drawn.map(([side]) => side), diagonal: own?.elements("w:tl2br", "w:tr2bl").some(isDrawn) ?? false };
  }
}
