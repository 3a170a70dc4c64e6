import type { Package } from "../../package.js";
import type { XmlElement } from "../../xml.js";
import { mainPart, relatedParts } from "../parts.js";
import { addComments, type Comment } from "./comments.js";
import { Comparison } from "./compare.js";
import { acceptPending, Marker } from "./marks.js";

export interface Tracking {
  changed: boolean;
  /** One of the documents had tracked changes of its own, which count as accepted. */
  hadPending: boolean;
  /** Comments whose anchor was not found. */
  strays: Comment[];
}

function highest(roots: XmlElement[], attribute: string, ...names: string[]): number {
  const nodes = roots.flatMap((root) => root.all(...names));
  return nodes.reduce((most, node) => Math.max(most, node.number(attribute) % 2 ** 30), 0);
}

function containersOf(root: XmlElement): Map<string, XmlElement> {
  const notes = root.elements("w:footnote", "w:endnote");
  if (notes.length > 0) return new Map(notes.map((note) => [note.get("w:id") ?? "", note]));
  return new Map([["", root.child("w:body") ?? root]]);
}

/** Marks in `after` how it differs from `before`: in the body, and in the headers, footers and notes that both have. */
export function trackChanges(before: Package, after: Package, comments: Comment[]): Tracking {
  const main = mainPart(after);
  const margins = relatedParts(after, main, "header", "footer", "footnotes", "endnotes");
  const roots = [main, ...margins, ...relatedParts(after, main, "comments")].map((part) => after.xml(part));
  const marker = new Marker(highest(roots, "w:id", "w:bookmarkStart", "w:comment", "w:ins", "w:del"));
  let lastDrawingId = highest(roots, "id", "wp:docPr");
  let hadPending = false;

  for (const part of [main, ...margins.filter((name) => before.has(name))]) {
    const earlier = { files: before, part: part === main ? mainPart(before) : part };
    const [old, now] = [before.xml(earlier.part), after.xml(part)];
    hadPending = [hadPending, acceptPending(old), acceptPending(now)].includes(true);
    const prefixes = Object.entries(old.attributes).filter(([name]) => name.startsWith("xmlns:") && !now.get(name));
    if (prefixes.length > 0) now.set(Object.fromEntries(prefixes));

    const comparison = new Comparison(earlier, { files: after, part }, marker, () => ++lastDrawingId);
    const counterparts = containersOf(old);
    for (const [key, container] of containersOf(now)) {
      const counterpart = counterparts.get(key);
      if (counterpart) comparison.container(counterpart, container);
    }
    // Word refills a bound control from its store on opening, which would wipe the changes in it.
    for (const control of now.all("w:sdt").filter((sdt) => sdt.all("w:ins", "w:del").length > 0)) {
      control.child("w:sdtPr")?.removeChildren("w:dataBinding", "w15:dataBinding");
    }
  }
  return { changed: marker.count > 0, hadPending, strays: addComments(after, main, comments, marker) };
}
