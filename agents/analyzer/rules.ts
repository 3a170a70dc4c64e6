import type { Paragraph } from "../../formats/model.js";
import { textOf } from "../../formats/walk.js";
import { matchesOf, readPatterns } from "../../support/knowledge.js";
import { parseAmount } from "../../support/numbers.js";
import { letters, squeeze, tidy } from "../../support/text.js";
import type { Field, MaskedKind, Rule } from "./analysis.js";
import { headingOf } from "./headings.js";
import { cleanLabel } from "./labels.js";
import type { Survey } from "./survey.js";
import { GUIDES } from "./vocabulary.js";

const RULES = readPatterns<
  | "pages"
  | "length"
  | "words"
  | "approximate"
  | "scope"
  | "subject"
  | "startsAt"
  | "amount"
  | "upload"
  | "rows"
  | "mask"
>("rules");
const MASKED = Object.entries(readPatterns<MaskedKind>("masked")) as [MaskedKind, RegExp][];

const NUMBER_WORDS = "one two three four five six seven eight nine ten".split(" ");

function figureIn(match: RegExpExecArray | null | undefined): number | undefined {
  const { a, b, c } = match?.groups ?? {};
  const figure = a ?? b ?? c ?? "";
  return parseAmount(figure) ?? (NUMBER_WORDS.indexOf(figure.toLowerCase()) + 1 || undefined);
}

function pageRule(survey: Survey, paragraph: Paragraph, quote: string): Rule[] {
  const match = RULES.pages.exec(quote);
  const max = figureIn(match);
  if (!match || !max) return [];
  const { top, cell } = survey.placeOf(paragraph);
  const inHeading =
    headingOf(top, survey.guides) && !survey.guides.has(paragraph)
      ? cleanLabel(quote.replace(/\s*\(.*/, ""))
      : undefined;
  // A limit alone in a table cell belongs to whatever its row names, and the sentence that states it is read instead.
  if (cell && squeeze(quote) === squeeze(match[0])) return [];
  const underHeading = survey.found.some(
    ({ draft }) => draft.kind === "section" && draft.guide?.includes(paragraph.text.trim()),
  );
  const scope =
    (RULES.scope.exec(quote) ?? RULES.subject.exec(quote))?.groups?.a ??
    inHeading ??
    (underHeading ? survey.headingsOver(paragraph)[0] : undefined);
  const { body } = survey.document;
  const heading = letters(RULES.startsAt.exec(quote)?.groups?.a ?? "");
  const from =
    heading && body.slice(body.indexOf(top) + 1).find((block) => letters(textOf([block])).startsWith(heading))?.id;
  return [{ kind: "pages", max, approximate: RULES.approximate.test(match[0]), scope, ...(from && { from }), quote }];
}

function amountRules(quote: string, fields: Field[]): Rule[] {
  return matchesOf(RULES.amount, quote).flatMap((match): Rule[] => {
    const max = figureIn(match);
    const label = tidy(match.groups?.label ?? match.groups?.name ?? "");
    const field = fields.find(({ kind, guide }) => kind === "list" && tidy(guide).includes(quote))?.id;
    return max ? [{ kind: "amount", max, approximate: RULES.approximate.test(match[0]), label, field, quote }] : [];
  });
}

function paragraphRules(survey: Survey, paragraph: Paragraph, fields: Field[]): Rule[] {
  const quote = tidy(paragraph.text);
  const megabytes = figureIn(RULES.upload.exec(quote));
  const what = RULES.mask.test(quote) ? MASKED.filter(([, pattern]) => pattern.test(quote)).map(([kind]) => kind) : [];
  // A field's own prompt may speak of masking data or of a file's size without setting a rule for the form.
  const isPrompt = (): boolean =>
    fields.some(
      (field) =>
        field.kind !== "list" &&
        (field.kind !== "section" || field.place.kind === "cell") &&
        tidy(field.guide).includes(quote),
    );
  const namesPeople = what.length > 2 || /names|identifying|성명|이름/i.test(quote);
  return [
    ...pageRule(survey, paragraph, quote),
    ...(GUIDES.legal.test(quote) ? [] : amountRules(quote, fields)),
    ...(megabytes && !isPrompt() ? [{ kind: "upload" as const, bytes: megabytes * 2 ** 20, quote }] : []),
    ...(what.length > 0 && namesPeople && !isPrompt() ? [{ kind: "mask" as const, what, quote }] : []),
  ];
}

function lengthRule(field: Field): Rule[] {
  const match = RULES.length.exec(`${field.label}\n${field.guide}`);
  const max = figureIn(match);
  if (!match || !max || (field.kind !== "section" && field.kind !== "value")) return [];
  return [
    {
      kind: "length",
      max,
      unit: RULES.words.test(match[0]) ? "words" : "characters",
      field: field.id,
      quote: match[0],
    },
  ];
}

export function rowLimitOf(text: string): number | undefined {
  return figureIn(RULES.rows.exec(text));
}

/** The limits that the form sets in its own words. */
export function readRules(survey: Survey, fields: Field[]): Rule[] {
  const candidates = survey.paragraphs.filter(({ text }) => /\d/.test(text) || RULES.mask.test(text));
  const rules = [
    ...candidates.flatMap((paragraph) => paragraphRules(survey, paragraph, fields)),
    ...fields.flatMap(lengthRule),
  ];
  const masks = rules.filter((rule) => rule.kind === "mask");
  const mask = masks.slice(0, 1).map((rule) => ({ ...rule, what: [...new Set(masks.flatMap(({ what }) => what))] }));
  const distinct = new Map(rules.map((rule) => [JSON.stringify({ ...rule, quote: "" }), rule]));
  return [...[...distinct.values()].filter((rule) => rule.kind !== "mask"), ...mask];
}
