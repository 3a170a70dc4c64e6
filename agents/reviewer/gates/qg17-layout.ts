import type { Message } from "../../../support/message.js";
import { paginationOf } from "../reading/pagination.js";
import { sheetOf } from "../reading/sheet.js";
import { listed } from "./findings.js";
import { fail, type Gate, inTurn, notApplicable, pass } from "./gate.js";
import { clippedLines, lostLines } from "./layout/clipping.js";
import type { FaultKind } from "./layout/fault.js";
import { brokenWords, overprints, overwideNumbers } from "./layout/lettering.js";
import { badEnds, emptyPages, movedStarts, overruns, spills } from "./layout/page-ends.js";

const FINDERS = [
  movedStarts,
  spills,
  overruns,
  emptyPages,
  badEnds,
  brokenWords,
  overwideNumbers,
  overprints,
  clippedLines,
  lostLines,
];

const HEADINGS: Record<FaultKind, Message> = {
  start: {
    en: "No longer starts a page (put a page break before it)",
    ko: "새 쪽에서 시작하지 않음(앞에서 쪽을 나눠 주세요)",
  },
  spill: {
    en: "Spills onto a page of its own (shorten what comes before, or remove unused rows)",
    ko: "끝부분만 다음 쪽으로 넘어감(앞의 내용을 줄이거나 쓰지 않은 행을 지워 주세요)",
  },
  overrun: {
    en: "Runs into the bottom margin (shorten what stands on the page, or remove unused rows)",
    ko: "아래 여백까지 넘침(그 쪽의 내용을 줄이거나 쓰지 않은 행을 지워 주세요)",
  },
  blank: {
    en: "A blank page follows (remove the page break or the empty lines there)",
    ko: "이 뒤에 빈 쪽이 있음(그곳의 쪽 나눔이나 빈 줄을 지워 주세요)",
  },
  hollow: {
    en: "The page is nearly empty after (shorten the block that follows, or remove the break)",
    ko: "이 뒤로 쪽이 거의 비어 있음(다음 내용을 줄이거나 쪽 나눔을 지워 주세요)",
  },
  orphan: {
    en: "A heading ends a page (put a page break before it)",
    ko: "제목만 쪽 끝에 남음(앞에서 쪽을 나눠 주세요)",
  },
  broken: {
    en: "Broken over two lines or too wide (give it a smaller `size`, write it shorter, or break the line before it)",
    ko: "중간에서 줄이 바뀌거나 칸보다 넓음(`size`를 줄이거나 짧게 쓰거나 그 앞에서 줄을 바꿔 주세요)",
  },
  overlap: { en: "Prints over other text (shorten it)", ko: "다른 글자와 겹침(내용을 줄여 주세요)" },
  clipped: {
    en: "Cut by the edge of its cell (shorten the cell's text, or give it a smaller `size`)",
    ko: "칸 가장자리에서 잘림(칸의 내용을 줄이거나 `size`를 줄여 주세요)",
  },
};

export const layoutHolds: Gate = {
  id: "QG17",
  readsPages: true,
  measure(subject) {
    const { template, printed } = subject;
    if (!template) {
      return notApplicable(
        "The layout is compared with the blank form's. Give it with --template.",
        "쪽 배치는 빈 양식과 비교합니다. --template으로 지정해 주세요.",
      );
    }
    if (!printed?.layout)
      return notApplicable(
        "No PDF was made, so the layout was not looked at.",
        "PDF를 만들지 않아 쪽 배치를 확인하지 못했습니다.",
      );
    const sheet = sheetOf(subject, template);
    const view = { ...paginationOf(subject, printed), subject, sheet, printed };
    const found = FINDERS.flatMap((find) => find(view));
    const fix = inTurn(found.flatMap((fault) => fault.fix ?? []));
    const faults = found.filter(({ slight }) => !slight);
    if (faults.length === 0) return pass("The form's layout holds.", "양식의 쪽 배치가 유지됩니다.", fix);
    const { en, ko } = listed(faults, HEADINGS);
    return { ...fail(en, ko, fix), places: faults.flatMap(({ ids }) => ids).filter(Boolean) };
  },
};
