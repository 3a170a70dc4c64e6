import { words } from "../words.js";
import type { Run } from "./runs.js";
import { joinRuns, onOneLine } from "./runs.js";

const MARGIN = 0.1;

export function isInMargin({ baseline }: Run, height: number): boolean {
  return baseline < height * MARGIN || baseline > height * (1 - MARGIN);
}

/** Takes out page numbers and running footers and headers. The first header stays, since it may name the author. */
export function withoutMargins(pages: { runs: Run[]; height: number }[]): Run[][] {
  const linesOf = ({ runs, height }: (typeof pages)[number]): Run[] => {
    const outer = runs.filter((run) => isInMargin(run, height));
    return joinRuns(outer, true);
  };
  const keyOf = ({ text, baseline }: Run): string => `${Math.round(baseline)} ${text.replace(/\d+/g, "0")}`;
  const counts = new Map<string, number>();
  for (const line of pages.flatMap(linesOf)) counts.set(keyOf(line), (counts.get(keyOf(line)) ?? 0) + 1);
  const seen = new Set<string>();
  return pages.map((page) => {
    const standsApart = (line: Run): boolean =>
      page.runs.every((run) => onOneLine(run, line) || Math.abs(run.baseline - line.baseline) > 2.2 * line.size);
    const dropped = linesOf(page).filter((line) => {
      if (words.pageNumber.test(line.text)) return true;
      const running = (counts.get(keyOf(line)) ?? 0) >= Math.max(2, pages.length / 2) && standsApart(line);
      const again = running && seen.has(keyOf(line));
      seen.add(keyOf(line));
      return again || (running && line.baseline > page.height / 2);
    });
    return page.runs.filter((run) => !dropped.some((line) => onOneLine(run, line)));
  });
}
