import type { Block, Paragraph } from "../../../formats/model.js";
import { childrenOf, paragraphsIn, textOf } from "../../../formats/walk.js";
import type { Message } from "../../../support/message.js";
import { tidy } from "../../../support/text.js";
import { type Answer, contentText } from "../../evidence/answers.js";
import { CALCULATION, createGrounding, type Grounding } from "../../evidence/ground.js";
import { renderingIn } from "../../evidence/renderings.js";
import { specText } from "../../illustrator/spec.js";
import { type Fix, mayChange, type Plan, withAnswer, withWish } from "../fixes/plan.js";
import { cellText } from "../reading/amounts.js";
import { asSource } from "../reading/as-source.js";
import type { Subject } from "../reading/subject.js";
import { examples, quoted, sentencesOf } from "../reading/text.js";
import { words } from "../reading/words.js";
import { fail, type Gate, notApplicable, pass, type Verdict } from "./gate.js";

const ID = "QG12";

function lostFrom(before: Answer, after: Answer | undefined): string[] {
  const rest = after ? contentText(after) : "";
  return contentText(before)
    .split("\n")
    .flatMap(sentencesOf)
    .filter((sentence) => !rest.includes(sentence));
}

function verdict(claims: string[], fix?: Fix): Verdict {
  if (claims.length === 0)
    return pass("Every number, date and name traces to the sources.", "수치·날짜·이름이 모두 자료에서 확인됩니다.");
  const list = examples(claims.map(quoted));
  return fail(
    `Not in the sources: ${list}. Add a source, or take the claim out.`,
    `자료에 없는 내용: ${list}. 근거 자료를 보태거나 내용을 빼 주세요.`,
    fix,
  );
}

/** Our own document is traced through its answers: they state their arithmetic, and come before units are converted. */
function traceDraft({ answers, figures }: Plan, grounding: Grounding): Verdict {
  const loose = answers.map((old) => ({ old, ...grounding.ground(old) })).filter(({ dropped }) => dropped.length > 0);
  const drawn = figures
    .map((figure) => ({
      figure,
      claims:
        figure.spec && figure.origin === "drawn" ? grounding.untraced(specText(figure.spec), figure.evidence) : [],
    }))
    .filter(({ claims }) => claims.length > 0);
  const fix: Fix = (plan, tools) => {
    let next: Plan = {
      ...plan,
      figures: plan.figures.filter(({ id }) => !drawn.some(({ figure }) => figure.id === id)),
      dropped: [...plan.dropped, ...drawn.map(({ figure }) => ({ field: figure.field, text: figure.caption }))],
    };
    for (const old of plan.answers.filter(
      ({ field }) => mayChange(plan, tools, field) && loose.some((one) => one.old.field === field),
    )) {
      const { answer, dropped } = grounding.ground(old);
      if (dropped.length === 0) continue;
      const feedback = `No source holds these: ${dropped.join("; ")}. Write it again with only what the sources say.`;
      next = withWish(withAnswer(next, old.field, answer, lostFrom(old, answer)), ID, old.field, { feedback });
    }
    return next;
  };
  return verdict([...loose.flatMap(({ dropped }) => dropped), ...drawn.flatMap(({ claims }) => claims)], fix);
}

/** The filled text, with each table as rows so that its totals and row numbers are recognised. */
function filledText(blocks: Block[], isFilled: (paragraph: Paragraph) => boolean): string[] {
  return blocks
    .filter((block) => paragraphsIn([block]).some(isFilled))
    .flatMap((block) => {
      if (block.kind === "paragraph") return [block.text];
      const isLayout =
        block.kind === "box" || block.rows.flat().some((cell) => cell.blocks.some(({ kind }) => kind !== "paragraph"));
      if (isLayout) return filledText(childrenOf(block), isFilled);
      return ["", ...block.rows.map((row) => row.map((cell) => tidy(cellText(cell))).join(" | ")), ""];
    });
}

function traceDocument({ document, lines, written }: Subject, grounding: Grounding): Verdict {
  const filled = new Set(
    lines.filter(({ original, paragraph }) => !original && !paragraph.inContents).map(({ paragraph }) => paragraph),
  );
  const text = filledText(document.body, (paragraph) => filled.has(paragraph)).join("\n");
  // A bilingual form splits a date with glosses, as in 8월(month) 12일(day).
  const claims = grounding.untraced(text.split(words.dateGloss).join(""));
  return verdict(
    claims.filter((claim) => written.some((entry) => tidy(entry.text.split(words.dateGloss).join("")).includes(claim))),
  );
}

/** Code cannot tell whether a name was romanised or translated rightly, so the user is shown each. */
function spellingWarning(answers: Answer[]): Message | undefined {
  const working = answers.flatMap(({ evidence }) => evidence.filter(({ source }) => source === CALCULATION));
  const list = [...new Set(working.map(({ quote }) => quote))].filter(renderingIn).join("; ");
  if (!list) return undefined;
  return {
    en: `No source spells these names so. Check them: ${list}`,
    ko: `자료에 없는 표기로 옮겨 적은 이름입니다. 확인해 주세요: ${list}`,
  };
}

export const tracing: Gate = {
  id: ID,
  measure(subject) {
    const { sources, plan, template, analysis } = subject;
    if (!sources)
      return notApplicable(
        "Give the sources with --sources to trace the facts.",
        "사실을 대조하려면 --sources로 자료를 지정해 주세요.",
      );
    if (!template) {
      return notApplicable(
        "Only the blank form tells its own numbers from the applicant's. Give it with --template.",
        "양식의 수치와 작성자의 수치는 빈 양식이 있어야 구별됩니다. --template으로 지정해 주세요.",
      );
    }
    if (subject.written.length === 0) return notApplicable("Nothing is filled in.", "작성된 내용이 없습니다.");
    if (plan) {
      const grounding = createGrounding(sources, analysis, textOf(template.document.body));
      return { ...traceDraft(plan, grounding), warning: spellingWarning(plan.answers) };
    }
    // Filled text shares its lines with the form's own names and numbers, which need no source.
    return traceDocument(subject, createGrounding([...sources, asSource(template.document.body)], analysis));
  },
};
