import { readFileSync } from "node:fs";
import type { Font } from "fontkit";
import { requireVendored } from "../support/vendored.js";
import { type BundledFont, bundledFontPath } from "./fonts.js";

export const FONTKIT = "fontkit/dist/node/index.js";

const opened = new Map<string, Font>();

/** A bundled font with its outlines and substitutions. fontkit is an ES module, which the build turns into a script. */
export function outlinedFont(font: BundledFont, bold: boolean): Font {
  const key = `${font} ${bold}`;
  const outlined =
    opened.get(key) ??
    (requireVendored<typeof import("fontkit")>(FONTKIT).create(readFileSync(bundledFontPath(font, bold))) as Font);
  opened.set(key, outlined);
  return outlined;
}
