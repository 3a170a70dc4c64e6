import { objectOf, string } from "../../models/schema.js";
import type { Attachment } from "../../models/services/service.js";
import type { Task } from "../../models/task.js";

const SCAN_SCHEMA = objectOf({ markdown: string }, "markdown");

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
