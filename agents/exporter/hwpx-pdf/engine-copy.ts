import { sniff } from "../../../formats/open.js";
import { Package } from "../../../formats/package.js";
import type { XmlElement } from "../../../formats/xml.js";
import { linesOf, StoredLines } from "./stored-lines.js";

const SECTION = /^Contents\/section\d+\.xml$/;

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
  const originals =
    template && sniff(template) === "zip"
      ? new StoredLines(sectionsOf(new Package(template)).map(([, root]) => root))
      : undefined;
  for (const [, section] of edited) {
    originals?.restore(section);
    for (const table of section.all("hp:tbl")) {
      stopFilling(table);
      alignToTop(table);
    }
  }
  return {
    bytes: files.save(false),
    edited: new Map(edited.map(([name, root]) => [Number(name.replace(/\D/g, "")), describe(root)])),
  };
}
