import type { Printed } from "../../../agents/exporter/pages.js";
import type { WithWarnings } from "../../../support/message.js";

type Outcome = WithWarnings<Printed | undefined>;

interface Waiting {
  bytes: Uint8Array;
  resolve(outcome: Outcome): void;
  reject(error: unknown): void;
}

/** Holds each member's document until all members still at work have one, and prints those together. */
export class SharedPrinter {
  private waiting: Waiting[] = [];

  constructor(
    private members: number,
    private readonly printMany: (documents: Uint8Array[]) => Promise<Outcome[]>,
  ) {}

  readonly print = (bytes: Uint8Array): Promise<Outcome> =>
    new Promise((resolve, reject) => {
      this.waiting.push({ bytes, resolve, reject });
      void this.flush();
    });

  leave(): void {
    this.members--;
    void this.flush();
  }

  private async flush(): Promise<void> {
    if (this.waiting.length === 0 || this.waiting.length < this.members) return;
    const group = this.waiting;
    this.waiting = [];
    try {
      const outcomes = await this.printMany(group.map(({ bytes }) => bytes));
      for (const [index, { resolve }] of group.entries()) resolve(outcomes[index] as Outcome);
    } catch (error) {
      for (const { reject } of group) reject(error);
    }
  }
}
