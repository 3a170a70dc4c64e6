import { sniff } from "../../formats/open.js";
import { Package } from "../../formats/package.js";
import { element, type XmlElement } from "../../formats/xml.js";

const SECTION = /^Contents\/section\d+\.xml$/;
const DRAWINGS = ["pic", "container", "rect", "ellipse", "polygon", "curve", "arc", "line", "ole", "equation"].map(
  (name) => `hp:${name}`,
);
/** The line is both the first and the last segment of its row. */
const WHOLE_LINE = 0x60000;
const BASELINE = 0.85;

function isLaidOut(paragraph: XmlElement): boolean {
  return paragraph.child("hp:linesegarray", "hp:lineseg") !== undefined;
}

function isInline(object: XmlElement): boolean {
  return object.child("hp:pos")?.get("treatAsChar") === "1";
}

/** With no text and no stored line, a paragraph gets no line from the engine, and its pictures are not drawn. */
function giveLine(paragraph: XmlElement): void {
  const runs = paragraph.elements("hp:run");
  const sizes = runs
    .flatMap((run) => run.elements(...DRAWINGS).filter(isInline))
    .flatMap((one) => one.elements("hp:sz"));
  if (sizes.length === 0 || runs.some((run) => run.elements("hp:t").some((text) => text.text()))) return;
  const height = Math.max(...sizes.map((size) => size.number("height")));
  const line = {
    textpos: 0,
    vertpos: 0,
    vertsize: height,
    textheight: height,
    baseline: Math.round(height * BASELINE),
  };
  const segment = element("hp:lineseg", { ...line, spacing: 0, horzpos: 0, horzsize: 0, flags: WHOLE_LINE });
  paragraph.removeChildren("hp:linesegarray").append(element("hp:linesegarray", {}, segment));
}

/**
 * In an inline table that may break, the engine fills a tall cell by moving each paragraph's last character to a line
 * of its own. Hangul never breaks an inline table, so nothing is lost by saying that it may not.
 */
function keepWhole(table: XmlElement): void {
  if (isInline(table) && !table.all("hp:p").every(isLaidOut)) table.set({ pageBreak: "NONE" });
}

/**
 * An edited section has no stored lines, because Hangul lays it out anew and rejects wrong ones. This copy makes up
 * for what the layout engine then gets wrong. It is for drawing and counting pages only, and must never be handed out.
 */
export function engineCopy(bytes: Uint8Array): Uint8Array {
  if (sniff(bytes) !== "zip") return bytes;
  const files = new Package(bytes);
  const sections = files.names().flatMap((name) => (SECTION.test(name) ? [files.xml(name)] : []));
  for (const section of sections) {
    for (const table of section.all("hp:tbl")) keepWhole(table);
    for (const paragraph of section.all("hp:p")) if (!isLaidOut(paragraph)) giveLine(paragraph);
  }
  return sections.some((section) => section.changed) ? files.save() : bytes;
}
