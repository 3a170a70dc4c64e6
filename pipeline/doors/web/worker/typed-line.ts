import { Addresses } from "../../../../agents/analyzer/addresses.js";
import type { Edit } from "../../../../agents/analyzer/edits/edit.js";
import { carrySpan } from "../../../../agents/exporter/places/sequences.js";
import type { FormDocument, Span } from "../../../../formats/model.js";
import { shorten, squeeze, tidy } from "../../../../support/text.js";

const LABEL_LENGTH = 24;

/** Braces that the user types are text, and name nothing. */
const asValue = (text: string): string => `{=${text.replace(/[{}]/g, "\\$&")}}`;

/** The whole words of `shown` that differ in `typed`. */
function changedWords(shown: string, typed: string): Span {
  let [start, kept] = [0, 0];
  const shorter = Math.min(shown.length, typed.length);
  while (start < shorter && shown[start] === typed[start]) start++;
  while (kept < shorter - start && shown.at(-1 - kept) === typed.at(-1 - kept)) kept++;
  const end = shown.length - kept;
  return { start: shown.slice(0, start).search(/\S*$/), end: end + shown.slice(end).search(/\s|$/) };
}

/** Paragraphs of the user's own under a line. */
export function proseBelow(at: string, text: string): Edit {
  return { do: "prose", after: at, label: shorten(tidy(text), LABEL_LENGTH), text };
}

/**
 * The user changes a line as it is printed, with its answers, and an edit speaks of the blank form. So only the changed
 * stretch is sent, which leaves the line's answers as they are. A change inside an answer rewrites the whole line.
 */
export function editOfTyped(form: FormDocument, at: string, shown: string, typed: string): Edit {
  const printed = new Addresses(form).paragraph(at)?.text;
  if (printed === undefined) return { at, text: asValue(typed) };
  const changed = changedWords(shown, typed);
  const own = typed.slice(changed.start, typed.length - (shown.length - changed.end));
  const words = /\{.*=.*\}/s.test(own) ? asValue(own) : own;
  const typedIn = ({ start, end }: Span): string =>
    shown.slice(start, changed.start) + words + shown.slice(changed.end, end);
  const span = carrySpan(shown, printed, changed.start, changed.end);
  const back = carrySpan(printed, shown, span.start, span.end);
  const isWording = squeeze(shown.slice(back.start, back.end)) === squeeze(printed.slice(span.start, span.end));
  return isWording && back.start <= changed.start && back.end >= changed.end
    ? { at, span: [span.start, span.end], text: typedIn(back) }
    : { at, text: typedIn({ start: 0, end: shown.length }) };
}
