import type { Message } from "../../../support/message.js";

const LEAD = "The model notes: ";

/** What a model wants the user to know about the document, as a warning. */
export function noteWarning(note: string): Message {
  return { en: LEAD + note, ko: `모델의 메모: ${note}` };
}

export function isNote({ en }: Message): boolean {
  return en.startsWith(LEAD);
}
