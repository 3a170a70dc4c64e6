import { SaxesParser } from "saxes";

export interface Tag {
  name: string;
  attributes: Readonly<Record<string, string>>;
  /** The tag up to its `>` or `/>`, where the source has it just as Dokkit would write it. */
  written?: string;
}

/** Takes in a document's content, in order. */
export interface Listener {
  open(tag: Tag): void;
  close(): void;
  text(text: string): void;
}

export const FORBIDDEN = /[^\t\n\r\u0020-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu;

const DECLARATION = /^<\?xml version="1\.0"(?: encoding="[A-Za-z][\w.-]*")?(?: standalone="(?:yes|no)")? ?\?>/;
const START_TAG = /^<([A-Za-z_][\w.:-]*)((?:[ \t\r\n]+[A-Za-z_][\w.:-]*="[^"<\t\r\n]*")*)([ \t\r\n]*)(\/?)>$/;
const BLANK = /^[ \t\r\n]*$/;
const REFERENCE = /&(?:(\w+);|#(\d+);|#x([\da-fA-F]+);)?/g;
const ENTITIES = new Map(Object.entries({ amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" }));
const [SLASH, SPACE, GREATER] = [..."/ >"].map((character) => character.charCodeAt(0));
const LAST_CODE_POINT = 0x10ffff;
const MOST_NAMES = 2000;
const MOST_TAGS = 20_000;
const LONGEST_KEPT_TAG = 1000;

const names = new Map<string, string>();
/** The tags of files, by their undecoded source. Each draft of a form repeats nearly all those of the last. */
const keptTags = new Map<string, ReturnType<typeof readTag>>();

/** It lets through only what `FORBIDDEN` does, and is the faster for not reading surrogates in pairs. */
const SUSPECT = /[^\t\n\r\u0020-\uD7FF\uE000-\uFFFD]/;

export function isAllowed(text: string): boolean {
  return !SUSPECT.test(text) || text.search(FORBIDDEN) < 0;
}

function unescaped(text: string): string | undefined {
  if (!text.includes("&")) return text;
  let isSound = true;
  const plain = text.replace(REFERENCE, (_, name?: string, decimal?: string, hex?: string) => {
    const code = decimal ? Number(decimal) : Number.parseInt(hex ?? "", 16);
    const character = code <= LAST_CODE_POINT ? String.fromCodePoint(code) : ENTITIES.get(name ?? "");
    isSound &&= character !== undefined && isAllowed(character);
    return character ?? "";
  });
  return isSound ? plain : undefined;
}

/** V8 keeps one copy of a property's name, and compares two such strings by their address. */
function interned(name: string): string {
  const known = names.get(name) ?? (Object.keys({ [name]: true })[0] as string);
  if (names.size < MOST_NAMES) names.set(known, known);
  return known;
}

function readTag(source: string): (Tag & { isEmpty: boolean }) | undefined {
  const match = START_TAG.exec(source);
  if (!match || !isAllowed(source)) return undefined;
  const [name, list, end] = [interned(match[1] as string), match[2] as string, `${match[3]}${match[4]}>`];
  const attributes: Record<string, string> = {};
  let isAsWritten = !list.includes("&");
  for (let at = 0; at < list.length; ) {
    const equals = list.indexOf("=", at);
    const quote = list.indexOf('"', equals + 2);
    const key = list.slice(at, equals).trimStart();
    const value = unescaped(list.slice(equals + 2, quote));
    if (value === undefined || key in attributes) return undefined;
    attributes[key] = value;
    isAsWritten &&= list.charCodeAt(at) === SPACE && key.length === equals - at - 1;
    at = quote + 1;
  }
  const written = isAsWritten ? source.slice(0, -end.length) : undefined;
  return { name, attributes, written, isEmpty: match[4] !== "" };
}

/**
 * Reads the XML that office programs write, several times faster than saxes: a form repeats a few thousand tags, and
 * each is taken apart once. Returns false, part of the way, at any fault and at anything unusual, such as a comment.
 */
export function scanPlain(input: string | Buffer, listener: Listener): boolean {
  // All markup is ASCII, so UTF-8 is searched undecoded. The pieces that are decoded then keep no hold on the whole.
  const source = typeof input === "string" ? input : input.toString("latin1");
  const piece = (from: number, to: number): string =>
    typeof input === "string" ? input.slice(from, to) : input.toString("utf8", from, to);
  if (keptTags.size > MOST_TAGS) keptTags.clear();
  const tags: typeof keptTags = typeof input === "string" ? new Map() : keptTags;
  const open: string[] = [];
  let at = source.indexOf("<", DECLARATION.exec(source)?.[0].length);
  if (at < 0 || !BLANK.test(source.slice(0, at).replace(DECLARATION, ""))) return false;
  for (;;) {
    let end: number;
    if (source.charCodeAt(at + 1) === SLASH) {
      const name = open.pop();
      end = at + 3 + (name?.length ?? 0);
      if (!name || source.charCodeAt(end - 1) !== GREATER || !source.startsWith(name, at + 2)) return false;
      listener.close();
    } else {
      end = source.indexOf(">", at) + 1;
      if (end === 0) return false;
      const written = source.slice(at, end);
      let tag = tags.get(written);
      if (!tag) {
        tag = readTag(piece(at, end));
        if (!tag) return false;
        if (written.length <= LONGEST_KEPT_TAG)
          tags.set(typeof input === "string" ? written : input.toString("latin1", at, end), tag);
      }
      listener.open(tag);
      if (tag.isEmpty) listener.close();
      else open.push(tag.name);
    }
    if (open.length === 0) return BLANK.test(source.slice(end));
    at = source.indexOf("<", end);
    if (at < 0) return false;
    if (at === end) continue;
    const raw = piece(end, at);
    const text = unescaped(raw.includes("\r") ? raw.replace(/\r\n?/g, "\n") : raw);
    if (text === undefined || raw.includes("]]>") || !isAllowed(raw)) return false;
    listener.text(text);
  }
}

/** Reads any XML. Throws on a document that is ill-formed or has a DOCTYPE. */
export function scanStrictly(source: string, listener: Listener): void {
  const parser = new SaxesParser({ position: false });
  parser.on("doctype", () => {
    throw new Error("it has a DOCTYPE");
  });
  // saxes gives each tag a hash table, which is several times the size of an object.
  parser.on("opentag", ({ name, attributes }) =>
    listener.open({ name, attributes: { ...attributes } as Tag["attributes"] }),
  );
  parser.on("closetag", () => listener.close());
  parser.on("text", (text) => listener.text(text));
  parser.on("cdata", (text) => listener.text(text));
  parser.write(source).close();
}
