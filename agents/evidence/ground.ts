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
}

export interface Grounding {
  /** The numbers, dates and names that neither a source nor arithmetic stated in the text accounts for. */
  untraced(text: string): string[];
  /** Takes out what is untraced, and the quotes that no source holds. The user's own answers pass unchanged. */
  ground(answer: Answer): Grounded;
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

export function createGrounding(sources: Source[], analysis?: Analysis): Grounding {
  let index: Known | undefined;
  const known = (): Known => {
    index ??= new Known(sources, analysis);
    return index;
  };
  const locate = createLocator(sources);
  const fields = new Map(analysis?.fields.map((field) => [field.id, field]));

  function untraced(text: string): string[] {
    const tracer = new Tracer(known());
    tracer.learn(text);
    return [...new Set(tracer.lines(text.split("\n")).flat())];
  }

  function ground(answer: Answer): Grounded {
    if (answer.author === USER) return { answer, dropped: [] };
    const tracer = new Tracer(known());
    const holds = ({ source, quote }: Evidence): boolean => {
      if (source !== CALCULATION) return locate(quote) !== undefined;
      tracer.learn(quote);
      return tracer.cell(quote, 0, true).length === 0;
    };
    const evidence = answer.evidence.filter(holds);
    const { content, dropped } = pruneContent(answer, fields.get(answer.field), tracer, known());
    const checked = evidence.length === answer.evidence.length ? answer : { ...answer, evidence };
    if (dropped.length === 0) return { answer: checked, dropped };
    return { answer: content && { ...checked, ...content }, dropped: [...new Set(dropped)] };
  }

  return { untraced, ground, locate };
}
