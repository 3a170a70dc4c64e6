import { readFile, writeFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { join } from "node:path";
import { Resvg } from "@resvg/resvg-js";
import iconv from "iconv-lite";
import { readSource } from "../../agents/ingestor/read.js";
import type { SourceBlock } from "../../agents/ingestor/source.js";
import { packageRoot } from "../../support/knowledge.js";
import { businessPlan } from "./business-plan.js";
import { layoutOf, writePdf, writeXlsx } from "./documents.js";
import { writeDocx } from "./docx.js";
import { grantApplication } from "./grant-application.js";
import { writeHwpx } from "./hwpx.js";

function original(name: string): Promise<Buffer> {
  return readFile(join(packageRoot, "scripts/examples/texts", name));
}

async function blocksOf(name: string): Promise<SourceBlock[]> {
  const { value, warnings } = await readSource(name, await original(name));
  if (!value) throw new Error(warnings.map((warning) => warning.en).join("\n"));
  return value.blocks;
}

async function picture(name: string): Promise<Uint8Array> {
  const fontFiles = ["400Regular", "700Bold"].map((weight) =>
    createRequire(import.meta.url).resolve(`@expo-google-fonts/nanum-gothic/${weight}/NanumGothic_${weight}.ttf`),
  );
  const font = { fontFiles, loadSystemFonts: false, defaultFontFamily: "NanumGothic" };
  return new Resvg(await original(name), { font, fitTo: { mode: "width", value: 1200 } }).render().asPng();
}

/** The examples' Markdown, JSON and CSV sources are edited where they lie. These files are made from `texts/`. */
const files: Record<string, Uint8Array> = {
  "business-plan/form.hwpx": await writeHwpx(businessPlan),
  "business-plan/form.docx": writeDocx(businessPlan),
  "business-plan/sources/회사정보.txt": iconv.encode((await original("company.txt")).toString(), "cp949"),
  "business-plan/sources/시장조사.pdf": await writePdf(await blocksOf("market.md")),
  "business-plan/sources/성장전략.docx": writeDocx(layoutOf(await blocksOf("growth.md"))),
  "business-plan/sources/팀소개.hwpx": await writeHwpx(layoutOf(await blocksOf("team.md"))),
  "business-plan/sources/일정과_사업비.xlsx": writeXlsx(await blocksOf("plans.md")),
  "business-plan/sources/그림/센서_설치도.png": await picture("sensor.svg"),
  "business-plan/sources/그림/관제_화면.png": await picture("map.svg"),
  "grant-application/form.docx": writeDocx(grantApplication),
};

for (const [name, bytes] of Object.entries(files)) await writeFile(join(packageRoot, "examples", name), bytes);
