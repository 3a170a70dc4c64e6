import type { Paragraph, Span } from "../../formats/model.js";
import { matchesOf } from "../../support/knowledge.js";
import { tidy } from "../../support/text.js";
import { overlaps } from "./dummies.js";
import { humanize } from "./labels.js";
import type { Palette } from "./palette.js";
import { BLANKS } from "./vocabulary.js";

/** A named stand-in typed into the text: `{{tag}}`, `<Insert name>`, `[Company Name]`. */
export interface Placeholder extends Span {
  name: string;
  /** A tag means one value wherever it stands. */
  isTag: boolean;
}

function isPrompt(paragraph: Paragraph, span: Span, palette: Palette): boolean {
  const inner = paragraph.text.slice(span.start + 1, span.end - 1);
  if (BLANKS.notAPrompt.test(inner) || !/\p{L}{2}/u.test(inner)) return false;
  if (/[가-힣]/.test(inner) && (inner.length > 30 || /^\s.*\s$/.test(inner)) && !palette.tints(paragraph, span))
    return false;
  if (BLANKS.promptVerb.test(inner.trim()) || paragraph.text[span.start] === "{") return true;
  // Korean forms put captions and side headings in brackets, so there the colour has to say it.
  if (/[가-힣]/.test(inner)) return palette.tints(paragraph, span) && inner.length <= 30;
  return palette.tints(paragraph, span) || (inner.split(" ").length <= 6 && !/^[A-Z]{2,5}$|^[^a-z]*\d/.test(inner));
}

export function placeholdersIn(paragraph: Paragraph, palette: Palette): Placeholder[] {
  if (!/[{<[«]/.test(paragraph.text)) return [];
  const spanOf = (match: RegExpExecArray): Span => ({ start: match.index, end: match.index + match[0].length });
  const tags = matchesOf(BLANKS.tag, paragraph.text).map((match) => {
    const name = humanize(/[\p{L}\d_. -]+/u.exec(match[0])?.[0] ?? "");
    return { ...spanOf(match), name, isTag: true };
  });
  const prompts = matchesOf(BLANKS.bracket, paragraph.text)
    .filter((match) => !tags.some((tag) => overlaps(tag, spanOf(match))) && isPrompt(paragraph, spanOf(match), palette))
    .map((match) => ({
      ...spanOf(match),
      name: tidy(match[0].slice(1, -1)).replace(BLANKS.promptVerb, ""),
      isTag: false,
    }));
  return [...tags, ...prompts].sort((a, b) => a.start - b.start);
}

/** The text that is left when these spans are cut out. */
export function without(text: string, spans: Span[]): string {
  const kept = text.split("");
  for (const { start, end } of spans) kept.fill("", start, end);
  return kept.join("");
}
