const TICKED = String.raw`[☑☒■▣▪◼✅🗹🗷●◉⦿✓✔√]|[[(]\s*[xv√✓✔○●ㅇo■]\s*[\])]`;
const EMPTY = String.raw`[☐□▢◻⬜○◯]|\[\s*\]|\(\s+\)`;
const BOX = new RegExp(`(${TICKED})|${EMPTY}`, "giu");
const SQUARE = /[☐☑☒□■▢◻⬜▣✅🗹🗷[(]/u;
const JOINT = /^[\s,;/|·]+|[\s,;/|·]+$/g;

/**
 * The options that are ticked in a text such as `☒ School ☐ Club` or `Yes [ ] No [x]`; empty where none is.
 * Undefined for a text that offers no options: `○○ Inc.` and a lone bullet are none.
 */
export function tickedIn(text: string): string[] | undefined {
  const boxes = [...text.matchAll(BOX)];
  const [first] = boxes;
  if (!first) return undefined;
  const between = boxes.map((box, at) =>
    text.slice(box.index + box[0].length, boxes[at + 1]?.index).replace(JOINT, ""),
  );
  const lead = text.slice(0, first.index).replace(JOINT, "");
  const options = lead && !between.at(-1) ? [lead, ...between.slice(0, -1)] : between;
  const ticks = boxes.filter((box) => box[1]).length;
  const isChoice =
    boxes.length === 1
      ? /^[☐☑☒✅🗹🗷[]/u.test(first[0]) && (!lead || !between[0])
      : options.every(Boolean) &&
        (SQUARE.test(boxes.map(([box]) => box).join("")) || (ticks > 0 && ticks < boxes.length));
  return isChoice ? options.filter((_, at) => boxes[at]?.[1]) : undefined;
}
