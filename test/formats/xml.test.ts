import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { parseXml } from "../../formats/xml.js";
import { type Listener, scanPlain, scanStrictly } from "../../formats/xml-scan.js";

function recorder(): { events: unknown[]; listener: Listener } {
  const events: unknown[] = [];
  let depth = 0;
  const listener: Listener = {
    open: ({ name, attributes }) => events.push([++depth, name, Object.entries(attributes)]),
    close: () => events.push(--depth),
    text: (text) => depth > 0 && events.push(text),
  };
  return { events, listener };
}

const SOUND = `<?xml version="1.0" encoding="UTF-8"?>\r\n<a:b x="1 &amp; &#x41;"  y=""><c/>가&lt;&#10;\r\n<c z="😀" /><d>]</d></a:b>\n`;
const SCRAPS = [
  ..."<>/&;\"'= \t\r\n#:!?]x1\u0001\ud800\uffff",
  "",
  "]]>",
  "&#0;",
  "&#x110000;",
  "&nbsp;",
  ' x="2"',
  "<c>",
];

describe("the quick XML reader", () => {
  it("takes what office programs write", () => {
    expect(scanPlain(SOUND, recorder().listener)).toBe(true);
  });

  it("takes nothing that saxes refuses, and reads what it takes as saxes does", () => {
    const change = fc.tuple(fc.nat(SOUND.length), fc.nat(3), fc.constantFrom(...SCRAPS));
    const agree = (changes: [number, number, string][]): void => {
      const source = changes.reduce((xml, [at, cut, scrap]) => xml.slice(0, at) + scrap + xml.slice(at + cut), SOUND);
      const [quick, strict] = [recorder(), recorder()];
      const input = changes.length % 2 ? Buffer.from(source) : source;
      if (!scanPlain(input, quick.listener)) return;
      scanStrictly(input.toString(), strict.listener);
      expect(quick.events).toEqual(strict.events);
      expect(parseXml(input).toString()).toBe(parseXml(`${input}<!-- for saxes -->`).toString());
    };
    fc.assert(fc.property(fc.array(change, { maxLength: 2 }), agree), { numRuns: 3000, seed: 1 });
  });

  it("leaves the unusual to saxes", () => {
    expect(parseXml("<a b='>'><!-- c --><![CDATA[<d>]]></a >").toString()).toBe('<a b="&gt;">&lt;d&gt;</a>');
    expect(() => parseXml("<a><b></a>")).toThrow();
  });
});

it("writes a long part in pieces that add up to its text", () => {
  const source = `<a><b>${"<c>가😀&amp;</c>".repeat(4000)}</b><d/></a>`;
  const pieces = [];
  parseXml(source).writeTo((piece) => pieces.push(piece));
  expect(pieces.length).toBeGreaterThan(3);
  expect(pieces.join("")).toBe(source);
});

describe("elements that share a tag", () => {
  it("change alone, as do twins", () => {
    const source = '<a><b n="1"/><b n="1"/></a>';
    const root = parseXml(source);
    const twin = root.twin();
    twin.child("b")?.set({ n: 2 }).append("c");
    twin.elements().at(-1)?.remove();
    expect([twin.toString(), twin.changed]).toEqual(['<a><b n="2">c</b></a>', true]);
    expect([root.toString(), root.changed]).toEqual([source, false]);
  });
});
