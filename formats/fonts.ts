import { readFileSync } from "node:fs";
import { vendored } from "../support/vendored.js";
import { FontFile } from "./font-file.js";

const nanum = (name: string): string[] =>
  ["400Regular", "700Bold"].map(
    (weight) => `@expo-google-fonts/nanum-${name.toLowerCase()}/${weight}/Nanum${name}_${weight}.ttf`,
  );

/** Regular and bold. Noto Sans KR has Hanja and enclosed characters, the Nanum fonts only Hangul and ASCII, DejaVu the dingbats. */
export const FONT_FILES = {
  sans: ["Regular", "Bold"].map((weight) => `@embedpdf/fonts-kr/fonts/NotoSansKR-${weight}.otf`),
  serif: nanum("Myeongjo"),
  symbols: ["", "-Bold"].map((weight) => `dejavu-fonts-ttf/ttf/DejaVuSans${weight}.ttf`),
  figures: nanum("Gothic"),
};

export type BundledFont = keyof typeof FONT_FILES;

export function bundledFontPath(font: BundledFont, bold: boolean): string {
  return vendored(FONT_FILES[font][+bold] as string);
}

const opened = new Map<string, FontFile>();

export function bundledFont(font: BundledFont, bold: boolean): FontFile {
  const key = `${font} ${bold}`;
  const file = opened.get(key) ?? new FontFile(readFileSync(bundledFontPath(font, bold)));
  opened.set(key, file);
  return file;
}
