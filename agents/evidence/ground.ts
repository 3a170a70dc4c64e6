import type { Analysis, Field } from "../analyzer/analysis.js";
import type { Source } from "../ingestor/source.js";
import { type Answer, type Content, contentText, type Evidence, USER } from "./answers.js";
import { Known } from "./known.js";
import { distinct } from "./needed.js";
import { prune } from "./prune.js";
import { columnUnit } from "./quantities.js";
import { createLocator, type Locate } from "./quotes.js";
import { type Place, Tracer } from "./trace.js";

/** The `source` of evidence whose quote is a sum such as `12 × 450,000원 = 5,400,000원`. */
export const CALCULATION = "calculation";

export interface Grounded {
  /** What is left of the answer, if anything. */
  answer: Answer | undefined;
  /** The numbers, dates and names that were taken out, each with its sentence, row or cell. */
  dropped: string[];
  /** What is amiss with each line of working that does not hold, in English. */
  wrong: string[];
}

export interface Worked {
  /** The lines that hold. */
  evidence: Evidence[];
  wrong: string[];
}

export interface Grounding {
  /** The numbers, dates and names that neither a source nor arithmetic, in the text or its evidence, accounts for. */
  untraced(text: string, evidence?: Evidence[]): string[];
  /** Checks lines of working. They may build on each other, and on the working that `evidence` holds. */
  work(working: string[], evidence?: Evidence[]): Worked;
  /** Takes out what is untraced, and the quotes that no source holds. The user's own answers pass unchanged. */
  ground(answer: Answer, working?: string[]): Grounded;
  locate: Locate;
}

interface Pruned {
  content: Content | undefined;
  dropped: string[];
}

/** A bare number before a printed `%` is a share. Other printed units are left open, since the renderer converts to them. */
function placeOf({ label = "", unit = "" }: { label?: string; unit?: string }): Place {
  const stated = columnUnit(`(${unit})`) ?? columnUnit(label);
  return { label, unit: stated?.unit === "percent" ? stated : undefined };
}

function pruneContent(content: Content, field: Field | undefined, tracer: Tracer): Pruned {
  switch (content.kind) {
    case "choice":
      return { content, dropped: [] };
    case "value": {
      const names = tracer.underLabel(field?.label ?? "", content.text);
      const dropped = [...tracer.lines(content.text.split("\n"), placeOf(field ?? {})).flat(), ...names];
      return { content: dropped.length > 0 ? undefined : content, dropped };
    }
    case "list": {
      const columns = field?.kind === "list" ? field.columns.map(placeOf) : [];
      const found = tracer.table(content.rows, columns);
      const dropped: string[] = [];
      const keep = (cell: string, row: number, column: number): string => {
        const own = [...(found[row]?.[column] ?? []), ...tracer.underLabel(columns[column]?.label ?? "", cell)];
        dropped.push(...own);
        return own.length > 0 ? "" : cell;
      };
      const rows = content.rows
        .map((row, at) => row.map((cell, column) => keep(cell, at, column)))
        .filter((row) => row.some(Boolean));
      return { content: rows.length > 0 ? { kind: "list", rows } : undefined, dropped };
    }
    case "section": {
      const lines = content.markdown.split("\n");
      const claims = tracer.lines(lines);
      const markdown = prune(lines, claims);
      return { content: markdown ? { kind: "section", markdown } : undefined, dropped: claims.flat() };
    }
  }
}

function withWorking(evidence: Evidence[], working: string[]): Evidence[] {
  const fresh = [...new Set(working)].filter((line) => line.trim() && !evidence.some(({ quote }) => quote === line));
  return [...evidence, ...fresh.map((quote) => ({ source: CALCULATION, place: "", quote }))];
}

let latest: { sources: Source[]; form: string; known: Known } | undefined;

/** The figures, the gates and the fixes of a run all trace to the same sources and form. */
function knownOf(sources: Source[], analysis: Analysis | undefined, formText: string): Known {
  const form = JSON.stringify([analysis?.title, analysis?.fields, analysis?.removals, formText]);
  const isSame = latest?.sources.length === sources.length && latest.sources.every((one, at) => one === sources[at]);
  if (!isSame || latest?.form !== form)
    latest = { sources: [...sources], form, known: new Known(sources, analysis, formText) };
  return latest.known;
}

/** `formText` is all that the blank form prints. */
export function createGrounding(sources: Source[], analysis?: Analysis, formText = ""): Grounding {
  let index: Known | undefined;
  const known = (): Known => {
    index ??= knownOf(sources, analysis, formText);
    return index;
  };
  const locate = createLocator(sources);
  const fields = new Map(analysis?.fields.map((field) => [field.id, field]));

  /** A tracer for a text, once it has read the evidence and the working that hold. */
  function begin(text: string, given: Evidence[], working: string[] = []): Worked & { tracer: Tracer } {
    const real = distinct(given).filter(({ source, quote }) => source === CALCULATION || locate(quote) !== undefined);
    const quotes = real.filter(({ source }) => source !== CALCULATION).map(({ quote }) => quote);
    const tracer = new Tracer(known(), quotes, text);
    const wrong: string[] = [];
    const evidence = withWorking(real, working).filter(({ source, quote }) => {
      const fault = source === CALCULATION ? tracer.faultOf(quote) : undefined;
      if (fault) wrong.push(`The working "${quote}" does not hold: ${fault}.`);
      return !fault;
    });
    tracer.reckoner.found.length = 0;
    tracer.reckoner.learn(text);
    return { tracer, evidence, wrong };
  }

  function untraced(text: string, evidence: Evidence[] = []): string[] {
    return [...new Set(begin(text, evidence).tracer.lines(text.split("\n")).flat())];
  }

  function work(working: string[], given: Evidence[] = []): Worked {
    const { evidence, wrong } = begin("", given, working);
    return { evidence: evidence.filter(({ quote }) => working.includes(quote)), wrong };
  }

  function ground(answer: Answer, working: string[] = []): Grounded {
    if (answer.author === USER) return { answer, dropped: [], wrong: [] };
    const { tracer, evidence, wrong } = begin(contentText(answer), answer.evidence, working);
    const { content, dropped } = pruneContent(answer, fields.get(answer.field), tracer);
    const kept = content && { ...answer, ...content, evidence: withWorking(evidence, tracer.reckoner.found) };
    return { answer: kept, dropped: [...new Set(dropped)], wrong };
  }

  return { untraced, work, ground, locate };
}
