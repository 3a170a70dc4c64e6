import { existsSync } from "node:fs";
import { mkdir, mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { Resvg } from "@resvg/resvg-js";
import sharp from "sharp";
import { onTestFinished } from "vitest";
import { sourceToMarkdown } from "../../../agents/ingestor/markdown.js";
import { readSource } from "../../../agents/ingestor/read.js";
import type { ReadOptions } from "../../../agents/ingestor/reader.js";
import type { Source } from "../../../agents/ingestor/source.js";
import { packageRoot } from "../../../support/knowledge.js";

export type Content = string | Uint8Array;

export const FONT: string = join(
  packageRoot,
  "node_modules/@expo-google-fonts/nanum-gothic/400Regular/NanumGothic_400Regular.ttf",
);
export const hasOcr: boolean = existsSync(join(packageRoot, "node_modules/tesseract.js"));

export async function read(name: string, content: Content, options?: ReadOptions): Promise<Source> {
  const { value, warnings } = await readSource(name, Buffer.from(content), options);
  if (!value) throw new Error(warnings[0]?.en);
  return value;
}

/** What was read, as lines of Markdown without the empty ones and the tables' rules. */
export async function linesOf(name: string, content: Content, options?: ReadOptions): Promise<string[]> {
  const lines = sourceToMarkdown(await read(name, content, options)).split("\n");
  return lines.filter((line) => line && !line.startsWith("| ---"));
}

export async function warningsOf(name: string, content: Content): Promise<string> {
  return (await readSource(name, Buffer.from(content))).warnings.map((warning) => warning.en).join("\n");
}

/** A folder that goes away after the test. */
export async function folderOf(files: Record<string, Content>): Promise<string> {
  const folder = await mkdtemp(join(tmpdir(), "dokkit-sources-"));
  onTestFinished(() => rm(folder, { recursive: true }));
  for (const [name, content] of Object.entries(files)) {
    await mkdir(dirname(join(folder, name)), { recursive: true });
    await writeFile(join(folder, name), content);
  }
  return folder;
}

export function photo(background = "teal"): Promise<Buffer> {
  return sharp({ create: { width: 120, height: 80, channels: 3, background } })
    .png()
    .toBuffer();
}

export function scanOf(lines: string[]): Buffer {
  const texts = lines.map((line, at) => `<text x="60" y="${90 + 60 * at}">${line}</text>`).join("");
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="1000" height="400" font-size="32">${texts}</svg>`;
  const font = { fontFiles: [FONT], loadSystemFonts: false, defaultFontFamily: "NanumGothic" };
  return new Resvg(svg, { background: "white", font }).render().asPng();
}
