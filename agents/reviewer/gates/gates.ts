import type { Message } from "../../../support/message.js";
import type { Subject } from "../reading/subject.js";
import type { Gate, GateResult, Verdict } from "./gate.js";
import { textLength } from "./qg1-text-length.js";
import { sectionLength } from "./qg2-section-length.js";
import { dateDummies } from "./qg3-date-dummies.js";
import { nameDummies } from "./qg4-name-dummies.js";
import { imagePlaceholders } from "./qg5-image-placeholders.js";
import { aspectRatio } from "./qg6-aspect-ratio.js";
import { guideStyle } from "./qg7-guide-style.js";
import { pictureCount } from "./qg8-picture-count.js";
import { unknownDummies } from "./qg9-unknown-dummies.js";
import { contentsPages } from "./qg10-contents.js";
import { soundness } from "./qg11-soundness.js";
import { tracing } from "./qg12-tracing.js";
import { formRules } from "./qg13-form-rules.js";
import { consistency } from "./qg14-consistency.js";
import { visibility } from "./qg15-visibility.js";
import { nothingUndone } from "./qg16-nothing-undone.js";
import { layoutHolds } from "./qg17-layout.js";

export const GATES: Gate[] = [
  textLength,
  sectionLength,
  dateDummies,
  nameDummies,
  imagePlaceholders,
  aspectRatio,
  guideStyle,
  pictureCount,
  unknownDummies,
  contentsPages,
  soundness,
  tracing,
  formRules,
  consistency,
  visibility,
  nothingUndone,
  layoutHolds,
];

export async function measure(subject: Subject, gates: Gate[] = GATES): Promise<(Verdict & { id: string })[]> {
  return Promise.all(gates.map(async (gate) => ({ id: gate.id, ...(await gate.measure(subject)) })));
}

export function resultOf({ id, status, detail, places }: GateResult): GateResult {
  return { id, status, detail, ...(places?.length && { places: [...new Set(places)] }) };
}

export function warningsOf(verdicts: Verdict[]): Message[] {
  return [...new Map(verdicts.flatMap(({ warning }) => (warning ? [[warning.en, warning] as const] : []))).values()];
}
