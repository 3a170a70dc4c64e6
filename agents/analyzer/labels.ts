import type { Language } from "../../support/message.js";
import { tidy } from "../../support/text.js";
import { BLANKS } from "./vocabulary.js";

const LEADING_MARK =
  /^(?:[\s□■◦○●ㅇㆍ·•▪▶◇◆❍*※-]+(?=[\p{L}\d(])|\d{1,2}(?:\.\d{1,2})+\.?\s+|\(?\d{1,2}(?:-\d{1,2})*(?:\.\)|[.)])\s*|[A-HQ]\.?\d{1,2}\.?\s+|\d{1,2}[a-h]\.\s+|\((?:[a-h]|i{1,3}|iv|v)\)\s+|[가-하a-zA-H][.)]\s+|[①-⑳]\s*)+/u;
const UNIT_AT_START = new RegExp(`^(?:${BLANKS.unit.source})(?![가-힣]|\\s+개?월)`, "u");
const UNIT_IN_LABEL = new RegExp(`\\(\\s*(?:단위\\s*:?\\s*)?(${BLANKS.unit.source})\\s*\\)`, "u");

/** A label without its bullet, number, colon and letter spacing: `1. 성  명 :` gives `성명`. */
export function cleanLabel(text: string): string {
  const unbracketed = tidy(text)
    .replace(/^[☎☏℡]\s*[:：]?$/, "전화")
    .replace(/^\((【.*】)\)$/, "$1")
    .replace(/^,\s*|^[[(](?![^\])]*[\])])|\s*[[(]$/g, "");
  // `휴대전화2)` ends in a footnote mark.
  const bare = unbracketed
    .replace(/(?<=^[^(]*[가-힣])\d{1,2}\)$/, "")
    .replace(LEADING_MARK, "")
    .replace(/[\s:：*]+$/, "")
    .replace(/^[<【〈]\s*(.*?)\s*[>】〉]$/, "$1");
  return bare.replace(/(?<![가-힣])[가-힣](?: [가-힣](?![가-힣]))+/g, (spaced) => spaced.replaceAll(" ", ""));
}

/** A machine name as words: `dateOfBirth` and `date_of_birth` give `date of birth`. */
export function humanize(name: string): string {
  const last = name.split("/").at(-1) ?? "";
  return tidy(
    last
      .replace(/^\w+:/, "")
      .replace(/([a-z])([A-Z\d])/g, "$1 $2")
      .replace(/[_.]+/g, " "),
  ).toLowerCase();
}

export function unitOf(label: string): string | undefined {
  // In `(주)` and `본사(점)` the syllable is no unit.
  return UNIT_IN_LABEL.exec(
    label
      .replace(/[（[]/g, "(")
      .replace(/[）\]]/g, ")")
      .replace(/\([주점부세일]\)/g, ""),
  )?.[1];
}

/** The unit that the text after a gap starts with. The `년` of a date is none. */
export function unitAtStart(text: string): string | undefined {
  return UNIT_AT_START.exec(text)?.[0];
}

/** The money unit that a line such as `(단위 : 명, 천원)` sets for the table under it. */
export function unitOfNote(text: string): string | undefined {
  return BLANKS.unitNote.exec(text)?.groups?.unit;
}

export function isSentence(text: string): boolean {
  return /(?:[다요오]\s*\.|니다|[a-z]{2}\.)\s*(?:\n|$)/.test(text) && text.trim().length > 15;
}

/** The options of a text such as `단독 / 공동` or `Low, Medium, or High`. Empty for any other text. */
export function optionsIn(text: string): string[] {
  const bare = tidy(text)
    .replace(/^[[{<(]\s*(.*?)\s*[\]}>)]\.?$/, "$1")
    .replace(/\*$/, "")
    .replace(BLANKS.chooseOne, "");
  if (
    BLANKS.openEnded.test(bare) ||
    BLANKS.promptVerb.test(bare) ||
    /https?:|\d\/\d/.test(bare) ||
    BLANKS.date.test(bare)
  )
    return [];
  const parts = bare.split(/, .* or /.test(bare) ? /,\s*(?:or\s+)?|\s+or\s+/ : /\s*\/\s*/);
  const short = (part: string): boolean => /\p{L}/u.test(part) && part.length <= 16 && part.split(" ").length <= 2;
  return parts.length >= 2 && parts.every(short) ? parts : [];
}

/** The name of a date line that has none: it is the day on which the form is handed in. */
export const DATE_LABEL: Record<Language, string> = { ko: "작성일", en: "Date" };

export const POSTCODE_LABEL = "우편번호";

export const PERIOD_ENDS: Record<Language, [string, string]> = {
  ko: ["시작일", "종료일"],
  en: ["start date", "end date"],
};
