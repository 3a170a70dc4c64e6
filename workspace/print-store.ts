import { statSync } from "node:fs";
import type { PrintStore } from "../agents/exporter/cache.js";
import { hashOf } from "./files.js";
import type { Workspace } from "./workspace.js";

const FOLDER = "printed";
const MOST_BYTES = 64 * 2 ** 20;
const DIGEST_LENGTH = 64;

/** Printed pages, each behind its digest. A damaged entry or a full disk costs only a second printing. */
export function printStore(workspace: Workspace): PrintStore & { prune(): void } {
  let grown = false;
  const quietly = <T>(work: () => T): T | undefined => {
    try {
      return work();
    } catch {
      return undefined;
    }
  };
  return {
    get(key) {
      const entry = quietly(() => workspace.read(`${FOLDER}/${key}`));
      const value = entry?.subarray(DIGEST_LENGTH);
      return value && entry?.toString("latin1", 0, DIGEST_LENGTH) === hashOf(value) ? value : undefined;
    },
    set(key, value) {
      grown = true;
      const write = (): boolean => {
        workspace.write(`${FOLDER}/${key}`, Buffer.concat([Buffer.from(hashOf(value)), value]));
        return true;
      };
      return quietly(write) ?? false;
    },
    keys: () => quietly(() => workspace.list(FOLDER)) ?? [],
    /** Drops the oldest entries past the limit. */
    prune() {
      if (!grown) return;
      quietly(() => {
        const entries = workspace
          .list(FOLDER)
          .map((key) => ({ key, stats: statSync(workspace.path(`${FOLDER}/${key}`)) }));
        let total = 0;
        for (const { key, stats } of entries.sort((a, b) => b.stats.mtimeMs - a.stats.mtimeMs)) {
          total += stats.size;
          if (total > MOST_BYTES) workspace.remove(`${FOLDER}/${key}`);
        }
      });
    },
  };
}
