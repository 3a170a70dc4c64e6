import { Workspace } from "../../../../workspace/workspace.js";
import type { WriterName } from "../../../context/options.js";
import { defaultWriter } from "../../../context/writers.js";
import { readState } from "../../host/state.js";
import { failureOf } from "../failure.js";
import type { Action, Done, Failure, Language, Places, Pulse, View, WriterChoice } from "../protocol.js";
import type { ChosenWriter } from "../worker/act.js";
import { Tray } from "./tray.js";
import { WorkerLink } from "./worker-link.js";

/**
 * Remembers what was made of the current revision, for every tab. The newest revision counts too, since an undo
 * returns to one that now has something to redo. A failure is forgotten, and so is what a change overtook.
 */
function perRevision<T extends { revision: number }>(root: string, make: () => Promise<T>): () => Promise<T> {
  let known: { key: string; value: Promise<T> } | undefined;
  return () => {
    const workspace = new Workspace(root);
    const { revision } = workspace.state;
    const key = `${revision} ${workspace.revisionNumbers().at(-1)}`;
    if (known?.key === key) return known.value;
    const mine = { key, value: make() };
    const check = (made?: T): void => {
      if (known === mine && (!made || made.revision !== revision)) known = undefined;
    };
    mine.value.then(check, () => check());
    known = mine;
    return mine.value;
  };
}

/** What the server holds in memory. All that must last is in the workspace. */
export class Workbench {
  readonly tray: Tray;
  readonly worker: WorkerLink;
  /** The pictures of the newest view's pages and of the one before, which a tab may still be loading. */
  private pictures: Map<string, Uint8Array>[] = [];
  private readonly keys: Partial<Record<WriterName, string>> = {};
  private choice: Omit<ChosenWriter, "key"> | undefined;
  private task: (NonNullable<Pulse["task"]> & { stop: AbortController }) | undefined;
  private failure: Failure | undefined;
  private queue: Promise<unknown> = Promise.resolve();
  readonly view: () => Promise<View>;
  readonly places: () => Promise<Places & { revision: number }>;

  constructor(readonly root: string) {
    this.tray = new Tray(root);
    this.worker = new WorkerLink(root);
    this.view = perRevision(root, async () => {
      const { view, pictures } = await this.worker.ask("view", undefined);
      this.pictures = [pictures, ...this.pictures.slice(0, 1)];
      return view;
    });
    this.places = perRevision(root, () => this.worker.ask("places", undefined));
  }

  pulse(): Pulse {
    const workspace = new Workspace(this.root);
    const task = this.task && { ...this.task, stop: undefined };
    const skill = readState(workspace)?.done === false;
    return { revision: workspace.state.revision, task, skill, failure: this.failure };
  }

  picture(key: string): Uint8Array | undefined {
    return this.pictures.find((pictures) => pictures.has(key))?.get(key);
  }

  async sharpPicture(key: string): Promise<Uint8Array | undefined> {
    const { revision, pages } = await this.view();
    return this.worker.ask("sharp", { revision, page: pages.findIndex((page) => page.key === key) });
  }

  /** Until the user chooses, it is the writer of the last run, as on the command line. */
  private chosen(): ChosenWriter {
    const { writer, model } = new Workspace(this.root).state.setup ?? {};
    const known = writer === "gemini" || writer === "openai" || writer === "offline";
    const choice = this.choice ?? (known ? { name: writer, model } : { name: defaultWriter() });
    return { ...choice, key: this.keys[choice.name] };
  }

  writer(): Promise<WriterChoice> {
    return this.worker.ask("writer", this.chosen());
  }

  choose({ key, name, model }: ChosenWriter): void {
    this.choice = { name, model: model?.trim() || undefined };
    if (key !== undefined) this.keys[name] = key.trim() || undefined;
  }

  /** Changes take turns. Each goes on to its end even if its tab is closed. */
  run(action: Action, seen: number | undefined, language: Language): Promise<Done> {
    const inputs = action.do === "fill" ? this.tray.inputs() : undefined;
    const turn = async (): Promise<Done> => {
      const task = { action: action.do, phase: 0, stop: new AbortController() };
      [this.task, this.failure] = [task, undefined];
      try {
        return await this.worker.ask(
          "act",
          { action, seen, language, inputs, writer: this.chosen() },
          {
            signal: task.stop.signal,
            onProgress(event) {
              if (event.type === "phase")
                Object.assign(task, { phase: event.phase, done: undefined, total: undefined });
              if (event.type === "step") Object.assign(task, { done: event.done, total: event.total });
            },
          },
        );
      } catch (error) {
        if (inputs && !task.stop.signal.aborted) this.failure = failureOf(error);
        throw error;
      } finally {
        this.task = undefined;
      }
    };
    const done = this.queue.then(turn);
    this.queue = done.catch(() => {});
    return done;
  }

  cancel(): void {
    this.task?.stop.abort();
  }
}
