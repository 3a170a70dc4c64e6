import { DokkitError } from "../../../support/errors.js";
import { among, count, flag, listOf, mapOf, record, text } from "../../../workspace/shapes.js";
import type { Workspace } from "../../../workspace/workspace.js";
import type { FillOptions, ImproveOptions } from "../../context/options.js";

export type HostJob =
  { kind: "fill"; options: Omit<FillOptions, "writer"> } | { kind: "improve"; options: Omit<ImproveOptions, "writer"> };

/** A task as the host sees it: private numbers are tokens already. */
export interface OpenTask {
  id: string;
  /** A digest of all that the task says. A reply holds for as long as this stays the same. */
  key: string;
  prompts: string[];
  schema: string;
  sources: string;
  context: string;
  input: string;
  /** Pictures of pages, by their names in the workspace. */
  pictures?: string[];
  /** The last of them, from 0, where the document has more. */
  cut?: { page?: number; cutOf: number };
}

export interface HostState {
  job: HostJob;
  open: OpenTask[];
  /** The replies that were taken, by their task's key. */
  replies: Record<string, string>;
  /** How often a task's reply was sent back, by key. */
  returns: Record<string, number>;
  /** Digests of the parts of briefs that the host has read, which a submit's reply does not repeat. */
  shown: string[];
  done: boolean;
  /** Left out by the first release, whose open tasks name guides that are gone. */
  edition?: number;
}

export const EDITION = 2;
export const FOLDER = "agent";
export const LOCK_WAIT_MS = 120_000;
const STATE = `${FOLDER}/state.json`;

const SCHEMA = record({
  job: record({
    kind: among("fill", "improve"),
    options: record({}, { template: text, sources: { anyOf: [text, listOf(text)] }, instruction: text }),
  }),
  open: listOf(
    record(
      {
        id: text,
        key: text,
        prompts: listOf({ type: "string", pattern: "^[a-z-]+$" }),
        schema: text,
        sources: text,
        context: text,
        input: text,
      },
      {
        pictures: listOf({ type: "string", pattern: "^agent/pages/[\\w-]+\\.png$" }),
        cut: record({ cutOf: count }, { page: count }),
      },
    ),
  ),
  replies: mapOf(text),
  returns: mapOf(count),
  shown: listOf(text),
  done: flag,
});

export function readState(workspace: Workspace): HostState | undefined {
  return workspace.readJson<HostState>(STATE, SCHEMA);
}

export function requireState(workspace: Workspace): HostState {
  const state = readState(workspace);
  if (state) return state;
  throw new DokkitError("usage", {
    en: `No task is waiting in ${workspace.root}. Start with \`dokkit <template> <sources> --writer agent\`.`,
    ko: `${workspace.root}에 대기 중인 작업이 없습니다. \`dokkit <양식> <자료 폴더> --writer agent\`로 시작해 주세요.`,
  });
}

export function writeFiles(
  workspace: Workspace,
  files: Map<string, string | Uint8Array>,
  state?: HostState,
): Promise<void> {
  return workspace.locked(async () => {
    if (state?.done) for (const name of workspace.list(`${FOLDER}/scans`)) workspace.remove(`${FOLDER}/scans/${name}`);
    // The pictures of a longer draft would pass for this one's last pages.
    const shown = new Set([...files.keys()].map((name) => name.replace(/-\d+\.png$/, "")));
    for (const name of workspace.list(`${FOLDER}/pages`).map((file) => `${FOLDER}/pages/${file}`))
      if (shown.has(name.replace(/-\d+\.png$/, ""))) workspace.remove(name);
    for (const [name, data] of files) workspace.write(name, data);
    if (state) workspace.writeJson(STATE, SCHEMA, state);
  }, LOCK_WAIT_MS);
}
