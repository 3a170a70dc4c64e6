import { posix } from "node:path";
import { DokkitError, reasonOf } from "../support/errors.js";
import { utf8Of } from "./utf8.js";
import { parseXml, type XmlElement } from "./xml.js";
import { readZip } from "./zip-reader.js";
import { writeZip } from "./zip-writer.js";

export const MAX_UNPACKED_BYTES = 512 * 2 ** 20;
export const MAX_XML_BYTES = 64 * 2 ** 20;
export const MAX_ENTRIES = 10_000;

const BOM = Buffer.from("\uFEFF");
const LONGEST_PROLOG = 8192;
const STORED = /^mimetype$|\.(png|jpe?g|gif)$/i;

export function damaged(reason: string, cause?: unknown): DokkitError {
  const text = {
    en: `The file is damaged or unsafe: ${reason}. Download it again, or open it and save a new copy.`,
    ko: `파일이 손상되었거나 안전하지 않습니다(${reason}). 다시 내려받거나, 열어서 새 파일로 저장해 주세요.`,
  };
  return new DokkitError("template", text, { cause });
}

function unzip(bytes: Uint8Array): Record<string, Uint8Array> {
  let total = 0;
  let entries = 0;
  return readZip(bytes, ({ name, originalSize }) => {
    total += originalSize;
    if (total > MAX_UNPACKED_BYTES) throw new Error(`it unpacks to over ${MAX_UNPACKED_BYTES / 2 ** 20} MB`);
    if (++entries > MAX_ENTRIES) throw new Error(`it has over ${MAX_ENTRIES} entries`);
    if (/(^|[\\/])\.\.([\\/]|$)|^[\\/]|^[a-z]:/i.test(name)) throw new Error(`the path ${name} leads out of it`);
    return !name.endsWith("/");
  });
}

/** A run opens the same bytes several times. Parts are replaced and never changed in place, so they can be shared. */
const unpacked = new WeakMap<Uint8Array, Record<string, Uint8Array>>();

interface Parsed {
  prolog: string;
  root: XmlElement;
}

/** Each part is parsed once, and whoever opens it gets a twin of that tree. */
const trees = new WeakMap<Uint8Array, Parsed>();

function parse(name: string, bytes: Uint8Array): Parsed {
  if (bytes.length > MAX_XML_BYTES) throw damaged(`${name} is over ${MAX_XML_BYTES / 2 ** 20} MB`);
  const wide = bytes[0] === 0xff && bytes[1] === 0xfe;
  const file = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const marked = wide ? Buffer.from(file.toString("utf16le")) : file;
  const source = marked.subarray(marked.subarray(0, BOM.length).equals(BOM) ? BOM.length : 0);
  try {
    const prolog = /^(?:<\?[\s\S]*?\?>\s*)*/.exec(source.toString("utf8", 0, LONGEST_PROLOG))?.[0] ?? "";
    return { root: parseXml(source), prolog: wide ? prolog.replace(/utf-16/i, "UTF-8") : prolog };
  } catch (error) {
    throw damaged(`${name} cannot be read (${reasonOf(error)})`, error);
  }
}

/** The ZIP container of a DOCX, HWPX or other office file. A part that nobody changed keeps its bytes. */
export class Package {
  private readonly files: Map<string, Uint8Array>;
  private readonly parsed = new Map<string, Parsed>();

  /** It hands out the shared trees themselves, and so must never be edited. */
  isViewed = false;

  constructor(readonly opened: Uint8Array) {
    try {
      const parts = unpacked.get(opened) ?? unzip(opened);
      unpacked.set(opened, parts);
      this.files = new Map(Object.entries(parts));
    } catch (error) {
      throw damaged(reasonOf(error), error);
    }
  }

  names(): string[] {
    return [...this.files.keys()];
  }

  has(name: string): boolean {
    return this.files.has(name);
  }

  /** A part's present content. */
  bytes(name: string): Uint8Array | undefined {
    const part = this.parsed.get(name);
    if (!part?.root.changed) return this.files.get(name);
    return utf8Of((write) => {
      write(part.prolog);
      part.root.writeTo(write);
    });
  }

  /** A part's root element. Changes to it are saved. */
  xml(name: string): XmlElement {
    const known = this.parsed.get(name);
    if (known) return known.root;
    const bytes = this.files.get(name);
    if (!bytes) throw damaged(`${name} is missing`);
    const tree = trees.get(bytes) ?? parse(name, bytes);
    trees.set(bytes, tree);
    const root = this.isViewed ? tree.root : tree.root.twin();
    this.parsed.set(name, { ...tree, root });
    return root;
  }

  put(name: string, content: Uint8Array | string): void {
    this.parsed.delete(name);
    this.files.set(name, typeof content === "string" ? Buffer.from(content) : content);
  }

  delete(name: string): void {
    this.parsed.delete(name);
    this.files.delete(name);
  }

  /** The name of the part that `target` refers to from the part `from`. */
  static resolve(from: string, target: string): string {
    return target.startsWith("/") ? target.slice(1) : posix.join(posix.dirname(from), target);
  }

  /** HWPX needs `mimetype` first and stored, and no directory entries. */
  save(compress = true): Uint8Array {
    const entries = [...new Set(["mimetype", ...this.names()])].flatMap((name) => {
      const bytes = this.bytes(name);
      return bytes ? [{ name, bytes, deflate: compress && !STORED.test(name) }] : [];
    });
    const saved = writeZip(entries);
    unpacked.set(saved, Object.fromEntries(entries.map(({ name, bytes }) => [name, bytes])));
    return saved;
  }
}
