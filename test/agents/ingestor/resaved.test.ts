import { execFile } from "node:child_process";
import { readdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import { promisify } from "node:util";
import iconv from "iconv-lite";
import { expect, it } from "vitest";
import type { SourceBlock } from "../../../agents/ingestor/source.js";
import { convertWithLibreOffice, findLibreOffice } from "../../../formats/libreoffice.js";
import { fill } from "../../../pipeline/doors/index.js";
import { layoutOf, writePdf, writeXlsx } from "../../../scripts/examples/documents.js";
import { writeDocx } from "../../../scripts/examples/docx.js";
import { hasShared, shared } from "../../helpers/shared.js";
import { type Content, folderOf, read } from "./reading.js";

const CASE = "pre-startup";
const originals = join(shared, "cases", CASE, "sources");

/** As a word processor saves plain text: no marks on headings, and tabs between cells. */
function plainText(blocks: SourceBlock[]): string {
  const lines = blocks.map((block) => {
    if (block.kind === "table") return [block.header, ...block.rows].map((row) => row.join("\t")).join("\r\n");
    return block.kind === "heading" ? `\r\n${block.text}` : (block.kind === "item" ? "- " : "") + block.text;
  });
  return lines.join("\r\n").trim();
}

const SAVES: [extension: string, save: (blocks: SourceBlock[]) => Content | Promise<Content>][] = [
  ["docx", (blocks) => writeDocx(layoutOf(blocks))],
  ["txt", (blocks) => iconv.encode(plainText(blocks), "cp949")],
  ["pdf", (blocks) => convertWithLibreOffice(writeDocx(layoutOf(blocks)), "pdf")],
  ["pdf", writePdf],
];

async function resaved(): Promise<Record<string, Content>> {
  const files: Record<string, Content> = {};
  for (const [index, name] of (await readdir(originals)).sort().entries()) {
    const { blocks } = await read(name, await readFile(join(originals, name)));
    const [extension, save] = name.endsWith(".csv")
      ? ["xlsx", writeXlsx]
      : (SAVES[index % SAVES.length] as (typeof SAVES)[0]);
    files[name.replace(/\w+$/, extension)] = await save(blocks);
  }
  return files;
}

async function score(sources: string): Promise<{ percent: number; harms: number }> {
  const template = join(shared, "forms", `${CASE}.hwp`);
  const { document } = await fill({
    template,
    sources,
    workspace: await folderOf({}),
    writer: "offline",
    pdf: false,
    images: false,
  });
  const { stdout } = await promisify(execFile)("python3", [
    "-B",
    join(shared, "tools/score.py"),
    CASE,
    "--output",
    document,
  ]);
  const [, percent, harms] = /\(([\d.]+)%\), harms (\d+)/.exec(stdout) ?? [];
  return { percent: Number(percent), harms: Number(harms) };
}

it.skipIf(!hasShared || !findLibreOffice())(
  "scores within 5 points when a case's sources are saved again as PDF, DOCX, XLSX and CP949 text (needs ../shared and LibreOffice)",
  async () => {
    const files = await resaved();
    expect(new Set(Object.keys(files).map((name) => name.split(".").at(-1)))).toEqual(
      new Set(["pdf", "docx", "xlsx", "txt"]),
    );
    const [before, after] = [await score(originals), await score(await folderOf(files))];
    console.info(`${CASE}: ${before.percent}% from the originals, ${after.percent}% from the mix`);
    expect(before.percent).toBeGreaterThan(50);
    expect(after.percent).toBeGreaterThanOrEqual(before.percent - 5);
    expect(after.harms).toBeLessThanOrEqual(before.harms);
  },
);
