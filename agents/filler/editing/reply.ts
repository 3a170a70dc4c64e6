import type { Language } from "../../../support/message.js";
import { editSchema } from "../../analyzer/edits/edit.js";
import { figureSpecSchema } from "../../illustrator/spec.js";
import { arrayOf, objectOf, oneOf, type Schema, string, strings } from "../../models/schema.js";
import type { Task } from "../../models/task.js";

const PICTURE = objectOf({ kind: oneOf("picture"), title: string, name: string }, "kind", "title", "name");

/** `more` keys are asked for. `also` keys are only taken. Each edit is checked by itself, so that a bad one spoils no other. */
export function replySchemas(
  more: Record<string, Schema> = {},
  also: Record<string, Schema> = {},
  draws = true,
): Pick<Task<unknown>, "schema" | "looseSchema"> {
  const shared = { working: strings, notes: strings, ...more };
  return {
    schema: objectOf({ lines: strings, edits: arrayOf(editSchema(draws ? figureSpecSchema : PICTURE)), ...shared }),
    looseSchema: objectOf({ lines: strings, edits: arrayOf({ type: "object" }), ...shared, ...also }),
  };
}

export function askedIn(language: Language): string {
  return `Write your questions and reasons to the user in ${{ en: "English", ko: "Korean" }[language]}.`;
}
