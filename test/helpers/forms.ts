import { strToU8, zipSync } from "fflate";

/**
 * A small form in a compact notation.
 * - A string is a paragraph. `⟦blue⟧` and `**bold**` style it, `¦` splits a run, and a leading `\f` starts a new page.
 * - An array of rows is a table. A cell that starts with `#` is shaded, `<` continues the cell to its left,
 *   `^` continues the one above, and `\n` separates its paragraphs.
 * - `{ xml }` is put in as it is.
 */
export type FormBlock = string | string[][] | { xml: string };
export const FORMATS = ["docx", "hwpx"] as const;

const DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>';
const escaped = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");

function runsOf(text) {
  const parts = text.replace("\f", "").split(/(⟦[^⟧]*⟧|\*\*[^*]+\*\*)|¦/);
  return parts.filter(Boolean).map((part) => ({
    blue: part.startsWith("⟦"),
    bold: part.startsWith("**"),
    text: escaped(part.replace(/^⟦|⟧$|^\*\*|\*\*$/g, "")),
  }));
}

function cellsOf(rows) {
  return rows.map((cells, row) =>
    cells.map((text, column) => {
      const across = cells.slice(column + 1).findIndex((next) => next !== "<");
      const down = rows.slice(row + 1).findIndex((next) => next[column] !== "^");
      const columns = 1 + (across < 0 ? cells.length - column - 1 : across);
      const span = { columns, rows: 1 + (down < 0 ? rows.length - row - 1 : down) };
      return {
        text,
        row,
        column,
        span,
        width: (450 / cells.length) * columns,
        lines: text.replace(/^#/, "").split("\n"),
      };
    }),
  );
}

function docxBlock(block) {
  if (typeof block === "string") {
    const runs = runsOf(block).map(
      ({ text, blue, bold }) =>
        `<w:r><w:rPr>${bold ? "<w:b/>" : ""}${blue ? '<w:color w:val="0000FF"/>' : ""}</w:rPr><w:t xml:space="preserve">${text}</w:t></w:r>`,
    );
    return `<w:p>${block.startsWith("\f") ? "<w:pPr><w:pageBreakBefore/></w:pPr>" : ""}${runs.join("")}</w:p>`;
  }
  if (!Array.isArray(block)) return block.xml;
  const cell = ({ text, span, width, lines }) => {
    const merge = text === "^" ? "<w:vMerge/>" : span.rows > 1 ? '<w:vMerge w:val="restart"/>' : "";
    const shade = text.startsWith("#") ? '<w:shd w:val="clear" w:fill="D9D9D9"/>' : "";
    const settings = `<w:tcW w:w="${Math.round(width * 20)}" w:type="dxa"/><w:gridSpan w:val="${span.columns}"/>${merge}${shade}`;
    return text === "<"
      ? ""
      : `<w:tc><w:tcPr>${settings}</w:tcPr>${(text === "^" ? [""] : lines).map(docxBlock).join("")}</w:tc>`;
  };
  const grid = block[0].map(() => `<w:gridCol w:w="${Math.round(9000 / block[0].length)}"/>`).join("");
  const rows = cellsOf(block).map((cells) => `<w:tr>${cells.map(cell).join("")}</w:tr>`);
  return `<w:tbl><w:tblPr><w:tblW w:w="9000" w:type="dxa"/></w:tblPr><w:tblGrid>${grid}</w:tblGrid>${rows.join("")}</w:tbl>`;
}

function docxParts(blocks) {
  const office = "http://schemas.openxmlformats.org";
  const main = "application/vnd.openxmlformats-officedocument.wordprocessingml.document.main+xml";
  const spaces = `xmlns:w="${office}/wordprocessingml/2006/main" xmlns:w14="http://schemas.microsoft.com/office/word/2010/wordml"`;
  const page =
    '<w:pgSz w:w="11906" w:h="16838"/><w:pgMar w:top="1440" w:right="1440" w:bottom="1440" w:left="1440" w:header="720" w:footer="720" w:gutter="0"/>';
  return {
    "[Content_Types].xml": `${DECLARATION}<Types xmlns="${office}/package/2006/content-types"><Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/><Default Extension="xml" ContentType="application/xml"/><Override PartName="/word/document.xml" ContentType="${main}"/></Types>`,
    "_rels/.rels": `${DECLARATION}<Relationships xmlns="${office}/package/2006/relationships"><Relationship Id="rId1" Type="${office}/officeDocument/2006/relationships/officeDocument" Target="word/document.xml"/></Relationships>`,
    "word/document.xml": `${DECLARATION}<w:document ${spaces}><w:body>${blocks.map(docxBlock).join("")}<w:sectPr>${page}</w:sectPr></w:body></w:document>`,
  };
}

const hwpxParagraph = (runs, newPage = false) =>
  `<hp:p id="0" paraPrIDRef="0" styleIDRef="0" pageBreak="${+newPage}" columnBreak="0" merged="0">${runs}<hp:linesegarray/></hp:p>`;

function hwpxBlock(block, index = 0) {
  if (typeof block === "string") {
    const runs = runsOf(block).map(
      ({ text, blue, bold }) => `<hp:run charPrIDRef="${blue ? 1 : bold ? 2 : 0}"><hp:t>${text}</hp:t></hp:run>`,
    );
    return hwpxParagraph(runs.join("") || '<hp:run charPrIDRef="0"/>', block.startsWith("\f"));
  }
  if (!Array.isArray(block)) return block.xml;
  const margins = 'left="300" right="300" top="141" bottom="141"';
  const cell = ({ text, row, column, span, width, lines }) =>
    text === "<" || text === "^"
      ? ""
      : `<hp:tc header="0" borderFillIDRef="${text.startsWith("#") ? 3 : 2}"><hp:subList textDirection="HORIZONTAL" lineWrap="BREAK" vertAlign="CENTER">${lines.map((line) => hwpxBlock(line)).join("")}</hp:subList><hp:cellAddr colAddr="${column}" rowAddr="${row}"/><hp:cellSpan colSpan="${span.columns}" rowSpan="${span.rows}"/><hp:cellSz width="${Math.round(width * 100)}" height="${2000 * span.rows}"/><hp:cellMargin ${margins}/></hp:tc>`;
  const rows = cellsOf(block).map((cells) => `<hp:tr>${cells.map(cell).join("")}</hp:tr>`);
  const place = `<hp:sz width="45000" widthRelTo="ABSOLUTE" height="${2000 * block.length}" heightRelTo="ABSOLUTE"/><hp:pos treatAsChar="1" vertRelTo="PARA" horzRelTo="PARA" vertAlign="TOP" horzAlign="LEFT"/><hp:inMargin ${margins}/>`;
  const size = `rowCnt="${block.length}" colCnt="${block[0].length}"`;
  return hwpxParagraph(
    `<hp:run charPrIDRef="0"><hp:tbl id="${index + 1}" textWrap="TOP_AND_BOTTOM" pageBreak="CELL" ${size} borderFillIDRef="2">${place}${rows.join("")}</hp:tbl></hp:run>`,
  );
}

function hwpxHeader(spaces) {
  const scripts = ["hangul", "latin", "hanja", "japanese", "other", "symbol", "user"];
  const each = (name, value) => `<hh:${name} ${scripts.map((script) => `${script}="${value}"`).join(" ")}/>`;
  const list = (name, items) => `<hh:${name} itemCnt="${items.length}">${items.join("")}</hh:${name}>`;
  const fonts = scripts.map(
    (script) =>
      `<hh:fontface lang="${script.toUpperCase()}" fontCnt="1"><hh:font id="0" face="맑은 고딕" type="TTF"/></hh:fontface>`,
  );
  const border = (id, type, fill = "") =>
    `<hh:borderFill id="${id}">${["left", "right", "top", "bottom"].map((side) => `<hh:${side}Border type="${type}" width="0.12 mm" color="#000000"/>`).join("")}${fill}</hh:borderFill>`;
  const text = (id, color, spacing, bold = "") =>
    `<hh:charPr id="${id}" height="1000" textColor="${color}" shadeColor="none" borderFillIDRef="1">${each("fontRef", 0)}${each("ratio", 100)}${each("spacing", spacing)}${each("relSz", 100)}${each("offset", 0)}${bold}</hh:charPr>`;
  const margin = ["intent", "left", "right", "prev", "next"]
    .map((side) => `<hc:${side} value="0" unit="HWPUNIT"/>`)
    .join("");
  const paragraph = `<hh:paraPr id="0" tabPrIDRef="0"><hh:align horizontal="LEFT" vertical="BASELINE"/><hh:heading type="NONE" idRef="0" level="0"/><hh:breakSetting keepWithNext="0" pageBreakBefore="0" lineWrap="BREAK"/><hh:margin>${margin}</hh:margin><hh:lineSpacing type="PERCENT" value="160" unit="HWPUNIT"/><hh:border borderFillIDRef="1"/></hh:paraPr>`;
  const lists = [
    list("fontfaces", fonts),
    list("borderFills", [
      border(1, "NONE"),
      border(2, "SOLID"),
      border(3, "SOLID", '<hc:fillBrush><hc:winBrush faceColor="#D9D9D9"/></hc:fillBrush>'),
    ]),
    list("charProperties", [text(0, "#000000", 0), text(1, "#0000FF", -5), text(2, "#000000", 0, "<hh:bold/>")]),
    list("paraProperties", [paragraph]),
    list("styles", ['<hh:style id="0" type="PARA" name="바탕글" paraPrIDRef="0" charPrIDRef="0" nextStyleIDRef="0"/>']),
  ];
  return `${DECLARATION}<hh:head ${spaces} version="1.4" secCnt="1"><hh:refList>${lists.join("")}</hh:refList></hh:head>`;
}

function hwpxParts(blocks) {
  const names = { hh: "head", hp: "paragraph", hs: "section", hc: "core" };
  const spaces = Object.entries(names)
    .map(([prefix, name]) => `xmlns:${prefix}="http://www.hancom.co.kr/hwpml/2011/${name}"`)
    .join(" ");
  const page =
    '<hp:run charPrIDRef="0"><hp:secPr textDirection="HORIZONTAL"><hp:pagePr landscape="WIDELY" width="59528" height="84186"><hp:margin header="2000" footer="2000" gutter="0" left="7200" right="7200" top="5200" bottom="5200"/></hp:pagePr></hp:secPr></hp:run>';
  const body = blocks.map(hwpxBlock).join("").replace("<hp:run", `${page}<hp:run`);
  const items = ["header", "section0"].map(
    (id) => `<opf:item id="${id}" href="Contents/${id}.xml" media-type="application/xml"/>`,
  );
  return {
    mimetype: "application/hwp+zip",
    "Contents/header.xml": hwpxHeader(spaces),
    "Contents/section0.xml": `${DECLARATION}<hs:sec ${spaces}>${body}</hs:sec>`,
    "Contents/content.hpf": `${DECLARATION}<opf:package xmlns:opf="http://www.idpf.org/2007/opf/"><opf:manifest>${items.join("")}</opf:manifest><opf:spine><opf:itemref idref="header"/><opf:itemref idref="section0"/></opf:spine></opf:package>`,
    "Preview/PrvText.txt": "",
  };
}

/** `parts` adds files to the package, or replaces them. */
export function buildForm(
  format: "docx" | "hwpx",
  blocks: FormBlock[],
  parts: Record<string, string> = {},
): Uint8Array {
  const files = Object.entries({ ...(format === "docx" ? docxParts(blocks) : hwpxParts(blocks)), ...parts });
  return zipSync(Object.fromEntries(files.map(([name, text]) => [name, strToU8(text)])), {
    level: 0,
    mtime: new Date(2000, 0, 1),
  });
}
