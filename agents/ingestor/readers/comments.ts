import { mainPart, relatedParts } from "../../../formats/docx/parts.js";
import { Package } from "../../../formats/package.js";
import type { XmlElement } from "../../../formats/xml.js";
import { tidy } from "../../../support/text.js";
import type { SourceNote } from "../source.js";

function textOf(parent: XmlElement): string {
  const nodes = parent.all("w:p", "w:t");
  return tidy(nodes.map((node) => (node.name === "w:t" ? node.text() : " ")).join("")).normalize("NFC");
}

/** The text in each comment's range. A comment without a range is about the paragraph that holds its mark. */
function anchorsOf(body: XmlElement): Map<string, string> {
  const anchors = new Map<string, string>();
  const open = new Set<string>();
  for (const node of body.all("w:p", "w:t", "w:commentRangeStart", "w:commentRangeEnd", "w:commentReference")) {
    const id = node.get("w:id") ?? "";
    if (node.name === "w:commentRangeStart") open.add(id);
    else if (node.name === "w:commentRangeEnd") open.delete(id);
    else if (node.name === "w:commentReference")
      anchors.set(id, anchors.get(id) || textOf(node.closest("w:p") ?? node));
    else for (const one of open) anchors.set(one, (anchors.get(one) ?? "") + (node.name === "w:t" ? node.text() : " "));
  }
  return anchors;
}

/** The comments of a DOCX. A reply names its parent by the id of that comment's last paragraph, in a part of its own. */
export function readComments(bytes: Uint8Array): SourceNote[] {
  if (!Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).includes("comments")) return [];
  const files = new Package(bytes);
  const main = mainPart(files);
  const entries = (kind: string): XmlElement[] =>
    relatedParts(files, main, kind).flatMap((part) => files.xml(part).elements());
  const parents = new Map(
    entries("commentsExtended").map((entry) => [entry.get("w15:paraId"), entry.get("w15:paraIdParent")]),
  );
  const anchors = anchorsOf(files.xml(main));
  const threads = new Map<string, SourceNote>();
  for (const comment of entries("comments")) {
    const id = comment.get("w:id") ?? "";
    const key = comment.all("w:p").at(-1)?.get("w14:paraId") ?? id;
    const remark = { author: comment.get("w:author") ?? "", text: textOf(comment) };
    const thread = threads.get(parents.get(key) ?? "");
    if (thread) thread.replies.push(remark);
    else threads.set(key, { ...remark, anchor: tidy(anchors.get(id) ?? "").normalize("NFC"), replies: [] });
  }
  return [...threads.values()];
}
