import { isBlack } from "../../formats/colors.js";
import type { Paragraph, Span } from "../../formats/model.js";
import type { Points } from "../../formats/units.js";
import { isBlank } from "../../formats/walk.js";
import { emsOf, letters } from "../../support/text.js";
import type { Analysis, Field, Fit, Slot } from "../analyzer/analysis.js";
import { findDummies } from "../analyzer/dummies.js";
import { isBlankWording } from "../analyzer/edits/words.js";
import type { Canvas } from "./canvas.js";
import { withoutDummies } from "./dummies.js";
import {
  cellAround,
  isFull,
  marginFor,
  onRule,
  roomIn,
  scaleOf,
  takenSpans,
  touchesEdge,
  widthOf,
} from "./line-room.js";
import { withoutEcho } from "./spell.js";
import { sizeOf } from "./styles.js";

type SpanSlot = Slot & { kind: "span" };

/** In spaces. So little room left inside brackets would look like a slip. */
const SLIGHT_GAP = 2;
const PLAIN_SIZE: Points = 10;
const LEAST_LEADING = 1.1;

/** The document's first words, unless they are a label. */
function isTitle({ document }: Canvas, paragraph: Paragraph): boolean {
  return document.body.find((block) => !isBlank(block)) === paragraph && !/[:：]/.test(paragraph.text);
}

/** A placeholder in a plain sentence is bold only to be found. */
function standsOut({ text, runs }: Paragraph, slot: Span): boolean {
  const isPlainWord = ({ start, end, style }: Paragraph["runs"][number]): boolean =>
    !style.bold &&
    letters(text.slice(start, Math.min(end, slot.start)) + text.slice(Math.max(start, slot.end), end)) !== "";
  return /^[[<{]/.test(text.slice(slot.start, slot.end)) && runs.some(isPlainWord);
}

/** The gap before a note in small type, such as `(서명 또는 인)`, is often in that type too. */
function sizeBesideHint(canvas: Canvas, { id, text, runs }: Paragraph, slot: Span): Points | undefined {
  const { style } = runs.find(({ end }) => end > slot.start) ?? {};
  const usual = canvas.styles.of("value", id)?.size ?? PLAIN_SIZE;
  const isNote = /^\s*\([^()]+\)\s*$/.test(text);
  const isHint = style && (isNote || !isBlack(style.color)) && runs.every((run) => run.style.size <= style.size);
  return isHint && style.size < usual ? usual : undefined;
}

/** Writes a value as a line showed it, and returns it as it is spelled. The rest of a gap stays, so the line keeps its shape. */
export function writeShown(
  canvas: Canvas,
  { look }: Field,
  slot: SpanSlot,
  fit: Fit,
  value: string,
  isExact: boolean,
): string {
  const paragraph = canvas.addresses.paragraph(slot.paragraph) as Paragraph;
  const text = isExact
    ? value
    : withoutEcho(value, paragraph.text.slice(0, slot.start), paragraph.text.slice(slot.end));
  if (/^[_＿]{4,}$/.test(slot.blank.trim())) {
    // Inside a sentence, the rest of a rule would look like a blank that is still open.
    const isBare = fit.exact || /^[.,;]/.test(paragraph.text.slice(slot.end));
    const ruled = fit.before + (isBare ? text : onRule(canvas, paragraph, slot.blank, text)) + fit.after;
    canvas.replace(paragraph, slot, ruled, "plain", {
      underline: true,
      size: look?.size,
      bold: look?.bold,
      color: look?.color,
    });
    return text;
  }
  const bare = fit.before + text + fit.after;
  const left = widthOf(slot.blank) - widthOf(bare) - (isFull(canvas, paragraph) ? marginFor(text) : 0);
  const isPadding = look?.align !== undefined && slot.start === 0;
  const spare =
    fit.spare && !isPadding && left > (/[(（[]/.test(paragraph.text[slot.start - 1] ?? "") ? SLIGHT_GAP : 0) ? left : 0;
  const side = look?.align === "left" ? "after" : fit.spare;
  const lead = side === "before" ? spare : side === "around" ? spare >> 1 : 0;
  const spaced = " ".repeat(lead || +touchesEdge(canvas, paragraph, slot, fit)) + bare + " ".repeat(spare - lead);
  // A value in place of words is a part of their line, such as a title. In a gap it answers a label.
  const isWording =
    look?.bold !== false &&
    (letters(slot.blank) !== "" || findDummies(slot.blank).length > 0 || isTitle(canvas, paragraph)) &&
    !standsOut(paragraph, slot);
  // Spaces that open a line often align it with its neighbours, so the value gives way before they do.
  const indent = slot.start > 0 ? emsOf(/^ */.exec(paragraph.text)?.[0] ?? "") : 0;
  const beside = indent > 0 && !look?.size && !spare ? scaleOf(canvas, paragraph, slot, spaced, indent) : undefined;
  if (beside) canvas.keepIndent(paragraph);
  const mark = {
    size: look?.size ?? sizeBesideHint(canvas, paragraph, slot),
    bold: look?.bold,
    color: look?.color,
    scale: look?.size || spare ? undefined : (beside ?? scaleOf(canvas, paragraph, slot, spaced)),
  };
  canvas.replace(
    paragraph,
    slot,
    spaced,
    isWording ? "answer" : "plain",
    Object.values(mark).some(Boolean) ? mark : undefined,
  );
  if (!fit.exact) canvas.lengthen(paragraph, widthOf(spaced) - widthOf(slot.blank));
  const wraps =
    !mark.scale &&
    emsOf(text) * (mark.size ?? sizeOf(paragraph)) > (roomIn(canvas, paragraph, slot) ?? Number.POSITIVE_INFINITY);
  // A label's line that now wraps breaks between words, and is not spread over its cell.
  const wasOneLine = cellAround(canvas, paragraph) !== undefined && canvas.slackIn(paragraph) >= 0;
  if (wraps && wasOneLine && !look?.align && /^(?:justify|left)$/.test(paragraph.align))
    canvas.document.alignParagraph(paragraph, "left");
  if (paragraph.cramped && (wraps || spaced.includes("\n"))) {
    const { shaper } = canvas.document;
    shaper.space([shaper.lineOf(paragraph)], { spacing: LEAST_LEADING });
  }
  return text;
}

/** Lines that values have lengthened give up room from their other gaps, so that they do not wrap. */
export function offerGaps(canvas: Canvas, analysis: Analysis): void {
  const taken = takenSpans(canvas, analysis);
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
  const [before, after] = [paragraph.text.slice(0, slot.start), paragraph.text.slice(slot.end)];
  const inSentence = letters(before) !== "" && letters(after) !== "";
  // With no box or label to show it, a gap of spaces would read as finished text.
  const room = inSentence || (!cellAround(canvas, paragraph) && !/[:：]\s*$/.test(before)) ? "_" : " ";
  // Of several values in one blank, a later one has no room of its own, and its unit would join the value before it.
  if (slot.fit?.order && /^\S/.test(after) && !/^[.,;)]/.test(after))
    canvas.replace(paragraph, slot, `${slot.fit.before}____`, "plain");
  else if (/^[0oO]+$|[○◯]/.test(slot.blank))
    canvas.replace(
      paragraph,
      slot,
      slot.blank.replace(/^[0oO]+$|[○◯]+/g, (dummy) => (inSentence ? "__" : "  ").repeat(dummy.length)),
      "answer",
    );
  else if (!isHint && findDummies(slot.blank).length > 0)
    canvas.replace(paragraph, slot, withoutDummies(slot.blank), "answer");
  else if (isHint || !isBlankWording(slot.blank, letters(after) !== ""))
    canvas.replace(paragraph, slot, room.repeat(Math.min(12, widthOf(slot.blank))), "plain");
}
