import type { Pixels } from "../../../formats/units.js";

/** Any address but one inside the file, so that a drawing cannot pull in other files of the machine. */
const OUTSIDE_ADDRESS =
  /(\bhref\s*=\s*)(?:"(?!#|data:image\/(?:png|jpe?g|gif);)[^"]*"|'(?!#|data:image\/(?:png|jpe?g|gif);)[^']*')/g;

export function isSvg(bytes: Uint8Array): boolean {
  return /^\s*<[\s\S]*?svg/i.test(new TextDecoder().decode(bytes.subarray(0, 2000)));
}

/** As a PNG, with its text set in the bundled font whatever font it names. */
export async function rasteriseSvg(bytes: Uint8Array, side: Pixels): Promise<Uint8Array> {
  const [{ Resvg }, { fontFiles }] = await Promise.all([import("@resvg/resvg-js"), import("../draw/font.js")]);
  const svg = new TextDecoder().decode(bytes).replace(OUTSIDE_ADDRESS, '$1""');
  const font = { loadSystemFonts: false, fontFiles, defaultFontFamily: "NanumGothic" };
  const { width, height } = new Resvg(svg, { font });
  return new Resvg(svg, { font, fitTo: { mode: width >= height ? "width" : "height", value: side } }).render().asPng();
}
