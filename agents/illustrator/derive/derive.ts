import type { Language } from "../../../support/message.js";
import { type Source, sourceText } from "../../ingestor/source.js";
import { patterns } from "../words.js";
import { amounts, targets, trends } from "./amounts.js";
import { budgets } from "./budget.js";
import { competition } from "./competition.js";
import { changes, keyNumbers } from "./facts.js";
import { marketSentences, marketTables } from "./market.js";
import {
  type Candidate,
  type Context,
  type Grid,
  gridsOf,
  passagesOf,
  type Sentence,
  sentencesOf,
} from "./passages.js";
import { schedules } from "./schedule.js";
import { chains, enumerations, procedures } from "./steps.js";
import { teams } from "./team.js";

/** The first reader that knows a table has it. An empty list means that it is understood, and gives no figure. */
const TABLE_READERS: ((grid: Grid, context: Context) => Candidate[] | undefined)[] = [
  marketTables,
  teams,
  schedules,
  budgets,
  trends,
  targets,
  competition,
  amounts,
];

const PASSAGE_READERS: ((sentences: Sentence[], context: Context) => Candidate[])[] = [
  marketSentences,
  keyNumbers,
  chains,
  enumerations,
  procedures,
];

/** A longer table is a data export, and no summary for a reader. */
const MOST_ROWS = 60;

function readTable(grid: Grid, context: Context): Candidate[] {
  if (grid.rows.length > MOST_ROWS) return [];
  for (const read of TABLE_READERS) {
    const found = read(grid, context);
    if (found) return found;
  }
  return [];
}

/** Every figure that the sources' own tables and wording support, the most telling first. */
export function deriveFigures(sources: Source[], language: Language, product = ""): Candidate[] {
  const head = sources.map((source) => patterns.head.exec(sourceText(source))?.[0]).find(Boolean) ?? "";
  const context = { language, product, head };
  const candidates = sources.flatMap((source) => {
    const passages = passagesOf(source);
    const sentences = passages.map(sentencesOf);
    return [
      ...passages.flatMap(gridsOf).flatMap((grid) => readTable(grid, context)),
      ...sentences.flatMap((some) => PASSAGE_READERS.flatMap((read) => read(some, context))),
      ...changes(sentences.flat(), context),
    ];
  });
  return candidates.sort((one, other) => other.worth - one.worth);
}
