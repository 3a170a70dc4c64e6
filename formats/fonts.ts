import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { FontFile } from "./font-file.js";

export type BundledFont = "sans" | "serif" | "symbols";

const locate = createRequire(import.meta.url).resolve;

/** Noto Sans KR has Hanja and enclosed characters, Nanum Myeongjo only Hangul and ASCII, DejaVu the dingbats. */
export function bundledFontPath(font: BundledFont, bold: boolean): string {
  switch (font) {
    case "sans":
      return join(dirname(locate("@embedpdf/fonts-kr")), "../fonts", `NotoSansKR-${bold ? "Bold" : "Regular"}.otf`);
    case "serif": {
      const weight = bold ? "700Bold" : "400Regular";
      return locate(`@expo-google-fonts/nanum-myeongjo/${weight}/NanumMyeongjo_${weight}.ttf`);
    }
    case "symbols":
      return locate(`dejavu-fonts-ttf/ttf/DejaVuSans${bold ? "-Bold" : ""}.ttf`);
  }
}

const opened = new Map<string, FontFile>();

/** One shared copy. Never change its bytes. */
export function bundledFont(font: BundledFont, bold: boolean): FontFile {
  const key = `${font} ${bold}`;
  const file = opened.get(key) ?? new FontFile(readFileSync(bundledFontPath(font, bold)));
  opened.set(key, file);
  return file;
}
