import { endRunAt, type Piece, placed, removePiece } from "../inline.js";
import type { Control } from "../model.js";
import type { Registry } from "../registry.js";
import { element, type XmlElement } from "../xml.js";
import { isEntryBox, readEntryBox, writeFormObject } from "./form-objects.js";
import type { HwpxStyles } from "./styles.js";
import { syntax, textNode } from "./syntax.js";

const PLAIN = { options: [], checked: false, locked: false, prompting: false };

function endOf(pieces: Piece[], begin: XmlElement): number {
  return pieces.findIndex(({ node }) => node.child("hp:fieldEnd")?.get("beginIDRef") === begin.get("id"));
}

function direction(begin: XmlElement): string {
  const parameters = begin.all("hp:stringParam");
  const named = (name: string): string | undefined => parameters.find((one) => one.get("name") === name)?.text();
  const command = named("Command") ?? "";
  return (
    named("Direction") ?? /Direction:wstring:\d+:(.*?) HelpState/.exec(command)?.[1] ?? command.split(";")[0] ?? ""
  );
}

/** Click-here fields (누름틀), mail-merge fields and form objects. */
export function readControls(pieces: Piece[], registry: Registry): Control[] {
  if (pieces.every(({ node }) => syntax.isText(node))) return [];
  const spans = placed(pieces);
  return spans.flatMap(({ node, start, end, text }, index): Control[] => {
    if (text && !syntax.isText(node)) {
      const caption = node.get("caption") ?? "";
      const names = { name: node.get("name") ?? "", title: caption, caption, exclusive: node.name === "hp:radioBtn" };
      return [{ ...PLAIN, ...names, id: registry.add("k", node), kind: "checkbox", checked: text === "☒", start, end }];
    }
    if (isEntryBox(node)) return [{ ...PLAIN, ...readEntryBox(node), id: registry.add("f", node), start, end }];
    const begin = node.child("hp:fieldBegin");
    if (!begin || !["CLICK_HERE", "MAILMERGE"].includes(begin.get("type") ?? "")) return [];
    const inside = spans.slice(index, endOf(pieces, begin) + 1);
    if (inside.length === 0) return [];
    const shown = inside
      .map((piece) => piece.text)
      .join("")
      .trim();
    const [name = ""] = (begin.get("name") ?? "").split(";");
    const title = direction(begin);
    const showsHint = shown === title.trim() && begin.get("dirty") !== "1";
    const prompting = !shown || showsHint || begin.get("type") === "MAILMERGE";
    const span = { start, end: inside.at(-1)?.end ?? end };
    const key = name ? `field:${name}` : undefined;
    return [{ ...PLAIN, ...span, id: registry.add("k", begin), kind: "text", name, title, key, prompting }];
  });
}

export function writeControl(styles: HwpxStyles, source: XmlElement, value: string | boolean): void {
  if (source.name !== "hp:fieldBegin") {
    writeFormObject(source, value);
    return;
  }
  const pieces = syntax.pieces(source.closest("hp:p") as XmlElement);
  const mark = source.parent as XmlElement;
  const inside = pieces.slice(pieces.findIndex((piece) => piece.node === mark) + 1, endOf(pieces, source));
  const opening = endRunAt(syntax, mark);
  // The run that opens the field has the answer's style. The runs inside have the hint's.
  const charPrIDRef = styles.answerStyle(opening.get("charPrIDRef"), {});
  opening.after(element("hp:run", { charPrIDRef }, textNode(String(value))));
  for (const { node } of inside) if (syntax.isText(node)) removePiece(syntax, node);
  source.set({ dirty: 1 });
}
