import type { Analysis, Field, Removal } from "../../../../agents/analyzer/analysis.js";
import type { Answer } from "../../../../agents/evidence/answers.js";
import { rewordedIn } from "../../../../agents/evidence/reworded.js";
import { shorten, tidy } from "../../../../support/text.js";
import type { Removed } from "../protocol.js";

const SHOWN_LENGTH = 300;

/** Bringing back only this stretch leaves the line's other answers alone. */
function spanOf(part: Field | Removal): Removed["span"] {
  const [stretch, ...others] = part.kind === "value" ? part.slots : [part];
  return stretch?.kind === "span" && others.length === 0 ? [stretch.start, stretch.end] : undefined;
}

/** The wording that edits replaced, and all that was removed, whether by an edit or as a guide. */
export function removedIn(analysis: Analysis, answers: Answer[]): Removed[] {
  const brief = (text: string): string => shorten(tidy(text), SHOWN_LENGTH);
  const replaced = analysis.fields.flatMap((field) =>
    rewordedIn({ ...analysis, fields: [field], removals: [] }, answers).map(({ at, before, after }) => ({
      at,
      span: spanOf(field),
      text: brief(before),
      now: brief(after),
      guide: false,
    })),
  );
  const removed = analysis.removals
    .filter(({ text, by }) => text.trim() || by)
    .map((removal) => ({
      at: "paragraph" in removal ? removal.paragraph : removal.blocks.join(" "),
      span: spanOf(removal),
      text: brief(removal.text),
      guide: !removal.was && removal.by !== "user",
    }));
  return [...replaced, ...removed];
}
