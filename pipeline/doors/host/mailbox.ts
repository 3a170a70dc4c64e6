import { modelWriter } from "../../../agents/filler/model/writer.js";
import { sourceCharacters } from "../../../agents/models/services/defaults.js";
import { judge, type Outcome, picturesOf, type Task } from "../../../agents/models/task.js";
import type { Vault } from "../../../agents/models/vault.js";
import { hashOf } from "../../../workspace/files.js";
import type { Workspace } from "../../../workspace/workspace.js";
import type { AnyWriter } from "../../context/writers.js";
import { pageFiles } from "./briefing.js";
import { sketch } from "./sketch.js";
import { FOLDER, type HostState, type OpenTask } from "./state.js";

/** Ends a run at the first step that needs a reply which the host has not given yet. */
export class AwaitingHost extends Error {}

/** After this many returns a reply is taken without what does not hold, so that the loop always ends. */
export const MOST_RETURNS = 2;

/**
 * The host model as a service. A run is simply repeated: tasks that have a reply pass at once, and the others are
 * collected here. So the skill goes through the same phases, checks and gate rounds as an API writer.
 */
export class Mailbox {
  readonly open: OpenTask[] = [];
  /** What to mend, by task id. */
  readonly problems = new Map<string, string[]>();
  readonly taken: string[] = [];
  /** Scans for the host to look at, by their name in the workspace. */
  readonly files = new Map<string, string | Uint8Array>();
  /** What did not hold of a reply that was taken on its last try. */
  readonly leftOut: string[] = [];
  readonly writer: AnyWriter;

  /** `offers` are the replies of this submit, by their task's key. */
  constructor(
    private readonly workspace: Workspace,
    private readonly state: HostState,
    private readonly offers: Map<string, string>,
  ) {
    const capacity = sourceCharacters(process.env, "agent");
    // A host is shown the result when the run is done, so the run need not wait for its look.
    const { look: _, ...writer } = modelWriter({
      name: "agent",
      capacity,
      sees: true,
      run: async (task, vault) => this.answer(task, vault),
    });
    this.writer = writer;
  }

  private describe(task: Task<unknown>, vault: Vault): OpenTask {
    const { prompts, attachment } = task;
    const [sources = "", context = "", input = ""] = [task.sources, task.context, task.input].map((one) =>
      vault.hide(one ?? ""),
    );
    const picture = attachment ? hashOf(attachment.bytes) : "";
    const key = hashOf(JSON.stringify([prompts, sources, context, input, picture]));
    const open = { id: task.id, key, prompts, schema: sketch(task.schema), sources, context, input };
    if (!attachment) return open;
    const id = `${task.id}-${key.slice(0, 6)}`;
    const name = `${FOLDER}/scans/${id}.${attachment.mimeType.split("/").at(-1)}`;
    if (this.state.replies[key] === undefined) this.files.set(name, attachment.bytes);
    return { ...open, id, input: `${input}\nLook at it here: ${this.workspace.path(name)}` };
  }

  private async answer<T>(task: Task<T>, vault: Vault): Promise<Outcome<T>> {
    const { replies, returns } = this.state;
    const open = this.describe(task, vault);
    const { id, key } = open;
    const known = replies[key];
    if (known !== undefined) return judge(task, vault.restore(known));

    const offer = this.offers.get(key);
    this.offers.delete(key);
    if (offer !== undefined) {
      const outcome = judge(task, vault.restore(offer));
      const isLast = (returns[key] ?? 0) >= MOST_RETURNS;
      if (outcome.value !== undefined && (outcome.problems.length === 0 || isLast)) {
        replies[key] = offer;
        this.taken.push(id);
        this.leftOut.push(...outcome.problems.map((problem) => `${id}: ${vault.hide(problem)}`));
        return outcome;
      }
      if (outcome.value !== undefined) returns[key] = (returns[key] ?? 0) + 1;
      this.problems.set(
        id,
        outcome.problems.map((problem) => vault.hide(problem)),
      );
    }
    if (!this.open.some((other) => other.key === key)) this.open.push(open);
    const shown = (await task.pages?.()) ?? picturesOf(task, vault);
    const { page, cutOf } = shown.at(-1) ?? {};
    if (cutOf) open.cut = { page, cutOf };
    const pages = pageFiles(id, shown);
    for (const [name, bytes] of pages) this.files.set(name, bytes);
    if (pages.size > 0) open.pictures = [...pages.keys()];
    throw new AwaitingHost();
  }
}
