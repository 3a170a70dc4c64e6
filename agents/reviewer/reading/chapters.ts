import { paragraphsIn } from "../../../formats/walk.js";
import { paginationOf } from "./pagination.js";
import type { Pages } from "./placement.js";
import type { Subject } from "./subject.js";

/** What lies between two page starts. Dropping text saves a page only by emptying a chapter's last one. */
export interface Chapter {
  fields: Set<string>;
  pages: number;
  /** How much of its last page is used, from 0 to 1. */
  lastFill: number;
}

export function chaptersOf(subject: Subject, printed: Pages): Chapter[] {
  const { parts, fills } = paginationOf(subject, printed);
  const fieldAt = new Map(subject.lines.map(({ paragraph, field }) => [paragraph, field?.id ?? ""]));
  return parts.map(({ finished, first, last }) => ({
    fields: new Set(paragraphsIn(finished).map((paragraph) => fieldAt.get(paragraph) ?? "")),
    pages: last - first + 1,
    lastFill: fills[last] ?? 1,
  }));
}
