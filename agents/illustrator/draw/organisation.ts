import type { Points } from "../../../formats/units.js";
import type { Language } from "../../../support/message.js";
import type { SpecOf } from "../spec.js";
import { wordsOf } from "../words.js";
import { Canvas, heightOf, linesOf, tallest } from "./canvas.js";
import { widthOf } from "./font.js";
import { drawIcon } from "./icons.js";
import { BODY, COLORS, INVERSE, NARROW, NOTE, STRONG } from "./theme.js";

const GAP: Points = 8;
const ICON: Points = 18;
const DROP: Points = 16;
const LINK = { stroke: COLORS.blue };
const PLANNED = { fill: COLORS.white, stroke: COLORS.blue, dashed: true };

/** Every member hangs from the head directly: sources seldom say who reports to whom. */
export function* drawOrganisation(spec: SpecOf<"organisation">, width: Points, language: Language): Generator<Canvas> {
  const { head, members } = spec;
  // Two rows have an even count across, which leaves a gap in the middle for the line to the second.
  for (const across of members.length > 5 ? [4, 6] : [members.length, 2]) {
    const each = Math.min(130, (width - 2 - GAP * (across - 1)) / across);
    if (each < 56) continue;
    const texts = members.map((one) => [
      ...linesOf(one.label, each - 8, STRONG),
      ...linesOf(one.detail, each - 8, BODY),
    ]);
    const title = [
      ...linesOf(head.label, 150, INVERSE),
      ...linesOf(head.detail, 150, { ...NOTE, color: COLORS.white }),
    ];
    const topWidth = Math.max(90, ...title.map((line) => widthOf(line.text, line.style) + 20));
    const top = { x: (width - topWidth) / 2, y: 0, width: topWidth, height: heightOf(title) + 10 };
    const icon = members.some((one) => one.icon) && width >= NARROW ? ICON + 3 : 0;
    const height = tallest(texts) + icon + 12;
    const hasKey = members.some((member) => member.planned);
    const foot = hasKey && width < NARROW ? 14 : 0;
    const canvas = new Canvas(width, top.height + Math.ceil(members.length / across) * (DROP + height) + 1 + foot);
    for (const [index, member] of members.entries()) {
      const row = Math.floor(index / across);
      const count = Math.min(across, members.length - row * across);
      const x = (width - count * (each + GAP) + GAP) / 2 + (index % across) * (each + GAP);
      const y = top.height + DROP + row * (DROP + height);
      canvas.path(`M${width / 2} ${top.height}V${y - DROP / 2}H${x + each / 2}V${y}`, LINK);
      canvas.box({ x, y, width: each, height }, member.planned ? PLANNED : { ...LINK, fill: COLORS.pale });
      if (icon) drawIcon(canvas, member.icon, x + each / 2, y + 6 + ICON / 2, ICON, COLORS.blue);
      const lines = texts[index] ?? [];
      canvas.write(lines, { x, y: y + icon + 6, width: each, height: heightOf(lines) });
    }
    canvas.box(top, { fill: COLORS.navy });
    canvas.write(title, top);
    if (hasKey) {
      const y = foot ? canvas.height - 10 : 4;
      const { planned } = wordsOf(language);
      canvas.box({ x: width - widthOf(planned, NOTE) - 22, y, width: 16, height: 9 }, PLANNED, 2);
      canvas.text(planned, width - 1, y + 4.5, NOTE, "right");
    }
    yield canvas;
  }
}
