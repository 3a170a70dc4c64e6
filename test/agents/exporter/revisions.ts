import { Package } from "../../../formats/package.js";
import type { XmlElement } from "../../../formats/xml.js";

/**
 * A DOCX's paragraphs as Word would leave them after Accept All or Reject All, with marks for rows, cells and
 * pictures. It shares no code with the redline, and throws on markup that Word could not resolve.
 */
export function resolved(bytes: Uint8Array, choice: "accept" | "reject"): string[] {
  const files = new Package(bytes);
  const gone = choice === "accept" ? "w:del" : "w:ins";
  const picture = (part: string, id?: string): string => {
    const links = files.xml(part.replace("word/", "word/_rels/").concat(".rels")).elements();
    return `<picture of ${files.bytes(`word/${links.find((link) => link.get("Id") === id)?.get("Target")}`)?.length} bytes>`;
  };
  const inline = (part: string, node: XmlElement): string => {
    if (node.name === gone || node.name === "w:pPr") return "";
    if (node.name === "w:t" && node.closest("w:del", "w:p")?.name === "w:del") throw new Error("w:t in a deletion");
    if (/^w:(t|delText|instrText|delInstrText)$/.test(node.name)) return node.text();
    if (node.name === "w:fldChar")
      return `<${node.get("w:fldCharType")}${node.all("w:checked")[0]?.get("w:val") ?? ""}>`;
    if (node.name === "a:blip") return picture(part, node.get("r:embed"));
    if (node.name === "w:txbxContent") return `<box ${blocks(part, node).join("¶")}>`;
    return node
      .elements()
      .map((child) => inline(part, child))
      .join("");
  };
  const inside = (parent: XmlElement, ...names: string[]): XmlElement[] =>
    parent
      .elements()
      .flatMap((child) =>
        names.includes(child.name)
          ? [child]
          : /^w:(sdt|sdtContent|body)$/.test(child.name)
            ? inside(child, ...names)
            : [],
      );
  const blocks = (part: string, container: XmlElement): string[] => {
    const lines: string[] = [];
    let open: string | undefined;
    for (const block of inside(container, "w:p", "w:tbl")) {
      if (block.name === "w:p") {
        open = (open ?? "") + inline(part, block);
        if (block.child("w:pPr", "w:rPr", gone)) continue;
        lines.push(open);
        open = undefined;
      }
      for (const row of block.name === "w:tbl" ? inside(block, "w:tr") : []) {
        if (row.child("w:trPr", gone)) continue;
        if (open) throw new Error("text runs into a table");
        lines.push(
          `<row ${inside(row, "w:tc")
            .map((cell) => blocks(part, cell).join("¶"))
            .join(" | ")}>`,
        );
      }
    }
    if (open !== undefined) throw new Error("the last paragraph mark of a container is tracked");
    return lines;
  };
  const parts = files.names().filter((name) => /^word\/(document|header\d*|footer\d*)\.xml$/.test(name));
  return parts.sort().flatMap((part) => blocks(part, files.xml(part)));
}
