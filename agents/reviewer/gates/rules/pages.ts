import type { Analysis, Field, Rule } from "../../../analyzer/analysis.js";
import { savePages } from "../../fixes/save-pages.js";
import { formStating } from "../../reading/alignment.js";
import type { Subject } from "../../reading/subject.js";
import { letters, quoted } from "../../reading/text.js";
import { fail, notApplicable, pass, type Verdict } from "../gate.js";

type PageRule = Extract<Rule, { kind: "pages" }>;

/** How far "about N pages" may be passed. */
const TOLERANCE = 0.1;
/** Hancom Office may break pages later than our layout engine: one page in fifteen is kept free. */
const HWPX_MARGIN = 0.07;
const LEAST_LANDMARK = 12;

export function wholePageRule({ rules }: Analysis): PageRule | undefined {
  return rules.filter((rule) => rule.kind === "pages").find((rule) => !rule.scope);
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

/** The fields that a limit covers: those under its heading, or else those of the form that states it. */
function fieldsUnder({ analysis, template }: Subject, { scope, quote }: PageRule): Field[] {
  const names = (text: string | undefined): boolean =>
    scope !== undefined && letters(text ?? "").includes(letters(scope));
  const scoped = analysis.fields.filter((field) => [field.label, ...field.context].some(names));
  if (scoped.length > 0) return scoped;
  const titled = analysis.forms.findIndex(names);
  const form = titled >= 0 ? titled : template ? formStating(template, quote) : 0;
  return analysis.fields.filter((field) => field.form === form);
}

/** The printed pages from these fields' first text to their last. Only text that prints once can tell a page. */
function pagesOf(subject: Subject, fields: Field[], pages: string[]): string[] {
  if (fields.length === subject.analysis.fields.length) return pages;
  const texts = pages.map(letters);
  const ids = new Set(fields.map(({ id }) => id));
  const landmarks = subject.written
    .filter(({ field }) => ids.has(field))
    .map(({ text }) => letters(text))
    .filter((text) => text.length >= LEAST_LANDMARK);
  const found = landmarks
    .flatMap((text) => [text.slice(0, LEAST_LANDMARK * 2), text.slice(-LEAST_LANDMARK * 2)])
    .flatMap((part) => {
      const holding = texts.flatMap((page, index) => (page.includes(part) ? [index] : []));
      return holding.length === 1 ? holding : [];
    });
  return found.length > 0 ? pages.slice(Math.min(...found), Math.max(...found) + 1) : [];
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
  const fields = fieldsUnder(subject, rule);
  const pages = pagesOf(subject, fields, subject.printed.pages);
  const count = pages.length || subject.printed.pages.length;
  if (count > allowed && (pages.length === 0 || (rule.scope && !subject.template))) {
    return notApplicable(
      `${scope}The pages that the limit (${limit.en}) covers could not be told apart.`,
      `${scope}제한(${limit.ko})이 적용되는 쪽을 가려내지 못했습니다.`,
    );
  }
  const isEstimate = subject.document.format === "hwpx";
  const en = `${scope}${count} ${count === 1 ? "page" : "pages"}${isEstimate ? " (an estimate)" : ""}; the form allows ${limit.en}.`;
  const ko = `${scope}${count}쪽${isEstimate ? "(추정)" : ""}이며 양식 기준은 ${limit.ko}입니다.`;
  const sections = fields.filter((field) => field.kind === "section");
  const fix = pages.length > safe ? savePages(subject, subject.printed, sections, pages.length - target) : undefined;
  return count > allowed ? fail(`${en} Shorten it.`, `${ko} 내용을 줄여 주세요.`, fix) : pass(en, ko, fix);
}
