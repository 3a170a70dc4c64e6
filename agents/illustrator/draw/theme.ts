import type { Points } from "../../../formats/units.js";
import type { Face } from "./font.js";

/** One hue, in steps of lightness that stay apart on a grey printer, and an accent for what makes the point. */
export const COLORS = {
  navy: "#1d3a5f",
  blue: "#3c72a8",
  sky: "#9bbddd",
  accent: "#d9691f",
  pale: "#edf3f9",
  rule: "#cbd6e2",
  ink: "#1b2430",
  muted: "#4b5867",
  white: "#ffffff",
} as const;

export const SERIES_COLORS: string[] = [COLORS.navy, COLORS.sky, COLORS.blue, "#c9ced6"];

/** From dark to light, for parts in order of size. */
export function shade(index: number, count: number): string {
  const share = count > 1 ? index / (count - 1) : 0;
  const [from, to, along] =
    share < 0.35
      ? [[29, 58, 95], [60, 114, 168], share / 0.35]
      : [[60, 114, 168], [208, 224, 239], (share - 0.35) / 0.65];
  return `rgb(${from.map((channel, at) => Math.round(channel + ((to[at] ?? 0) - channel) * along)).join(",")})`;
}

export interface Style extends Face {
  color: string;
}

/** Under this width a figure is in a cell, and its parts go under one another. */
export const NARROW: Points = 270;
export const SMALLEST: Points = 8.5;
export const BODY: Style = { size: 9, color: COLORS.ink };
export const NOTE: Style = { size: SMALLEST, color: COLORS.muted };
export const STRONG: Style = { size: 9.5, bold: true, color: COLORS.navy };
export const INVERSE: Style = { ...STRONG, color: COLORS.white };
export const LEADING = 1.35;
