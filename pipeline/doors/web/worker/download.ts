import { basename } from "node:path";
import { Workspace } from "../../../../workspace/workspace.js";
import { exportAs } from "../../../commands/export.js";
import { status } from "../../../commands/status.js";
import { readInput } from "../../../context/inputs.js";
import { StaleError } from "../../../context/run.js";
import type { Download, Message } from "../protocol.js";
import { type Setting, WAIT_MS } from "./act.js";

/** The file as it lies in `output/`, if the page that asks for it shows that revision. */
export async function download(
  { what, seen }: { what: Download; seen: number },
  { workspace, signal }: Setting,
): Promise<{ name: string; bytes: Uint8Array; warnings: Message[] }> {
  if (new Workspace(workspace).state.revision !== seen) throw new StaleError();
  const { file, warnings } =
    what === "document"
      ? { file: status({ workspace }).document, warnings: [] }
      : await exportAs({ workspace, signal, seen, waitMs: WAIT_MS, format: what });
  return { name: basename(file), bytes: readInput(file), warnings };
}
