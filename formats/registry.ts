import type { XmlElement } from "./xml.js";

/** Gives out node ids and remembers the element behind each node. */
export class Registry {
  private readonly elements = new Map<string, XmlElement>();
  private readonly counts = new Map<string, number>();

  /** `names` stand in for the counted ids, in a file that was given copies of its own parts. */
  constructor(private readonly names?: Map<string, string>) {}

  add(prefix: string, element: XmlElement): string {
    const count = (this.counts.get(prefix) ?? 0) + 1;
    this.counts.set(prefix, count);
    const counted = `${prefix}${count}`;
    const id = this.names?.get(counted) ?? counted;
    this.elements.set(id, element);
    return id;
  }

  entries(): [string, XmlElement][] {
    return [...this.elements];
  }

  idOf(element: XmlElement | undefined): string | undefined {
    for (const [id, candidate] of this.elements) if (candidate === element) return id;
    return undefined;
  }

  elementOf(node: { id: string }): XmlElement {
    const element = this.elements.get(node.id);
    if (!element) throw new Error(`${node.id} is not a node of this document`);
    return element;
  }
}
