import type { Analysis, Field } from "../analyzer/analysis.js";
import type { Source } from "../ingestor/source.js";
import { type Answer, type Content, type Evidence, USER } from "./answers.js";
import { Known } from "./known.js";
import { untracedUnderLabel } from "./names.js";
import { prune } from "./prune.js";
import { createLocator, type Locate } from "./quotes.js";
import { Tracer } from "./trace.js";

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

function pruneContent(content: Content, field: Field | undefined, tracer: Tracer, known: Known): Pruned {
  switch (content.kind) {
    case "choice":
      return { content, dropped: [] };
    case "value": {
      tracer.learn(content.text);
      const names = untracedUnderLabel(field?.label ?? "", content.text, known);
      const dropped = [...tracer.lines(content.text.split("\n")).flat(), ...names];
      return { content: dropped.length > 0 ? undefined : content, dropped };
    }
    case "list": {
      const dropped: string[] = [];
      const labels = field?.kind === "list" ? field.columns.map((column) => column.label) : [];
      for (const row of content.rows) tracer.learn(row.join(" | "));
      const keep = (cell: string, column: number): string => {
        const own = cell.split("\n").flatMap((line) => tracer.cell(line, column));
        own.push(...untracedUnderLabel(labels[column] ?? "", cell, known));
        dropped.push(...own);
        return own.length > 0 ? "" : cell;
      };
      const rows = content.rows.map((row) => row.map(keep)).filter((row) => row.some(Boolean));
      return { content: rows.length > 0 ? { kind: "list", rows } : undefined, dropped };
    }
    case "section": {
      tracer.learn(content.markdown);
      const lines = content.markdown.split("\n");
      const claims = tracer.lines(lines);
      const markdown = prune(lines, claims);
      return { content: markdown ? { kind: "section", markdown } : undefined, dropped: claims.flat() };
    }
  }
}

/** `formText` is all that the blank form prints. */
export function createGrounding(sources: Source[], analysis?: Analysis, formText = ""): Grounding {
  let index: Known | undefined;
  const known = (): Known => {
    index ??= new Known(sources, analysis, formText);
    return index;
  };
  const locate = createLocator(sources);
  const fields = new Map(analysis?.fields.map((field) => [field.id, field]));

  function begin(given: Evidence[], working: string[] = []): Worked & { tracer: Tracer } {
    const tracer = new Tracer(known());
    const fresh = working.filter((line) => line.trim() && !given.some(({ quote }) => quote === line));
    const wrong: string[] = [];
    const holds = ({ source, quote }: Evidence): boolean => {
      if (source !== CALCULATION) return locate(quote) !== undefined;
      tracer.learn(quote);
      const claims = tracer.cell(quote, 0, true);
      if (claims.length > 0) wrong.push(`The working "${quote}" does not hold: ${claims.join(", ")}.`);
      return claims.length === 0;
    };
    const evidence = [...given, ...fresh.map((quote) => ({ source: CALCULATION, place: "", quote }))].filter(holds);
    return { tracer, evidence, wrong };
  }

  function untraced(text: string, evidence: Evidence[] = []): string[] {
    const { tracer } = begin(evidence);
    tracer.learn(text);
    return [...new Set(tracer.lines(text.split("\n")).flat())];
  }

  function work(working: string[], given: Evidence[] = []): Worked {
    const { evidence, wrong } = begin(given, working);
    return { evidence: evidence.filter(({ quote }) => working.includes(quote)), wrong };
  }

  function ground(answer: Answer, working: string[] = []): Grounded {
    if (answer.author === USER) return { answer, dropped: [], wrong: [] };
    const { tracer, evidence, wrong } = begin(answer.evidence, working);
    const { content, dropped } = pruneContent(answer, fields.get(answer.field), tracer, known());
    const checked = { ...answer, evidence };
    if (dropped.length === 0) return { answer: checked, dropped, wrong };
    return { answer: content && { ...checked, ...content }, dropped: [...new Set(dropped)], wrong };
  }

  return { untraced, work, ground, locate };
}
