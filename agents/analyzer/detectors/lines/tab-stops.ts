import type { Block } from "../../../../formats/model.js";
import type { Finder } from "./finder.js";

const TABBED = /^(\s*\p{L}[^\t:：.]{1,38}\t+)\s*\.\s*$/u;
const LEAST_LINES = 3;

const isTabbed = (block: Block): boolean => block.kind === "paragraph" && TABBED.test(block.text);

/** Several labels that each lead by a tab to a lone dot, which holds the place of the value. */
export const tabStops: Finder = (survey, paragraph) => {
  const label = TABBED.exec(paragraph.text)?.[1];
  if (!label || survey.placeOf(paragraph).siblings.filter(isTabbed).length < LEAST_LINES) return [];
  return [{ start: label.length, end: paragraph.text.length }];
};
