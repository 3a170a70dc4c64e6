import { paragraphsIn, tablesIn } from "../../../formats/walk.js";
import { numbersIn } from "../../../support/numbers.js";
import { squeeze } from "../../../support/text.js";
import { type Answer, USER } from "../../evidence/answers.js";
import { parseSection, plainText, toMarkdown } from "../../renderer/markdown.js";
import { answerTo, type Fix, mayChange, withAnswer, withWarning } from "../fixes/plan.js";
import { cellText } from "../reading/amounts.js";
import { repeatedFacts, type Statement } from "../reading/facts.js";
import type { Subject } from "../reading/subject.js";
import { quoted, spelled } from "../reading/text.js";
import { type Total, totalsOf } from "../reading/totals.js";
import { words } from "../reading/words.js";
import { combined, fail, type Gate, notApplicable, pass, type Verdict } from "./gate.js";

const MOST_TOLD = 3;
const RANK = { low: 0, medium: 1, high: 2 };

/** The answer with a total row's wrong number replaced. A list's own total row goes, since the renderer computes one. */
function recomputed(answer: Answer, stated: string, { sum, bare }: Total): Answer {
  const isTotalRow = (row: string[]): boolean =>
    row.some((cell) => [words.total, words.subtotal].some((word) => word.test(squeeze(plainText(cell)))));
  const corrected = (text: string): string => {
    const [number] = numbersIn(text);
    if (!number || squeeze(plainText(text)) !== squeeze(stated)) return text;
    return bare
      ? text.replace(/\d[\d,.]*/, spelled(sum))
      : text.slice(0, number.start) + spelled(sum) + text.slice(number.end);
  };
  switch (answer.kind) {
    case "choice":
      return answer;
    case "value":
      // A total that a source states is the user's to settle: the table may only lack some of its parts.
      if (answer.evidence.some(({ quote }) => squeeze(quote).includes(/[\d,.]+/.exec(answer.text)?.[0] ?? "\0")))
        return answer;
      return { ...answer, text: corrected(answer.text) };
    case "list":
      return { ...answer, rows: answer.rows.filter((row) => !isTotalRow(row)) };
    case "section": {
      const blocks = parseSection(answer.markdown).map((block) =>
        block.kind === "table"
          ? { ...block, rows: block.rows.map((row) => (isTotalRow(row) ? row.map(corrected) : row)) }
          : block,
      );
      return toMarkdown(blocks) === toMarkdown(parseSection(answer.markdown))
        ? answer
        : { ...answer, markdown: toMarkdown(blocks) };
    }
  }
}

function totalVerdict({ lines }: Subject, total: Total): Verdict {
  const { cell, sum } = total;
  const paragraphs = paragraphsIn(cell.blocks);
  const field = lines.find((line) => paragraphs.includes(line.paragraph) && line.field)?.field;
  const [where, stated] = [field ? `${quoted(field.label)}: ` : "", cellText(cell)];
  const en = `${where}A total reads ${stated}, but its parts add up to ${spelled(sum)}.`;
  const ko = `${where}합계는 ${stated}인데 항목을 더하면 ${spelled(sum)}입니다.`;
  return fail(en, ko, (plan, tools) => {
    const old = field && answerTo(plan, field.id);
    const answer = old && mayChange(plan, tools, old.field) ? recomputed(old, stated, total) : old;
    if (!answer || JSON.stringify(answer) === JSON.stringify(old)) return plan;
    return withWarning(
      withAnswer(plan, answer.field, answer),
      `${en} It was computed again: check the sources.`,
      `${ko} 다시 계산했으니 자료를 확인해 주세요.`,
    );
  });
}

/** Where one answer is surer than all others, they take its value. Between equals, only the user can decide. */
function unify(statements: Statement[]): Fix {
  return (plan, tools) => {
    const rank = (answer: Answer): number => (answer.author === USER ? 3 : RANK[answer.confidence]);
    const answers = statements
      .flatMap(({ field }) => answerTo(plan, field.id) ?? [])
      .filter((answer) => answer.kind === "value");
    const [best, ...others] = answers.sort((a, b) => rank(b) - rank(a));
    return others
      .filter(
        (other) => best && rank(other) < rank(best) && other.text !== best.text && mayChange(plan, tools, other.field),
      )
      .reduce(
        (next, other) =>
          withAnswer(next, other.field, best && { ...best, field: other.field, author: other.author }, [other.text]),
        plan,
      );
  };
}

function factVerdict(statements: Statement[]): Verdict {
  const list = [...new Map(statements.map(({ key, text }) => [key, quoted(text)])).values()].join(" / ");
  const label = quoted(statements[0]?.field.label ?? "");
  return fail(
    `${label} has different values: ${list}. Settle on one.`,
    `${label}의 값이 서로 다릅니다: ${list}. 하나로 맞춰 주세요.`,
    unify(statements),
  );
}

export const consistency: Gate = {
  id: "QG14",
  measure(subject) {
    const filled = new Set(subject.lines.filter(({ original }) => !original).map(({ paragraph }) => paragraph));
    const totals = tablesIn(subject.document.body)
      .filter((table) => paragraphsIn([table]).some((one) => filled.has(one)))
      .flatMap(totalsOf);
    const facts = repeatedFacts(subject);
    if (totals.length + facts.length === 0)
      return notApplicable(
        "There is no total, and no key fact stands twice.",
        "합계도, 두 번 나오는 주요 값도 없습니다.",
      );
    const faults = [
      ...totals.filter(({ holds }) => !holds).map((total) => totalVerdict(subject, total)),
      ...facts.filter((statements) => new Set(statements.map(({ key }) => key)).size > 1).map(factVerdict),
    ];
    if (faults.length > 0) return { ...combined(faults), detail: combined(faults.slice(0, MOST_TOLD)).detail };
    return pass(
      `Totals (${totals.length}) add up, and repeated facts (${facts.length}) agree.`,
      `합계 ${totals.length}개와 되풀이되는 값 ${facts.length}개가 모두 맞습니다.`,
    );
  },
};
