import type { Block } from "../../../formats/model.js";
import { isBlank, textOf } from "../../../formats/walk.js";
import { byIdentity } from "../../../support/memo.js";
import { tidy } from "../../../support/text.js";
import { Addresses, slotIds } from "../../analyzer/addresses.js";
import type { Field, Rule } from "../../analyzer/analysis.js";
import type { Form } from "./alignment.js";
import { isLabel, isTitle, partsOf } from "./page-starts.js";
import { extentOf, type Pages, type Placement } from "./placement.js";
import { letters } from "./text.js";
import { words } from "./words.js";

export type PageRule = Extract<Rule, { kind: "pages" }>;

/** What a page limit applies to. */
export interface Coverage {
  /** Top-level blocks of the blank form, in a row. */
  blocks: Block[];
  fields: Field[];
}

/** Pages count from 0. `size` is the height in pages of a stretch that starts in mid-page. */
export interface Taken {
  count: number;
  first: number;
  last: number;
  size?: number;
}

/** A limit of fewer pages is one essay's or one section's, and ends at the next title. */
const SHORT_LIMIT = 5;
const LONGEST_TITLE = 80;
/** The share of a page by which text that starts in mid-page may pass a whole number of pages. */
const ROUNDING = 0.05;

function anchorsOf(field: Field): string[] {
  switch (field.kind) {
    case "value":
      return field.slots.flatMap(slotIds).slice(0, 1);
    case "choice":
      return [...field.options.flatMap(({ box }) => box ?? []), ...field.slots].flatMap(slotIds).slice(0, 1);
    case "list":
      return [field.table];
    case "image":
      return [field.cell];
    case "section": {
      const { place, stubs } = field;
      return [place.kind === "flow" ? place.after : place.kind === "cell" ? place.cell : place.control, ...stubs];
    }
  }
}

/** The fields under the limit's heading, or the one section whose own words state it. */
function namedFields({ analysis: { fields } }: Form, { scope, quote, max }: PageRule): Field[] {
  const name = letters(scope ?? "");
  const named = fields.filter(
    (field) => name && [field.label, ...field.context].some((one) => letters(one).includes(name)),
  );
  if (named.length > 0 || max >= SHORT_LIMIT || !letters(quote) || words.wholeForm.test(quote)) return named;
  const stating = fields.filter(
    ({ kind, label, guide }) => kind === "section" && letters(label + guide).includes(letters(quote)),
  );
  return stating.length === 1 ? stating : [];
}

/** The document of the file that states a limit: up to the next form, attachment or declaration. */
function statingDocument(
  form: Form,
  rule: PageRule,
  blank: Pages | undefined,
  hasProse: (block: Block) => boolean,
): Block[] {
  const parts = partsOf(form, blank).map(({ blocks }) => blocks);
  const opensDocument = (blocks: Block[]): boolean => {
    const first = blocks.find((block) => !isBlank(block));
    if (!first) return false;
    const title = tidy(textOf([first]));
    const isDeclaration = title.length <= LONGEST_TITLE && words.declaration.test(title);
    return isLabel(first) || isDeclaration || (rule.max < SHORT_LIMIT && isTitle(first));
  };
  const name = letters(rule.scope ?? "");
  const named = parts.find((blocks) => name && letters(textOf(blocks)).startsWith(name));
  if (named) return named;
  const documents: Block[][] = [];
  for (const blocks of parts) {
    if (documents.length === 0 || opensDocument(blocks)) documents.push([]);
    documents.at(-1)?.push(...blocks);
  }
  const stating = documents.findIndex((blocks) =>
    rule.from ? blocks.some(({ id }) => id === rule.from) : letters(textOf(blocks)).includes(letters(rule.quote)),
  );
  // A notice may state the limit of the form that follows it.
  const onward = documents.slice(Math.max(0, stating));
  return onward.find((blocks) => blocks.some(hasProse)) ?? onward[0] ?? [];
}

export const coverageOf = byIdentity(findCoverage);

function findCoverage(form: Form, rule: PageRule, blank?: Pages): Coverage {
  const { document, analysis } = form;
  const addresses = new Addresses(document);
  const topsOf = (field: Field): Block[] => anchorsOf(field).flatMap((id) => addresses.top(id) ?? []);
  const indexOf = (id: string | undefined): number => document.body.indexOf(addresses.top(id ?? "") as Block);
  const [from, to] = [indexOf(rule.from), indexOf(rule.to)];
  const named = namedFields(form, rule)
    .flatMap(topsOf)
    .map((block) => document.body.indexOf(block))
    .filter((at) => at >= 0);
  const prose = new Set(analysis.fields.filter(({ kind }) => kind === "section").flatMap(topsOf));
  let blocks: Block[];
  const stated = (): Block[] => statingDocument(form, rule, blank, (block) => prose.has(block));
  if (to >= 0) blocks = document.body.slice(Math.max(0, from), to + 1);
  else if (from >= 0) blocks = stated().filter((block) => document.body.indexOf(block) >= from);
  else if (named.length > 0) blocks = document.body.slice(Math.min(...named), Math.max(...named) + 1);
  else blocks = stated();
  const covered = new Set(blocks);
  return {
    blocks,
    fields: analysis.fields.filter((field) =>
      topsOf(field)
        .slice(0, 1)
        .some((top) => covered.has(top)),
    ),
  };
}

/** The pages that finished blocks take. Where they start in mid-page, it is their height that counts. */
export function pagesTaken(
  blocks: Block[],
  before: Block[],
  placement: Placement,
  pageHeight: number,
): Taken | undefined {
  const extent = extentOf(blocks, placement);
  if (!extent) return undefined;
  const { page: first, lastPage: last, lines } = extent;
  const [top, bottom] = [lines[0]?.top, lines.at(-1)?.bottom];
  const sharesPage = extentOf(before, placement)?.lastPage === first;
  if (!sharesPage || top === undefined || bottom === undefined) return { count: last - first + 1, first, last };
  const size = last - first + (bottom - top) / pageHeight;
  return { count: Math.max(1, Math.ceil(size - ROUNDING)), first, last, size };
}
