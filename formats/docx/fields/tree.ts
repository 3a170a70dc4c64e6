import type { Piece } from "../../inline.js";
import type { XmlElement } from "../../xml.js";
import { syntax } from "../syntax.js";

/** The end of a paragraph inside a field. */
export interface ParagraphEnd {
  paragraph: XmlElement;
}

export type Part = Piece | Field | ParagraphEnd;

/** A field with the fields inside it. Unlike a control, it may run over several paragraphs. */
export interface Field {
  /** Its own `w:fldChar` marks. */
  marks: Piece[];
  code: Part[];
  result: Part[];
}

export const isField = (part: Part): part is Field => "marks" in part;
export const isPiece = (part: Part): part is Piece => "node" in part;

/** The outermost fields among the paragraphs of one container. */
export function fieldsIn(container: XmlElement): Field[] {
  const closed: Field[] = [];
  const open: Field[] = [];
  const add = (part: Part): void => {
    const field = open.at(-1);
    field?.[field.marks.length > 1 ? "result" : "code"].push(part);
  };
  for (const paragraph of container.elements("w:p", "w:tbl")) {
    // A field around a table cannot be taken apart paragraph by paragraph.
    if (paragraph.name === "w:tbl") open.length = 0;
    for (const piece of paragraph.name === "w:p" ? syntax.pieces(paragraph) : []) {
      const mark = piece.node.get("w:fldCharType");
      if (mark === "begin") open.push({ marks: [], code: [], result: [] });
      if (mark) open.at(-1)?.marks.push(piece);
      else add(piece);
      const field = mark === "end" ? open.pop() : undefined;
      if (field && open.length > 0) add(field);
      else if (field) closed.push(field);
    }
    add({ paragraph });
  }
  return closed;
}

/** A field's own instruction, without the fields inside it. */
export function codeOf({ code }: Field): string {
  return code.map((part) => (isPiece(part) && part.node.name === "w:instrText" ? part.node.text() : "")).join("");
}

export function isCondition(field: Field): boolean {
  return /^\s*IF\b/i.test(codeOf(field));
}

/** All that a part is made of. */
export function leavesOf(part: Part): (Piece | ParagraphEnd)[] {
  return isField(part) ? [...part.marks, ...[...part.code, ...part.result].flatMap(leavesOf)] : [part];
}
