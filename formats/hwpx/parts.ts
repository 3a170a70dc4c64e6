import type { Image } from "../model.js";
import type { Package } from "../package.js";
import { element, type XmlElement } from "../xml.js";

export const HEADER = "Contents/header.xml";
export const SECTION = /^Contents\/section\d+\.xml$/;
const MANIFEST = "Contents/content.hpf";
const PREVIEW = "Preview/PrvText.txt";
const PREVIEW_LENGTH = 1023;

export function sectionParts(files: Package): string[] {
  const number = (name: string): number => Number(/\d+/.exec(name)?.[0]);
  const sections = files.names().filter((name) => SECTION.test(name));
  return sections.sort((a, b) => number(a) - number(b));
}

function items(files: Package): XmlElement[] {
  return files.xml(MANIFEST).all("opf:item");
}

export function itemBytes(files: Package, id: string | undefined): Uint8Array | undefined {
  const item = items(files).find((candidate) => candidate.get("id") === id);
  return files.bytes(item?.get("href") ?? "");
}

/** Stores an image and returns its item id. */
export function addImage(files: Package, image: Image): string {
  const all = items(files);
  const stored = all.filter((item) => item.get("href")?.startsWith("BinData/"));
  const id = `image${Math.max(stored.length, ...stored.map((item) => Number(/\d+/.exec(item.get("id") ?? "")?.[0] ?? 0))) + 1}`;
  const href = `BinData/${id}.${image.type === "jpeg" ? "jpg" : "png"}`;
  files.put(href, image.bytes);
  // The format spells `isEmbeded` with one d.
  const item = element("opf:item", { id, href, "media-type": `image/${image.type}`, isEmbeded: 1 });
  (stored.at(-1) ?? all[0])?.after(item);
  return id;
}

export function refreshPreview(files: Package, sections: XmlElement[]): void {
  let text = "";
  for (const block of sections.flatMap((section) => section.elements())) {
    if (text.length >= PREVIEW_LENGTH) break;
    const lines = [text, ...block.all("hp:t").map((part) => part.text().trim())];
    text = lines.filter(Boolean).join("\r\n").slice(0, PREVIEW_LENGTH);
  }
  if (files.has(PREVIEW)) files.put(PREVIEW, text.replace(/[\uD800-\uDBFF]$/, ""));
}
