import { DokkitError } from "../../support/errors.js";
import type { Message, WithWarnings } from "../../support/message.js";
import { Workspace } from "../../workspace/workspace.js";
import type { Progress, RunOptions } from "./options.js";

export const PHASES: Message[] = [
  { en: "Reading the sources", ko: "자료 읽기" },
  { en: "Analyzing the form", ko: "양식 분석" },
  { en: "Writing the answers", ko: "내용 작성" },
  { en: "Placing the images", ko: "이미지 배치" },
  { en: "Reviewing against the gates", ko: "품질 검토" },
  { en: "Exporting", ko: "내보내기" },
];

export function distinct(messages: Message[]): Message[] {
  return [...new Map(messages.map((message) => [message.en, message])).values()];
}

/** Collects what the steps of one document have to say. */
export class Log {
  readonly warnings: Message[] = [];

  take<T>({ value, warnings }: WithWarnings<T>): T {
    this.warnings.push(...warnings);
    return value;
  }
}

/** One command's stay in a workspace. */
export class Run extends Log {
  /** Fires when the run is over, and calls off what was begun ahead of need. */
  readonly ended = new AbortController();

  constructor(
    readonly workspace: Workspace,
    readonly options: RunOptions,
  ) {
    super();
  }

  emit(event: Progress): void {
    this.options.onProgress?.(event);
  }

  /** The printer starts on the other core while the form is filled. */
  async warmUpPrinter(template: Uint8Array): Promise<void> {
    const { pdf, signal } = this.options;
    if (pdf === false) return;
    const { warmUp } = await import("../../agents/exporter/print.js");
    await warmUp(template, signal ? AbortSignal.any([signal, this.ended.signal]) : this.ended.signal);
  }

  async phase<T>(phase: number, work: () => Promise<T>): Promise<T> {
    this.emit({ type: "phase", phase, text: PHASES[phase - 1] as Message });
    // Gives a waiting Ctrl-C its turn: an offline run has no other pause.
    await new Promise(setImmediate);
    this.options.signal?.throwIfAborted();
    const result = await work();
    this.workspace.updateState({ phase });
    return result;
  }
}

/** Whatever a step throws once the signal fired, the caller gets one kind of error. */
export async function abortable<T>(signal: AbortSignal | undefined, work: () => Promise<T>): Promise<T> {
  try {
    signal?.throwIfAborted();
    return await work();
  } catch (error) {
    if (!signal?.aborted) throw error;
    const text = {
      en: "Stopped. Run the same command to go on.",
      ko: "중단했습니다. 같은 명령을 다시 실행하면 이어서 진행합니다.",
    };
    throw new DokkitError("aborted", text, { cause: error });
  }
}

export class StaleError extends DokkitError {
  constructor() {
    super("workspace", {
      en: "The document was changed in another tab or by a command, so this change was not made. Reload, and make it again.",
      ko: "다른 탭이나 명령에서 문서를 고쳐서 이 수정은 반영하지 않았습니다. 새로 고친 뒤 다시 시도해 주세요.",
    });
  }
}

/** All that a run prints shares the workspace's pages and one start of LibreOffice. */
async function printing<T>({ workspace, ended }: Run, work: () => Promise<T>): Promise<T> {
  const [{ storing }, { keepLibreOfficeWarm }, { printStore }] = await Promise.all([
    import("../../agents/exporter/cache.js"),
    import("../../formats/libreoffice/resident.js"),
    import("../../workspace/print-store.js"),
  ]);
  const store = printStore(workspace);
  const release = keepLibreOfficeWarm();
  try {
    return await storing(store, work);
  } finally {
    ended.abort();
    await release();
    store.prune();
  }
}

export function withRun<T>(options: RunOptions, work: (run: Run) => Promise<T>): Promise<T> {
  const workspace = new Workspace(options.workspace);
  const { signal, waitMs, seen } = options;
  const begin = (): Promise<T> => {
    if (seen !== undefined && seen !== workspace.state.revision) throw new StaleError();
    const run = new Run(workspace, options);
    return options.pdf === false ? work(run) : printing(run, () => work(run));
  };
  return abortable(signal, () => workspace.locked(begin, waitMs, signal));
}
