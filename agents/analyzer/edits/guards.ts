import type { Paragraph, Span } from "../../../formats/model.js";
import { matchesOf } from "../../../support/knowledge.js";
import { isSubsequence, letters, shorten, squeeze, tidy } from "../../../support/text.js";
import type { Addresses } from "../addresses.js";
import type { Field } from "../analysis.js";
import { findDummies } from "../dummies.js";
import type { Survey } from "../survey.js";
import { Refusal } from "./edit.js";
import type { Footprint } from "./footprint.js";
import { WORDS } from "./words.js";

/** A few words in brackets that name what goes there. */
const PLACEHOLDER = /^\s*(?:\[[^\]/]{1,60}\]|<[^>/]{1,60}>|[\d\s./-]*[Xx]{2,}(?:[\s./-]+[Xx]{2,})*[\s./-]*)\s*$/;

export interface Loss {
  /** The plain wording among what goes. Hints in colour, dummies, bare rules and placeholders that get a value do not count. */
  plain: string;
  /** A declaration, an addressee or a signature line among it. */
  binding?: string;
}

function textsOf(print: Footprint, addresses: Addresses): { paragraph: Paragraph; span: Span }[] {
  return [
    ...print.wholes
      .flatMap((id) => addresses.paragraphsOf(id))
      .map((paragraph) => ({ paragraph, span: { start: 0, end: paragraph.text.length } })),
    ...print.stretches.map((span) => ({ paragraph: addresses.paragraph(span.paragraph) as Paragraph, span })),
  ];
}

/** What the form loses where `print` is replaced by `text`. */
export function lossAt(print: Footprint, text: string, addresses: Addresses, { palette }: Survey): Loss {
  const going = textsOf(print, addresses).filter(({ paragraph, span }) => !palette.tints(paragraph, span));
  const worded = going
    .map(({ paragraph, span }) => paragraph.text.slice(span.start, span.end))
    .filter((words) => !text.trim() || !PLACEHOLDER.test(words))
    .filter((words) => {
      const rest = findDummies(words).reduceRight(
        (left, { start, end }) => left.slice(0, start) + left.slice(end),
        words,
      );
      return !isSubsequence(letters(rest), letters(text));
    });
  const binding = going.flatMap(({ paragraph, span }) =>
    matchesOf(WORDS.binding, paragraph.text).filter(
      ({ 0: words, index }) =>
        index < span.end && index + words.length > span.start && !squeeze(text).includes(squeeze(words)),
    ),
  );
  return { plain: tidy(worded.join(" ")), binding: binding[0]?.[0] };
}

export function needsReason(words: string): Refusal {
  const shown = shorten(tidy(words), 40);
  return new Refusal(
    `"${shown}" is a declaration, an addressee or a place to sign. Keep it, or give \`why\`.`,
    `"${shown}"은(는) 서약 문구나 수신처, 서명란입니다. 그대로 두거나 \`why\`로 이유를 적어 주세요.`,
  );
}

/** Why no writer may answer a field, whatever reason it gives. */
export function personalAct(field: Field): Field["reserved"] {
  if (field.kind === "value" && WORDS.signing.test(field.label)) return "signature";
  if (field.kind !== "choice") return undefined;
  return [field.label, ...field.options.map(({ text }) => text)].some((text) => WORDS.assent.test(text))
    ? "consent"
    : undefined;
}

/** A reservation that rests on the place's own words, and not only on what stands near it. */
export function isFirmlyReserved(field: Field): boolean {
  return (
    field.reserved !== undefined &&
    (field.by !== undefined || field.reserved === "consent" || personalAct(field) !== undefined)
  );
}
