import { element, type XmlElement } from "../../xml.js";
import { ensure } from "../properties.js";

export type Revision = "w:ins" | "w:del";

export const AUTHOR = "Dokkit";

const DELETED_NAMES: Record<string, string> = { "w:t": "w:delText", "w:instrText": "w:delInstrText" };

/** Writes tracked changes. They carry no date, so the same two documents give the same bytes. */
export class Marker {
  /** How many changes of content have been marked. */
  count = 0;

  /** Changes share their ids with bookmarks and comments. */
  constructor(private lastId: number) {}

  nextId(): number {
    return ++this.lastId;
  }

  tag(name: string): XmlElement {
    return element(name, { "w:id": this.nextId(), "w:author": AUTHOR });
  }

  /** Wraps runs where they stand, neighbours together. */
  runs(runs: XmlElement[], revision: Revision): void {
    let wrapper: XmlElement | undefined;
    for (const run of runs) {
      const siblings = run.parent?.children ?? [];
      if (!wrapper || siblings[siblings.indexOf(run) - 1] !== wrapper) {
        wrapper = this.tag(revision);
        run.before(wrapper);
      }
      run.remove();
      wrapper.append(run);
      this.count++;
      for (const node of revision === "w:del" ? run.elements(...Object.keys(DELETED_NAMES)) : []) {
        node.after(element(DELETED_NAMES[node.name] as string, { "xml:space": "preserve" }, node.text()));
        node.remove();
      }
    }
  }

  /** The mark that ends a paragraph. Without it, the paragraph runs on into the next. */
  paragraphEnd(paragraph: XmlElement, revision: Revision): void {
    ensure(ensure(ensure(paragraph, "w:pPr"), "w:rPr"), revision).set(this.tag(revision).attributes);
    this.count++;
  }

  /** A paragraph, table, row or run with all that is in it, text boxes too. */
  whole(block: XmlElement, revision: Revision): void {
    const nodes = [block, ...block.all("w:tr", "w:p", "w:r")];
    const named = (name: string): XmlElement[] => nodes.filter((node) => node.name === name);
    for (const row of named("w:tr")) ensure(row, "w:trPr").append(this.tag(revision));
    for (const paragraph of named("w:p")) this.paragraphEnd(paragraph, revision);
    this.runs(named("w:r"), revision);
  }

  /** Records a paragraph's earlier indents, spacing and style, where they differ. */
  paragraphFormat(before: XmlElement, after: XmlElement): void {
    const [old = [], now = []] = [before, after].map((paragraph) =>
      paragraph
        .child("w:pPr")
        ?.elements()
        .filter(({ name }) => name !== "w:rPr" && name !== "w:sectPr"),
    );
    if (old.join("") === now.join("")) return;
    const earlier = element("w:pPr", {}, ...old.map((property) => property.clone()));
    ensure(after, "w:pPr").append(this.tag("w:pPrChange").append(earlier));
  }
}

export function unwrap(wrapper: XmlElement, content: XmlElement | undefined = wrapper): void {
  wrapper.after(...(content?.elements().filter(({ name }) => !/^w:(smartTag|customXml)Pr$/.test(name)) ?? []));
  wrapper.remove();
}

/** Accepts the tracked changes that a document already has, and says whether it had any. */
export function acceptPending(root: XmlElement): boolean {
  const pending = root.all().filter(({ name }) => /^w:(ins|del|move(From|To).*|.*Change|cell(Ins|Del))$/.test(name));
  for (const mark of pending.reverse()) {
    const gone = mark.name === "w:del" || mark.name === "w:moveFrom";
    const paragraph = mark.parent?.name === "w:rPr" ? mark.closest("w:p") : undefined;
    const siblings = paragraph?.parent?.elements("w:p");
    if (gone && mark.parent?.name === "w:trPr") mark.closest("w:tr")?.remove();
    if (gone && paragraph?.all("w:r", "w:sectPr").length === 0 && siblings?.at(-1) !== paragraph) paragraph.remove();
    if (mark.name === "w:ins" || mark.name === "w:moveTo") unwrap(mark);
    else mark.remove();
  }
  for (const table of root.all("w:tbl")) if (table.all("w:tr").length === 0) table.remove();
  return pending.length > 0;
}

/** The outermost content control or link that `node` begins or ends. What goes next to that stays out of it. */
export function edgeOf(node: XmlElement, side: "before" | "after"): XmlElement {
  const { parent } = node;
  const siblings = parent?.elements("w:p", "w:tbl", "w:tr", "w:r", "w:sdt", "w:ins", "w:del") ?? [];
  if (!parent || siblings.at(side === "before" ? 0 : -1) !== node) return node;
  if (parent.name === "w:sdtContent" && parent.parent) return edgeOf(parent.parent, side);
  return parent.name === "w:hyperlink" || parent.name === "w:fldSimple" ? edgeOf(parent, side) : node;
}
