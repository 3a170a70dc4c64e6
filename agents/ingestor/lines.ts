import { emsOf } from "../../support/text.js";
import { words } from "./words.js";

/** Signs that are bullets even with no space after them. Word's bullets are in the private use area. */
const SIGN = /^([•◦∙·▪▫‣▸▶►▷➢➤❖❑❍⦁\uf000-\uf8ff]|[○●](?![○●]))\s*/;
const SPACED = /^([-–—*+ㅇo◆◇□■]|\d{1,2}[.)](?!\s*\d{1,2}\.)|\(\d{1,2}\)|[가나다라마바사아자차카타파하][.)]|[①-⑳])\s+/;
const FACT = /^[^:：.!?]{0,12}[^:：!?]{1,48}(?::(?!\/\/)(?<!\d:(?=\d))|：)\s*\S/;
const TITLE_EMS = 32;

/** A line break that belongs to a value, such as an address. All other white space becomes one space. */
export const KEPT_BREAK = "\u2028";

export function withBreaks(value: string): string {
  return value.trim().replaceAll("\n", KEPT_BREAK);
}

export function count(text: string, pattern: RegExp): number {
  return text.match(pattern)?.length ?? 0;
}

export interface Marked {
  /** Numbers count as one marker: `1.` stands for `7.` too. */
  marker: string;
  text: string;
}

export function splitMarker(line: string): Marked | undefined {
  const [whole, marker] = SIGN.exec(line) ?? SPACED.exec(line) ?? [];
  if (!whole || !marker || whole.length === line.length) return undefined;
  return {
    marker: marker
      .replace(/\d+/, "1")
      .replace(/[가-하]/, "가")
      .replace(/[①-⑳]/, "①"),
    text: line.slice(whole.length),
  };
}

/** A line such as `Name: Kim`. The colon of a time or a web address does not count. */
export function isFact(text: string): boolean {
  return FACT.test(text);
}

export function couldBeTitle(text: string, ems: number = TITLE_EMS): boolean {
  return emsOf(text) <= ems && /\p{L}/u.test(text) && !words.sentenceEnd.test(text);
}

/** The title in a line such as `[Title]` or `=== Title ===`. */
export function framedTitle(text: string): string | undefined {
  const match = /^(?:[[【<〈]([^\]】>〉]{2,60})[\]】>〉]|[=*-]{2,} ?(\p{L}[^=*]{0,60}?) ?[=*-]{2,})$/u.exec(text);
  return words.caption.test(text) ? undefined : (match?.[1] ?? match?.[2])?.trim();
}

/** A line that never continues the one above it. */
export function startsBlock(text: string): boolean {
  return isFact(text) || splitMarker(text) !== undefined || framedTitle(text) !== undefined;
}
