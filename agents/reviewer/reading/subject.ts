import type { FormDocument } from "../../../formats/model.js";
import { viewDocument } from "../../../formats/open.js";
import { paragraphsIn, textOf } from "../../../formats/walk.js";
import { squeeze } from "../../../support/text.js";
import type { Analysis, Field } from "../../analyzer/analysis.js";
import type { Printed } from "../../exporter/pages.js";
import type { Source } from "../../ingestor/source.js";
import type { WrittenText } from "../../renderer/input.js";
import type { Plan } from "../fixes/plan.js";
import { DEFAULT_THRESHOLDS, type Thresholds } from "../thresholds.js";
import { align, type Form, type Line } from "./alignment.js";
import { type Counterparts, counterpartsInForm } from "./counterparts.js";
import type { Pages } from "./placement.js";

/** What the gates measure: a saved document, with whatever else is at hand. */
export interface Subject {
  bytes: Uint8Array;
  document: FormDocument;
  template?: Form;
  /** The blank form's. Without one, the document's own. */
  analysis: Analysis;
  lines: Line[];
  /** The filled-in text that the saved document holds. Without the blank form, it cannot be told from the rest. */
  written: WrittenText[];
  thresholds: Thresholds;
  sources?: Source[];
  printed?: Printed;
  /** The blank form's pages. They are laid out only where they could tell something. */
  blank?: Pages;
  counterparts(): Counterparts;
  /** What the document was rendered from. A document that is only being checked has none. */
  plan?: Plan;
  /** In a check, every place of the form is due. */
  complete?: boolean;
}

type Given = Pick<Subject, "bytes" | "template" | "analysis" | "sources" | "plan"> & {
  written?: WrittenText[];
  thresholds?: Partial<Thresholds>;
};

/** A line's text without the label before it and the unit after it. */
function addedText({ paragraph: { text }, origin }: Line): string {
  const [now, was] = [text.split(/(?<=[\s:])/), (origin?.text ?? "").split(/(?<=[\s:])/)];
  while (was.length > 0 && now[0] === was[0]) for (const parts of [now, was]) parts.shift();
  while (was.length > 0 && now.at(-1) === was.at(-1)) for (const parts of [now, was]) parts.pop();
  return now.join("").trim();
}

export function inspect({ written, thresholds, ...given }: Given): Subject {
  const document = viewDocument(given.bytes);
  const lines = given.template
    ? align(given.template, document)
    : paragraphsIn(document.body).map((paragraph): Line => ({ paragraph, original: false, form: 0 }));
  const saved = squeeze(textOf([...document.body, ...document.margins]));
  let counterparts: Counterparts | undefined;
  return {
    ...given,
    document,
    counterparts: () => {
      counterparts ??= counterpartsInForm(
        given.template?.document.body ?? [],
        document.body,
        given.template?.analysis.breaks,
      );
      return counterparts;
    },
    lines,
    written:
      written?.filter(({ text }) => saved.includes(squeeze(text))) ??
      lines
        .filter((line) => !line.original)
        .map((line) => ({ field: line.field?.id ?? "", text: addedText(line) }))
        .filter(({ text }) => text),
    thresholds: {
      ...DEFAULT_THRESHOLDS,
      ...Object.fromEntries(Object.entries(thresholds ?? {}).filter(([, value]) => value !== undefined)),
    },
  };
}

export function textsOf(subject: Subject, field: string): string[] {
  return subject.written.filter((entry) => entry.field === field).map(({ text }) => text);
}

export function fieldOf({ analysis }: Pick<Subject, "analysis">, id: string): Field | undefined {
  return analysis.fields.find((field) => field.id === id);
}

/** The forms of the file that hold an answer. In a blank file that is all of them, since none has been chosen. */
export function filledForms(subject: Subject): Set<number> {
  const filled = subject.written.flatMap(({ field }) => fieldOf(subject, field)?.form ?? []);
  return new Set(filled.length > 0 ? filled : [0, ...subject.analysis.forms.keys()]);
}
