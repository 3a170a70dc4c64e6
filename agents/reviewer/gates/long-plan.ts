import type { SectionField } from "../../analyzer/analysis.js";
import { coverageOf } from "../reading/coverage.js";
import { filledForms, type Subject } from "../reading/subject.js";
import { words } from "../reading/words.js";
import { notApplicable, type Verdict } from "./gate.js";
import { covered, pageAllowance, wholePageRule } from "./rules/pages.js";

const LEAST_SECTIONS = 3;
/** With no page limit to say that length is wanted, a model that read the form is asked for more only in a large one. */
const LEAST_UNLIMITED_SECTIONS = 8;
/** Fewer pages than this cannot hold a long plan's text and figures beside the form's own tables. */
const LEAST_PAGES = 10;

/** The sections that ask for prose at length: no summary, and no answer that the form keeps short. */
export function narrativeSections(subject: Subject): SectionField[] {
  const { analysis, thresholds, template } = subject;
  const forms = filledForms(subject);
  const isKeptShort = (id: string): boolean =>
    analysis.rules.some(
      (rule) =>
        rule.kind === "length" &&
        rule.field === id &&
        rule.max * (rule.unit === "words" ? 6 : 1) < thresholds.sectionCharacters * 1.2,
    );
  const underShortLimits = analysis.rules.flatMap((rule) =>
    template && rule.kind === "pages" && rule.max < LEAST_PAGES ? coverageOf(template, rule).fields : [],
  );
  return analysis.fields
    .filter((field) => !underShortLimits.includes(field))
    .filter((field) => field.kind === "section")
    .filter((field) => forms.has(field.form) && !field.summary && !field.reserved && !isKeptShort(field.id))
    .filter((field) => field.place.kind === "flow" || field.outline.length > 0);
}

/** Why the gates for long narrative plans do not apply, if they do not. */
export function notALongPlan(subject: Subject): Verdict | undefined {
  const limit = wholePageRule(subject.analysis);
  if (limit && limit.max < LEAST_PAGES) {
    return notApplicable(`The form allows only ${limit.max} pages.`, `양식이 ${limit.max}쪽까지만 허용합니다.`);
  }
  const sections = narrativeSections(subject);
  const outlined = sections.filter((section) => section.outline.length > 1);
  const least = !limit && subject.analysis.read ? LEAST_UNLIMITED_SECTIONS : LEAST_SECTIONS;
  // Bullets under a heading are how a Korean form asks for a plan. An English questionnaire has them too.
  const { language, title, forms } = subject.analysis;
  const mayBePlan = limit || language === "ko" || [title, ...forms].some((one) => words.planTitle.test(one));
  if (mayBePlan && (limit ? sections : outlined).length >= least) return undefined;
  if (!subject.template) {
    return notApplicable(
      "Only the blank form tells whether this is a long narrative plan. Give it with --template.",
      "긴 서술형 계획서인지는 빈 양식이 있어야 알 수 있습니다. --template으로 지정해 주세요.",
    );
  }
  return notApplicable("The form is not a long narrative plan.", "긴 서술형 계획서 양식이 아닙니다.");
}

/** The page limit forbids more content: it has been reached, or content was dropped to meet it. */
export function noRoom(subject: Subject): Verdict | undefined {
  const { analysis, printed, plan } = subject;
  const limit = wholePageRule(analysis);
  const isFull =
    limit && printed && (covered(subject, limit, printed)?.count ?? 0) >= pageAllowance(limit, analysis).target;
  if (!limit || !(isFull || plan?.shortenings)) return undefined;
  return notApplicable(
    `The limit of ${limit.max} pages leaves no room for more.`,
    `${limit.max}쪽 제한 때문에 더 넣을 수 없습니다.`,
  );
}
