import type { Paragraph } from "../../formats/model.js";
import { tidy } from "../../support/text.js";
import type { ContentsEntry } from "./analysis.js";
import { gridFor } from "./grid.js";
import type { Survey } from "./survey.js";
import { BLANKS } from "./vocabulary.js";

const ENTRY = /^(.*\p{L}.*?)(?:\t|[.·…‥ㆍ-]{3,}|\s{2,})[\s.·…]*(\d{1,3}|[ivx]{1,4}|[○O]{2})\s*$/su;
/** A leader with no page number after it. Anywhere but in the list right under the title, that is a blank. */
const BARE_LEADER = /(?:\t|[.·…‥ㆍ-]{3}) ?$/;
const ENTRIES_AFTER_TITLE = 120;

/** The line ends in a page number, so what it names stands elsewhere. */
export const pointsToAPage = ({ text, inContents }: Paragraph): boolean => inContents || ENTRY.test(text);

/** The entries of generated and typed tables of contents. They are claimed, since `00` in them is no blank to fill. */
export function readContents(survey: Survey): ContentsEntry[] {
  let reach = -1;
  let isUnderTitle = false;
  return survey.paragraphs.flatMap((paragraph, index): ContentsEntry[] => {
    if (BLANKS.contentsTitle.test(paragraph.text)) reach = index + ENTRIES_AFTER_TITLE;
    else if (paragraph.breakBefore) reach = -1;
    const { text } = paragraph;
    const isUnnumbered: boolean = isUnderTitle && index <= reach && BARE_LEADER.test(text) && /^[^:：]*$/.test(text);
    isUnderTitle = reach === index + ENTRIES_AFTER_TITLE || (isUnderTitle && (isUnnumbered || !text.trim()));
    if (isUnnumbered) survey.claim(paragraph);
    const listed = paragraph.inContents || index <= reach;
    if (!survey.isFree(paragraph) || !(listed || /[.·…]{5}\s*0+\s*$/.test(paragraph.text))) return [];
    const { cell, table } = survey.placeOf(paragraph);
    const grid = table && gridFor(table, survey);
    const beside =
      cell && grid && !grid.right(cell) && /^\s*\d{1,3}\s*$/.test(paragraph.text) ? grid.labelIn(grid.left(cell)) : "";
    const [, title = beside, page = beside && paragraph.text.trim()] = ENTRY.exec(paragraph.text) ?? [];
    if (!title) return [];
    survey.claim(paragraph);
    const start = paragraph.text.lastIndexOf(page);
    return [{ paragraph: paragraph.id, title: tidy(title), start, end: start + page.length }];
  });
}
