import { shorten, tidy } from "../../../support/text.js";
import type { Analysis } from "../../analyzer/analysis.js";
import { objectOf, string, strings } from "../../models/schema.js";
import type { Attachment } from "../../models/services/service.js";
import { quoted, type Task } from "../../models/task.js";

const SCAN_SCHEMA = objectOf({ markdown: string }, "markdown");
const ROUTE_SCHEMA = objectOf({ fields: strings }, "fields");

export function scanTask(attachment: Attachment, name: string): Task<string> {
  return {
    id: "scan",
    prompts: ["scan"],
    input: `File: ${name}`,
    attachment,
    schema: SCAN_SCHEMA,
    check: (reply) => ({ value: (reply as { markdown: string }).markdown, problems: [] }),
  };
}

export function routeTask(instruction: string, analysis: Analysis): Task<string[]> {
  const fields = analysis.fields.filter((field) => !field.reserved);
  const lines = fields.map(({ id, kind, label, context, guide }) =>
    [id, kind, label, context[0] ?? "", shorten(tidy(guide), 200)].filter(Boolean).join(" | "),
  );
  return {
    id: "route",
    prompts: ["route"],
    input: `${quoted("form", lines.join("\n"))}\n\nInstruction: ${instruction}`,
    schema: ROUTE_SCHEMA,
    check(reply) {
      const given = [...new Set((reply as { fields: string[] }).fields)];
      const value = given.filter((id) => fields.some((field) => field.id === id));
      return { value, problems: given.filter((id) => !value.includes(id)).map((id) => `"${id}" is no field.`) };
    },
  };
}
