import { isBlack } from "../../formats/colors.js";
import type { Paragraph } from "../../formats/model.js";
import { emsOf, letters } from "../../support/text.js";
import type { Analysis, Fit, Slot } from "../analyzer/analysis.js";
import { findDummies } from "../analyzer/dummies.js";
import { isBlankWording } from "../analyzer/edits/words.js";
import { spansOf } from "../analyzer/places.js";
import type { Canvas } from "./canvas.js";
import { withoutDummies } from "./dummies.js";
import { withoutEcho } from "./spell.js";

type SpanSlot = Slot & { kind: "span" };

/** A width in spaces. */
function widthOf(text: string): number {
  return Math.round(emsOf(text) * 2);
}

/** Writes a value as a line showed it, and returns it as it is spelled. The rest of a gap stays, so the line keeps its shape. */
export function writeShown(canvas: Canvas, slot: SpanSlot, fit: Fit, value: string, isExact: boolean): string {
  const paragraph = canvas.addresses.paragraph(slot.paragraph) as Paragraph;
  const text = isExact
    ? value
    : withoutEcho(value, paragraph.text.slice(0, slot.start), paragraph.text.slice(slot.end));
  const bare = fit.before + text + fit.after;
  const spare = fit.spare ? Math.max(0, widthOf(slot.blank) - widthOf(bare)) : 0;
  const lead = fit.spare === "before" ? spare : fit.spare === "around" ? spare >> 1 : 0;
  const spaced = " ".repeat(lead) + bare + " ".repeat(spare - lead);
  // A value in place of words is a part of their line, such as a title. In a gap it answers a label.
  canvas.replace(
    paragraph,
    slot,
    spaced,
    letters(slot.blank) || findDummies(slot.blank).length > 0 ? "answer" : "plain",
  );
  canvas.lengthen(paragraph, widthOf(spaced) - widthOf(slot.blank));
  return text;
}

/** Lines that values have lengthened give up room from their other gaps, so that they do not wrap. */
export function offerGaps(canvas: Canvas, analysis: Analysis): void {
  const all = analysis.fields.flatMap((field) => spansOf(field, canvas.addresses));
  const taken = [...all, ...analysis.removals.filter((removal) => removal.kind === "span")];
  const shown = analysis.fields.flatMap((field) => (field.kind === "value" ? field.slots : []));
  for (const id of new Set(shown.flatMap((slot) => (slot.kind === "span" && slot.fit ? slot.paragraph : [])))) {
    const paragraph = canvas.addresses.paragraph(id);
    if (paragraph)
      canvas.offerFreeGaps(
        paragraph,
        taken.filter((span) => span.paragraph === id),
      );
  }
}

/** An unanswered blank loses its sample and its dummies, and keeps the room to write in. */
export function clearShown(canvas: Canvas, slot: SpanSlot): void {
  const paragraph = canvas.addresses.paragraph(slot.paragraph) as Paragraph;
  const runs = paragraph.runs.filter(
    ({ start, end }) => start < slot.end && end > slot.start && letters(paragraph.text.slice(start, end)),
  );
  const isHint = runs.length > 0 && runs.every(({ style }) => style.italic || !isBlack(style.color));
  const inSentence =
    letters(paragraph.text.slice(0, slot.start)) !== "" && letters(paragraph.text.slice(slot.end)) !== "";
  if (!isHint && findDummies(slot.blank).length > 0)
    canvas.replace(paragraph, slot, withoutDummies(slot.blank), "answer");
  else if (isHint || !isBlankWording(slot.blank))
    canvas.replace(paragraph, slot, (inSentence ? "_" : " ").repeat(Math.min(12, widthOf(slot.blank))), "plain");
}
