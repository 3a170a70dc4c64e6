import type { Language, Message } from "../../../support/message.js";
import type { Progress } from "../../context/options.js";

export interface Stream {
  isTTY?: boolean;
  write(text: string): unknown;
}

const BAR_WIDTH = 24;
const CLEAR_LINE = "\r\u001b[K";

/** Forms and file names may hold escape sequences, which must not reach the terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, " ");
}

/** Progress on stderr: a line that is redrawn on a terminal, and a few plain lines in a pipe. */
export class Terminal {
  private drawn = false;
  private tenth = 0;

  constructor(
    private readonly stream: Stream,
    private readonly language: Language,
  ) {}

  line(text: Message): void {
    this.clear();
    this.stream.write(`${printable(text[this.language])}\n`);
  }

  clear(): void {
    if (this.drawn) this.stream.write(CLEAR_LINE);
    this.drawn = false;
  }

  readonly progress = (event: Progress): void => {
    if (event.type === "step") {
      this.step(event.done, event.total);
      return;
    }
    this.tenth = 0;
    const prefix = event.type === "phase" ? `Phase ${event.phase}/6: ` : "";
    this.line({ en: prefix + event.text.en, ko: prefix + event.text.ko });
  };

  private step(done: number, total: number): void {
    const share = total > 0 ? Math.min(done / total, 1) : 1;
    if (this.stream.isTTY) {
      const bar = "#".repeat(Math.round(share * BAR_WIDTH)).padEnd(BAR_WIDTH, "-");
      this.stream.write(`${CLEAR_LINE}  [${bar}] ${done}/${total}`);
      this.drawn = true;
    } else if (Math.floor(share * 10) > this.tenth && total > 1) {
      this.tenth = Math.floor(share * 10);
      this.stream.write(`  ${done}/${total}\n`);
    }
  }
}
