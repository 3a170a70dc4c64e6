import type { WrittenText } from "../../renderer/input.js";
import { loosened } from "../fixes/flow.js";
import type { Subject } from "../reading/subject.js";
import { examples, letters, occurrences, quoted, shingles, tally } from "../reading/text.js";
import { fail, type Gate, notApplicable, pass } from "./gate.js";

/** Lines of neighbouring cells interleave in a PDF, so text is looked for in short overlapping runs. */
const RUN = 4;

/**
 * The written texts that the print lacks some of. Runs are counted, not just looked for, because a summary often
 * repeats a section: the copy that prints must not stand in for the one that is cut off.
 */
function hidden({ written, lines }: Subject, pages: string[]): WrittenText[] {
  const print = letters(pages.join(""));
  const printed = tally(shingles(print, RUN));
  const texts = lines.map(({ paragraph }) => letters(paragraph.text));
  const [whole, saved] = [texts.join("\n"), tally(texts.flatMap((text) => shingles(text, RUN)))];
  return written.filter(({ text }) => {
    const own = letters(text);
    if (own.length < RUN * 2) return !print.includes(own) && !isWrapped(own, print);
    if (occurrences(print, own) >= Math.max(1, occurrences(whole, own))) return false;
    const isShown = shingles(own, RUN).map((run) => (printed.get(run) ?? 0) >= (saved.get(run) ?? 1));
    let gap = 0;
    return [...own].some((_, at) => {
      gap = isShown.slice(Math.max(0, at - RUN + 1), at + 1).includes(true) ? 0 : gap + 1;
      return gap >= RUN;
    });
  });
}

/** A short text that a narrow cell breaks over two lines. */
function isWrapped(text: string, print: string): boolean {
  return [...text].some(
    (_, at) => at > 0 && new RegExp(`${text.slice(0, at)}.{0,200}${text.slice(at)}`, "u").test(print),
  );
}

export const visibility: Gate = {
  id: "QG15",
  readsPages: true,
  measure(subject) {
    if (!subject.printed)
      return notApplicable("No PDF was made, so nothing could be looked at.", "PDF를 만들지 않아 확인하지 못했습니다.");
    if (subject.written.length === 0) return notApplicable("Nothing is filled in.", "작성된 내용이 없습니다.");
    const cut = hidden(subject, subject.printed.pages);
    if (cut.length === 0) return pass("All filled text shows in the PDF.", "작성한 내용이 PDF에 모두 보입니다.");
    const list = examples(cut.map(({ text }) => quoted(text)));
    return fail(
      `Cut off or missing in the PDF: ${list}. Shorten it, or enlarge its cell.`,
      `PDF에서 잘리거나 보이지 않는 내용: ${list}. 내용을 줄이거나 칸을 넓혀 주세요.`,
      (plan) => ({
        // LibreOffice can lose the rest of a document behind a tightened line, which would pass for a page that was won.
        ...(subject.document.format === "docx" ? loosened(plan) : plan),
        breakTables: [...new Set([...plan.breakTables, ...cut.flatMap(({ table }) => table ?? [])])],
      }),
    );
  },
};
