import type { Analysis, Field } from "../../../analyzer/analysis.js";
import { savePages } from "../../fixes/save-pages.js";
import { coverageOf, type PageRule, pagesTaken, type Taken } from "../../reading/coverage.js";
import { becameOf, paginationOf } from "../../reading/pagination.js";
import type { Pages } from "../../reading/placement.js";
import type { Subject } from "../../reading/subject.js";
import { quoted } from "../../reading/text.js";
import { fail, notApplicable, pass, type Verdict } from "../gate.js";

/** How far "about N pages" may be passed. */
const TOLERANCE = 0.1;
/** Hancom Office may break pages later than our layout engine: one page in fifteen is kept free. */
const HWPX_MARGIN = 0.07;

/** The limit on the form's main text: the widest of those that name no heading. */
export function wholePageRule({ rules }: Analysis): PageRule | undefined {
  const limits = rules.filter((rule) => rule.kind === "pages").filter((rule) => !rule.scope || rule.from || rule.to);
  return limits.toSorted((a, b) => b.max - a.max)[0];
}

/** The most pages that pass, the most that are left alone, and the count that shortening aims for. */
export function pageAllowance(
  { max, approximate }: PageRule,
  { format }: Analysis,
): { allowed: number; safe: number; target: number } {
  const allowed = approximate ? Math.max(max + +(max > 2), Math.floor(max * (1 + TOLERANCE))) : max;
  const safe = allowed - (format === "hwpx" ? Math.round(max * HWPX_MARGIN) : 0);
  return { allowed, safe, target: Math.min(max, safe) };
}

interface Covered extends Taken {
  fields: Field[];
  isAll: boolean;
}

/** The printed pages that a limit covers, with its fields. Without the blank form, that is all of them. */
export function covered(subject: Subject, rule: PageRule, printed: Pages): Covered | undefined {
  const { template, document, analysis, blank } = subject;
  const all = { count: printed.pages.length, first: 0, last: printed.pages.length - 1 };
  if (!template) return { ...all, fields: analysis.fields, isAll: true };
  const { blocks, fields } = coverageOf(template, rule, blank);
  const { body } = template.document;
  if (blocks.length === body.length) return { ...all, fields, isAll: true };
  const start = body.findIndex(({ id }) => id === blocks[0]?.id);
  const [before = [], own = []] = becameOf(subject, [body.slice(0, start), blocks, body.slice(start + blocks.length)]);
  const taken = pagesTaken(own, before, paginationOf(subject, printed).placement, document.page.height);
  return taken && { ...taken, fields, isAll: false };
}

export function pageVerdict(subject: Subject, rule: PageRule): Verdict {
  const scope = rule.scope ? `${quoted(rule.scope)}: ` : "";
  const limit = rule.approximate
    ? { en: `about ${rule.max}`, ko: `${rule.max}쪽 내외` }
    : { en: `at most ${rule.max}`, ko: `${rule.max}쪽 이내` };
  if (!subject.printed) {
    return notApplicable(
      `${scope}Without a PDF, the pages (${limit.en}) were not counted.`,
      `${scope}PDF가 없어 쪽수(${limit.ko})는 세지 못했습니다.`,
    );
  }
  const { allowed, safe, target } = pageAllowance(rule, subject.analysis);
  const pages = covered(subject, rule, subject.printed);
  if (!pages || (pages.count > allowed && rule.scope && !subject.template)) {
    return notApplicable(
      `${scope}The pages that the limit (${limit.en}) covers could not be told apart.`,
      `${scope}제한(${limit.ko})이 적용되는 쪽을 가려내지 못했습니다.`,
    );
  }
  const { count, first, last, size, fields, isAll } = pages;
  const isEstimate = subject.document.format === "hwpx";
  const range = isAll
    ? { en: "", ko: "" }
    : { en: `, from page ${first + 1} to ${last + 1}`, ko: ` (${first + 1}~${last + 1}쪽)` };
  const en = `${scope}${count} ${count === 1 ? "page" : "pages"}${isEstimate ? " (an estimate)" : ""}${range.en}; the form allows ${limit.en}.`;
  const ko = `${scope}${count}쪽${isEstimate ? "(추정)" : ""}${range.ko}이며 양식 기준은 ${limit.ko}입니다.`;
  const sections = fields.filter((field) => field.kind === "section");
  const excess = {
    pages: count - target,
    lastFill: size === undefined ? undefined : size - (count - 1),
    limit: limit.en,
  };
  const fix = count > safe ? savePages(subject, subject.printed, sections, excess) : undefined;
  if (count <= allowed) return pass(en, ko, fix);
  const places = sections.map(({ place }) =>
    place.kind === "flow" ? place.after : place.kind === "cell" ? place.cell : place.control,
  );
  return { ...fail(`${en} Shorten it.`, `${ko} 내용을 줄여 주세요.`, fix), places };
}
