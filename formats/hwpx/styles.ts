import { answerColor, BLACK, hexColor, isFill } from "../colors.js";
import type { Alignment, ParagraphLook, Spacing, TextMark, TextStyle } from "../model.js";
import { fromHwpUnit, type Points, toHwpUnit } from "../units.js";
import { element, type XmlElement } from "../xml.js";

type Kind = "hh:charPr" | "hh:paraPr" | "hh:borderFill" | "hh:bullet";

interface ParagraphStyle {
  align: Alignment;
  marker?: string;
  headingLevel?: number;
  breaks: boolean;
}

type ParagraphMetrics = { leading: number } & Record<"indent" | "inset" | "spacing", Points>;

const CHARACTER_ORDER = ["hh:offset", "hh:italic", "hh:bold", "hh:underline", "hh:strikeout"];
/** Not every shape but `NONE`: converted files give plain text the shape `3D`. */
const STRUCK = /^(SOLID|DASH|DOT|LONG_DASH|DOUBLE|SLIM|THICK(?!_?3D)|WAVE)/;
const ALIGNMENTS: Record<string, Alignment> = { CENTER: "center", RIGHT: "right", JUSTIFY: "justify" };

/** Only the margins under `hp:case` are in true units. The copy for older readers is doubled. */
function scaleOf(margin: XmlElement | undefined): number {
  return margin?.parent?.name === "hp:case" ? 1 : 2;
}

function setAll(scripts: XmlElement | undefined, value: number): void {
  scripts?.set(Object.fromEntries(Object.keys(scripts.attributes).map((script) => [script, value])));
}

function setMargins(style: XmlElement, margins: Record<string, Points | undefined>): void {
  for (const margin of style.all("hh:margin")) {
    for (const [side, points] of Object.entries(margins)) {
      if (points !== undefined)
        margin.child(side)?.set({ value: toHwpUnit(points) * scaleOf(margin), unit: "HWPUNIT" });
    }
  }
}

function setLeading(style: XmlElement, leading: number): void {
  for (const line of style.all("hh:lineSpacing")) line.set({ type: "PERCENT", value: Math.round(leading * 100) });
}

/** The style lists of `header.xml`. The form's own styles never change: a variant is a new entry at the end. */
export class HwpxStyles {
  private readonly lists = new Map<Kind, Map<string, XmlElement>>();
  private readonly variants = new Map<string, string>();

  constructor(private readonly header: XmlElement) {}

  private list(kind: Kind): Map<string, XmlElement> {
    if (!this.lists.has(kind)) {
      const styles = this.header.first(kind)?.parent?.elements(kind) ?? [];
      this.lists.set(kind, new Map(styles.map((style) => [style.get("id") ?? "", style])));
    }
    return this.lists.get(kind) as Map<string, XmlElement>;
  }

  private find(kind: Kind, id: string | undefined): XmlElement | undefined {
    return this.list(kind).get(id ?? "");
  }

  /** Reads each style once. Those who ask share the answer. */
  private once<T>(kind: Kind, read: (style: XmlElement | undefined) => T): (id: string | undefined) => T {
    const known = new Map<XmlElement | undefined, T>();
    return (id) => {
      const style = this.find(kind, id);
      if (!known.has(style)) known.set(style, read(style));
      return known.get(style) as T;
    };
  }

  /** `wish` says what `change` does, so that the same wish is worked out only once. */
  private variant(kind: Kind, id: string | undefined, wish: unknown, change: (style: XmlElement) => void): string {
    const key = JSON.stringify([kind, id, wish]);
    const made = this.variants.get(key) ?? this.makeVariant(kind, id, change);
    this.variants.set(key, made);
    return made;
  }

  private makeVariant(kind: Kind, id: string | undefined, change: (style: XmlElement) => void): string {
    const list = this.list(kind);
    const base = this.find(kind, id) ?? [...list.values()][0];
    if (!base?.parent) return id ?? "0";
    const style = base.clone();
    change(style);
    if (style.toString() === base.toString()) return base.get("id") ?? "0";
    const shape = style.set({ id: "" }).toString();
    const known = this.variants.get(shape);
    if (known) return known;
    const next = String(Math.max(...[...list.keys()].map(Number)) + 1);
    base.parent.append(style.set({ id: next })).set({ itemCnt: base.parent.elements().length });
    list.set(next, style);
    this.variants.set(shape, next);
    return next;
  }

  readonly textStyle = this.once("hh:charPr", (style): TextStyle => {
    return {
      color: hexColor(style?.get("textColor")) ?? BLACK,
      italic: style?.child("hh:italic") !== undefined,
      bold: style?.child("hh:bold") !== undefined,
      ...(STRUCK.test(style?.child("hh:strikeout")?.get("shape") ?? "") && { struck: true as const }),
      underline: (style?.child("hh:underline")?.get("type") ?? "NONE") !== "NONE",
      size: fromHwpUnit(style?.number("height", 1000) ?? 1000),
      font: JSON.stringify(style?.child("hh:fontRef")?.attributes ?? {}),
    };
  });

  readonly paragraphStyle = this.once("hh:paraPr", (style): ParagraphStyle => {
    const heading = style?.all("hh:heading")[0];
    const type = heading?.get("type") ?? "NONE";
    const bullet = type === "BULLET" ? this.find("hh:bullet", heading?.get("idRef"))?.get("char") || "•" : undefined;
    return {
      align: ALIGNMENTS[style?.child("hh:align")?.get("horizontal") ?? ""] ?? "left",
      marker: bullet ?? (type === "NONE" ? undefined : "1."),
      headingLevel: type === "OUTLINE" ? (heading?.number("level") ?? 0) + 1 : undefined,
      breaks: style?.child("hh:breakSetting")?.get("pageBreakBefore") === "1",
    };
  });

  /** The line height as a multiple of the type size, the room lost at the sides, and the space above and below. */
  readonly paragraphMetrics = this.once("hh:paraPr", (style): ParagraphMetrics => {
    const [[margin], [line]] = [style?.all("hh:margin") ?? [], style?.all("hh:lineSpacing") ?? []];
    const side = (name: string): Points =>
      fromHwpUnit(Math.abs(margin?.child(name)?.number("value") ?? 0) / scaleOf(margin));
    return {
      leading: line?.get("type") === "PERCENT" ? line.number("value") / 100 : 1.3,
      indent: side("hc:left"),
      inset: side("hc:left") + side("hc:right") + side("hc:intent"),
      spacing: side("hc:prev") + side("hc:next"),
    };
  });

  readonly isUnruled = this.once("hh:borderFill", (style): boolean =>
    (style?.elements("hh:topBorder", "hh:bottomBorder") ?? []).every((line) => line.get("type") === "NONE"),
  );

  readonly fillOf = this.once("hh:borderFill", (style): string | undefined =>
    hexColor(style?.child("hc:fillBrush", "hc:winBrush")?.get("faceColor")),
  );

  readonly isShaded = this.once("hh:borderFill", (style): boolean => {
    const brush = style?.child("hc:fillBrush");
    return isFill(brush?.child("hc:winBrush")?.get("faceColor")) || brush?.child("hc:gradation") !== undefined;
  });

  /** Each script has its own list of typefaces. */
  fontNamed(face: string): string {
    const ids = this.header.all("hh:fontface").map((list) => {
      const fonts = list.elements("hh:font");
      const known = fonts.find((font) => font.get("face") === face)?.get("id");
      const id = known ?? String(fonts.length);
      if (!known)
        list.append(element("hh:font", { id, face, type: "TTF", isEmbedded: 0 })).set({ fontCnt: fonts.length + 1 });
      return [list.get("lang")?.toLowerCase(), id];
    });
    return JSON.stringify(Object.fromEntries(ids));
  }

  /** Black and upright, with no letter spacing: negative spacing makes new text overlap. */
  answerStyle(
    id: string | undefined,
    look: { bold?: boolean; color?: string; size?: Points; font?: string; keepUnderline?: boolean },
  ): string {
    return this.variant("hh:charPr", id, look, (style) => {
      style.set({ textColor: `#${look.color ?? answerColor(this.textStyle(id).color)}`, shadeColor: "none" });
      style.removeChildren("hh:italic", "hh:supscript", "hh:subscript");
      setAll(style.child("hh:spacing"), 0);
      style.child("hh:underline")?.set(look.keepUnderline ? { color: `#${BLACK}` } : { type: "NONE" });
      if (look.size) style.set({ height: toHwpUnit(look.size) });
      if (look.font) {
        style.child("hh:fontRef")?.set(JSON.parse(look.font));
        for (const scale of style.elements("hh:ratio", "hh:relSz")) setAll(scale, 100);
      }
      if (look.bold === false) style.removeChildren("hh:bold");
      if (look.bold && !style.child("hh:bold")) style.child("hh:offset")?.after(element("hh:bold"));
    });
  }

  markedStyle(id: string | undefined, mark: TextMark): string {
    return this.variant("hh:charPr", id, { mark }, (style) => {
      const line = { shape: "SOLID", color: `#${BLACK}` };
      const part = (name: string): XmlElement => {
        const own = style.child(name) ?? element(name);
        const earlier = CHARACTER_ORDER.slice(0, CHARACTER_ORDER.indexOf(name));
        if (!own.parent) (style.elements(...earlier).at(-1) ?? style.elements().at(-1))?.after(own);
        return own;
      };
      if (mark.black) style.set({ textColor: line.color }).removeChildren("hh:italic");
      if (mark.color) style.set({ textColor: `#${mark.color}` });
      if (mark.bold) part("hh:bold");
      if (mark.bold === false) style.removeChildren("hh:bold");
      if (mark.underline) part("hh:underline").set({ type: "BOTTOM", ...line });
      if (mark.strike) part("hh:strikeout").set(line);
      if (mark.highlight) style.set({ shadeColor: "#FFFF00" });
      if (mark.scale) setAll(style.child("hh:ratio"), mark.scale);
      if (mark.size) style.set({ height: toHwpUnit(mark.size) });
    });
  }

  paragraphVariant(id: string | undefined, look: ParagraphLook): string {
    return this.variant("hh:paraPr", id, look, (style) => {
      if (look.align) style.child("hh:align")?.set({ horizontal: look.align.toUpperCase() });
      const flow = style.child("hh:breakSetting");
      flow?.set({ keepWithNext: +(look.keepWithNext ?? false), pageBreakBefore: 0, lineWrap: "BREAK" });
      // The names are the wrong way round: BREAK_WORD is the setting that breaks Korean between words only.
      if (look.align && look.align !== "justify") flow?.set({ breakNonLatinWord: "BREAK_WORD" });
      if (look.plain) style.child("hh:border")?.set({ borderFillIDRef: this.borders("NONE") });
      const margins: Record<string, Points | undefined> = { "hc:prev": look.spaceBefore, "hc:next": look.spaceAfter };
      if (look.indent !== undefined) {
        Object.assign(margins, { "hc:left": look.indent, "hc:intent": -(look.hang ?? 0), "hc:right": look.inset ?? 0 });
        for (const heading of style.all("hh:heading")) heading.set({ type: "NONE", idRef: 0, level: 0 });
      }
      setMargins(style, margins);
      if (!look.leading) return;
      flow?.set({ widowOrphan: 1 });
      setLeading(style, look.leading);
    });
  }

  /** A variant that differs only in what `spacing` gives. */
  spacedVariant(id: string | undefined, { indent, hang, above, below, spacing }: Spacing): string {
    return this.variant("hh:paraPr", id, [indent, hang, above, below, spacing], (style) => {
      const isFirstLineIn = indent !== undefined && (style.all("hc:intent")[0]?.number("value") ?? 0) > 0;
      const intent = hang === undefined ? (isFirstLineIn ? 0 : undefined) : -hang;
      setMargins(style, { "hc:left": indent, "hc:intent": intent, "hc:prev": above, "hc:next": below });
      if (spacing) setLeading(style, spacing);
    });
  }

  unbulleted(id: string | undefined): string {
    return this.variant("hh:paraPr", id, "unbulleted", (style) => {
      for (const heading of style.all("hh:heading")) heading.set({ type: "NONE", idRef: 0, level: 0 });
    });
  }

  /** The same fill, with some sides' lines taken from other styles. */
  withSides(id: string | undefined, sides: Record<string, string | undefined>): string {
    return this.variant("hh:borderFill", id, { sides }, (style) => {
      for (const [side, from] of Object.entries(sides))
        style.child(side)?.set(this.find("hh:borderFill", from)?.child(side)?.attributes ?? {});
    });
  }

  /** A variant that differs only in how the paragraph meets the end of a page. */
  flowVariant(id: string | undefined, settings: Record<string, number>): string {
    return this.variant("hh:paraPr", id, { settings }, (style) => void style.child("hh:breakSetting")?.set(settings));
  }

  /** The same borders around another fill. */
  filled(id: string | undefined, color: string): string {
    return this.variant("hh:borderFill", id, { color }, (style) => {
      const brush = element("hc:winBrush", { faceColor: `#${color}`, hatchColor: "#000000", alpha: 0 });
      style.removeChildren("hc:fillBrush").append(element("hc:fillBrush", {}, brush));
    });
  }

  borders(type: "SOLID" | "NONE"): string {
    return this.variant("hh:borderFill", undefined, [type], (style) => {
      for (const side of style.elements("hh:leftBorder", "hh:rightBorder", "hh:topBorder", "hh:bottomBorder")) {
        side.set(type === "NONE" ? { type } : { type, width: "0.12 mm", color: "#7F7F7F" });
      }
      for (const slash of style.elements("hh:slash", "hh:backSlash")) slash.set({ type: "NONE" });
      style.removeChildren("hc:fillBrush");
    });
  }
}
