import { SaxesParser } from "saxes";

export type XmlNode = XmlElement | string;
type Attributes = Record<string, string | number>;

export const MAX_XML_DEPTH = 400;

const FORBIDDEN = /[^\t\n\r\u0020-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu;
const ANY_SPECIAL = /[&<>"\t\n\r]/;
const ESCAPES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

export function stripForbidden(text: string): string {
  return text.replace(FORBIDDEN, "");
}

function escaped(text: string, special: RegExp): string {
  if (!ANY_SPECIAL.test(text)) return text;
  return text.replace(special, (character) => ESCAPES[character] ?? `&#${character.charCodeAt(0)};`);
}

/** An element that knows its parent, and whether it or anything in it changed since it was parsed. */
export class XmlElement {
  parent: XmlElement | undefined;
  changed = false;
  /** The element that this one is a copy of. */
  origin: XmlElement | undefined;
  children: XmlNode[] = [];

  constructor(
    readonly name: string,
    readonly attributes: Record<string, string> = {},
  ) {}

  get(attribute: string): string | undefined {
    return this.attributes[attribute];
  }

  number(attribute: string, fallback = 0): number {
    const value = Number.parseFloat(this.attributes[attribute] ?? "");
    return Number.isNaN(value) ? fallback : value;
  }

  set(attributes: Attributes): this {
    for (const [name, value] of Object.entries(attributes)) this.attributes[name] = stripForbidden(String(value));
    return this.touch();
  }

  unset(...names: string[]): this {
    for (const name of names) delete this.attributes[name];
    return this.touch();
  }

  /** The child elements with one of these names, or all of them. */
  elements(...names: string[]): XmlElement[] {
    return this.children.filter(
      (node): node is XmlElement => typeof node !== "string" && (names.length === 0 || names.includes(node.name)),
    );
  }

  /** The first element along a path of child names. */
  child(name: string, ...rest: string[]): XmlElement | undefined {
    const found = this.children.find((node): node is XmlElement => typeof node !== "string" && node.name === name);
    const [next, ...further] = rest;
    return next === undefined ? found : found?.child(next, ...further);
  }

  /** The descendants with one of these names, or all of them, in document order. */
  all(...names: string[]): XmlElement[] {
    const found: XmlElement[] = [];
    const visit = (element: XmlElement): void => {
      for (const node of element.children) {
        if (typeof node === "string") continue;
        if (names.length === 0 || names.includes(node.name)) found.push(node);
        visit(node);
      }
    };
    visit(this);
    return found;
  }

  closest(...names: string[]): XmlElement | undefined {
    return !this.parent || names.includes(this.parent.name) ? this.parent : this.parent.closest(...names);
  }

  text(): string {
    return this.children.map((node) => (typeof node === "string" ? node : node.text())).join("");
  }

  insertAt(index: number, nodes: XmlNode[]): this {
    for (const node of nodes) if (typeof node !== "string") node.parent = this;
    const clean = nodes.map((node) => (typeof node === "string" ? stripForbidden(node) : node));
    this.children = [...this.children.slice(0, index), ...clean, ...this.children.slice(index)];
    return this.touch();
  }

  append(...nodes: XmlNode[]): this {
    return this.insertAt(this.children.length, nodes);
  }

  setChildren(nodes: XmlNode[]): this {
    this.children = [];
    return this.insertAt(0, nodes);
  }

  before(...nodes: XmlNode[]): void {
    this.parent?.insertAt(this.parent.children.indexOf(this), nodes);
  }

  after(...nodes: XmlNode[]): void {
    this.parent?.insertAt(this.parent.children.indexOf(this) + 1, nodes);
  }

  remove(): void {
    const index = this.parent?.children.indexOf(this) ?? -1;
    if (index >= 0) this.parent?.touch().children.splice(index, 1);
    this.parent = undefined;
  }

  removeChildren(...names: string[]): this {
    for (const element of this.elements(...names)) element.remove();
    return this;
  }

  clone(): XmlElement {
    const copy = this.shell();
    copy.changed = true;
    copy.children = this.children.map((node) => {
      if (typeof node === "string") return node;
      const child = node.clone();
      child.parent = copy;
      return child;
    });
    return copy;
  }

  /** A copy with the attributes and no children. */
  shell(): XmlElement {
    const copy = new XmlElement(this.name, { ...this.attributes });
    copy.origin = this;
    return copy;
  }

  toString(): string {
    let open = `<${this.name}`;
    for (const name in this.attributes) open += ` ${name}="${escaped(this.attributes[name] ?? "", /[&<>"\t\n\r]/g)}"`;
    if (this.children.length === 0) return `${open}/>`;
    let inner = "";
    for (const node of this.children) inner += typeof node === "string" ? escaped(node, /[&<>\r]/g) : node.toString();
    return `${open}>${inner}</${this.name}>`;
  }

  private touch(): this {
    for (let node: XmlElement | undefined = this; node; node = node.parent) node.changed = true;
    return this;
  }
}

export function element(name: string, attributes: Attributes = {}, ...children: XmlNode[]): XmlElement {
  return new XmlElement(name).set(attributes).setChildren(children);
}

/** Parses strictly. Throws on XML that is ill-formed, has a DOCTYPE or nests without reason. */
export function parseXml(source: string): XmlElement {
  const parser = new SaxesParser({ position: false });
  const open: XmlElement[] = [];
  let root: XmlElement | undefined;
  const addText = (text: string): void => void open.at(-1)?.children.push(text);
  const strings = new Map<string, string>();
  const shared = (text: string): string => {
    const known = strings.get(text);
    if (known === undefined) strings.set(text, text);
    return known ?? text;
  };
  parser.on("doctype", () => {
    throw new Error("it has a DOCTYPE");
  });
  parser.on("opentag", (tag) => {
    if (open.length >= MAX_XML_DEPTH) throw new Error(`it nests deeper than ${MAX_XML_DEPTH} levels`);
    // A large form is held several times over. saxes gives each tag a hash table and its own copy of every string.
    const attributes: Record<string, string> = {};
    for (const name in tag.attributes) attributes[name] = shared(tag.attributes[name] as string);
    const opened = new XmlElement(shared(tag.name), attributes);
    opened.parent = open.at(-1);
    opened.parent?.children.push(opened);
    root ??= opened;
    open.push(opened);
  });
  parser.on("closetag", () => {
    const closed = open.pop();
    // An array that grew by `push` keeps room for seventeen.
    if (closed?.children.length) closed.children = closed.children.slice();
  });
  parser.on("text", addText);
  parser.on("cdata", addText);
  parser.write(source).close();
  if (!root) throw new Error("it is empty");
  return root;
}
