import { element, type XmlElement } from "../xml.js";

const names = (list: string): string[] => list.split(/\s+/).map((name) => `w:${name}`);

/** The order that the schema fixes for each parent's children. Word rejects a file that breaks it. */
export const ORDER: Record<string, string[]> = {
  "w:p": names("pPr"),
  "w:r": names("rPr"),
  "w:tbl": names("tblPr tblGrid"),
  "w:tblPr": names(`tblStyle tblpPr tblOverlap bidiVisual tblStyleRowBandSize tblStyleColBandSize tblW jc tblCellSpacing
    tblInd tblBorders shd tblLayout tblCellMar tblLook`),
  "w:tcBorders": names("top start left bottom end right insideH insideV tl2br tr2bl"),
  "w:tr": names("tblPrEx trPr"),
  "w:tc": names("tcPr"),
  "w:pPr": names(`pStyle keepNext keepLines pageBreakBefore framePr widowControl numPr suppressLineNumbers pBdr shd
    tabs suppressAutoHyphens kinsoku wordWrap overflowPunct topLinePunct autoSpaceDE autoSpaceDN bidi adjustRightInd
    snapToGrid spacing ind contextualSpacing mirrorIndents suppressOverlap jc textDirection textAlignment
    textboxTightWrap outlineLvl divId cnfStyle rPr sectPr pPrChange`),
  "w:rPr": names(`ins del moveFrom moveTo rStyle rFonts b bCs i iCs caps smallCaps strike dstrike outline shadow
    emboss imprint noProof snapToGrid vanish webHidden color spacing w kern position sz szCs highlight u effect bdr
    shd fitText vertAlign rtl cs em lang eastAsianLayout specVanish oMath`),
  "w:trPr": names(`cnfStyle divId gridBefore gridAfter wBefore wAfter cantSplit trHeight tblHeader tblCellSpacing jc
    hidden`),
  "w:tcPr": names("cnfStyle tcW gridSpan hMerge vMerge tcBorders shd noWrap tcMar textDirection tcFitText vAlign"),
  "w:checkBox": names("size sizeAuto default checked"),
  "w:ddList": names("result default listEntry"),
};

/** The child with this name, made at its place in the schema's order if it is missing. */
export function ensure(parent: XmlElement, name: string): XmlElement {
  const present = parent.child(name);
  if (present) return present;
  const order = ORDER[parent.name] ?? [];
  const earlier = order.slice(0, order.indexOf(name));
  const after = parent.children.findLastIndex((node) => typeof node !== "string" && earlier.includes(node.name));
  const made = element(name);
  parent.insertAt(after + 1, [made]);
  return made;
}

/** Sets a property to just these attributes. */
export function setProperty(parent: XmlElement, name: string, attributes: Record<string, string | number> = {}): void {
  ensure(parent.removeChildren(name), name).set(attributes);
}

export function valueAt(parent: XmlElement | undefined, name: string, ...rest: string[]): string | undefined {
  return parent?.child(name, ...rest)?.get("w:val");
}

/** A switch such as `w:b` is on when it is present, unless its value says otherwise. */
export function isOn(property: XmlElement | undefined): boolean {
  return property !== undefined && !/^(0|false|off|none)$/.test(property.get("w:val") ?? "");
}

/** Children with these names, looking through content controls and other wrappers. */
export function unwrapped(parent: XmlElement, ...wanted: string[]): XmlElement[] {
  return parent.elements().flatMap((child) => {
    if (wanted.includes(child.name)) return [child];
    return ["w:sdt", "w:sdtContent", "w:customXml"].includes(child.name) ? unwrapped(child, ...wanted) : [];
  });
}
