import { BLACK, hexColor } from "../colors.js";
import type { TextStyle } from "../model.js";
import type { Package } from "../package.js";
import type { XmlElement } from "../xml.js";
import { isOn, valueAt } from "./properties.js";

/** For each script, the attribute that names its typeface and the one that takes it from the theme. */
const SCRIPTS = ["ascii", "hAnsi", "eastAsia"].map((script) => [`w:${script}Theme`, `w:${script}`]);

function fontOf(layers: (XmlElement | undefined)[]): string {
  const fonts = layers.flatMap((layer) => layer?.child("w:rFonts") ?? []);
  const named = SCRIPTS.flatMap((names) =>
    fonts.flatMap((font) => names.flatMap((name) => (font.get(name) ? [[name, font.get(name)]] : []))).slice(0, 1),
  );
  return JSON.stringify(Object.fromEntries(named));
}

/** The automatic list that a paragraph is in. Levels count from 0. */
interface List {
  instance: XmlElement;
  definition: XmlElement;
  level: number;
  levelAt(level: number): XmlElement | undefined;
}

/** Resolves a property through direct formatting, the style chain and the document's defaults. */
export class DocxStyles {
  private readonly styles = new Map<string, XmlElement>();
  private readonly defaults: XmlElement | undefined;
  private readonly normal: string | undefined;
  private readonly numbering: XmlElement | undefined;

  constructor(files: Package) {
    const root = files.has("word/styles.xml") ? files.xml("word/styles.xml") : undefined;
    for (const style of root?.elements("w:style") ?? []) {
      this.styles.set(style.get("w:styleId") ?? "", style);
      if (style.get("w:type") === "paragraph" && style.get("w:default") === "1") this.normal = style.get("w:styleId");
    }
    this.defaults = root?.child("w:docDefaults", "w:rPrDefault", "w:rPr");
    this.numbering = files.has("word/numbering.xml") ? files.xml("word/numbering.xml") : undefined;
  }

  /** A style, and those that it is based on. */
  chain(id: string | undefined): XmlElement[] {
    const chain: XmlElement[] = [];
    for (let style = this.styles.get(id ?? ""); style && !chain.includes(style); ) {
      chain.push(style);
      style = this.styles.get(valueAt(style, "w:basedOn") ?? "");
    }
    return chain;
  }

  private paragraphChain(paragraph: XmlElement): XmlElement[] {
    return this.chain(valueAt(paragraph, "w:pPr", "w:pStyle") ?? this.normal);
  }

  /** The style's built-in name in lower case, which is English in every edition of Word. */
  nameOf(id: string | undefined): string {
    return valueAt(this.styles.get(id ?? ""), "w:name")?.toLowerCase() ?? "";
  }

  paragraphProperty(paragraph: XmlElement, name: string): XmlElement | undefined {
    return [paragraph, ...this.paragraphChain(paragraph)].map((from) => from.child("w:pPr", name)).find(Boolean);
  }

  textStyle(paragraph: XmlElement, direct: XmlElement | undefined): TextStyle {
    const styles = [...this.chain(valueAt(direct, "w:rStyle")), ...this.paragraphChain(paragraph)];
    const layers = [direct, ...styles.map((style) => style.child("w:rPr")), this.defaults];
    const property = (name: string): XmlElement | undefined => layers.find((layer) => layer?.child(name))?.child(name);
    return {
      color: hexColor(property("w:color")?.get("w:val")) ?? BLACK,
      italic: isOn(property("w:i")),
      bold: isOn(property("w:b")),
      underline: isOn(property("w:u")),
      ...((isOn(property("w:strike")) || isOn(property("w:dstrike"))) && { struck: true as const }),
      size: (property("w:sz")?.number("w:val", 20) ?? 20) / 2,
      font: fontOf(layers),
    };
  }

  listOf(paragraph: XmlElement): List | undefined {
    const list = this.paragraphProperty(paragraph, "w:numPr");
    const find = (parent: XmlElement | undefined, name: string, key: string, value?: string): XmlElement | undefined =>
      parent?.elements(name).find((candidate) => candidate.get(key) === value);
    const instance = list && find(this.numbering, "w:num", "w:numId", valueAt(list, "w:numId"));
    const own =
      instance && find(this.numbering, "w:abstractNum", "w:abstractNumId", valueAt(instance, "w:abstractNumId"));
    // A definition may only name a list style, whose levels another one holds.
    const style = valueAt(own, "w:numStyleLink");
    const linked =
      style && this.numbering?.elements("w:abstractNum").find((one) => valueAt(one, "w:styleLink") === style);
    const definition = linked || own;
    if (!instance || !definition) return undefined;
    const levelAt = (at: number): XmlElement | undefined =>
      find(instance, "w:lvlOverride", "w:ilvl", `${at}`)?.child("w:lvl") ??
      find(definition, "w:lvl", "w:ilvl", `${at}`);
    return { instance, definition, level: Number(valueAt(list, "w:ilvl") ?? 0), levelAt };
  }

  /** A paragraph's own indents outrank its list's, and those its style's. */
  indentOf(paragraph: XmlElement, ...names: string[]): number {
    const list = this.listOf(paragraph);
    const holders = [paragraph, list?.levelAt(list.level), ...this.paragraphChain(paragraph)];
    const values = holders.flatMap((holder) =>
      names.flatMap((name) => holder?.child("w:pPr", "w:ind")?.get(name) ?? []),
    );
    return Number.parseFloat(values[0] ?? "0") || 0;
  }

  /** A tab follows the paragraph's bullet or number. */
  isTabbed(paragraph: XmlElement): boolean {
    const list = this.listOf(paragraph);
    return (valueAt(list?.levelAt(list.level), "w:suff") ?? "tab") === "tab";
  }

  marker(paragraph: XmlElement): string | undefined {
    const list = this.listOf(paragraph);
    const level = list?.levelAt(list.level);
    if (!level || valueAt(level, "w:numFmt") === "none") return undefined;
    return valueAt(level, "w:numFmt") === "bullet" ? valueAt(level, "w:lvlText") || "•" : "1.";
  }
}
