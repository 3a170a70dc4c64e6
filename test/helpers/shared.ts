import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";

/** Real forms and answer keys. They are no part of the project, so tests that read them skip where they are absent. */
export const shared = fileURLToPath(new URL("../../../shared", import.meta.url));
export const hasShared = existsSync(`${shared}/forms`);
