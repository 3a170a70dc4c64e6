import { createHash } from "node:crypto";
import { posix } from "node:path";
import { Package } from "../../package.js";
import { element, type XmlElement } from "../../xml.js";
import { linkedBytes, relate } from "../parts.js";
import { anonymousCopy } from "../rows.js";
import { unwrap } from "./marks.js";

/** One part of one of the two documents. */
export interface Side {
  files: Package;
  part: string;
}

const LINKS = /^(r:(id|embed|link|pict|dm|lo|qs|cs)|o:relid)$/;

function linksIn(root: XmlElement): [node: XmlElement, attribute: string][] {
  return [root, ...root.all()].flatMap((node) =>
    Object.keys(node.attributes).flatMap((name): [XmlElement, string][] =>
      LINKS.test(name) && node.get(name) ? [[node, name]] : [],
    ),
  );
}

function relationsOf({ files, part }: Side): XmlElement[] {
  const name = posix.join(posix.dirname(part), "_rels", `${posix.basename(part)}.rels`);
  return files.has(name) ? files.xml(name).elements() : [];
}

/** Tells pictures apart by their content, since their ids and file names are reused from one revision to the next. */
export function linkedContent({ files, part }: Side, root: XmlElement): string {
  const hash = createHash("sha256");
  for (const [node, attribute] of linksIn(root)) hash.update(linkedBytes(files, part, node.get(attribute)) ?? "");
  return hash.digest("hex");
}

function copyPicture(from: Side, to: Side, target: string, bytes: Uint8Array): string {
  const name = `media/earlier-${createHash("sha256").update(bytes).digest("hex").slice(0, 12)}${posix.extname(target)}`;
  const part = Package.resolve(to.part, name);
  if (!to.files.has(part)) {
    const types = from.files.xml("[Content_Types].xml").elements();
    const type =
      types.find((one) => one.get("PartName") === `/${Package.resolve(from.part, target)}`) ??
      types.find((one) => `.${one.get("Extension")}`.toLowerCase() === posix.extname(target).toLowerCase());
    const ContentType = type?.get("ContentType") ?? "image/png";
    to.files.xml("[Content_Types].xml").append(element("Override", { PartName: `/${part}`, ContentType }));
    to.files.put(part, bytes);
  }
  return relate(to.files, to.part, "image", name);
}

/** The id under which `to` reaches what `id` means in `from`; undefined where that cannot be arranged. */
function relink(from: Side, to: Side, id: string | undefined): string | undefined {
  const relation = relationsOf(from).find((one) => one.get("Id") === id);
  const target = relation?.get("Target") ?? "";
  const bytes = linkedBytes(from.files, from.part, id);
  if (bytes && relation?.get("Type")?.endsWith("/image")) return copyPicture(from, to, target, bytes);
  return relationsOf(to)
    .find((one) => one.get("Type") === relation?.get("Type") && one.get("Target") === target)
    ?.get("Id");
}

/** A copy of earlier content that is valid in the later document. Controls and links become their plain text. */
export function carry(source: XmlElement, from: Side, to: Side, nextDrawingId: () => number): XmlElement {
  const copy = anonymousCopy(source, nextDrawingId);
  for (const wrapper of copy.all("w:sdt", "w:hyperlink", "w:fldSimple", "w:smartTag").reverse()) {
    unwrap(wrapper, wrapper.name === "w:sdt" ? (wrapper.child("w:sdtContent") ?? element("w:sdtContent")) : wrapper);
  }
  for (const [node, attribute] of linksIn(copy)) {
    const id = relink(from, to, node.get(attribute));
    if (id) node.set({ [attribute]: id });
    else if (/Reference$|hlink/.test(node.name)) node.remove();
    else (node.closest("w:drawing", "w:pict", "w:object") ?? node).remove();
  }
  for (const reference of copy.all("w:footnoteReference", "w:endnoteReference")) {
    const part = Package.resolve(to.part, `${reference.name.slice(2, -"Reference".length)}s.xml`);
    const notes = to.files.has(part) ? to.files.xml(part).elements() : [];
    if (!notes.some((note) => note.get("w:id") === reference.get("w:id"))) reference.remove();
  }
  return copy;
}
