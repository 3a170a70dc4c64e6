import type { TextMark } from "../../formats/model.js";
import type { ChoiceField, ChoiceOption, Stretch } from "../analyzer/analysis.js";
import { WORDS } from "../analyzer/edits/words.js";
import type { Canvas } from "./canvas.js";

/** Weight alone is lost in a form that is set in bold, or in a poor copy, so bold and underline come together. */
const MARKS: Record<Exclude<NonNullable<ChoiceField["how"]>, "delete">, TextMark> = {
  bold: { bold: true, underline: true },
  underline: { bold: true, underline: true },
  highlight: { highlight: true },
  strike: { strike: true },
};

function wordsOf(options: ChoiceOption[]): Stretch[] {
  return options.flatMap(({ words }) => words ?? []);
}

/** Each option goes with the stroke or comma that parts it from its neighbour, which leaves one between those kept. */
function deleteOthers(canvas: Canvas, options: Stretch[], kept: Stretch[]): void {
  options.forEach((words, index) => {
    const paragraph = canvas.addresses.paragraph(words.paragraph);
    if (!paragraph || kept.includes(words)) return;
    const follows = options.slice(0, index).some((one) => kept.includes(one) && one.paragraph === words.paragraph);
    const other = options[index + (follows ? -1 : 1)];
    const between = follows
      ? paragraph.text.slice(other?.end, words.start)
      : paragraph.text.slice(words.end, other?.start);
    const isParted = other?.paragraph === words.paragraph && between.split(WORDS.separator).join("") === "";
    const span = !isParted
      ? words
      : follows
        ? { start: other.end, end: words.end }
        : { start: words.start, end: other.start };
    if (paragraph.text.trim() === paragraph.text.slice(span.start, span.end)) canvas.remove(paragraph.id);
    else canvas.replace(paragraph, span, "", "form");
  });
}

/** Shows a choice that has no boxes on its words. */
export function markWords(canvas: Canvas, { how, options }: ChoiceField, chosen: ChoiceOption[]): void {
  const [all, kept] = [wordsOf(options), wordsOf(chosen)];
  if (how === "delete") deleteOthers(canvas, all, kept);
  if (!how || how === "delete") return;
  for (const words of how === "strike" ? all.filter((one) => !kept.includes(one)) : kept) {
    const paragraph = canvas.addresses.paragraph(words.paragraph);
    if (paragraph) canvas.document.markText(paragraph, words, MARKS[how]);
  }
}
