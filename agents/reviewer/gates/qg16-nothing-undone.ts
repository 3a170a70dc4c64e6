import type { Message } from "../../../support/message.js";
import { Sheet } from "../reading/sheet.js";
import { type Finding, listed } from "./findings.js";
import { fail, type Gate, notApplicable, pass } from "./gate.js";
import { findBlanks } from "./undone/blanks.js";
import { findUntickedGroups } from "./undone/boxes.js";
import { findEmptyCells } from "./undone/cells.js";
import { excuseFor } from "./undone/excuses.js";
import type { GapKind } from "./undone/gap.js";
import { findHints } from "./undone/hints.js";

/** They read the finished document, and never the analysis's fields: they are there to see what that missed. */
const FINDERS = [findBlanks, findEmptyCells, findUntickedGroups, findHints];

const HEADINGS: Record<GapKind, Message> = {
  blank: { en: "Blanks", ko: "빈칸" },
  empty: { en: "Empty cells", ko: "빈 셀" },
  boxes: { en: "Boxes with none ticked", ko: "고르지 않은 선택 항목" },
  beside: { en: "Values beside their own empty blank", ko: "빈칸을 두고 그 옆에 쓴 값" },
  hint: { en: "Leftover hints", ko: "남은 안내·예시" },
  picture: { en: "Sample pictures", ko: "예시 그림" },
};

export const nothingUndone: Gate = {
  id: "QG16",
  onlyReports: true,
  measure(subject) {
    const { template, document, plan } = subject;
    if (!template) {
      return notApplicable(
        "What is left undone is told against the blank form. Give it with --template.",
        "빠뜨린 곳은 빈 양식과 비교해 찾습니다. --template으로 지정해 주세요.",
      );
    }
    const sheet = new Sheet(document.body, subject.counterparts(), template.document.body);
    const isExcused = excuseFor(subject, template, sheet);
    const findings = FINDERS.flatMap((find) => find(sheet))
      .filter((gap) => !isExcused(gap))
      .map(
        ({ kind, nodes, label }): Finding<GapKind> => ({
          kind,
          ids: nodes.map((node) => sheet.idOf(node)),
          near: label,
        }),
      );
    if (findings.length === 0) {
      return plan
        ? pass(
            "Each blank is answered, asked about, reserved or marked as not applying.",
            "모든 칸을 채웠거나, 질문·직접 작성·해당 없음으로 처리했습니다.",
          )
        : pass("No blank or hint is left.", "남은 빈칸이나 안내 문구가 없습니다.");
    }
    const list = listed(findings, HEADINGS);
    const advice = plan
      ? {
          en: "Fill each, ask about it, remove it, or mark it as not applying.",
          ko: "각각 채우거나, 질문으로 남기거나, 지우거나, 해당 없음으로 표시해 주세요.",
        }
      : { en: "Fill or remove each, unless it does not apply to you.", ko: "해당하는 곳이면 채우거나 지워 주세요." };
    return {
      ...fail(`${list.en} ${advice.en}`, `${list.ko} ${advice.ko}`),
      places: findings.flatMap(({ ids }) => ids.slice(0, 1)),
    };
  },
};
