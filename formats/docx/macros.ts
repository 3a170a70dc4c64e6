import { posix } from "node:path";
import { Package } from "../package.js";
import { MAIN_TYPE, relationsOf, relationsPart } from "./parts.js";

const MACRO_PARTS = ["vbaProject", "keyMapCustomizations"];

function dropPart(files: Package, part: string): void {
  const linked = relationsOf(files, part).map((relation) => Package.resolve(part, relation.get("Target") ?? ""));
  files.delete(part);
  files.delete(relationsPart(part));
  for (const type of files.xml("[Content_Types].xml").elements("Override"))
    if (type.get("PartName") === `/${part}`) type.remove();
  for (const other of linked.filter((name) => files.has(name))) dropPart(files, other);
}

/**
 * Makes a template or a macro-enabled file a plain document, since Word refuses a `.docx` that says it is anything else.
 * Returns whether it had macros.
 */
export function makePlainDocument(files: Package, main: string): boolean {
  const types = files.xml("[Content_Types].xml");
  const own = types.elements("Override").find((entry) => entry.get("PartName") === `/${main}`);
  if (/template|macroEnabled/.test(own?.get("ContentType") ?? "")) own?.set({ ContentType: MAIN_TYPE });
  const links = relationsOf(files, main).filter((link) => MACRO_PARTS.includes(posix.basename(link.get("Type") ?? "")));
  for (const link of links) {
    dropPart(files, Package.resolve(main, link.get("Target") ?? ""));
    link.remove();
  }
  for (const type of types.elements("Default")) {
    if (!type.get("ContentType")?.endsWith("vbaProject")) continue;
    if (!files.names().some((name) => name.endsWith(`.${type.get("Extension")}`))) type.remove();
  }
  return links.some((link) => link.get("Type")?.endsWith("vbaProject"));
}
