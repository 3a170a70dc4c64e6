import type { Language } from "../../support/message.js";
import type { Analysis, Field, SectionField } from "../analyzer/analysis.js";

interface Lengths {
  /** Characters on a page of outlined text, whose lines are seldom full. */
  page: number;
  word: number;
  summary: number;
  cell: number;
  flow: number;
}

const LENGTHS: Record<Language, Lengths> = {
  ko: { page: 1150, word: 4, summary: 220, cell: 700, flow: 2000 },
  en: { page: 2600, word: 6, summary: 450, cell: 1200, flow: 2400 },
};

/** The pages that each kind of field takes, with its label and spacing. */
const PAGES: Record<Field["kind"], number> = { value: 0.04, choice: 0.04, list: 0.28, image: 0.12, section: 0.15 };
/** What figures and the ends of chapters leave of a page limit, less a margin: the page count of an HWPX is an estimate. */
const SHARE_FOR_TEXT = 0.68;
/** In summaries. A share that is measured under this would leave a section unargued, and overflow comes back anyway. */
const LEAST_IN_FLOW = 1.3;
const LEAST_SHARE = 0.3;
const MOST_PAGES_FOR_A_SECTION = 3;
const MARGIN_UNDER_A_LIMIT = 0.9;

function isWithin(field: Field, scope: string | undefined): boolean {
  return scope === undefined || [field.label, ...field.context].some((heading) => heading.includes(scope));
}

/** Where nothing was measured, an estimate: an equal share of the pages that the rest of the form leaves, under the tightest limit that covers the section. */
function shareOfPages(section: SectionField, analysis: Analysis): number | undefined {
  const shares = analysis.rules.flatMap((rule) => {
    if (rule.kind !== "pages") return [];
    const scope = analysis.fields.some((field) => isWithin(field, rule.scope)) ? rule.scope : undefined;
    if (!isWithin(section, scope)) return [];
    const fields = analysis.fields.filter((field) => field.form === section.form && isWithin(field, scope));
    const taken = fields.reduce((sum, field) => sum + PAGES[field.kind], 0);
    const pages = Math.max(rule.max * SHARE_FOR_TEXT - taken, rule.max * LEAST_SHARE);
    return [pages / fields.filter((field) => field.kind === "section" && !field.summary).length];
  });
  return shares.length > 0 ? Math.min(...shares, MOST_PAGES_FOR_A_SECTION) : undefined;
}

/** The length to aim for in each section, in characters, by field id. `room` holds those that were measured. */
export function budgetsFor(analysis: Analysis, room: Record<string, number> = {}): Record<string, number> {
  const lengths = LENGTHS[analysis.language];
  const budgetOf = (section: SectionField): number => {
    const limit = analysis.rules.find((rule) => rule.kind === "length" && rule.field === section.id);
    if (limit?.kind === "length") return limit.max * (limit.unit === "words" ? lengths.word : 1) * MARGIN_UNDER_A_LIMIT;
    if (section.summary) return lengths.summary;
    const measured = room[section.id];
    if (measured !== undefined)
      return Math.max(measured, section.place.kind === "flow" ? lengths.summary * LEAST_IN_FLOW : lengths.summary / 2);
    const pages = shareOfPages(section, analysis);
    if (pages !== undefined) return Math.max(pages * lengths.page, lengths.summary);
    return section.place.kind === "flow" ? lengths.flow : lengths.cell;
  };
  const sections = analysis.fields.filter((field) => field.kind === "section");
  return Object.fromEntries(sections.map((section) => [section.id, Math.floor(budgetOf(section))]));
}
