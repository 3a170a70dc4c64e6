import type { Paragraph, Span } from "../../../formats/model.js";
import type { Fit } from "../analysis.js";
import { unitAtStart } from "../labels.js";
import type { Change } from "./compare.js";

/** A word this short after a gap is its unit or its ending, and the value belongs beside it. */
const ENDING = /^[\p{L}%㎡㎥]{1,3}(?![\p{L}:：)）])(?!\s*[:：])/u;

function count(text: string, sign: string): number {
  return text.split(sign).length - 1;
}

/** The part of a span that lies after its `index`th `sign` and before the next. */
function segment(text: string, span: Span, sign: string, index: number): Span {
  const cuts = [...text.slice(span.start, span.end).matchAll(new RegExp(sign, "g"))].map(
    (cut) => span.start + cut.index,
  );
  const at = Math.min(index, cuts.length);
  return { start: at === 0 ? span.start : (cuts[at - 1] as number) + 1, end: cuts[at] ?? span.end };
}

function underlined({ runs }: Paragraph, span: Span): Span | undefined {
  const lines = runs.filter(({ start, end, style }) => style.underline && start < span.end && end > span.start);
  const [first, last] = [lines[0], lines.at(-1)];
  return first && last && { start: Math.max(span.start, first.start), end: Math.min(span.end, last.end) };
}

/** Where a value goes that is only added. It takes the gap that is there, and leaves line breaks and tabs alone. */
function inGap(paragraph: Paragraph, { room, trail }: Change, lead: string): { span: Span; fit: Fit } {
  const { text } = paragraph;
  const line = segment(text, room, "\n", count(lead, "\n"));
  const rule = underlined(paragraph, line);
  const tabs =
    count(lead, "\t") ||
    +(
      count(text.slice(line.start, line.end), "\t") > 0 &&
      /[:：]$/.test(text.slice(0, line.start)) &&
      !text.slice(line.end).trim()
    );
  const span = rule ?? segment(text, line, "\t", tabs);
  const [left, right] = [text.slice(0, span.start), text.slice(span.end)];
  const opensLine = /(?:^|\s)$/.test(left) || count(lead, "\n") > count(text.slice(room.start, span.start), "\n");
  const added = "\t".repeat(rule ? 0 : Math.max(0, count(lead, "\t") - count(text.slice(line.start, line.end), "\t")));
  const before =
    lead.includes("\n") && !/(?:^|\n)$/.test(left)
      ? "\n".repeat(count(lead, "\n")) + added
      : added || (lead && !opensLine ? " " : "");
  const after = trail && /^\S/.test(right) ? (trail.includes("\n") ? "\n" : " ") : "";
  if (rule) {
    const tab = "\t".repeat(count(text.slice(span.start, span.end), "\t"));
    return {
      span,
      fit: tab
        ? { before: " ", after: tab }
        : { before: " ", after: trail || !right ? " " : "", spare: trail || !right ? "around" : "before" },
    };
  }
  const isIndent = /(?:^|\n)$/.test(left) && paragraph.align !== "center";
  // A label with no colon needs a wider gap to be told from its answer.
  const parted = before === " " && /[\p{L})]$/u.test(left) && !/[A-Za-z]$/.test(left) ? "  " : before;
  if (!/^[ \u00a0\u3000]*\S/.test(right)) return { span, fit: { before: parted, after } };
  if (/[([［（]$/.test(left) && /^[)\]］）]/.test(right)) return { span, fit: { before, after, spare: "around" } };
  // An amount that the line shows closed in, as in `금350,000원`, leaves no room to add a digit.
  const isClosedIn = !lead && !trail && /[\p{L}\p{Sc}]$/u.test(left) && /^\p{L}/u.test(right);
  if (isClosedIn || /^[)）]/.test(right)) return { span, fit: { before, after } };
  const isEnding = /[:：]\s*$/.test(left) ? unitAtStart(right) !== undefined : ENDING.test(right);
  const leansRight = !trail || isIndent || lead.length > trail.length || (lead.length === trail.length && isEnding);
  return { span, fit: { before: parted, after, spare: leansRight ? "before" : "after" } };
}

/** The stretch that a change's values replace, and how they meet their neighbours. */
export function fitOf(paragraph: Paragraph, change: Change): { span: Span; fit: Fit } {
  const { gone, room, trail, pieces } = change;
  const { text } = paragraph;
  const lead = pieces[0]?.lead ?? "";
  if (gone.start === gone.end) return inGap(paragraph, change, lead);
  const isSpaces = (start: number, end: number): boolean => /^[ \u00a0\u3000]*$/.test(text.slice(start, end));
  // Where the shown line has no space beside the value, the form's gap was a part of the blank.
  const start =
    !lead && /\S$/.test(text.slice(0, room.start)) && isSpaces(room.start, gone.start) ? room.start : gone.start;
  const end = !trail && /^\S/.test(text.slice(room.end)) && isSpaces(gone.end, room.end) ? room.end : gone.end;
  const added = ["\n", "\t"]
    .map((sign) => sign.repeat(Math.max(0, count(lead, sign) - count(text.slice(room.start, gone.start), sign))))
    .join("");
  const before = added || (lead && /\S$/.test(text.slice(0, start)) ? " " : "");
  return { span: { start, end }, fit: { before, after: trail && /^\S/.test(text.slice(end)) ? " " : "" } };
}

/** The same where the shown line's own spacing counts. */
export function exactFit(paragraph: Paragraph, { gone, room, trail, pieces }: Change): { span: Span; fit: Fit } {
  const rule = gone.start === gone.end ? underlined(paragraph, room) : undefined;
  if (rule) return { span: rule, fit: { before: "", after: "", exact: true } };
  return { span: room, fit: { before: pieces[0]?.lead ?? "", after: trail, exact: true } };
}
