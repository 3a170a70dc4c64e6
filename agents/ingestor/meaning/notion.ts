/** Notion exports a link to another page as the page's name, and then its file or address with an id of 32 digits. */
const RELATION = /(?<=[^\s:]) ?\((?:[^\s()]|\([^\s()]{0,80}\)){0,600}?[0-9a-f]{32}(?:\.(?:md|csv|html)|\?pvs=\d+)?\)/g;
const PAGE_LINK = /\.(md|csv|html)\)$|notion\.(so|com)\//;
const DAY = String.raw`(?:[A-Z][a-z]{2,8} \d{1,2}, \d{4}|\d{1,2} [A-Z][a-z]{2,8} \d{4}|\d{4}년 \d{1,2}월 \d{1,2}일|\d{1,4}[/.-]\d{1,2}[/.-]\d{1,4})`;
const TIME = String.raw`(?: (?:오[전후] )?\d{1,2}:\d\d(?: [AP]M)?(?: \([A-Z]{2,4}(?:[+-][\d:]+)?\))?)?`;
/** Only a value that is nothing but the two days: in a sentence, an arrow more often means a change. */
const RANGE = new RegExp(`(?<=^|: )(${DAY}${TIME}) → (${DAY}${TIME})$`);
const MENTION = new RegExp(`(?<!\\S)@(?=${DAY})`, "g");

/** A text without the addresses of Notion's relations, and with its periods written as others write them. */
export function withoutNotionMarks(text: string): string {
  const unlinked = /[0-9a-f]{32}/.test(text)
    ? text.replace(RELATION, (link) => (PAGE_LINK.test(link) ? "" : link))
    : text;
  return /[@→]/.test(unlinked) ? unlinked.replace(MENTION, "").replace(RANGE, "$1 ~ $2") : unlinked;
}
