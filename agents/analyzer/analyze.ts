import type { FormDocument } from "../../formats/model.js";
import { textOf } from "../../formats/walk.js";
import { languageOf } from "../../support/message.js";
import { tidy } from "../../support/text.js";
import type { Analysis, Field } from "./analysis.js";
import { readContents } from "./contents.js";
import { detectCells } from "./detectors/cells.js";
import { detectChoices } from "./detectors/choices.js";
import { detectControls } from "./detectors/controls.js";
import { detectCornerLabels } from "./detectors/corner-labels.js";
import { detectImages } from "./detectors/images.js";
import { detectInlineBlanks } from "./detectors/inline.js";
import { detectGuidesToRemove } from "./detectors/leftovers.js";
import { detectLists } from "./detectors/lists.js";
import { detectInstructionBoxes, detectPagesToDelete, detectWorkedExamples } from "./detectors/pages.js";
import { detectPlaceholders } from "./detectors/placeholders.js";
import { detectSections, detectSectionsInCells } from "./detectors/sections.js";
import { detectWordedCells } from "./detectors/worded-cells.js";
import { idFor } from "./field-id.js";
import { type Forms, splitForms } from "./forms.js";
import { nameEndsOfPeriods } from "./periods.js";
import { reservationOf } from "./reservations.js";
import { readRules, rowLimitOf } from "./rules.js";
import { Survey } from "./survey.js";

/** From the surest sign to the weakest. What one detector takes, the later ones pass over. */
const DETECTORS: ((survey: Survey) => void)[] = [
  detectWorkedExamples,
  detectInstructionBoxes,
  detectImages,
  detectLists,
  detectChoices,
  detectControls,
  detectWordedCells,
  detectCells,
  detectSectionsInCells,
  detectSections,
  detectPlaceholders,
  detectInlineBlanks,
  detectCornerLabels,
  detectGuidesToRemove,
];

function fieldsOf(survey: Survey, forms: Forms): Field[] {
  const taken = new Set<string>();
  const found = survey.found.toSorted(
    (a, b) => survey.placeOf(a.at).order - survey.placeOf(b.at).order || a.offset - b.offset,
  );
  nameEndsOfPeriods(found.map(({ draft }) => draft));
  return found.map(({ draft, at }) => ({
    id: idFor(draft.label, taken),
    ...draft,
    aliases: draft.aliases ?? [],
    context: draft.context ?? [],
    guide: draft.guide ?? "",
    form: forms.indexOf(at),
    reserved: draft.reserved ?? reservationOf(survey, draft, at),
    ...(draft.kind === "list" && { maxRows: rowLimitOf([draft.label, draft.context?.[0], draft.guide].join("\n")) }),
  }));
}

/** Finds what a form asks for, by its structure, its styles and its wording. */
export function analyze(document: FormDocument): Analysis {
  const survey = new Survey(document);
  detectPagesToDelete(survey);
  const contents = readContents(survey);
  for (const detect of DETECTORS) detect(survey);
  const forms = splitForms(survey);
  const fields = fieldsOf(survey, forms);
  const doubts = [...survey.guides.doubtful.filter((paragraph) => survey.isFree(paragraph)), ...survey.doubts];
  const analysis: Analysis = {
    format: document.format,
    language: languageOf(textOf(document.body)),
    title: forms.titles[0] ?? "",
    page: document.page,
    forms: forms.titles,
    fields,
    removals: survey.removals,
    doubts: doubts.map(({ id, text }) => ({ block: id, text: tidy(text) })),
    rules: readRules(survey, fields),
    contents,
  };
  // The same shape as it has after a trip through `analysis.json`, with no key left undefined.
  return JSON.parse(JSON.stringify(analysis)) as Analysis;
}
