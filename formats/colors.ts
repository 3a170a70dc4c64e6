export const BLACK = "000000";
/** The lightest grey that forms use for hints on white is D9. */
const PALE = 0xdd;

/** Six upper-case hex digits, or undefined for `auto`, `none` and the like. */
export function hexColor(value: string | undefined): string | undefined {
  return /[0-9a-f]{6}$/i.exec(value ?? "")?.[0].toUpperCase();
}

function channels(color: string): number[] {
  return [0, 2, 4].map((at) => Number.parseInt(color.slice(at, at + 2), 16));
}

function brightnessOf(color: string): number {
  const [red = 0, green = 0, blue = 0] = channels(color);
  return 0.3 * red + 0.59 * green + 0.11 * blue;
}

/** Black or white, whichever reads better on a fill. */
export function inkOn(fill: string): string {
  return brightnessOf(fill) < 0x80 ? "FFFFFF" : BLACK;
}

export function isBlack(color: string): boolean {
  return Math.max(...channels(color)) <= 0x50;
}

export function isWhite(color: string): boolean {
  return Math.min(...channels(color)) >= 0xf8;
}

/** Pale text stands on a dark fill, where black could not be read, and a dark grey is the form's own ink. Other colours turn black. */
export function answerColor(color: string): string {
  const isPale = brightnessOf(color) >= PALE && Math.min(...channels(color)) >= 0xb0;
  return isPale || isBlack(color) ? color : BLACK;
}

export function isFill(value: string | undefined): boolean {
  const color = hexColor(value);
  return color !== undefined && !isWhite(color);
}
