import { emsOf, letters, squeeze } from "../../support/text.js";
import type { ChoiceField, Slot } from "../analyzer/analysis.js";
import { legible, WORDS } from "../analyzer/edits/words.js";
import type { Canvas } from "./canvas.js";
import { markWords } from "./chosen-words.js";
import { clearSlots, writeSlot } from "./values.js";

const NARROW_TICK = 50;

function isTicked(box: string): boolean {
  return WORDS.ticked.test(legible(box));
}

function boxFor(blank: string, ticked: boolean, mark: string | undefined): string {
  const [open = "", close = ""] = [blank[0], blank.at(-1)];
  const sign = mark && /^[√✓✔VXvxO○●]$/.test(mark) ? mark : "√";
  if (!blank.trim()) return ticked ? (mark ?? sign) : "";
  if (blank.length > 1) return `${open}${ticked ? sign : "  "}${close}`;
  if (WORDS.ring.test(blank)) return ticked ? "●" : "○";
  if (ticked && mark && /^[☑☒■▣]$/.test(mark)) return mark;
  if (ticked && blank === "\u20de") return "☑";
  if (/[☐☒☑]/.test(blank)) return ticked ? (mark && /[√✓✔V]/.test(mark) ? "☑" : "☒") : "☐";
  return ticked ? (mark && /[√✓✔☑V]/.test(mark) ? "☑" : "■") : "□";
}

function setBox(canvas: Canvas, field: ChoiceField, box: Slot, ticked: boolean): void {
  if (box.kind === "digits" || ticked === isTicked(box.blank)) return;
  const text = boxFor(box.blank, ticked, field.mark);
  if (box.kind === "control") canvas.setControl(box.control, ticked);
  const cell = box.kind === "cell" ? canvas.addresses.cells.get(box.cell) : undefined;
  if (cell) canvas.fillCell(cell, text, { align: "center" });
  const paragraph = box.kind === "span" ? canvas.addresses.paragraph(box.paragraph) : undefined;
  if (!paragraph || box.kind !== "span") return;
  if (box.end === 0 && paragraph.marker) {
    const gap = canvas.document.shaper.dropBullet(paragraph);
    const drawn = legible(paragraph.marker);
    const sign = WORDS.ring.test(drawn) || /^[●◉]$/.test(field.mark ?? "") ? "◉" : field.mark === "☒" ? "☒" : "☑";
    canvas.replace(paragraph, box, sign + gap, "plain");
    return;
  }
  if (!ticked || box.blank.length < 2) {
    canvas.replace(paragraph, box, text, "answer");
    return;
  }
  // The brackets stay the form's, and a tick is narrowed to the room between them, so that its line does not wrap.
  const [inside, sign] = [{ start: box.start + 1, end: box.end - 1 }, text.slice(1, -1)];
  const room = emsOf(box.blank.slice(1, -1));
  const spare = " ".repeat(Math.max(0, Math.round(room - emsOf(sign))));
  canvas.replace(
    paragraph,
    inside,
    spare + sign + spare,
    "answer",
    room < emsOf(sign) && !WORDS.ring.test(sign) ? { scale: NARROW_TICK } : undefined,
  );
}

const BOX_AND_OPTION = /([□☐■☑☒]|\[\s*[√✓]?\s*\])(\s*)([^□☐■☑☒[]*)/gu;

/**
 * The text of a list's cell that prints options, with those ticked that the value names. What is left of the value
 * stands over them, in place of the sample. Undefined for a cell without options.
 */
export function withOptionsTicked(printed: string, value: string): string | undefined {
  const lines = printed.split("\n").filter((line) => /[□☐☑☒]|\[\s+\]/.test(line));
  if (lines.length === 0) return undefined;
  const parts = new Map(value.split(/\s*[,;\n]\s*/).map((part) => [letters(part), part]));
  const named = new Set<string>();
  const ticked = lines.map((line) =>
    line.replace(BOX_AND_OPTION, (_, box: string, gap: string, option: string) => {
      const chosen = letters(option) !== "" && parts.has(letters(option));
      if (chosen) named.add(letters(option));
      return `${chosen || isTicked(box) ? boxFor(box, chosen, undefined) : box}${gap}${option}`;
    }),
  );
  const rest = named.size === 0 ? [value] : [...parts].flatMap(([key, part]) => (named.has(key) ? [] : [part]));
  return [rest.join(", "), ...ticked].filter(Boolean).join("\n");
}

/** Ticks the chosen options and clears the ticks that the form came with. Without an answer the boxes stay as they are. */
export function writeChoice(canvas: Canvas, field: ChoiceField, selected: string[] | undefined): void {
  const wanted = new Set(selected?.map(squeeze));
  const chosen = field.options.filter(({ text }) => wanted.has(squeeze(text)));
  if (chosen.length === 0) {
    clearSlots(canvas, field, field.slots);
    return;
  }
  for (const option of field.options) if (option.box) setBox(canvas, field, option.box, chosen.includes(option));
  markWords(canvas, field, chosen);
  for (const slot of field.slots) writeSlot(canvas, field, slot, chosen.map(({ text }) => text).join(", "));
}
