import type { ContentsEntry } from "../../analyzer/analysis.js";
import { analyze } from "../../analyzer/analyze.js";
import type { Printed } from "../../exporter/pages.js";
import type { Fix } from "../fixes/plan.js";
import { place } from "../reading/placement.js";
import { pageLabels } from "../reading/printed-pages.js";
import { filledForms, type Subject } from "../reading/subject.js";
import { examples, letters, quoted } from "../reading/text.js";
import { words } from "../reading/words.js";
import { leftAsPrinted } from "./dummies.js";
import { fail, type Gate, notApplicable, pass } from "./gate.js";

interface Entry extends ContentsEntry {
  shown: number;
  /** Its index among the document's lines. */
  at: number;
  /** It stands in a part that is handed in, and does not point to the front matter, whose pages are not counted. */
  isDue: boolean;
}

/** Entries with more lines than this between them belong to different tables of contents. */
const LONGEST_GAP = 20;
const LONGEST_NUMBERING = 12;

/** A title without its number, which a list style may draw differently in the contents and in the body. */
function bare(title: string): string {
  return (
    letters(title.replace(/^\s*(?:제?\s*[\dⅠ-Ⅻ]+(?:[.-]\d+)*\s*[.)장절]?|[IVX]+\.|[가-하A-Z][.)])\s*/u, "")) ||
    letters(title)
  );
}

function entriesOf(subject: Subject): Entry[] {
  const { template, analysis, document, lines } = subject;
  const contents = template && analysis.contents.length > 0 ? analyze(document).contents : analysis.contents;
  if (contents.length === 0) return [];
  const indexes = new Map(lines.map(({ paragraph }, index) => [paragraph.id, index]));
  const [spared, forms] = [leftAsPrinted(subject), filledForms(subject)];
  return contents.map((entry) => {
    const at = indexes.get(entry.paragraph) ?? -1;
    const { paragraph, origin, form = 0 } = lines[at] ?? {};
    // The contents that open a file are those of all its forms.
    const isHandedIn = !spared.has(origin?.id ?? "") && (form === 0 || forms.has(form));
    const number = paragraph?.text.slice(entry.start, entry.end) ?? "";
    return { ...entry, at, isDue: isHandedIn && !words.romanPage.test(number), shown: Number(number) || 0 };
  });
}

/** The page that each entry's heading prints on. A title may also stand in other contents and in running text. */
function truePages({ lines, document }: Subject, entries: Entry[], printed: Printed): (number | undefined)[] {
  const texts = lines.map(({ paragraph }) => letters(paragraph.text));
  const placement = place(document.body, printed);
  const labels = pageLabels(printed);
  const listed = new Set(entries.map(({ at }) => at));
  // In a contents table, an entry is the cell with the number, and its title stands in the cell before.
  const isEntry = (index: number): boolean =>
    listed.has(index) || (listed.has(index + 1) && /^\d+$/.test(texts[index + 1] ?? ""));
  let from = -1;
  return entries.map((entry, index) => {
    const title = bare(entry.title);
    const headingAfter = (start: number): number =>
      texts.findIndex(
        (text, at) =>
          at > start &&
          title !== "" &&
          text.includes(title) &&
          !isEntry(at) &&
          bare(lines[at]?.paragraph.text ?? "").length <= title.length * 1.5 + 4,
      );
    // A heading's style is the surest sign, and may itself draw the entry's first words, such as "Appendix A".
    const whole = letters(entry.title);
    const styledAfter = (start: number): number =>
      texts.findIndex(
        (text, at) =>
          at > start &&
          lines[at]?.paragraph.headingLevel !== undefined &&
          text !== "" &&
          whole.endsWith(text) &&
          whole.length - text.length <= LONGEST_NUMBERING &&
          !isEntry(at),
      );
    // Each form of a pack has contents of its own, which start anew.
    if (entry.at - (entries[index - 1]?.at ?? -1) > LONGEST_GAP) from = entry.at;
    // So does a list of tables after the contents.
    const found =
      [Math.max(from, entry.at), entry.at]
        .flatMap((start) => [styledAfter(start), headingAfter(start)])
        .find((at) => at >= 0) ?? -1;
    const heading = lines[found]?.paragraph;
    if (!heading) return undefined;
    from = found;
    return labels[placement.get(heading)?.page ?? -1];
  });
}

/** The form's entries and the saved document's have different ids, so they are paired by order, or else by title. */
function numbering(entries: Entry[], pages: (number | undefined)[]): Fix {
  return (plan, { analysis }) => {
    const pageNumbers = { ...plan.pageNumbers };
    const open = [...analysis.contents];
    entries.forEach(({ title, isDue }, index) => {
      const at =
        entries.length === analysis.contents.length
          ? 0
          : open.findIndex((entry) => letters(entry.title) === letters(title));
      const [entry] = at < 0 ? [] : open.splice(at, 1);
      const page = pages[index];
      if (entry && page && isDue) pageNumbers[entry.paragraph] = page;
    });
    return { ...plan, pageNumbers };
  };
}

export const contentsPages: Gate = {
  id: "QG10",
  readsPages: true,
  measure(subject) {
    const entries = entriesOf(subject);
    const due = entries.filter(({ isDue }) => isDue);
    if (due.length === 0)
      return notApplicable("There is no table of contents with page numbers.", "쪽 번호가 있는 목차가 없습니다.");
    const pages = subject.printed ? truePages(subject, entries, subject.printed) : [];
    // A person's word processor breaks pages in its own way, so only our own numbers are held to our print.
    const wrong = entries.filter(
      ({ shown, isDue }, index) => isDue && (shown === 0 || (subject.plan && (pages[index] ?? shown) !== shown)),
    );
    if (wrong.length > 0) {
      const list = examples(wrong.map(({ title }) => quoted(title)));
      return fail(
        `Contents entries without their true page: ${list}. ${subject.printed ? "Update the table of contents." : "Page numbers come from the PDF, and none was made."}`,
        `쪽 번호가 맞지 않는 목차 항목: ${list}. ${subject.printed ? "목차를 고쳐 주세요." : "쪽 번호는 PDF에서 얻는데 PDF를 만들지 않았습니다."}`,
        numbering(entries, pages),
      );
    }
    if (!subject.printed) {
      return notApplicable(
        "No entry shows page 00, but without a PDF the numbers were not checked.",
        "00쪽인 항목은 없지만 PDF가 없어 쪽 번호를 확인하지 못했습니다.",
      );
    }
    const lost = entries.filter(({ isDue }, index) => isDue && pages[index] === undefined);
    if (lost.length > 0) {
      const list = examples(lost.map(({ title }) => quoted(title)));
      return notApplicable(
        `The headings of these contents entries were not found, so their pages are unchecked: ${list}. Check them, or remove the entries.`,
        `본문에서 제목을 찾지 못해 쪽 번호를 확인하지 못한 목차 항목: ${list}. 직접 확인하거나 항목을 지워 주세요.`,
      );
    }
    const confirmed = entries.filter(({ shown, isDue }, index) => isDue && pages[index] === shown).length;
    return pass(
      `No entry shows page 00; ${confirmed} of ${due.length} were confirmed in the PDF.`,
      `00쪽인 항목이 없고, ${due.length}개 중 ${confirmed}개를 PDF에서 확인했습니다.`,
    );
  },
};
