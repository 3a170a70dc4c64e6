import { openDocument, toEditable } from "../../formats/open.js";
import type { WithWarnings } from "../../support/message.js";
import { analyze } from "../analyzer/analyze.js";
import type { Source } from "../ingestor/source.js";
import type { GateResult } from "./gates/gate.js";
import { measure, resultOf, warningsOf } from "./gates/gates.js";
import { type Form, formOf } from "./reading/alignment.js";
import { blankPages, needsBlank } from "./reading/blank-pages.js";
import { inspect } from "./reading/subject.js";
import type { Thresholds } from "./thresholds.js";

export interface CheckInput {
  /** A DOCX, HWPX or HWP, whoever wrote it. */
  document: Uint8Array;
  /** The blank form. It tells filled text from the form's own, and holds the rules that a finished form has lost. */
  template?: Uint8Array;
  sources?: Source[];
  /** Print the document, for the gates that read its pages. On unless `false`. */
  pdf?: boolean;
  /** Every place of the form is due, so that an empty one fails QG16. Otherwise it is only listed. */
  complete?: boolean;
  thresholds?: Partial<Thresholds>;
  signal?: AbortSignal;
}

async function readForm(original: Uint8Array): Promise<Form> {
  const bytes = await toEditable(original);
  const document = openDocument(bytes);
  return formOf(bytes, document, analyze(document));
}

/** Measures the gates on a document, and changes nothing. */
export async function checkDocument(input: CheckInput): Promise<WithWarnings<GateResult[]>> {
  const { sources, thresholds, signal } = input;
  const bytes = await toEditable(input.document);
  const template = input.template && (await readForm(input.template));
  const subject = inspect({
    bytes,
    template,
    analysis: template?.analysis ?? analyze(openDocument(bytes)),
    sources,
    thresholds,
  });
  // An HWP is printed as it is, since conversion can move its page breaks.
  const printing =
    input.pdf === false
      ? undefined
      : await (await import("../exporter/print.js")).print(
          subject.document.format === "hwpx" ? input.document : bytes,
          { signal, template: template?.bytes },
        );
  signal?.throwIfAborted();
  const printed = printing?.value;
  const blank = template && needsBlank(template, printed) ? await blankPages(template, signal)() : undefined;
  const verdicts = await measure({ ...subject, printed, blank, complete: input.complete });
  const warnings = [...(printing?.warnings ?? []), ...warningsOf(verdicts)];
  return { value: verdicts.map(resultOf), warnings };
}
