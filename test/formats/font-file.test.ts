import { readFileSync } from "node:fs";
import { create, type Font } from "fontkit";
import { expect, it } from "vitest";
import { bundledFont, bundledFontPath } from "../../formats/fonts.js";

it.each(["sans", "serif", "symbols"] as const)("reads the %s font's glyphs and widths as fontkit does", (name) => {
  const file = bundledFont(name, false);
  const font = create(readFileSync(bundledFontPath(name, false))) as Font;
  const codes = [0x20, 0xac00, 0xd7a3, 0xffff, 0x1f600, ...Array.from({ length: 400 }, (_, step) => step * 163)];
  const glyphs = codes.map((code) => font.glyphForCodePoint(code));
  expect(codes.map((code) => file.glyphOf(code))).toEqual(glyphs.map(({ id }) => id));
  expect(glyphs.map(({ id }) => file.advanceOf(id))).toEqual(glyphs.map(({ advanceWidth }) => advanceWidth));
  expect(file.name(6)).toBe(font.postscriptName);
});
