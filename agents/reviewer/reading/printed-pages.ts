import type { Printed } from "../../exporter/pages.js";
import { words } from "./words.js";

const EDGE_LINES = 2;

function edgesOf(page: string): string[] {
  const lines = page
    .split("\n")
    .map((line) => line.trim())
    .filter(Boolean);
  return [...lines.slice(0, EDGE_LINES), ...lines.slice(-EDGE_LINES)];
}

/** For each page, how far each number in its header or footer lies from the page's place in the file. */
function offsetsOf(page: string, index: number): string[] {
  return edgesOf(page).flatMap((line) => {
    const number = words.pageNumber.exec(line)?.slice(1).find(Boolean);
    if (number) return [`${Number(number) - index}`];
    // A number beside other words counts only with the same words on the next page.
    const [, before = "", beside, after = ""] =
      /^(.*\s)(\d{1,3})()$/.exec(line) ?? /^()(\d{1,3})(\s.*)$/.exec(line) ?? [];
    return beside ? [`${Number(beside) - index} ${before.trim()}${after.trim()}`] : [];
  });
}

/**
 * The number that each page shows. A cover or a restart sets it apart from the page's place in the file.
 * A number is believed when a neighbouring page counts on from it, or it is the 1 after Roman numerals.
 * Other pages count on from the one before.
 */
export function pageLabels({ pages }: Printed): number[] {
  const offsets = pages.map(offsetsOf);
  let offset = 1;
  return offsets.map((candidates, index) => {
    const followsRoman = edgesOf(pages[index - 1] ?? "").some((line) => words.romanPage.test(line));
    const found = candidates.find(
      (one) =>
        (followsRoman && one === `${1 - index}`) ||
        offsets[index - 1]?.includes(one) ||
        offsets[index + 1]?.includes(one),
    );
    offset = found === undefined ? offset : Number.parseInt(found, 10);
    return index + offset;
  });
}
