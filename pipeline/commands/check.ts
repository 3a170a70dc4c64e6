import { resolve } from "node:path";
import { checkDocument } from "../../agents/reviewer/check.js";
import type { GateResult } from "../../agents/reviewer/gates/gate.js";
import type { Message } from "../../support/message.js";
import { requireCallFile } from "../context/call-file.js";
import { openInput } from "../context/inputs.js";
import type { RunOptions } from "../context/options.js";
import { abortable, Log } from "../context/run.js";
import { readSources } from "../context/source-paths.js";

export interface CheckOptions extends Pick<RunOptions, "pdf" | "thresholds" | "signal"> {
  /** The path of any DOCX, HWPX or HWP. */
  document: string;
  /** The path of the blank form that it was made from. */
  template?: string;
  /** The path of the folder or file that its facts should come from, or several. */
  sources?: string | string[];
  /** The path of the call for applications. It may lie among the sources, and supports no claim. */
  call?: string;
  /** Every place of the form is due, so that an empty one fails QG16. Otherwise it is only listed. */
  complete?: boolean;
}

export interface CheckResult {
  gates: GateResult[];
  warnings: Message[];
}

/** Runs the gates on any document. Nothing is written. */
export function check(options: CheckOptions): Promise<CheckResult> {
  const { pdf = true, complete, thresholds, signal } = options;
  return abortable(signal, async () => {
    const log = new Log();
    const document = (await openInput(options.document)).bytes;
    const template = options.template === undefined ? undefined : (await openInput(options.template)).bytes;
    if (options.call !== undefined) requireCallFile(options.call);
    const exclude = [options.document, options.template, options.call].flatMap((path) => (path ? [resolve(path)] : []));
    const sources =
      options.sources === undefined ? undefined : log.take(await readSources(options.sources, { exclude, signal }));
    const gates = log.take(await checkDocument({ document, template, sources, pdf, complete, thresholds, signal }));
    return { gates, warnings: log.warnings };
  });
}
