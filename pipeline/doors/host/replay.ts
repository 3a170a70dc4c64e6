import { resolve } from "node:path";
import type { ScanReader } from "../../../agents/ingestor/reader.js";
import { Workspace } from "../../../workspace/workspace.js";
import { fill } from "../../commands/fill.js";
import { improve } from "../../commands/improve/improve.js";
import type { RunOptions } from "../../context/options.js";
import type { Result } from "../../context/result.js";
import { mapPaths, readSources, storedPaths } from "../../context/source-paths.js";
import { AwaitingHost, type Mailbox } from "./mailbox.js";
import { type HostJob, LOCK_WAIT_MS } from "./state.js";

export type Watch = Pick<RunOptions, "signal" | "onProgress">;

/** Sources are read one after another, so a run stops at the first scan. This finds the others, to save round trips. */
async function collectScans(root: string, job: HostJob, mailbox: Mailbox, { signal }: Watch): Promise<void> {
  const { setup } = new Workspace(root).state;
  const [paths, form] =
    job.kind === "fill" ? [job.options.sources, job.options.template] : [setup && storedPaths(setup), setup?.path];
  if (paths === undefined || form === undefined) return;
  const readScan: ScanReader = async (...scan) => {
    try {
      return await mailbox.writer.readScan?.(...scan);
    } catch (error) {
      if (error instanceof AwaitingHost) return "(to be read)";
      throw error;
    }
  };
  await readSources(
    mapPaths(paths, (path) => resolve(root, path)),
    { exclude: [root, resolve(root, form)], readScan, signal },
  );
}

/** Runs the job as far as the host's replies carry it. Without a result, the mailbox holds what is asked next. */
export async function replay(root: string, job: HostJob, mailbox: Mailbox, watch: Watch): Promise<Result | undefined> {
  const shared = { ...watch, workspace: root, writer: mailbox.writer, waitMs: LOCK_WAIT_MS };
  try {
    return await (job.kind === "fill" ? fill({ ...job.options, ...shared }) : improve({ ...job.options, ...shared }));
  } catch (error) {
    if (!(error instanceof AwaitingHost)) throw error;
    if (mailbox.open.some(({ prompts }) => prompts.includes("scan"))) await collectScans(root, job, mailbox, watch);
    return undefined;
  }
}
