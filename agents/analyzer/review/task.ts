import type { FormDocument } from "../../../formats/model.js";
import { shorten } from "../../../support/text.js";
import { quoted, type Task } from "../../models/task.js";
import type { Analysis, Field } from "../analysis.js";
import { applyCorrections } from "./apply.js";
import { CORRECTIONS_SCHEMA, type Corrections } from "./corrections.js";
import { outlineOf } from "./outline.js";

/** A model reads a longer outline less closely. */
const LONGEST_PART = 40_000;

function describe(field: Field): string {
  const under = field.context[0] ? ` < ${shorten(field.context[0], 40)}` : "";
  const parts =
    field.kind === "list"
      ? field.columns.map(({ label }) => label)
      : field.kind === "choice"
        ? field.options.map(({ text }) => text)
        : [];
  const kind = field.kind + (field.reserved ? ", reserved" : "");
  return `«${field.id}» ${kind}: ${shorten(field.label, 80)}${under}${parts.length > 0 ? ` [${shorten(parts.join(" | "), 120)}]` : ""}`;
}

/** Cuts between blocks, so that a table stays whole unless it is longer than a part by half. */
function partsOf(lines: string[], size: number): string[] {
  const parts = [""];
  for (const line of lines) {
    const length = (parts.at(-1)?.length ?? 0) + line.length;
    if (length > size * (line.startsWith(" r") ? 1.5 : 1)) parts.push("");
    parts[parts.length - 1] += `${line}\n`;
  }
  return parts.filter(Boolean);
}

/** The review of an analysis, in parts that can be read side by side. */
export function reviewTasks(document: FormDocument, analysis: Analysis, capacity: number): Task<Corrections>[] {
  return partsOf(outlineOf(document, analysis), Math.min(capacity / 2, LONGEST_PART)).map((outline, index) => {
    const fields = analysis.fields.filter(({ id }) => outline.includes(`«${id}»`));
    return {
      id: index === 0 ? "analysis" : `analysis-${index + 1}`,
      prompts: ["review"],
      input: quoted("form", `${outline}\nFields:\n${fields.map(describe).join("\n")}`),
      schema: CORRECTIONS_SCHEMA,
      check(reply) {
        const value = reply as Corrections;
        return { value, problems: applyCorrections(document, analysis, [value]).problems };
      },
    };
  });
}
