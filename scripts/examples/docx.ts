import { zipSync } from "fflate";
import { MAIN_TYPE, RELATIONS } from "../../formats/docx/parts.js";
import { Package } from "../../formats/package.js";
import type { Points } from "../../formats/units.js";
import { element } from "../../formats/xml.js";
import {
  BODY_SIZE,
  BORDER_COLORS,
  columnWidths,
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

const PROLOG = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
const SCHEMAS = "http://schemas.openxmlformats.org";
const NAMESPACES = `xmlns:w="${SCHEMAS}/wordprocessingml/2006/main" xmlns:r="${RELATIONS}"`;
const PARTS = ["styles", "settings", "footer"];

function twips(length: Points = 0): number {
  return Math.round(length * 20);
}

function paragraph(node: Text, inCell: boolean): string {
  const weight = (node.bold ? "<w:b/>" : "") + (node.italic ? "<w:i/>" : "");
  const type = `<w:rPr>${weight}<w:color w:val="${node.color ?? "000000"}"/><w:sz w:val="${2 * (node.size ?? BODY_SIZE)}"/></w:rPr>`;
  const flow = (node.keep ? "<w:keepNext/>" : "") + (node.newPage ? "<w:pageBreakBefore/>" : "");
  const spacing = `<w:spacing w:before="${twips(node.before)}" w:after="${twips(node.after)}" w:line="${inCell ? 252 : 288}" w:lineRule="auto"/>`;
  const position = `<w:ind w:left="${twips(node.indent)}"/><w:jc w:val="${node.align ?? "left"}"/>`;
  const run = node.text && `<w:r>${type}${element("w:t", { "xml:space": "preserve" }, node.text)}</w:r>`;
  return `<w:p><w:pPr>${flow}${spacing}${position}${type}</w:pPr>${run}</w:p>`;
}

function cell(box: PlacedBox, row: number): string {
  const span = box.across ? `<w:gridSpan w:val="${box.across}"/>` : "";
  const merge = box.down ? `<w:vMerge w:val="${box.row === row ? "restart" : "continue"}"/>` : "";
  const fill = box.fill ? `<w:shd w:val="clear" w:color="auto" w:fill="${box.fill}"/>` : "";
  const content = box.row === row ? nodes(box.nodes, box.width - 2 * PADDING.side, true) : "<w:p/>";
  const properties = `<w:tcW w:w="${twips(box.width)}" w:type="dxa"/>${span}${merge}${fill}<w:vAlign w:val="center"/>`;
  return `<w:tc><w:tcPr>${properties}</w:tcPr>${content}</w:tc>`;
}

function table(node: Grid, width: Points): string {
  const line = `w:val="${node.border === "solid" ? "single" : "dashed"}" w:sz="4" w:space="0" w:color="${BORDER_COLORS[node.border]}"`;
  const borders = ["top", "left", "bottom", "right", "insideH", "insideV"].map((side) => `<w:${side} ${line}/>`);
  const margins = ["top", "left", "bottom", "right"].map(
    (side, at) => `<w:${side} w:w="${twips(at % 2 ? PADDING.side : PADDING.top)}" w:type="dxa"/>`,
  );
  const widths = columnWidths(node, width).map(twips);
  const rows = place(node, width).map((boxes, row) => {
    const height = Math.max(ROW_HEIGHT, ...boxes.map((box) => (box.down ? 0 : (box.height ?? 0)))) - 2 * PADDING.top;
    const cells = [...new Set(boxes)].map((box) => cell(box, row));
    return `<w:tr><w:trPr><w:trHeight w:val="${twips(height)}"/></w:trPr>${cells.join("")}</w:tr>`;
  });
  return [
    `<w:tbl><w:tblPr><w:tblW w:w="${widths.reduce((sum, one) => sum + one, 0)}" w:type="dxa"/><w:jc w:val="center"/>`,
    `<w:tblBorders>${borders.join("")}</w:tblBorders><w:tblLayout w:type="fixed"/>`,
    `<w:tblCellMar>${margins.join("")}</w:tblCellMar></w:tblPr>`,
    `<w:tblGrid>${widths.map((one) => `<w:gridCol w:w="${one}"/>`).join("")}</w:tblGrid>${rows.join("")}</w:tbl>`,
  ].join("");
}

/** A cell and the body must end in a paragraph. */
function nodes(all: Node[], width: Points, inCell: boolean): string {
  const xml = all.map((node) => (node.kind === "text" ? paragraph(node, inCell) : table(node, width)));
  return xml.join("") + (all.at(-1)?.kind === "grid" ? paragraph({ kind: "text", text: "", size: 2 }, true) : "");
}

function relations(targets: [kind: string, target: string][]): string {
  const entries = targets.map(
    ([kind, target], at) => `<Relationship Id="rId${at + 1}" Type="${RELATIONS}/${kind}" Target="${target}"/>`,
  );
  return `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${entries.join("")}</Relationships>`;
}

export function writeDocx({ font, language, nodes: body }: Layout): Uint8Array {
  const margin = twips(PAGE.margin);
  const section = `<w:sectPr><w:footerReference w:type="default" r:id="rId${PARTS.indexOf("footer") + 1}"/><w:pgSz w:w="${twips(PAGE.width)}" w:h="${twips(PAGE.height)}"/><w:pgMar w:top="${margin}" w:right="${margin}" w:bottom="${margin}" w:left="${margin}" w:header="567" w:footer="567" w:gutter="0"/></w:sectPr>`;
  const types = PARTS.map(
    (part) =>
      `<Override PartName="/word/${part}.xml" ContentType="application/vnd.openxmlformats-officedocument.wordprocessingml.${part}+xml"/>`,
  );
  const parts: Record<string, string> = {
    "[Content_Types].xml": `<Types xmlns="${SCHEMAS}/package/2006/content-types"><Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/><Default Extension="xml" ContentType="application/xml"/><Override PartName="/word/document.xml" ContentType="${MAIN_TYPE}"/>${types.join("")}</Types>`,
    "_rels/.rels": relations([["officeDocument", "word/document.xml"]]),
    "word/_rels/document.xml.rels": relations(PARTS.map((part) => [part, `${part}.xml`])),
    "word/document.xml": `<w:document ${NAMESPACES}><w:body>${nodes(body, TEXT_WIDTH, false)}${section}</w:body></w:document>`,
    "word/styles.xml": `<w:styles ${NAMESPACES}><w:docDefaults><w:rPrDefault><w:rPr><w:rFonts w:ascii="${font}" w:hAnsi="${font}" w:eastAsia="${font}"/><w:sz w:val="${2 * BODY_SIZE}"/><w:lang w:val="en-US" w:eastAsia="${language}"/></w:rPr></w:rPrDefault><w:pPrDefault><w:pPr><w:autoSpaceDE w:val="0"/><w:autoSpaceDN w:val="0"/></w:pPr></w:pPrDefault></w:docDefaults><w:style w:type="paragraph" w:default="1" w:styleId="Normal"><w:name w:val="Normal"/></w:style></w:styles>`,
    "word/settings.xml": `<w:settings ${NAMESPACES}><w:compat><w:compatSetting w:name="compatibilityMode" w:uri="http://schemas.microsoft.com/office/word" w:val="15"/></w:compat></w:settings>`,
    "word/footer.xml": `<w:ftr ${NAMESPACES}><w:p><w:pPr><w:jc w:val="center"/></w:pPr><w:fldSimple w:instr="PAGE"><w:r><w:rPr><w:sz w:val="18"/></w:rPr><w:t>1</w:t></w:r></w:fldSimple></w:p></w:ftr>`,
  };
  const files = new Package(zipSync({}));
  for (const [name, xml] of Object.entries(parts)) files.put(name, PROLOG + xml);
  return files.save();
}
