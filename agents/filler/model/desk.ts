import type { Language } from "../../../support/message.js";
import type { Analysis } from "../../analyzer/analysis.js";
import type { Answer } from "../../evidence/answers.js";
import type { Grounding } from "../../evidence/ground.js";
import type { FigureCheck } from "../../illustrator/check.js";
import type { Source } from "../../ingestor/source.js";
import type { Library } from "../../models/library.js";

/** The writer that reads all open tasks in one brief, and answers them in one file. */
export const HOST = "agent";

/** What a writing task is made from. Each stage sees the answers and facts of the stages before it. */
export interface Desk {
  author: string;
  analysis: Analysis;
  sources: Source[];
  library: Library;
  grounding: Grounding;
  budgets: Record<string, number>;
  feedback: Record<string, string>;
  answers: Answer[];
  /** What every section must state alike, and what none may state because the sources disagree. */
  facts: string[];
  /** The language of questions to the user. */
  language: Language;
  /** What the call asks of the writing. */
  call?: string;
  /** Left out, no figure is asked for. */
  checkFigure?: FigureCheck;
}
