import type { Language } from "../../../support/message.js";
import { Library } from "../../models/library.js";
import { type Schema, string, strings } from "../../models/schema.js";
import { quoted, type Task } from "../../models/task.js";
import { Vault } from "../../models/vault.js";
import { type Model, unusable } from "../model/write.js";
import { askedIn, replySchemas } from "./reply.js";
import { type Edits, refusalLines, type Taken, takeEdits, tryEdits } from "./take.js";
import { type Built, findings, transcriptText } from "./view.js";

export interface LookRequest extends Built {
  language: Language;
  pages?: Task<unknown>["pages"];
  signal?: AbortSignal;
}

export interface Corrected extends Taken {
  /** The fields that the writer should write again. */
  fields: string[];
  /** The model's word to the user, such as why it changed nothing. */
  note?: string;
}

type Reply = Edits & { fields?: string[]; note?: string };

async function correct(
  request: LookRequest,
  model: Model,
  id: string,
  ask: string,
  more: Record<string, Schema>,
): Promise<Corrected> {
  const { analysis, sources, language, pages, signal } = request;
  const vault = new Vault(sources);
  const isField = (field: string): boolean => analysis.fields.some((one) => one.id === field && !one.reserved);
  const task: Task<Reply> = {
    id,
    prompts: ["edits", id],
    sources: new Library(sources, model.capacity).textFor([ask, ...analysis.fields.map(({ label }) => label)]),
    input: [quoted("form", `${transcriptText(request)}\n\n${findings(request, vault, true)}`), askedIn(language), ask]
      .filter(Boolean)
      .join("\n\n"),
    pages,
    ...replySchemas(more),
    check(given) {
      const reply = given as Reply;
      const unknown = (reply.fields ?? []).filter((field) => !isField(field)).map((field) => `"${field}" is no field.`);
      return { value: reply, problems: [...unknown, ...refusalLines(tryEdits(request, reply, model.name).refused)] };
    },
  };
  const { value: reply, problems } = await model.run(task, vault, signal);
  const taken = await takeEdits(request, reply ?? {}, model.name);
  const warnings = reply ? taken.warnings : [unusable(`"${id}"`, problems)];
  return { ...taken, warnings, fields: [...new Set(reply?.fields)].filter(isField), note: reply?.note };
}

/** Shows a model the result, and takes its corrections. */
export function look(request: LookRequest, model: Model): Promise<Corrected> {
  return correct(request, model, "look", "", {});
}

/** The same for an instruction of the user's, which may also send fields back to the writer. */
export function route(instruction: string, request: LookRequest, model: Model): Promise<Corrected> {
  return correct(request, model, "route", `Instruction: ${instruction}`, { fields: strings, note: string });
}
