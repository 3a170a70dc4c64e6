import { COLORS } from "./theme.js";

const ELEMENTS = ["g", "rect", "circle", "ellipse", "line", "polyline", "polygon", "path"];
const GEOMETRY = "x y width height rx ry cx cy r x1 y1 x2 y2 points d transform".split(" ");
const PAINT = "fill stroke stroke-width stroke-dasharray stroke-linecap stroke-linejoin opacity fill-opacity".split(
  " ",
);
const TAG = /<(\/?)([a-zA-Z]+)((?:\s+[\w:-]+\s*=\s*(?:"[^"<>]*"|'[^'<>]*'))*)\s*(\/?)>/g;
const ATTRIBUTE = /([\w:-]+)\s*=\s*(?:"([^"]*)"|'([^']*)')/g;
/** Numbers, path commands, transforms and colours. With no `url(`, nothing can point elsewhere. */
const PLAIN_VALUE = /^(?!.*url)[\w\s.,#()%+-]*$/is;
const LONGEST = 12_000;
const PALETTE = new Map<string, string>(Object.entries(COLORS));

export interface Shapes {
  svg: string;
  /** The elements, attributes and text that are outside the subset. */
  refused: string[];
}

/** A writer's SVG, built again from the shapes and attributes that are allowed. Text is not: it would escape tracing. */
export function readShapes(given: string): Shapes {
  const refused = given.length > LONGEST ? [`> ${LONGEST}`] : [];
  const source = given.slice(0, LONGEST).replace(/<!--.*?-->/gs, "");
  const rest = source.replace(TAG, "").trim();
  if (rest) refused.push(rest.slice(0, 30));
  const tags = [...source.matchAll(TAG)].map(([, closing, name = "", attributes = "", empty]) => {
    if (name === "svg") return "";
    if (!ELEMENTS.includes(name)) refused.push(`<${name}>`);
    const kept = [...attributes.matchAll(ATTRIBUTE)].map(([, key = "", double, single]) => {
      const value = double ?? single ?? "";
      if (![...GEOMETRY, ...PAINT].includes(key) || !PLAIN_VALUE.test(value)) refused.push(key);
      return ` ${key}="${PALETTE.get(value) ?? value}"`;
    });
    return `<${closing}${name}${kept.join("")}${empty}>`;
  });
  const defaults = `fill="${COLORS.pale}" stroke="${COLORS.navy}" stroke-width="1" stroke-linejoin="round"`;
  return { svg: refused.length > 0 ? "" : `<g ${defaults}>${tags.join("")}</g>`, refused: [...new Set(refused)] };
}
