import type { Message } from "./message.js";

/** `usage`, `template` and `sources` are faults of the input. The others are failures of a run. */
export type ErrorCode = "usage" | "template" | "sources" | "workspace" | "service" | "export" | "aborted";

/** A failure that the user can act on. Its text names the cause and the next step. */
export class DokkitError extends Error {
  override readonly name: string = "DokkitError";

  constructor(
    readonly code: ErrorCode,
    readonly text: Message,
    options?: ErrorOptions,
  ) {
    super(text.en, options);
  }
}

export function reasonOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
