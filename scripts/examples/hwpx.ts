import { HEADER, refreshPreview } from "../../formats/hwpx/parts.js";
import { Package } from "../../formats/package.js";
import { withHwpEngine } from "../../formats/rhwp.js";
import { type Points, toHwpUnit } from "../../formats/units.js";
import { element, type XmlElement } from "../../formats/xml.js";
import { emsOf } from "../../support/text.js";
import {
  BODY_SIZE,
  BORDER_COLORS,
  type Grid,
  type Layout,
  type Node,
  PADDING,
  PAGE,
  type PlacedBox,
  place,
  ROW_HEIGHT,
  TEXT_WIDTH,
  type Text,
} from "./layout.js";

const LEADING = { body: 160, cell: 140 };

function sides(name: string, side: Points, top: Points): XmlElement {
  return element(name, { left: toHwpUnit(side), right: toHwpUnit(side), top: toHwpUnit(top), bottom: toHwpUnit(top) });
}

/** A word processor stores the heights that it laid out. This estimates them. */
function heightOf(node: Node, width: Points): Points {
  if (node.kind === "grid") return rowHeights(node, width).reduce((sum, height) => sum + height, 0);
  const size = node.size ?? BODY_SIZE;
  return (Math.max(1, Math.ceil((emsOf(node.text) * size) / width)) * size * LEADING.cell) / 100;
}

function rowHeights(table: Grid, width: Points): Points[] {
  const needed = (box: PlacedBox): Points =>
    box.nodes.reduce((sum, node) => sum + heightOf(node, box.width - 2 * PADDING.side), 2 * PADDING.top);
  return place(table, width).map((boxes) =>
    Math.max(ROW_HEIGHT, ...boxes.map((box) => (box.down ? 0 : Math.max(box.height ?? 0, needed(box))))),
  );
}

class HwpxWriter {
  private readonly ids = new Map<string, number>();
  private tables = 0;

  constructor(private readonly header: XmlElement) {}

  /** The id of a changed copy of a list's first style. Equal copies share one. */
  private style(name: string, change: (copy: XmlElement) => void): number {
    const [model] = this.header.all(name);
    const list = model?.parent;
    if (!model || !list) throw new Error(`The blank document has no ${name}.`);
    const copy = model.clone();
    change(copy);
    const key = copy.toString();
    const id = this.ids.get(key) ?? model.number("id") + list.elements().length;
    if (!this.ids.has(key)) list.append(copy.set({ id })).set({ itemCnt: list.elements().length });
    this.ids.set(key, id);
    return id;
  }

  private type({ size = BODY_SIZE, color = "000000", bold, italic }: Partial<Text>): number {
    return this.style("hh:charPr", (style) => {
      style.set({ height: toHwpUnit(size), textColor: `#${color}` });
      const fonts = style.child("hh:fontRef");
      for (const script of Object.keys(fonts?.attributes ?? {})) fonts?.set({ [script]: 0 });
      style.child("hh:offset")?.after(...(italic ? [element("hh:italic")] : []), ...(bold ? [element("hh:bold")] : []));
    });
  }

  private shape({ align = "left", indent = 0, before = 0, after = 0, keep }: Partial<Text>, leading: number): number {
    return this.style("hh:paraPr", (style) => {
      style.child("hh:align")?.set({ horizontal: align.toUpperCase() });
      style.child("hh:breakSetting")?.set({ keepWithNext: keep ? 1 : 0 });
      for (const spacing of style.all("hh:lineSpacing")) spacing.set({ value: leading });
      for (const [name, length] of Object.entries({ "hc:left": indent, "hc:prev": before, "hc:next": after })) {
        // The fallback for older readers holds each length doubled.
        for (const margin of style.all(name))
          margin.set({ value: toHwpUnit(length) * (margin.closest("hp:default") ? 2 : 1) });
      }
    });
  }

  private borders(border: Grid["border"], fill?: string): number {
    return this.style("hh:borderFill", (style) => {
      for (const side of style.elements("hh:leftBorder", "hh:rightBorder", "hh:topBorder", "hh:bottomBorder")) {
        side.set({ type: border === "solid" ? "SOLID" : "DASH", width: "0.12 mm", color: `#${BORDER_COLORS[border]}` });
      }
      const brush = element("hc:winBrush", { faceColor: `#${fill}`, hatchColor: "#999999", alpha: 0 });
      if (fill) style.append(element("hc:fillBrush", {}, brush));
    });
  }

  paragraphs(nodes: Node[], width: Points, leading: number): XmlElement[] {
    return nodes.map((node) => {
      const look: Partial<Text> = node.kind === "text" ? node : { align: "center" };
      const content =
        node.kind === "text"
          ? node.text
            ? [element("hp:t", {}, node.text)]
            : []
          : [this.table(node, width), element("hp:t")];
      const paraPrIDRef = this.shape(look, node.kind === "text" ? leading : 100);
      const flow = { id: 0, paraPrIDRef, styleIDRef: 0, pageBreak: look.newPage ? 1 : 0, columnBreak: 0, merged: 0 };
      return element("hp:p", flow, element("hp:run", { charPrIDRef: this.type(look) }, ...content));
    });
  }

  private cell(box: PlacedBox, border: Grid["border"], heights: Points[]): XmlElement {
    const flow = { id: "", textDirection: "HORIZONTAL", lineWrap: "BREAK", vertAlign: "CENTER" };
    const links = { linkListIDRef: 0, linkListNextIDRef: 0, textWidth: 0, textHeight: 0, hasTextRef: 0, hasNumRef: 0 };
    const height = heights.slice(box.row, box.row + (box.down ?? 1)).reduce((sum, one) => sum + one, 0);
    return element("hp:tc", { name: "", header: 0, hasMargin: 0, protect: 0, editable: 0, dirty: 0 })
      .set({ borderFillIDRef: this.borders(border, box.fill) })
      .append(
        element(
          "hp:subList",
          { ...flow, ...links },
          ...this.paragraphs(box.nodes, box.width - 2 * PADDING.side, LEADING.cell),
        ),
        element("hp:cellAddr", { colAddr: box.column, rowAddr: box.row }),
        element("hp:cellSpan", { colSpan: box.across ?? 1, rowSpan: box.down ?? 1 }),
        element("hp:cellSz", { width: toHwpUnit(box.width), height: toHwpUnit(height) }),
        sides("hp:cellMargin", PADDING.side, PADDING.top),
      );
  }

  private table(table: Grid, available: Points): XmlElement {
    const rows = place(table, available);
    const heights = rowHeights(table, available);
    const width = toHwpUnit([...new Set(rows[0])].reduce((sum, box) => sum + box.width, 0));
    const height = toHwpUnit(heightOf(table, available));
    const flow = { treatAsChar: 1, affectLSpacing: 0, flowWithText: 1, allowOverlap: 0, holdAnchorAndSO: 0 };
    const anchor = {
      vertRelTo: "PARA",
      horzRelTo: "PARA",
      vertAlign: "TOP",
      horzAlign: "LEFT",
      vertOffset: 0,
      horzOffset: 0,
    };
    return element("hp:tbl", {
      id: ++this.tables,
      zOrder: this.tables,
      numberingType: "TABLE",
      textWrap: "TOP_AND_BOTTOM",
    })
      .set({ textFlow: "BOTH_SIDES", lock: 0, dropcapstyle: "None", pageBreak: "CELL", repeatHeader: 0 })
      .set({ rowCnt: rows.length, colCnt: table.columns.length, cellSpacing: 0 })
      .set({ borderFillIDRef: this.borders(table.border), noAdjust: 0 })
      .append(
        element("hp:sz", { width, widthRelTo: "ABSOLUTE", height, heightRelTo: "ABSOLUTE", protect: 0 }),
        element("hp:pos", { ...flow, ...anchor }),
        sides("hp:outMargin", 0, 1),
        sides("hp:inMargin", PADDING.side, PADDING.top),
        ...rows.map((boxes, row) => {
          const starting = [...new Set(boxes)].filter((box) => box.row === row);
          return element("hp:tr", {}, ...starting.map((box) => this.cell(box, table.border, heights)));
        }),
      );
  }
}

/** The layout engine starts when it opens a file. It then also makes blank documents. */
async function blankDocument(): Promise<Package> {
  await withHwpEngine(new Uint8Array(), () => undefined).catch(() => undefined);
  const blank = (await import("@rhwp/core")).HwpDocument.createEmpty();
  blank.createBlankDocument();
  const { unzipSync, zipSync } = await import("fflate");
  return new Package(zipSync(unzipSync(blank.exportHwpx(), { filter: ({ name }) => !name.includes("rhwp") })));
}

export async function writeHwpx({ title, nodes }: Layout): Promise<Uint8Array> {
  const files = await blankDocument();
  const section = files.xml("Contents/section0.xml");
  const settings = section.child("hp:p", "hp:run");
  if (!settings) throw new Error("The blank document has no section settings.");
  const [margin, half] = [toHwpUnit(PAGE.margin), toHwpUnit(PAGE.margin / 2)];
  settings
    .child("hp:secPr", "hp:pagePr", "hp:margin")
    ?.set({ left: margin, right: margin, top: half, bottom: half, header: half, footer: half });
  settings.append(
    element("hp:ctrl", {}, element("hp:pageNum", { pos: "BOTTOM_CENTER", formatType: "DIGIT", sideChar: "-" })),
  );
  const paragraphs = new HwpxWriter(files.xml(HEADER)).paragraphs(nodes, TEXT_WIDTH, LEADING.body);
  paragraphs[0]?.insertAt(0, [settings]);
  section.setChildren(paragraphs);
  files.xml("Contents/content.hpf").all("opf:title")[0]?.setChildren([title]);
  refreshPreview(files, [section]);
  return files.save();
}
