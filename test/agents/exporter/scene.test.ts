import sharp from "sharp";
import { expect, it } from "vitest";
import { Binder } from "../../../agents/exporter/hwpx-pdf/assemble.js";
import { sheetOf } from "../../../agents/exporter/hwpx-pdf/sheet.js";
import { pageImages } from "../../../agents/exporter/page-images.js";

const FONT = 'font-family="&apos;바탕&apos;,&apos;Batang&apos;,serif" font-size="20"';
const sheet = (body: string) =>
  sheetOf({ svg: `<svg width="100" height="100">${body}</svg>`, textLayout: '{"runs":[]}', cutOff: 0 });

it("sets the engine's plain letters as it sets any other text element", () => {
  const letters = [
    `<text x="5" y="30" ${FONT} fill="#000000">가</text>`,
    `<text x="25" y="30" ${FONT} font-weight="bold" fill="#ff0000" textLength="9.5" lengthAdjust="spacingAndGlyphs">W</text>`,
    `<text x="40" y="30" ${FONT} fill="#000000">&amp;</text>`,
    `<g transform="translate(0,40)"><text transform="translate(5,30) scale(0.8,1)" ${FONT} font-style="italic" fill="#000000">나</text></g>`,
  ].join("\n");
  expect(sheet(letters).text).toBe("가W&\n나");
  expect(sheet(letters)).toEqual(sheet(letters.replaceAll("<text ", '<text class="other" ')));
});

it("leaves its letters to a drawing inside the page", () => {
  const { parts } = sheet(
    `<svg x="0" y="0" width="50" height="50"><text x="5" y="30" ${FONT} fill="#000000">가</text></svg>`,
  );
  expect(parts.find(({ svg }) => svg).svg).toMatch(/<text x="5" y="30" [^>]*>가<\/text><\/svg>/);
});

it.each([
  '<circle cx="40" cy="50" r="30" fill="#000000"/>',
  '<line x1="5" y1="20" x2="95" y2="20" stroke="#000000" stroke-width="6" stroke-dasharray="12 6"/>',
  '<line x1="5" y1="20" x2="95" y2="20" stroke="#000000" stroke-width="9" stroke-dasharray="0.1 18" stroke-linecap="round"/>',
])("draws %s, and a solid line after it, as the SVG library does", async (shape) => {
  const solid = '<line x1="20" y1="90" x2="80" y2="90" stroke="#000000" stroke-width="8"/>';
  const [own, library] = [sheet(shape + solid), sheet(shape.replace("/>", ' class="other"/>') + solid)];
  expect([own, library].map(({ parts }) => parts.some(({ svg }) => svg))).toEqual([false, true]);
  const [a, b] = await Promise.all(
    [own, library].map(async (one) => {
      const pdf = await (await Binder.open()).add({ sheet: one, pictures: new Map() }).close();
      const [image] = (await pageImages({ pdf, pages: [] }, { width: 100 })).value;
      return sharp(image.bytes).raw().toBuffer();
    }),
  );
  expect(a.filter((value, at) => Math.abs(value - b[at]) > 64)).toHaveLength(0);
});
