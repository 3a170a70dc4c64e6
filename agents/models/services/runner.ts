import { createHash } from "node:crypto";
import type PQueue from "p-queue";
import { shorten } from "../../../support/text.js";
import { judge, type Outcome, picturesOf, promptText, type Runner, type Task } from "../task.js";
import type { ReplyCache, Usage } from "../usage.js";
import type { Vault } from "../vault.js";
import type { Attachment } from "./service.js";
import { filesOf, type Prompt, type Reply, type Service } from "./service.js";
import { withoutPictures } from "./sight.js";

const LONGEST_ECHO = 30_000;
const CUT_OFF = "The reply was cut off at the output limit. Write less.";

function promptOf(task: Task<unknown>, vault: Vault, sees: boolean, pages?: Attachment[]): Prompt {
  const sources = task.sources && vault.hide(task.sources);
  const { page = 0, cutOf } = pages?.at(-1) ?? {};
  const cut = cutOf && `The pictures stop at page ${page + 1} of ${cutOf}.`;
  const user = vault.hide([task.context, task.input, cut].filter(Boolean).join("\n\n"));
  const { schema, attachment, pictures = pages } = task;
  const prompt = { system: task.prompts.map(promptText).join("\n\n"), sources, user, schema, attachment, pictures };
  return sees && (pages ?? picturesOf(task, vault)).length > 0 ? prompt : withoutPictures(prompt);
}

function repairOf(prompt: Prompt, reply: string, problems: string[], vault: Vault): Prompt {
  const points = problems.map((problem) => `- ${problem}`).join("\n");
  const more = `Your reply:\n${shorten(reply, LONGEST_ECHO)}\n\n${promptText("repair")}\n${points}`;
  return { ...prompt, user: `${prompt.user}\n\n${vault.hide(more)}` };
}

/** Puts tasks to a service: from the cache if it can, side by side within the queue's limit, with one repair. */
export class ServiceRunner {
  private readonly used: Usage = { requests: 0, inputTokens: 0, outputTokens: 0 };
  private waiting = 0;
  private failure: unknown;

  constructor(
    private readonly service: Service,
    private readonly queue: PQueue,
    private readonly cache?: ReplyCache,
    private readonly sendsPictures = true,
  ) {}

  readonly usage = (): Usage => ({ ...this.used });

  readonly run: Runner = async <T>(task: Task<T>, vault: Vault, signal?: AbortSignal): Promise<Outcome<T>> => {
    const pages = this.sendsPictures ? await task.pages?.() : undefined;
    const prompt = promptOf(task, vault, this.sendsPictures, pages);
    const read = (text: string): Outcome<T> => judge(task, vault.restore(text));
    const [firstKey, finalKey] = [this.keyOf(prompt, "first"), this.keyOf(prompt, "final")];
    const final = read((await this.recall(finalKey)) ?? "");
    if (final.value !== undefined) return final;

    const attempt = async (asked: Prompt, known?: string): Promise<Outcome<T> & { text: string; blocked?: string }> => {
      if (known !== undefined) return { ...read(known), text: known };
      const { text, truncated, blocked } = await this.ask(asked, signal);
      const fault = blocked ? `The service's filter withheld it (${shorten(blocked, 120)}).` : truncated && CUT_OFF;
      return fault ? { value: undefined, problems: [fault], text: "", blocked } : { ...read(text), text };
    };
    let best = await attempt(prompt, await this.recall(firstKey));
    if (best.problems.length > 0 && !best.blocked) {
      if (best.value !== undefined) await this.cache?.set(firstKey, Buffer.from(best.text));
      const second = await attempt(repairOf(prompt, best.text, best.problems, vault));
      if (second.value !== undefined || best.value === undefined) best = second;
    }
    // A reply of no use is not kept, so that the next run asks again.
    if (best.value !== undefined) await this.cache?.set(finalKey, Buffer.from(best.text));
    return best;
  };

  private keyOf(prompt: Prompt, stage: string): string {
    const text = { ...prompt, attachment: undefined, pictures: undefined };
    const hash = createHash("sha256").update(JSON.stringify([this.service.title, this.service.model, stage, text]));
    for (const { bytes } of filesOf(prompt)) hash.update(bytes);
    return hash.digest("hex");
  }

  private async recall(key: string): Promise<string | undefined> {
    const bytes = await this.cache?.get(key);
    return bytes && Buffer.from(bytes).toString("utf8");
  }

  /** Once a request has failed for good, those still in the queue fail with it instead of trying in turn. */
  private async ask(prompt: Prompt, signal?: AbortSignal): Promise<Reply> {
    this.waiting++;
    try {
      const reply = await this.queue.add(async () => {
        if (this.failure) throw this.failure;
        return this.service.ask(prompt, signal).catch((error: unknown) => {
          this.failure ??= error;
          throw error;
        });
      });
      this.used.requests++;
      this.used.inputTokens += reply.inputTokens;
      this.used.outputTokens += reply.outputTokens;
      return reply;
    } finally {
      if (--this.waiting === 0) this.failure = undefined;
    }
  }
}
