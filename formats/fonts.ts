import { createRequire } from "node:module";
import { dirname, join } from "node:path";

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
