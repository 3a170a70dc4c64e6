import type { Message } from "../../../support/message.js";
import type { Node } from "../reading/counterparts.js";
import { type Sheet, sheetOf, textIn } from "../reading/sheet.js";
import type { Subject } from "../reading/subject.js";
import { type Finding, listed } from "./findings.js";
import { fail, type Gate, notApplicable, pass, type Verdict } from "./gate.js";
import { findBlanks } from "./undone/blanks.js";
import { findUntickedGroups } from "./undone/boxes.js";
import { findEmptyCells } from "./undone/cells.js";
import { excuseFor } from "./undone/excuses.js";
import { type Gap, type GapKind, isVacancy } from "./undone/gap.js";
import { findHints } from "./undone/hints.js";

/** They read the finished document, and never the analysis's fields: they are there to see what that missed. */
const FINDERS = [findBlanks, findEmptyCells, findUntickedGroups, findHints];

/** A table with so many empty places and no answer is named once. */
const LEAST_UNTOUCHED = 5;

type Kind = GapKind | "untouched";

const HEADINGS: Record<Kind, Message> = {
  beside: { en: "Values beside their own empty blank", ko: "빈칸을 두고 그 옆에 쓴 값" },
  half: { en: "Half-filled dates", ko: "일부만 채운 날짜" },
  hint: { en: "Leftover hints", ko: "남은 안내·예시" },
  picture: { en: "Sample pictures", ko: "예시 그림" },
  blank: { en: "Blanks", ko: "빈칸" },
  empty: { en: "Empty cells", ko: "빈 셀" },
  boxes: { en: "Boxes with none ticked", ko: "고르지 않은 선택 항목" },
  untouched: { en: "Tables with nothing filled in", ko: "아무것도 쓰지 않은 표" },
};

function findingsOf(sheet: Sheet, gaps: Gap[]): Finding<Kind>[] {
  const byTop = new Map<Node, Gap[]>(sheet.body.map((block) => [block, []]));
  for (const gap of gaps) {
    const top = sheet.lineage(gap.nodes[0] as Node).at(-1) as Node;
    byTop.get(top)?.push(gap);
  }
  return [...byTop].flatMap(([top, own]): Finding<Kind>[] =>
    own.length >= LEAST_UNTOUCHED && own.every(isVacancy) && "rows" in top && !sheet.isWritten(top)
      ? [{ kind: "untouched", ids: [sheet.idOf(top)], near: textIn(top) }]
      : own.map(({ kind, nodes, label }) => ({ kind, ids: nodes.map((node) => sheet.idOf(node)), near: label })),
  );
}

function naming(sheet: Sheet, gaps: Gap[], verdict: (list: Message) => Verdict): Verdict {
  const findings = findingsOf(sheet, gaps);
  return { ...verdict(listed(findings, HEADINGS)), places: findings.flatMap(({ ids }) => ids.slice(0, 1)) };
}

/** A fill knows which places are asked about, reserved or do not apply. Any other gap is a fault. */
function ofFill(sheet: Sheet, gaps: Gap[]): Verdict {
  if (gaps.length === 0) {
    return pass(
      "Each blank is answered, asked about, reserved or marked as not applying.",
      "모든 칸을 채웠거나, 질문·직접 작성·해당 없음으로 처리했습니다.",
    );
  }
  return naming(sheet, gaps, ({ en, ko }) =>
    fail(
      `${en} Fill each, ask about it, remove it, or mark it as not applying.`,
      `${ko} 각각 채우거나, 질문으로 남기거나, 지우거나, 해당 없음으로 표시해 주세요.`,
    ),
  );
}

/** A check cannot know whether an empty place applies to the writer, so it names those and fails on what is surely wrong. */
function ofCheck({ complete, written }: Subject, sheet: Sheet, gaps: Gap[]): Verdict {
  if (gaps.length === 0) return pass("No blank or hint is left.", "남은 빈칸이나 안내 문구가 없습니다.");
  const count = gaps.filter(isVacancy).length;
  if (complete || count < gaps.length || count > written.length) {
    return naming(sheet, gaps, ({ en, ko }) =>
      fail(
        `${en} Fill or remove each, unless it does not apply to you.`,
        `${ko} 해당하는 곳이면 채우거나 지워 주세요.`,
      ),
    );
  }
  const places = count === 1 ? "1 place is" : `${count} places are`;
  return naming(sheet, gaps, ({ en, ko }) => ({
    ...pass(
      `No hint or sample is left, but ${places} still empty. ${en}`,
      `남은 안내·예시는 없지만 ${count}곳이 비어 있습니다. ${ko}`,
    ),
    warning: {
      en: `${places} still empty, as QG16 lists. Fill those that apply to you. With --complete, they fail the gate.`,
      ko: `${count}곳이 비어 있습니다(QG16 참고). 해당하는 곳이면 채워 주세요. --complete를 주면 실패로 처리합니다.`,
    },
  }));
}

export const nothingUndone: Gate = {
  id: "QG16",
  onlyReports: true,
  measure(subject) {
    const { template } = subject;
    if (!template) {
      return notApplicable(
        "What is left undone is told against the blank form. Give it with --template.",
        "빠뜨린 곳은 빈 양식과 비교해 찾습니다. --template으로 지정해 주세요.",
      );
    }
    const sheet = sheetOf(subject, template);
    const isExcused = excuseFor(subject, template, sheet);
    const gaps = FINDERS.flatMap((find) => find(sheet)).filter((gap) => !isExcused(gap));
    return subject.plan ? ofFill(sheet, gaps) : ofCheck(subject, sheet, gaps);
  },
};
