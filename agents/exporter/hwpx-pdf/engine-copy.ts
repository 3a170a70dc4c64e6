import { zipSync } from "fflate";
import { sniff } from "../../../formats/open.js";
import { Package } from "../../../formats/package.js";
import type { XmlElement } from "../../../formats/xml.js";

const SECTION = /^Contents\/section\d+\.xml$/;
const STORED_LINES = /<hp:linesegarray(\/>|>.*?<\/hp:linesegarray>)/gs;
/** The engine adds this to what it converts from HWP. It then expects stored lines, and draws no picture without. */
const FROM_HWP = "META-INF/rhwp-hwp5-origin";

/** Paragraphs of a section, by their index. */
export interface EditedSection {
  /** Those that are told to start a page. */
  pageStarts: Set<number>;
  /** Those whose tables Hangul keeps on one page. */
  unbreakable: Set<number>;
}

export type EditedSections = Map<number, EditedSection>;

function describe(section: XmlElement): EditedSection {
  const where = (test: (paragraph: XmlElement) => boolean): Set<number> =>
    new Set(section.elements("hp:p").flatMap((paragraph, index) => (test(paragraph) ? [index] : [])));
  const tablesOf = (paragraph: XmlElement): XmlElement[] =>
    paragraph.elements("hp:run").flatMap((run) => run.elements("hp:tbl"));
  return {
    pageStarts: where((paragraph) => paragraph.get("pageBreak") === "1"),
    unbreakable: where((paragraph) =>
      tablesOf(paragraph).every((table) => isInline(table) || table.get("pageBreak") === "NONE"),
    ),
  };
}

function sectionsOf(files: Package): [name: string, root: XmlElement][] {
  return files.names().flatMap((name) => (SECTION.test(name) ? [[name, files.xml(name)]] : []));
}

function isInline(table: XmlElement): boolean {
  return table.child("hp:pos")?.get("treatAsChar") === "1";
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
  if (isInline(table) && table.get("pageBreak") === "CELL") {
    table.set({ pageBreak: "TABLE" });
  }
}

/** Without stored lines, the engine centres a cell as if its floating tables took no room, and pushes them out of it. */
function alignToTop(table: XmlElement): void {
  const host = table.closest("hp:p");
  if (!isInline(table) && host && linesOf(host).length === 0) host.closest("hp:subList")?.set({ vertAlign: "TOP" });
}

/**
 * An edited section has no stored lines, because Hangul lays it out anew and rejects wrong ones. This copy helps the
 * engine to do the same, and lists those sections. It is for drawing pages, and is never handed out.
 */
export function engineCopy(bytes: Uint8Array, template?: Uint8Array): { bytes: Uint8Array; edited: EditedSections } {
  const files = new Package(bytes);
  const edited = sectionsOf(files).filter(([, root]) => root.elements("hp:p").flatMap(linesOf).length === 0);
  if (edited.length === 0) return { bytes, edited: new Map() };
  const originals = template && sniff(template) === "zip" ? laidOutContent(template) : undefined;
  for (const [, section] of edited) {
    if (originals) restoreLines(section, originals);
    for (const table of section.all("hp:tbl")) {
      stopFilling(table);
      alignToTop(table);
    }
  }
  const parts = files.names().flatMap((name) => (name === FROM_HWP ? [] : [[name, files.bytes(name)]]));
  return {
    bytes: zipSync(Object.fromEntries(parts), { level: 0 }),
    edited: new Map(edited.map(([name, root]) => [Number(name.replace(/\D/g, "")), describe(root)])),
  };
}
