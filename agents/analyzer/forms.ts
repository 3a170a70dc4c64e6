import type { Block, Paragraph } from "../../formats/model.js";
import { paragraphsIn } from "../../formats/walk.js";
import { pointsToAPage } from "./contents.js";
import { binds } from "./guides.js";
import { cleanLabel, isSentence } from "./labels.js";
import type { Survey } from "./survey.js";
import { BLANKS } from "./vocabulary.js";

export interface Forms {
  titles: string[];
  indexOf(block: Block): number;
}

const TITLE_REACH = 25;
const TITLE_SIZE = 15;
const LONGEST_TITLE = 60;

const titles = new WeakMap<Survey, Paragraph[]>();

/** The lines that open a sheet: short, large, and neither a sentence, an addressee nor a date. */
export function titlesIn(survey: Survey): Paragraph[] {
  const isTitle = (line: Paragraph): boolean =>
    line.text.trim().length < LONGEST_TITLE &&
    /\p{L}\s*\p{L}/u.test(line.text) &&
    line.runs.some(({ start, end, style }) => style.size >= TITLE_SIZE && line.text.slice(start, end).trim()) &&
    !isSentence(line.text) &&
    !binds(line) &&
    !BLANKS.date.test(line.text);
  const found = titles.get(survey) ?? paragraphsIn(survey.document.body).filter(isTitle);
  titles.set(survey, found);
  return found;
}

/** The largest short line near the top. */
function titleOf(paragraphs: Paragraph[]): string {
  const size = (paragraph: Paragraph): number => Math.max(...paragraph.runs.map(({ style }) => style.size));
  const lines = paragraphs
    .filter(
      ({ text }) =>
        /\p{L}{2}/u.test(text.replace(/\s/g, "")) &&
        text.length < 100 &&
        !BLANKS.formMarker.test(text.trim()) &&
        !/^\s*[{<(]/.test(text),
    )
    .slice(0, TITLE_REACH);
  return cleanLabel(
    lines.reduce<Paragraph | undefined>((best, line) => (!best || size(line) > size(best) ? line : best), undefined)
      ?.text ?? "",
  );
}

/** A file holds several forms where each opens with its own form number, such as `[별지 제2호 서식]`. */
export function splitForms(survey: Survey): Forms {
  const deleted = new Set(survey.removals.flatMap((removal) => (removal.kind === "pages" ? removal.blocks : [])));
  const body = new Set(survey.document.body.filter(({ id }) => !deleted.has(id)));
  const paragraphs = survey.paragraphs.filter((one) => body.has(survey.placeOf(one).top) && !survey.guides.has(one));
  const numbers = new Set<string>();
  const starts = paragraphs.flatMap((paragraph, index) => {
    const number = BLANKS.formMarker.exec(paragraph.text.trim())?.[0].replace(/\s/g, "");
    return number && !pointsToAPage(paragraph) && !numbers.has(number) && numbers.add(number) ? [index] : [];
  });
  if (starts[0] === undefined || starts[0] <= TITLE_REACH) starts[0] = 0;
  else starts.unshift(0);
  const orders = starts.map((start) => (start === 0 ? 0 : survey.placeOf(paragraphs[start] as Paragraph).order));
  return {
    titles: starts.map((start, index) => titleOf(paragraphs.slice(start, starts[index + 1]))),
    indexOf: (block) =>
      body.has(survey.placeOf(block).top) ? orders.findLastIndex((order) => order <= survey.placeOf(block).order) : 0,
  };
}
