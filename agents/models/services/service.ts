export interface Attachment {
  bytes: Uint8Array;
  mimeType: string;
}

export interface Prompt {
  system: string;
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

/** The instructions for a model that is not shown the schema in any other way. */
export function systemWithSchema({ system, schema }: Prompt): string {
  return `${system}\n\nReply with JSON of this schema:\n${JSON.stringify(schema)}`;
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
  ask(prompt: Prompt, signal?: AbortSignal): Promise<Reply>;
}
