import type { Paragraph, Span } from "../../../../formats/model.js";
import type { Reservation } from "../../analysis.js";
import type { Naming } from "../../naming.js";
import type { Survey } from "../../survey.js";

export type Blank = Span & Partial<Omit<Naming, "remark">> & { aliases?: string[]; reserved?: Reservation };

/** Finds one shape of blank in a line. What it does not name is named by the words around it. */
export type Finder = (survey: Survey, paragraph: Paragraph) => Blank[];

export const LONGEST_LABEL = 70;

export function trimmedSpan({ 0: text, index }: RegExpExecArray): Span {
  return { start: index + text.length - text.trimStart().length, end: index + text.trimEnd().length };
}
