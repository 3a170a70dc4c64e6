import type { Language } from "../../../support/message.js";
import { editSchema } from "../../analyzer/edits/edit.js";
import { figureSpecSchema } from "../../illustrator/spec.js";
import { arrayOf, objectOf, type Schema, strings } from "../../models/schema.js";
import type { Task } from "../../models/task.js";

/** `more` keys are asked for. `also` keys are only taken. Each edit is checked by itself, so that a bad one spoils no other. */
export function replySchemas(
  more: Record<string, Schema> = {},
  also: Record<string, Schema> = {},
): Pick<Task<unknown>, "schema" | "looseSchema"> {
  const shared = { working: strings, ...more };
  return {
    schema: objectOf({ lines: strings, edits: arrayOf(editSchema(figureSpecSchema)), ...shared }),
    looseSchema: objectOf({ lines: strings, edits: arrayOf({ type: "object" }), ...shared, ...also }),
  };
}

export function askedIn(language: Language): string {
  return `Write your questions and reasons to the user in ${{ en: "English", ko: "Korean" }[language]}.`;
}
