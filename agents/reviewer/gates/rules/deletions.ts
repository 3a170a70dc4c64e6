import { Addresses } from "../../../analyzer/addresses.js";
import type { Subject } from "../../reading/subject.js";
import { examples, letters, quoted, tally } from "../../reading/text.js";
import { fail, type Verdict } from "../gate.js";

/** Shorter text may stand in a finished document by chance. */
const LEAST_LENGTH = 15;

/** Guides and pages that the form wants deleted, and that are still there. Nothing is said when all are gone. */
export function deletionVerdicts({ template, analysis, document, lines }: Subject): Verdict[] {
  const addresses = new Addresses(template?.document ?? document);
  // Without the blank form, a person's own coloured text would be taken for a guide.
  const removals = analysis.removals.flatMap((removal) =>
    removal.kind === "pages" || (template && removal.kind === "guide") ? removal.blocks : [],
  );
  const doomed = new Set(removals.flatMap((id) => addresses.paragraphsOf(id)));
  const staying = [...addresses.blocks.values()].flatMap((block) =>
    block.kind === "paragraph" && !doomed.has(block) ? [letters(block.text)] : [],
  );
  const [allowed, present] = [tally(staying), tally(lines.map(({ paragraph }) => letters(paragraph.text)))];
  const left = [...doomed].filter(
    ({ text }) =>
      letters(text).length >= LEAST_LENGTH && (present.get(letters(text)) ?? 0) > (allowed.get(letters(text)) ?? 0),
  );
  if (left.length === 0) return [];
  const list = examples(left.map(({ text }) => quoted(text)));
  return [
    fail(`Guides or pages to delete are still there: ${list}.`, `지워야 할 안내 문구나 쪽이 남아 있습니다: ${list}.`),
  ];
}
