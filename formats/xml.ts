import { FORBIDDEN, isAllowed, type Listener, scanPlain, scanStrictly, type Tag } from "./xml-scan.js";

export type XmlNode = XmlElement | string;
type Attributes = Record<string, string | number>;

export const MAX_XML_DEPTH = 400;

const ANY_SPECIAL = /[&<>"\t\n\r]/;
const ESCAPES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };
const MANY_CHILDREN = 100;
const PIECE_LENGTH = 20_000;
const NO_CHILDREN: readonly XmlNode[] = [];

export function stripForbidden(text: string): string {
  return isAllowed(text) ? text : text.replace(FORBIDDEN, "");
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
  /** Replaced and never changed in place, as is the tag, so that elements can share them. */
  children: readonly XmlNode[] = NO_CHILDREN;
  readonly name: string;

  constructor(private tag: Tag) {
    this.name = tag.name;
  }

  get attributes(): Tag["attributes"] {
    return this.tag.attributes;
  }

  get(attribute: string): string | undefined {
    return this.attributes[attribute];
  }

  number(attribute: string, fallback = 0): number {
    const value = Number.parseFloat(this.attributes[attribute] ?? "");
    return Number.isNaN(value) ? fallback : value;
  }

  set(attributes: Attributes): this {
    const next = { ...this.attributes };
    for (const name in attributes) next[name] = stripForbidden(String(attributes[name]));
    this.tag = { name: this.name, attributes: next };
    return this.touch();
  }

  unset(...names: string[]): this {
    const kept = Object.entries(this.attributes).filter(([name]) => !names.includes(name));
    this.tag = { name: this.name, attributes: Object.fromEntries(kept) };
    return this.touch();
  }

  /** The child elements with one of these names, or all of them. */
  elements(...names: string[]): XmlElement[] {
    const found: XmlElement[] = [];
    for (const node of this.children)
      if (typeof node !== "string" && (names.length === 1 ? node.name === names[0] : isNamed(node, names)))
        found.push(node);
    return found;
  }

  /** The first element along a path of child names. */
  child(name: string, ...rest: string[]): XmlElement | undefined {
    let found = firstNamed(this, name);
    for (const next of rest) found &&= firstNamed(found, next);
    return found;
  }

  /** The descendants with one of these names, or all of them, in document order. */
  all(...names: string[]): XmlElement[] {
    return collect(this, names, []);
  }

  /** The first descendant with this name. */
  first(name: string): XmlElement | undefined {
    for (const node of this.children) {
      const found = typeof node === "string" ? undefined : node.name === name ? node : node.first(name);
      if (found) return found;
    }
    return undefined;
  }

  closest(...names: string[]): XmlElement | undefined {
    return !this.parent || names.includes(this.parent.name) ? this.parent : this.parent.closest(...names);
  }

  text(): string {
    let text = "";
    for (const node of this.children) text += typeof node === "string" ? node : node.text();
    return text;
  }

  insertAt(index: number, nodes: readonly XmlNode[]): this {
    for (const node of nodes) if (typeof node !== "string") node.parent = this;
    const clean = nodes.map((node) => (typeof node === "string" ? stripForbidden(node) : node));
    this.children = this.children.slice(0, index).concat(clean, this.children.slice(index));
    return this.touch();
  }

  append(...nodes: XmlNode[]): this {
    return this.insertAt(this.children.length, nodes);
  }

  setChildren(nodes: readonly XmlNode[]): this {
    this.children = NO_CHILDREN;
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
    if (this.parent && index >= 0) this.parent.touch().children = this.parent.children.toSpliced(index, 1);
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

  /** The same tree once more, as if its source had been parsed again. */
  twin(): XmlElement {
    const copy = new XmlElement(this.tag);
    if (this.children.length === 0) return copy;
    const children = this.children.slice();
    for (let index = 0; index < children.length; index++) {
      const node = children[index] as XmlNode;
      if (typeof node === "string") continue;
      const child = node.twin();
      child.parent = copy;
      children[index] = child;
    }
    copy.children = children;
    return copy;
  }

  /** A copy with the attributes and no children. */
  shell(): XmlElement {
    const copy = new XmlElement(this.tag);
    copy.origin = this;
    return copy;
  }

  toString(): string {
    if (this.children.length === 0) return `${this.opening()}/>`;
    let xml = `${this.opening()}>`;
    for (const node of this.children) xml += serialized(node);
    return `${xml}</${this.name}>`;
  }

  /** The same in pieces. A whole part as one string would be millions of joined scraps until it is done. */
  writeTo(write: (text: string) => void): void {
    let text = this.children.length === 0 ? this.toString() : `${this.opening()}>`;
    for (const node of this.children) {
      const isLarge = typeof node !== "string" && node.children.length > MANY_CHILDREN;
      if (!isLarge) text += serialized(node);
      if (!isLarge && text.length <= PIECE_LENGTH) continue;
      write(text);
      text = "";
      if (isLarge) node.writeTo(write);
    }
    write(this.children.length === 0 ? text : `${text}</${this.name}>`);
  }

  private opening(): string {
    this.tag.written ??= written(this.tag);
    return this.tag.written;
  }

  private touch(): this {
    for (let node: XmlElement | undefined = this; node; node = node.parent) node.changed = true;
    return this;
  }
}

function isNamed({ name }: XmlElement, names: string[]): boolean {
  for (const one of names) if (one === name) return true;
  return names.length === 0;
}

function firstNamed({ children }: XmlElement, name: string): XmlElement | undefined {
  for (const node of children) if (typeof node !== "string" && node.name === name) return node;
  return undefined;
}

function collect({ children }: XmlElement, names: string[], found: XmlElement[]): XmlElement[] {
  for (const node of children) {
    if (typeof node === "string") continue;
    if (names.length === 1 ? node.name === names[0] : isNamed(node, names)) found.push(node);
    if (node.children.length > 0) collect(node, names, found);
  }
  return found;
}

function serialized(node: XmlNode): string {
  return typeof node === "string" ? escaped(node, /[&<>\r]/g) : node.toString();
}

function written({ name, attributes }: Tag): string {
  let tag = `<${name}`;
  for (const key in attributes) tag += ` ${key}="${escaped(attributes[key] ?? "", /[&<>"\t\n\r]/g)}"`;
  return tag;
}

export function element(name: string, attributes: Attributes = {}, ...children: XmlNode[]): XmlElement {
  return new XmlElement({ name, attributes: {} }).set(attributes).setChildren(children);
}

class TreeBuilder implements Listener {
  root: XmlElement | undefined;
  private current: XmlElement | undefined;
  /** The children of all open elements, and where those of each start. An array that grew by `push` wastes room. */
  private readonly nodes: XmlNode[] = [];
  private readonly starts: number[] = [];

  open(tag: Tag): void {
    if (this.starts.length >= MAX_XML_DEPTH) throw new Error(`it nests deeper than ${MAX_XML_DEPTH} levels`);
    const opened = new XmlElement(tag);
    opened.parent = this.current;
    this.root ??= opened;
    this.current = opened;
    this.starts.push(this.nodes.push(opened));
  }

  close(): void {
    const [closed, start] = [this.current as XmlElement, this.starts.pop() as number];
    if (start < this.nodes.length) closed.children = this.nodes.splice(start);
    this.current = closed.parent;
  }

  text(text: string): void {
    if (this.current) this.nodes.push(text);
  }
}

/** Parses text or UTF-8 strictly. Throws on XML that is ill-formed, has a DOCTYPE or nests without reason. */
export function parseXml(source: string | Buffer): XmlElement {
  let tree = new TreeBuilder();
  if (!scanPlain(source, tree)) {
    tree = new TreeBuilder();
    scanStrictly(source.toString(), tree);
  }
  if (!tree.root) throw new Error("it is empty");
  return tree.root;
}
