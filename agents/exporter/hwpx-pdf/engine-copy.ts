import { zipSync } from "fflate";
import { sniff } from "../../../formats/open.js";
import { Package } from "../../../formats/package.js";
import type { XmlElement } from "../../../formats/xml.js";

const SECTION = /^Contents\/section\d+\.xml$/;
const STORED_LINES = /<hp:linesegarray(\/>|>.*?<\/hp:linesegarray>)/gs;
/** The engine adds this to what it converts from HWP. It then expects stored lines, and draws no picture without. */
const FROM_HWP = "META-INF/rhwp-hwp5-origin";

/** By the index of each edited section, the paragraphs in it that are told to start a page. */
export type EditedSections = Map<number, Set<number>>;

function pageStartsOf(section: XmlElement): Set<number> {
  return new Set(
    section.elements("hp:p").flatMap((paragraph, index) => (paragraph.get("pageBreak") === "1" ? [index] : [])),
  );
}

function sectionsOf(files: Package): [name: string, root: XmlElement][] {
  return files.names().flatMap((name) => (SECTION.test(name) ? [[name, files.xml(name)]] : []));
}

function linesOf(paragraph: XmlElement): XmlElement[] {
  return paragraph.child("hp:linesegarray")?.elements() ?? [];
}

/** All that decides where the lines of a cell or text box break. */
function keyOf(content: XmlElement): string {
  return content.parent?.child("hp:cellSz")?.get("width") + content.toString().replace(STORED_LINES, "");
}

/** The form's cells and text boxes with Hangul's own lines. One that crossed a page is of no use on other pages. */
function laidOutContent(template: Uint8Array): Map<string, XmlElement> {
  const contents = sectionsOf(new Package(template)).flatMap(([, root]) => root.all("hp:subList"));
  const onOnePage = contents.filter((content) => {
    const tops = content
      .elements("hp:p")
      .flatMap(linesOf)
      .map((line) => line.number("vertpos"));
    return tops.length > 0 && tops.every((top, index) => top >= (tops[index - 1] ?? top));
  });
  return new Map(onOnePage.map((content) => [keyOf(content), content]));
}

/** A tight form fits its page only with the line breaks that Hangul gave it, so untouched cells get those back. */
function restoreLines(section: XmlElement, originals: Map<string, XmlElement>): void {
  for (const content of section.all("hp:subList").reverse()) {
    const original = originals.get(keyOf(content))?.elements("hp:p") ?? [];
    for (const [index, paragraph] of content.elements("hp:p").entries()) {
      const lines = original[index]?.child("hp:linesegarray");
      if (lines) paragraph.removeChildren("hp:linesegarray").append(lines.clone());
    }
  }
}

/**
 * In an inline table that breaks by `CELL`, the engine fills a tall cell by moving each paragraph's last character to
 * a line of its own. Hangul never breaks an inline table, so the setting can change with no other effect.
 */
function stopFilling(table: XmlElement): void {
  if (table.child("hp:pos")?.get("treatAsChar") === "1" && table.get("pageBreak") === "CELL") {
    table.set({ pageBreak: "TABLE" });
  }
}

/**
 * An edited section has no stored lines, because Hangul lays it out anew and rejects wrong ones. This copy helps the
 * engine to do the same, and lists those sections. It is for drawing pages, and is never handed out.
 */
export function engineCopy(bytes: Uint8Array, template?: Uint8Array): { bytes: Uint8Array; edited: EditedSections } {
  if (sniff(bytes) !== "zip") return { bytes, edited: new Map() };
  const files = new Package(bytes);
  const edited = sectionsOf(files).filter(([, root]) => root.elements("hp:p").flatMap(linesOf).length === 0);
  if (edited.length === 0) return { bytes, edited: new Map() };
  const originals = template && sniff(template) === "zip" ? laidOutContent(template) : undefined;
  for (const [, section] of edited) {
    if (originals) restoreLines(section, originals);
    for (const table of section.all("hp:tbl")) stopFilling(table);
  }
  const parts = files.names().flatMap((name) => (name === FROM_HWP ? [] : [[name, files.bytes(name)]]));
  return {
    bytes: zipSync(Object.fromEntries(parts), { level: 0 }),
    edited: new Map(edited.map(([name, root]) => [Number(name.replace(/\D/g, "")), pageStartsOf(root)])),
  };
}
