import { buffer } from "node:stream/consumers";
import { createDeflate, deflateSync } from "node:zlib";
import { expect, it } from "vitest";
import { documentText, exitOf, Project, start } from "../helpers/project.js";

/** Has the command print its peak memory, which a cap on the heap does not bound. */
const PEAK = `--import=data:text/javascript,process.on('exit',()=>console.error('peak',process.resourceUsage().maxRSS))`;
const MOST_KILOBYTES = 600_000;

function spaces(megabytes: number): Promise<Buffer> {
  const [deflate, chunk] = [createDeflate({ level: 1 }), Buffer.alloc(2 ** 20, " ")];
  for (let count = 0; count < megabytes; count++) deflate.write(chunk);
  return buffer(deflate.end());
}

function pdfWith(filter: string, stream: Buffer): Buffer {
  const objects = [
    "<</Type/Catalog/Pages 2 0 R>>",
    "<</Type/Pages/Kids[3 0 R]/Count 1>>",
    "<</Type/Page/Parent 2 0 R/MediaBox[0 0 99 99]/Contents 4 0 R>>",
    `<</Filter${filter}/Length ${stream.length}>>\nstream\n${stream.toString("latin1")}\nendstream`,
  ];
  const body = objects.map((object, at) => `${at + 1} 0 obj\n${object}\nendobj\n`).join("");
  return Buffer.from(`%PDF-1.4\n${body}trailer\n<</Root 1 0 R>>\n%%EOF`, "latin1");
}

it("names each source that is over a limit, and fills the form within a cap on memory and time", async () => {
  const packed = await spaces(400);
  const cases: [name: string, content: string | Buffer, said: string][] = [
    ["packed.pdf", pdfWith("/FlateDecode", packed), "32 MB"],
    ["twice.pdf", pdfWith("[/FlateDecode/FlateDecode]", deflateSync(packed)), "32 MB"],
    ["hex.pdf", pdfWith("[/ASCIIHexDecode/FlateDecode]", Buffer.from(packed.toString("hex"))), "32 MB"],
    ["word.md", `주소: ${"a".repeat(200_000)}`, "2000 characters"],
    ["word.txt", `주소: ${"가".repeat(200_000)}`, "2000 characters"],
    ["word.csv", `a,b,c\n1,2,${"1".repeat(200_000)}`, "2000 characters"],
    ["word.html", `<p>x<p>${"a.".repeat(100_000)}`, "2000 characters"],
    ["word.json", `{"b": "c", "주소": "${"a".repeat(200_000)}"}`, "2000 characters"],
    ["quotes.md", `${"> ".repeat(20_000)}x`, "200 levels"],
    ["lists.md", `${"- ".repeat(20_000)}x`, "200 levels"],
    ["stars.md", `${"*a **b ".repeat(5_000)}x`, "2000 marks"],
    ["deep.json", `${'{"a": '.repeat(20_000)}1${"}".repeat(20_000)}`, "200 levels"],
    ["deep.html", `<html>${"<div>".repeat(20_000)}x`, "200 levels"],
  ];
  const project = new Project();
  for (const [name, content] of cases) project.write(`내 자료/${name}`, content);
  const run = start([project.template, project.sources, ...project.flags, "--json"], { NODE_OPTIONS: PEAK });
  const { code, stdout, stderr } = await exitOf(run);
  expect(code).toBe(0);
  const { document, warnings } = JSON.parse(stdout) as { document: string; warnings: string[] };
  expect(documentText(document)).toContain("물결상회");
  const unsaid = cases.filter(([name, , said]) => !warnings.some((one) => one.startsWith(name) && one.includes(said)));
  expect(unsaid.map(([name]) => name)).toEqual([]);
  expect(Number(/peak (\d+)/.exec(stderr)?.[1])).toBeLessThan(MOST_KILOBYTES);
}, 90_000);
