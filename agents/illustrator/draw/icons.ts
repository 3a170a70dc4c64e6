import { createRequire } from "node:module";
import type { Points } from "../../../formats/units.js";
import type { Canvas } from "./canvas.js";

interface IconSet {
  icons: Record<string, { body: string }>;
  aliases: Record<string, { parent: string }>;
}

const GRID = 24;
const SUGGESTIONS = 4;
let loaded: IconSet | undefined;

function lucide(): IconSet {
  loaded ??= createRequire(import.meta.url)("@iconify-json/lucide/icons.json") as IconSet;
  return loaded;
}

function bodyOf(name: string): string | undefined {
  const { icons, aliases } = lucide();
  return icons[aliases[name]?.parent ?? name]?.body;
}

export function isIcon(name: string): boolean {
  return bodyOf(name) !== undefined;
}

/** Names that share a word with one that does not exist. */
export function iconsLike(name: string): string[] {
  const words = name.toLowerCase().split(/[^a-z]+/);
  const shared = (other: string): number => other.split("-").filter((word) => words.includes(word)).length;
  return Object.keys(lucide().icons)
    .filter(shared)
    .sort((one, other) => shared(other) - shared(one) || one.length - other.length)
    .slice(0, SUGGESTIONS);
}

/** `x` and `y` are its middle. */
export function drawIcon(
  canvas: Canvas,
  name: string | undefined,
  x: Points,
  y: Points,
  size: Points,
  color: string,
): void {
  const body = name && bodyOf(name);
  if (!body) return;
  const painted = body.replaceAll("currentColor", color).replaceAll('stroke-width="2"', 'stroke-width="1.6"');
  canvas.add(`<g transform="translate(${x - size / 2} ${y - size / 2}) scale(${size / GRID})">${painted}</g>`);
}
