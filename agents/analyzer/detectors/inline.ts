import type { Paragraph } from "../../../formats/model.js";
import { cleanLabel } from "../labels.js";
import { nameBlank } from "../naming.js";
import type { Survey } from "../survey.js";
import { RESERVED } from "../vocabulary.js";
import { colons } from "./lines/colons.js";
import { type Finder, LONGEST_LABEL } from "./lines/finder.js";
import { codeWords, dates, dummies, parties, patterns, periods } from "./lines/patterns.js";
import { seals, signers } from "./lines/signing.js";
import { bracketedLabels, subLabels } from "./lines/sub-labels.js";
import { tabStops } from "./lines/tab-stops.js";

const FINDERS: Finder[] = [
  periods,
  parties,
  bracketedLabels,
  dates,
  patterns,
  dummies,
  codeWords,
  colons,
  tabStops,
  subLabels,
  signers,
  seals,
];

/** A bare line is often named under it, as a signature line is, or by the words after it. */
function labelAfter(survey: Survey, paragraph: Paragraph, end: number): string {
  const { siblings } = survey.placeOf(paragraph);
  const next = siblings[siblings.indexOf(paragraph) + 1];
  const words = paragraph.text.slice(end).trim() || (next?.kind === "paragraph" ? next.text.trim() : "");
  const label = cleanLabel(words.split(/\t|\s{3}|_/)[0] ?? "");
  return label.length <= 30 && /\p{L}/u.test(label) ? label : "";
}

/** Blanks inside a line of text. */
export function detectInlineBlanks(survey: Survey): void {
  for (const paragraph of survey.paragraphs) {
    if (!survey.isFree(paragraph) || survey.guides.has(paragraph) || paragraph.inContents || !paragraph.text.trim())
      continue;
    for (const find of FINDERS) {
      for (const { start, end, ...named } of find(survey, paragraph)) {
        const taken = survey.spansOf(paragraph).some((span) => span.start === end);
        if (!survey.isSpanFree(paragraph, { start, end }) || (taken && !paragraph.text.slice(start, end).trim()))
          continue;
        const { label, context } = nameBlank(survey, paragraph, { start, end });
        const naming = { label, context, ...named };
        if (!naming.label && find === patterns) naming.label = labelAfter(survey, paragraph, end);
        survey.claimSpan(paragraph, { start, end });
        if (!naming.label || naming.label.length > LONGEST_LABEL * 2) continue;
        const receipt =
          find === dates &&
          survey.before(paragraph, 5).some((block) => block.kind === "paragraph" && RESERVED.receipt.test(block.text));
        const slot = {
          kind: "span" as const,
          paragraph: paragraph.id,
          start,
          end,
          blank: paragraph.text.slice(start, end),
        };
        survey.add(
          { kind: "value", ...naming, slots: [slot], reserved: receipt ? "office" : named.reserved },
          paragraph,
          start,
        );
      }
    }
  }
}
