import type { FormDocument, RowRange } from "./model.js";
import { documentOf, nodeNames } from "./open.js";
import { Package } from "./package.js";
import { Registry } from "./registry.js";
import { blocksIn } from "./walk.js";
import type { XmlElement } from "./xml.js";

/** A part of a form that stands `times` times in all: the blocks `from` to `to`, or some rows of the table `from`. */
export interface Copy {
  from: string;
  to: string;
  rows?: RowRange;
  times: number;
}

const made = new WeakMap<Uint8Array, { key: string; bytes: Uint8Array }>();
const blanks = new WeakMap<Uint8Array, Uint8Array>();

function repeat(document: FormDocument, copies: Copy[]): void {
  const blocks = new Map(blocksIn(document.body).map((block) => [block.id, block]));
  // Lower rows go first, since a copy moves the rows under it.
  for (const { from, to, rows, times } of copies.toSorted((a, b) => (b.rows?.first ?? 0) - (a.rows?.first ?? 0))) {
    const [first, last] = [blocks.get(from), blocks.get(to)];
    for (let count = 1; count < times && first && last; count++) {
      if (rows && first.kind === "table") document.copyRows(first, rows);
      else document.copyBlocks(first, last);
    }
  }
}

function namesAfter(before: Registry, after: Registry): Map<string, string> {
  const own = new Map(before.entries().map(([id, element]) => [element, id]));
  const counts = new Map<string, number>();
  const nameOf = (id: string, element: XmlElement): string => {
    const stem = own.get(element.origin ?? element) ?? `${id[0]}0`;
    counts.set(stem, (counts.get(stem) ?? 1) + 1);
    return `${stem}.${counts.get(stem)}`;
  };
  return new Map(after.entries().map(([id, element]) => [id, own.get(element) ?? nameOf(id, element)]));
}

/**
 * The blank form with some parts repeated. When these very bytes are opened, the form's nodes keep their ids, and the
 * second `p12` is `p12.2`, so an analysis holds whatever is copied later. Copies are always made from the issued form.
 */
export function withCopies(template: Uint8Array, copies: Copy[] = []): Uint8Array {
  const blank = blanks.get(template) ?? template;
  if (copies.length === 0) return blank;
  const key = JSON.stringify(copies);
  const known = made.get(blank);
  if (known?.key === key) return known.bytes;
  const [files, before, after] = [new Package(blank), new Registry(), new Registry()];
  const document = documentOf(files, before);
  repeat(document, copies);
  const bytes = document.save();
  documentOf(files, after);
  nodeNames.set(bytes, namesAfter(before, after));
  blanks.set(bytes, blank);
  made.set(blank, { key, bytes });
  return bytes;
}
