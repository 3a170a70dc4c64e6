import { createHash } from "node:crypto";
import { HEADER, SECTION } from "../../../formats/hwpx/parts.js";
import type { Package } from "../../../formats/package.js";
import type { XmlElement } from "../../../formats/xml.js";

/** What a document's pages are drawn from, beside their geometry. */
export interface Digests {
  /** All that can show on any page: fonts, pictures, headers, notes and the like. */
  shared: string;
  /** By section, its top-level paragraphs with all that they hold. */
  paragraphs: Map<number, string[]>;
}

/** The header's lists that an edit adds to, by what their entries are called. */
const STYLE_LISTS = { charPr: "hh:charProperties", paraPr: "hh:paraProperties", borderFill: "hh:borderFills" };
const STYLE_REFERENCE = /(charPr|paraPr|borderFill)IDRef="\d+"/g;
/** What a paragraph holds that may print on another page than itself. */
const FAR_REACHING = "secPr colPr header footer footNote endNote pageNum pageHiding newNum drawText"
  .split(" ")
  .map((name) => `hp:${name}`);
const ANY_FAR_REACHING = new RegExp(`<(?:${FAR_REACHING.join("|")})\\b`);

/** Styles count by what they say: an edit to one page renumbers those that were added for the others. */
function digester(header: XmlElement): (xml: string) => string {
  const styles = new Map<string, XmlElement | string>();
  for (const [kind, list] of Object.entries(STYLE_LISTS))
    for (const style of header.child("hh:refList", list)?.elements() ?? [])
      styles.set(`${kind}IDRef="${style.get("id")}"`, style);
  const styleOf = (reference: string): string => {
    const style = styles.get(reference) ?? reference;
    if (typeof style === "string") return style;
    // A style that refers to itself stops here.
    styles.delete(reference);
    const known = digest(style.toString().replace(/ id="\d+"/, ""));
    styles.set(reference, known);
    return known;
  };
  const digest = (xml: string): string =>
    createHash("sha256").update(xml.replace(STYLE_REFERENCE, styleOf), "utf16le").digest("base64").slice(0, 22);
  return digest;
}

export function digestsOf(files: Package, sections: [index: number, root: XmlElement][]): Digests {
  const header = files.xml(HEADER);
  const digest = digester(header);
  const shared = createHash("sha256");
  const lists = Object.values(STYLE_LISTS);
  for (const part of header.elements().flatMap((one) => (one.name === "hh:refList" ? one.elements() : one)))
    if (!lists.includes(part.name)) shared.update(digest(part.toString()));
  for (const name of files.names()) {
    if (name === HEADER || SECTION.test(name) || name.startsWith("Preview/")) continue;
    const bytes = files.bytes(name) ?? new Uint8Array();
    shared.update(name).update(name.endsWith(".xml") ? digest(Buffer.from(bytes).toString()) : bytes);
  }
  const paragraphs = sections.map(([index, section]): [number, string[]] => [
    index,
    section.elements("hp:p").map((paragraph) => {
      const xml = paragraph.toString();
      if (ANY_FAR_REACHING.test(xml)) shared.update(digest(paragraph.all(...FAR_REACHING).join("")));
      return digest(xml);
    }),
  ]);
  return { shared: shared.digest("base64"), paragraphs: new Map(paragraphs) };
}
