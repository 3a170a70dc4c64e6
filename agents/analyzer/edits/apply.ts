import { withCopies } from "../../../formats/copies.js";
import { viewDocument } from "../../../formats/open.js";
import type { Message } from "../../../support/message.js";
import { schemaProblems } from "../../models/task.js";
import { Addresses } from "../addresses.js";
import type { Analysis } from "../analysis.js";
import { choice } from "./choice.js";
import { renumbered, withCopy } from "./copy.js";
import { type Edit, editSchema, nameOf, Refusal, type Refused, type Said } from "./edit.js";
import { field, release, reserve, rule } from "./fields.js";
import { line } from "./line.js";
import { keep, mark, pageBreak, remove, restore, skip } from "./parts.js";
import { figure, prose } from "./prose.js";
import { boxes, rows } from "./rows.js";
import { refuseStrayKeys, shape } from "./shape.js";
import { type Editor, Sheet } from "./sheet.js";

type Kind = Exclude<NonNullable<Edit["do"]>, "copy">;

/** In the order in which they are made, whatever their order in a reply. Those of one group keep theirs. */
const STAGES: Partial<Record<Kind, (edit: Edit, sheet: Sheet) => void>>[] = [
  { restore, release },
  { line, choice, prose, rows, boxes, figure, field },
  { remove },
  { shape },
  { mark, break: pageBreak, join: pageBreak, keep, skip, reserve, rule },
];

const SCHEMA = editSchema();

export interface Applied {
  analysis: Analysis;
  said: Said[];
  refused: Refused[];
  warnings: Message[];
}

/** Turns edits into fields, removals and what they are to hold. Each edit is made whole, or refused with its reason. */
export function applyEdits(template: Uint8Array, start: Analysis, given: Edit[], editor: Editor): Applied {
  const refused: Refused[] = [];
  const attempt = (edit: Edit, make: () => void): void => {
    try {
      refuseStrayKeys(edit);
      make();
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      refused.push({ edit: nameOf(edit), reason: error.reason });
    }
  };
  const edits = given.filter((edit) => {
    const problems = schemaProblems(SCHEMA, edit).join(" ").replaceAll("The reply", "It");
    if (problems)
      refused.push({ edit: nameOf({ ...edit }), reason: { en: problems, ko: `형식이 맞지 않습니다: ${problems}` } });
    return !problems;
  });

  const blank = viewDocument(withCopies(template));
  let analysis = start;
  for (const edit of edits.filter((one) => one.do === "copy")) {
    attempt(edit, () => {
      analysis = withCopy(edit, template, analysis, new Sheet(blank, analysis, editor));
    });
  }
  const document = viewDocument(withCopies(template, analysis.copies));
  const draft =
    document === blank ? editor.draft : renumbered(editor.draft, new Addresses(blank), new Addresses(document));
  const sheet = new Sheet(document, analysis, { ...editor, draft });
  for (const stage of STAGES) {
    for (const edit of edits) {
      const make = stage[(edit.do ?? "line") as Kind];
      if (make) attempt(edit, () => sheet.attempt(edit, () => make(edit, sheet)));
    }
  }

  const orders = new Map(sheet.analysis.fields.map((one) => [one, sheet.orderOf(one)]));
  const fields = sheet.analysis.fields.toSorted((a, b) => (orders.get(a) ?? 0) - (orders.get(b) ?? 0));
  const rules = sheet.analysis.rules.filter((one) => !("field" in one) || fields.some(({ id }) => id === one.field));
  // The same shape as it has after a trip through `analysis.json`.
  const stored = JSON.parse(JSON.stringify({ ...sheet.analysis, fields, rules })) as Analysis;
  return { analysis: stored, said: sheet.said, refused, warnings: sheet.warnings };
}
