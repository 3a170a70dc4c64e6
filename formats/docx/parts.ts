import { posix } from "node:path";
import type { Image } from "../model.js";
import { Package } from "../package.js";
import { element, type XmlElement } from "../xml.js";

export const RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
export const MAIN_TYPE = "application/vnd.openxmlformats-officedocument.wordprocessingml.document.main+xml";

const NO_RELATIONS = `<?xml version="1.0" encoding="UTF-8" standalone="yes"?>
<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships"/>`;

export function relationsPart(part: string): string {
  return posix.join(posix.dirname(part), "_rels", `${posix.basename(part)}.rels`);
}

export function relationsOf(files: Package, part: string): XmlElement[] {
  return files.has(relationsPart(part)) ? files.xml(relationsPart(part)).elements() : [];
}

/** The parts that `part` links to with one of these kinds of relationship. The package itself is `""`. */
export function relatedParts(files: Package, part: string, ...kinds: string[]): string[] {
  return relationsOf(files, part)
    .filter((relation) => kinds.includes(posix.basename(relation.get("Type") ?? "")))
    .map((relation) => Package.resolve(part, relation.get("Target") ?? ""))
    .filter((name) => files.has(name))
    .sort();
}

export function mainPart(files: Package): string {
  return relatedParts(files, "", "officeDocument")[0] ?? "word/document.xml";
}

export function linkedBytes(files: Package, part: string, id: string | undefined): Uint8Array | undefined {
  const target = relationsOf(files, part)
    .find((relation) => relation.get("Id") === id)
    ?.get("Target");
  return target === undefined ? undefined : files.bytes(Package.resolve(part, target));
}

/** Links `part` to `target`, a name relative to it, and returns the relationship's id. */
export function relate(files: Package, part: string, kind: string, target: string): string {
  if (!files.has(relationsPart(part))) files.put(relationsPart(part), NO_RELATIONS);
  const taken = new Set(relationsOf(files, part).map((relation) => relation.get("Id")));
  let number = taken.size + 1;
  while (taken.has(`rId${number}`)) number++;
  const relation = element("Relationship", { Id: `rId${number}`, Type: `${RELATIONS}/${kind}`, Target: target });
  files.xml(relationsPart(part)).append(relation);
  return `rId${number}`;
}

export function addImage(files: Package, part: string, image: Image): string {
  let number = 1;
  while (files.has(Package.resolve(part, `media/figure${number}.${image.type}`))) number++;
  const target = `media/figure${number}.${image.type}`;
  files.put(Package.resolve(part, target), image.bytes);
  const types = files.xml("[Content_Types].xml");
  if (!types.elements("Default").some((type) => type.get("Extension")?.toLowerCase() === image.type)) {
    types.insertAt(0, [element("Default", { Extension: image.type, ContentType: `image/${image.type}` })]);
  }
  return relate(files, part, "image", target);
}
