import { shorten } from "../../../support/text.js";
import type { SourceFile } from "../reader.js";
import type { SourceBlock, SourceNote } from "../source.js";
import { dateReadingsOf, openDatesIn } from "./dates.js";
import { withPlainFigures } from "./figures.js";
import { withoutNotionMarks } from "./notion.js";
import { mapTexts, textsOf } from "./texts.js";

/** What a spreadsheet shows in place of a value, and exports as if it were one. */
const SHEET_ERROR =
  /(?<=^|: )(?:#(?:DIV\/0!|N\/A|REF!|VALUE!|NAME\?|NUM!|NULL!|SPILL!|CALC!|ERROR!|FIELD!|BLOCKED!|#{3,})|Err:5\d\d)$/;
/** A long number that a spreadsheet has rounded for display. Its last digits are gone. */
const ROUNDED = /(?<=^|: )\d[.,]\d{1,5}E\+(?:09|1\d)$/;
const MOST_NOTED = 20;

function placesOf(found: { place: string; text: string }[]): string {
  return shorten([...new Set(found.map(({ place, text }) => `${text}, ${place}`))].join("; "), 120);
}

function withoutSheetErrors(blocks: SourceBlock[], file: SourceFile): SourceBlock[] {
  const found: { place: string; text: string }[] = [];
  const sound = blocks.map((block) =>
    mapTexts(block, (text) => {
      const [error] = SHEET_ERROR.exec(text) ?? ROUNDED.exec(text) ?? [];
      if (error) found.push({ place: block.place, text: error });
      return error ? "" : text;
    }),
  );
  if (found.length === 0) return blocks;
  file.warn({
    en: `Cells that show a spreadsheet's error or a shortened number were left empty (${placesOf(found)}), so a total may be too small. Mend or widen them, and save the file again.`,
    ko: `스프레드시트 오류나 줄여 쓴 숫자가 든 칸은 비워 두었습니다(${placesOf(found)}). 합계가 실제보다 작을 수 있습니다. 칸을 고치거나 넓힌 뒤 다시 저장해 주세요.`,
  });
  return sound.filter((block) => block.kind === "table" || block.text);
}

/** Dates stay as they are typed. Notes tell a writer, who sees no warnings, how to read them. */
function dateNotes(blocks: SourceBlock[], file: SourceFile): SourceNote[] {
  const readings = dateReadingsOf(blocks);
  if (readings.size === 0) return [];
  const note = (dates: string[], text: string): SourceNote[] =>
    dates.length > 0
      ? [{ author: "the file reader", text, anchor: dates.slice(0, MOST_NOTED).join("; "), replies: [] }]
      : [];
  const read = [...readings].flatMap(([date, day]) => (day ? [`${date} = ${day}`] : []));
  const known = note(read, "The file's own dates show this order of day and month.");
  const found = blocks.flatMap((block) =>
    textsOf(block).flatMap((text) => openDatesIn(text, readings).map((date) => ({ place: block.place, text: date }))),
  );
  if (found.length === 0) return known;
  file.warn({
    en: `It does not show whether the day or the month comes first (${placesOf(found)}). Write such dates as 2027-04-05, or with the month's name.`,
    ko: `날짜에서 일과 월 가운데 무엇이 먼저인지 알 수 없습니다(${placesOf(found)}). 2027-04-05처럼 적어 주세요.`,
  });
  const open = [...new Set(found.map(({ text }) => text))];
  return [
    ...known,
    ...note(open, "This file does not show whether the day or the month comes first. Ask, and do not guess."),
  ];
}

/** Takes out of a file's text what is no value, and spells out what only the whole file makes clear. */
export function withMeaning(read: SourceBlock[], file: SourceFile): { blocks: SourceBlock[]; notes: SourceNote[] } {
  const unlinked = read.map((block) => mapTexts(block, withoutNotionMarks));
  const blocks = withoutSheetErrors(unlinked, file).map(withPlainFigures);
  return { blocks, notes: dateNotes(blocks, file) };
}
