import { readKnowledge } from "../../../support/knowledge.js";
import type { Message } from "../../../support/message.js";

export interface Attachment {
  bytes: Uint8Array;
  mimeType: string;
  /** For a picture of a page, which one, from 0. */
  page?: number;
  /** On the last of some pages that were cut short, how many the document has. */
  cutOf?: number;
}

export interface Prompt {
  system: string;
  /** What many requests share. */
  sources?: string;
  user: string;
  /** The JSON Schema of the reply. */
  schema: object;
  attachment?: Attachment;
  pictures?: Attachment[];
}

export function filesOf({ attachment, pictures = [] }: Prompt): Attachment[] {
  return attachment ? [attachment, ...pictures] : pictures;
}

export function base64Of({ bytes }: Attachment): string {
  return Buffer.from(bytes).toString("base64");
}

export interface Layout {
  system: string;
  /** The user's turn: texts and files, in order. */
  parts: (string | Attachment)[];
}

/**
 * Services cache the start that requests share, and that begins with the system prompt. So where there are sources, it
 * is the same for every task, and the task's own instructions follow the sources.
 */
export function layoutOf(prompt: Prompt, withSchema: boolean): Layout {
  const { system, sources, user, schema } = prompt;
  const rules = withSchema ? `${system}\n\nReply with JSON of this schema:\n${JSON.stringify(schema)}` : system;
  const rest = [...filesOf(prompt), user];
  if (!sources) return { system: rules, parts: rest };
  return {
    system: readKnowledge("prompts/sources-first.md").trim(),
    parts: [sources, `<instructions>\n${rules}\n</instructions>`, ...rest],
  };
}

export interface Reply {
  text: string;
  /** The model ran into its output limit. */
  truncated: boolean;
  /** Why the service's filter withheld the reply, where it did. */
  blocked?: string;
  inputTokens: number;
  outputTokens: number;
}

/** One model behind one API. `ask` retries what can be retried, and throws a `DokkitError` for the rest. */
export interface Service {
  readonly title: string;
  readonly model: string;
  /** The host that receives the requests. */
  readonly host: string;
  /** The largest PDF that it takes, in bytes. */
  readonly largestPdf: number;
  /** What its terms mean for the user's files, where they should know before sending. */
  readonly terms?: Message;
  ask(prompt: Prompt, signal?: AbortSignal): Promise<Reply>;
}
