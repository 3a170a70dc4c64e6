import { signOf } from "../../../formats/hwpx/appearance.js";
import { RowHeights } from "../../../formats/hwpx/heights.js";
import { HEADER, SECTION } from "../../../formats/hwpx/parts.js";
import { HwpxStyles } from "../../../formats/hwpx/styles.js";
import { CONVERSION_MARK, sniff } from "../../../formats/open.js";
import { Package } from "../../../formats/package.js";
import type { HwpUnit } from "../../../formats/units.js";
import { element, type XmlElement } from "../../../formats/xml.js";
import { keyOf } from "../cache.js";
import { dropStaleLines, makeRoomForPictures } from "./cell-pictures.js";
import { type Digests, digestsOf } from "./digests.js";
import { linesOf, StoredLines } from "./stored-lines.js";

/** About the width of a space in a form's text. */
const SPACE: HwpUnit = 500;

/** Paragraphs of a section, by their index. */
export interface EditedSection {
  /** Those that are told to start a page. */
  pageStarts: Set<number>;
  /** Those whose tables Hangul keeps on one page. */
  unbreakable: Set<number>;
}

export type EditedSections = Map<number, EditedSection>;

export interface EngineCopy {
  bytes: Uint8Array;
  edited: EditedSections;
  /** Only an edited document has them: it is printed again and again. */
  digests?: (() => Digests | Promise<Digests | undefined>) | undefined;
}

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

function sectionsOf(files: Package): [index: number, root: XmlElement][] {
  return files
    .names()
    .flatMap((name) => (SECTION.test(name) ? [[Number(name.replace(/\D/g, "")), files.xml(name)]] : []));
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

/** Without stored lines, the engine draws no composed letter, such as a number in a circle. */
function spellComposed(section: XmlElement): void {
  for (const composed of section.all("hp:compose")) {
    const [host, sign] = [composed.closest("hp:p"), signOf(composed)];
    if (!host || !lacksLines(host) || sign.length !== 1) continue;
    composed.after(element("hp:t", {}, sign));
    composed.remove();
  }
}

/** The engine leaves out the text of a cell's paragraph that anchors a floating table, so the table gets a line of no height. */
function freeAnchor(table: XmlElement): void {
  const [run, host] = [table.parent, table.closest("hp:p")];
  if (!run || !host || isInline(table) || !host.closest("hp:tc")) return;
  const texts = host.elements("hp:run").flatMap((one) => one.elements("hp:t"));
  if (!texts.some((text) => text.text().trim())) return;
  const [line] = linesOf(host);
  const flat = line?.clone().set({ textpos: 0, vertsize: 1, textheight: 1, baseline: 1, spacing: 0 });
  table.remove();
  const anchor = element("hp:p", host.attributes, element("hp:run", run.attributes, table));
  host.after(flat ? anchor.append(element("hp:linesegarray", {}, flat)) : anchor);
}

/** Hangul moves a table that no longer fits after some spaces to the next line. The engine pushes it off the page. */
function dropSpacesBefore(table: XmlElement, pageRoom: HwpUnit): void {
  const host = table.closest("hp:p");
  if (!host || !isInline(table) || linesOf(host).length > 0) return;
  const pieces = host.elements("hp:run").flatMap((run) => run.elements("hp:t", "hp:tbl"));
  const before = pieces.slice(0, pieces.indexOf(table));
  if (before.some((piece) => piece.name !== "hp:t" || piece.text().trim() || piece.elements().length > 0)) return;
  const room = host.closest("hp:tc")?.child("hp:cellSz")?.number("width") ?? pageRoom;
  const spaces = before.reduce((sum, piece) => sum + piece.text().length, 0);
  if (spaces * SPACE + (table.child("hp:sz")?.number("width") ?? 0) > room)
    for (const piece of before) piece.setChildren([]);
}

function textWidthOf(section: XmlElement): HwpUnit {
  const [page] = section.child("hp:p")?.all("hp:pagePr") ?? [];
  const margins = page?.child("hp:margin");
  if (!page || !margins) return Number.POSITIVE_INFINITY;
  // Hancom calls an upright page WIDELY.
  return (
    page.number(page.get("landscape") === "NARROWLY" ? "height" : "width") -
    margins.number("left") -
    margins.number("right")
  );
}

const lacksLines = (paragraph: XmlElement): boolean => linesOf(paragraph).length === 0;

function anyLacksLines(section: XmlElement): boolean {
  return section.elements("hp:p").some((paragraph) => lacksLines(paragraph) || paragraph.all("hp:p").some(lacksLines));
}

export function sectionsLackingLines(bytes: Uint8Array): Set<number> {
  return new Set(sectionsOf(new Package(bytes)).flatMap(([index, root]) => (anyLacksLines(root) ? [index] : [])));
}

/**
 * Grows the rows that Hangul would. Dokkit has done so for its own text. A program that drops only the stored lines of
 * what it changed has not, and thereby shows which cells to look at.
 */
function growRows(section: XmlElement, partlyEdited: boolean, styles: () => HwpxStyles): void {
  const cells = section.all("hp:tc").filter((cell) => {
    const fresh = cell.child("hp:subList")?.elements("hp:p").filter(lacksLines) ?? [];
    return fresh.some((paragraph) => (partlyEdited && paragraph.text().trim()) || paragraph.first("hp:pic"));
  });
  if (cells.length === 0) return;
  const heights = new RowHeights(styles());
  for (const cell of cells) {
    if (partlyEdited) heights.replace(cell);
    makeRoomForPictures(cell, heights);
  }
  // Inner tables first, since their height adds to the cell around them.
  for (const table of section.all("hp:tbl").reverse()) {
    const before = table.child("hp:sz")?.get("height");
    heights.grow(table);
    if (table.child("hp:sz")?.get("height") !== before) table.closest("hp:p")?.removeChildren("hp:linesegarray");
  }
}

let lastForm: { key: string; lines: StoredLines } | undefined;

/** Draft after draft is printed from one form. */
function storedLinesOf(template: Uint8Array | undefined): StoredLines | undefined {
  if (!template || sniff(template) !== "zip") return undefined;
  const key = keyOf(template);
  if (lastForm?.key !== key)
    lastForm = { key, lines: new StoredLines(sectionsOf(new Package(template)).map(([, root]) => root)) };
  return lastForm.lines;
}

/**
 * An edited section has no stored lines, because Hangul lays it out anew and rejects wrong ones. This copy helps the
 * engine to do the same, and lists those sections. It is for drawing pages, and is never handed out.
 */
export function engineCopy(bytes: Uint8Array, template?: Uint8Array): EngineCopy {
  const files = new Package(bytes);
  const edited: EditedSections = new Map();
  for (const [index, section] of sectionsOf(files)) {
    dropStaleLines(section);
    if (!anyLacksLines(section)) {
      for (const table of section.all("hp:tbl")) freeAnchor(table);
      continue;
    }
    spellComposed(section);
    const partlyEdited = !section.elements("hp:p").every(lacksLines);
    if (!partlyEdited) storedLinesOf(template)?.restore(section);
    const textWidth = textWidthOf(section);
    growRows(section, partlyEdited, () => new HwpxStyles(files.xml(HEADER)));
    const tables = section.all("hp:tbl");
    for (const table of tables.filter((one) => !partlyEdited || one.all("hp:p").some(lacksLines))) {
      stopFilling(table);
      alignToTop(table);
      dropSpacesBefore(table, textWidth);
    }
    for (const table of tables) freeAnchor(table);
    files.delete(CONVERSION_MARK);
    if (section.elements("hp:p").some(lacksLines)) edited.set(index, describe(section));
  }
  return {
    bytes: files.save(false),
    edited,
    digests: edited.size > 0 ? () => digestsOf(files, sectionsOf(files)) : undefined,
  };
}
