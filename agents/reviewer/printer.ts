import type { Message } from "../../support/message.js";
import type { Print, Printed } from "../exporter/pages.js";

/** What was read from a draft lives as long as its bytes do. A copy of them holds none of it. */
export function detached(bytes: Uint8Array): Uint8Array {
  return new Uint8Array(bytes);
}

/** Printing takes seconds, so the same bytes are printed once, and a printer that failed is not tried again. */
export class Printer {
  readonly warnings: Message[] = [];
  private last: { bytes: Uint8Array; printed: Promise<Printed | undefined> } | undefined;

  constructor(private readonly print: Print | undefined) {}

  pagesOf(bytes: Uint8Array): Promise<Printed | undefined> {
    if (!this.last || Buffer.compare(this.last.bytes, bytes) !== 0)
      this.last = { bytes: detached(bytes), printed: this.after(this.last?.printed, bytes) };
    return this.last.printed;
  }

  /** Starts on bytes that will probably be asked for. Whoever asks for the next print learns of a failure. */
  begin(bytes: Uint8Array): void {
    this.pagesOf(bytes).catch(() => undefined);
  }

  private async after(
    earlier: Promise<Printed | undefined> | undefined,
    bytes: Uint8Array,
  ): Promise<Printed | undefined> {
    if (earlier && !(await earlier)) return undefined;
    const outcome = await this.print?.(bytes);
    this.warnings.push(...(outcome?.warnings ?? []));
    return outcome?.value;
  }
}
