import { randomUUID } from "node:crypto";
import type { CallToolResult } from "@modelcontextprotocol/sdk/types.js";
import { DokkitError } from "../../../support/errors.js";

/** Finished jobs stay, since a host may lose a reply and ask again. */
const MOST_KEPT = 32;

/** What the work gets from its job. `report` says what it is doing now. */
export type Work = (signal: AbortSignal, report: (step: string) => void) => Promise<CallToolResult>;

/** A tool's call, which may outlast the request that started it. */
export class Job {
  readonly id: string = randomUUID().slice(0, 8);
  done = false;
  /** The host has been given its id. */
  named = false;
  /** Hears of each step while a request waits. */
  onStep: ((step: string) => void) | undefined;
  private step = "";
  private readonly started = Date.now();
  private readonly controller = new AbortController();
  private readonly result: Promise<CallToolResult>;

  /** The work must not throw: its failure is a result. */
  constructor(work: Work, onStep?: (step: string) => void) {
    this.onStep = onStep;
    this.result = work(this.controller.signal, (step) => {
      this.step = step;
      this.onStep?.(step);
    }).finally(() => {
      this.done = true;
    });
  }

  cancel(): void {
    this.controller.abort();
  }

  /** The result, or after so many seconds, how to ask for it. */
  async within(seconds: number | undefined): Promise<CallToolResult> {
    if (seconds === undefined || this.done) return this.result;
    let timer: NodeJS.Timeout | undefined;
    const late = new Promise<undefined>((resolve) => {
      timer = setTimeout(() => resolve(undefined), seconds * 1000);
    });
    const result = await Promise.race([this.result, late]);
    clearTimeout(timer);
    if (result) return result;
    this.named = true;
    const running = {
      status: "running",
      job: this.id,
      seconds: Math.round((Date.now() - this.started) / 1000),
      step: this.step,
      text: `The work goes on. Call the job tool with {"id": "${this.id}"} for its result, and do not start it again.`,
    };
    return { content: [{ type: "text", text: JSON.stringify(running) }] };
  }
}

/** The jobs of one server. They end with it. */
export class Jobs {
  private readonly jobs = new Map<string, Job>();

  add(job: Job): void {
    const finished = [...this.jobs.values()].filter(({ done }) => done);
    const forgotten = [
      ...finished.filter(({ named }) => !named),
      ...finished.filter(({ named }) => named).slice(0, -MOST_KEPT),
    ];
    for (const { id } of forgotten) this.jobs.delete(id);
    this.jobs.set(job.id, job);
  }

  get(id: string): Job {
    const job = this.jobs.get(id);
    if (job) return job;
    throw new DokkitError("usage", {
      en: `There is no job "${id}": a job ends with its server. Call status for the last result, or start the work again. A model's replies so far are kept.`,
      ko: `"${id}" 작업이 없습니다. 작업은 서버와 함께 끝납니다. status로 마지막 결과를 확인하거나 작업을 다시 시작해 주세요. 이미 받은 모델 응답은 보관됩니다.`,
    });
  }

  cancelAll(): void {
    for (const job of this.jobs.values()) job.cancel();
  }
}
