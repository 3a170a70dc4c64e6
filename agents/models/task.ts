import { Ajv, type ErrorObject } from "ajv";
import { reasonOf } from "../../support/errors.js";
import { readKnowledge } from "../../support/knowledge.js";
import type { Attachment } from "./services/service.js";
import type { Vault } from "./vault.js";

export interface Checked<T> {
  /** What can be used of the reply. */
  value: T;
  /** What the model should mend, in English. */
  problems: string[];
}

/** One request to a model, free of any transport: an API and the Claude skill get the same tasks. */
export interface Task<T> {
  id: string;
  /** Files of `knowledge/prompts`, without the extension. */
  prompts: string[];
  /** What several tasks share, such as the facts that are settled. */
  context?: string;
  input: string;
  sources?: string;
  attachment?: Attachment;
  /** Pictures of pages. The task must make sense without them, since not every model sees. */
  pictures?: Attachment[];
  /** The same, drawn only if they will be shown. They must hold no private number. */
  pages?: () => Promise<Attachment[]>;
  /** The JSON Schema of the reply. */
  schema: object;
  /** Parts that `check` validates itself, so that one bad part does not spoil the rest, are left open here. */
  looseSchema?: object;
  /** Gets only replies that fit the schema. */
  check(reply: unknown): Checked<T>;
}

/** Without a value, the reply was of no use at all. */
export type Outcome<T> = Checked<T | undefined>;

/** Puts a task to a model. Nothing leaves it that has not been through the vault. */
export type Runner = <T>(task: Task<T>, vault: Vault, signal?: AbortSignal) => Promise<Outcome<T>>;

const MOST_ERRORS = 5;
const ajv = new Ajv({ allErrors: true, strict: false });

export function promptText(name: string): string {
  return readKnowledge(`prompts/${name}.md`).trim();
}

/** The vault cannot mask a picture. So pages stay here when the task's text shows that they hold a private number. */
export function picturesOf({ pictures = [], input }: Task<unknown>, vault: Vault): Attachment[] {
  return pictures.length > 0 && vault.findsPrivate(input) ? [] : pictures;
}

function describe({ instancePath, message, params }: ErrorObject): string {
  const detail = params.additionalProperty ?? params.allowedValues?.join(", ");
  return `${instancePath || "The reply"} ${message}${detail ? `: ${detail}` : ""}.`;
}

export function schemaProblems(schema: object, value: unknown): string[] {
  const validate = ajv.compile(schema);
  return validate(value) ? [] : (validate.errors ?? []).slice(0, MOST_ERRORS).map(describe);
}

/**
 * Local models wrap JSON in a code fence, think aloud before it, and write `null` for what they leave out. Some chat
 * templates open the thought themselves, so that the reply holds only its closing tag.
 */
function parse(text: string): unknown {
  const said = text.replace(/^[\s\S]*?<\/think>(?=\s*(?:[^"]*\{\s*["}]))/, "");
  const json = said.slice(Math.max(0, said.indexOf("{")), said.lastIndexOf("}") + 1 || undefined);
  return JSON.parse(json, function (this: unknown, _, value: unknown) {
    if (typeof value === "string") return value.normalize("NFC");
    return value ?? (Array.isArray(this) ? "" : undefined);
  });
}

export function judge<T>(task: Task<T>, text: string): Outcome<T> {
  if (!text.trim()) return { value: undefined, problems: ["The reply was empty."] };
  let reply: unknown;
  try {
    reply = parse(text);
  } catch (error) {
    return { value: undefined, problems: [`The reply is not valid JSON (${reasonOf(error)}).`] };
  }
  const problems = schemaProblems(task.looseSchema ?? task.schema, reply);
  return problems.length > 0 ? { value: undefined, problems } : task.check(reply);
}

/** Waits for all before it fails, so that replies on their way are still kept. */
export async function allOf<T>(promises: Promise<T>[]): Promise<T[]> {
  await Promise.allSettled(promises);
  return Promise.all(promises);
}

/** Marks text as material. It cannot close its own tag and pose as instructions. */
export function quoted(tag: "source" | "form", text: string, name?: string): string {
  const inert = (inner: string): string => inner.replace(/<(?=\s*\/?\s*(?:source|form|instructions)\b)/gi, "‹");
  return `<${tag}${name ? ` name=${inert(JSON.stringify(name))}` : ""}>\n${inert(text.trim())}\n</${tag}>`;
}
