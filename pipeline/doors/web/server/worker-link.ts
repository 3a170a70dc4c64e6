import { type ChildProcess, fork } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { packageRoot } from "../../../../support/knowledge.js";
import type { Progress } from "../../../context/options.js";
import { Failed } from "../failure.js";
import type { Jobs, Order, Report } from "../worker/jobs.js";

const WORKER = join(packageRoot, "dist", "pipeline", "doors", "web", "worker", "main.js");

const ENDED = {
  code: "unexpected",
  message: {
    en: "The work stopped unexpectedly, perhaps for lack of memory. What was saved is intact. Try again.",
    ko: "작업이 예기치 않게 중단되었습니다. 메모리가 부족했을 수 있습니다. 저장한 내용은 그대로 있으니 다시 시도해 주세요.",
  },
};

interface Watch {
  signal?: AbortSignal;
  onProgress?: (event: Progress) => void;
}

/** The one process that does all heavy work, and keeps the engine, the fonts and LibreOffice warm. */
export class WorkerLink {
  private child: ChildProcess | undefined;
  private readonly listeners = new Map<number, (report: Report) => void>();
  private orders = 0;

  constructor(private readonly workspace: string) {}

  /** One that died is replaced by the next order. */
  private process(): ChildProcess {
    if (this.child) return this.child;
    const child = fork(WORKER, [this.workspace], {
      serialization: "advanced",
      execArgv: [],
      stdio: ["ignore", "ignore", "inherit", "ipc"],
    });
    const ended = (): void => {
      if (this.child !== child) return;
      this.child = undefined;
      for (const [id, listen] of this.listeners) listen({ id, failure: ENDED });
    };
    child.on("message", (report: Report) => this.listeners.get(report.id)?.(report));
    this.child = child.on("exit", ended).on("error", ended);
    return child;
  }

  ask<Name extends keyof Jobs>(
    job: Name,
    input: Parameters<Jobs[Name]>[0],
    { signal, onProgress }: Watch = {},
  ): ReturnType<Jobs[Name]> {
    const [id, child] = [++this.orders, this.process()];
    const send = (order: Order): void => void child.send(order, () => {});
    return new Promise<unknown>((resolve, reject) => {
      this.listeners.set(id, (report) => {
        if ("progress" in report) return onProgress?.(report.progress);
        this.listeners.delete(id);
        return "failure" in report ? reject(new Failed(report.failure)) : resolve(report.value);
      });
      send({ id, job, input });
      signal?.addEventListener("abort", () => send({ id }));
    }) as ReturnType<Jobs[Name]>;
  }

  async close(): Promise<void> {
    if (!this.child?.connected) return;
    const exited = once(this.child, "exit");
    this.child.disconnect();
    await exited;
  }
}
