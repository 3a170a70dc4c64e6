import type { Package } from "../../../formats/package.js";
import type { XmlElement } from "../../../formats/xml.js";

/** The rows and columns of a sheet that are hidden, counted from 0. */
export interface Hidden {
  rows: Set<number>;
  columns: Set<number>;
}

const SHEET = /^xl\/worksheets\/[^/]+\.xml$/;
const MOST_REPEATS = 20_000;

function holds(files: Package, name: string, text: string): boolean {
  const bytes = files.bytes(name);
  return bytes !== undefined && Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).includes(text);
}

function isStruck(font: XmlElement | undefined): boolean {
  const strike = font?.child("strike");
  return strike !== undefined && !["0", "false"].includes(strike.get("val") ?? "");
}

/** Takes struck-through cells and words out of an XLSX. SheetJS does not tell a cell's font. */
export function dropStruck(files: Package): void {
  const sheets = files.names().filter((name) => SHEET.test(name));
  for (const name of ["xl/sharedStrings.xml", ...sheets].filter((part) => holds(files, part, "<strike"))) {
    for (const run of files.xml(name).all("r")) if (isStruck(run.child("rPr"))) run.remove();
  }
  if (!holds(files, "xl/styles.xml", "<strike")) return;
  const styles = files.xml("xl/styles.xml");
  const fonts = styles.child("fonts")?.elements("font") ?? [];
  const struck = (styles.child("cellXfs")?.elements("xf") ?? []).map((style) =>
    isStruck(fonts[style.number("fontId")]),
  );
  if (!struck.includes(true)) return;
  const strings = files.has("xl/sharedStrings.xml") ? files.xml("xl/sharedStrings.xml").elements("si") : [];
  // Words with a font of their own do not take the cell's.
  const hasOwnFonts = (cell: XmlElement): boolean =>
    !!(cell.get("t") === "s" ? strings[Number(cell.text())] : cell)?.all("rPr").length;
  for (const cell of sheets.flatMap((name) => files.xml(name).all("c"))) {
    if (struck[cell.number("s")] && !hasOwnFonts(cell)) cell.remove();
  }
}

/** What is hidden in each sheet of an ODS, which SheetJS does not tell. Empty for any other file. */
export function hiddenInOds(files: Package | undefined): Hidden[] {
  if (!files || !holds(files, "content.xml", "table:visibility")) return [];
  const indexes = (table: XmlElement, kind: "row" | "column"): Set<number> => {
    const hidden = new Set<number>();
    let next = 0;
    for (const line of table.all(`table:table-${kind}`)) {
      const count = line.number(`table:number-${kind}s-repeated`, 1);
      const shown = (line.get("table:visibility") ?? "visible") === "visible";
      for (let step = 0; !shown && step < Math.min(count, MOST_REPEATS); step++) hidden.add(next + step);
      next += count;
    }
    return hidden;
  };
  const tables = files.xml("content.xml").all("table:table");
  return tables.map((table) => ({ rows: indexes(table, "row"), columns: indexes(table, "column") }));
}
