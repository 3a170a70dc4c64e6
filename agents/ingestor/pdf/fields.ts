import { emsOf } from "../../../support/text.js";
import { type Matrix, multiply } from "./drawing.js";
import type { PdfPage } from "./open.js";
import { onOneLine, type Run } from "./runs.js";

/** What is used of PDF.js's annotations. */
interface Annotation {
  subtype: string;
  rect: [number, number, number, number];
  hidden?: boolean;
  fieldType?: string;
  fieldValue?: string | string[] | null;
  checkBox?: boolean;
  radioButton?: boolean;
  exportValue?: string;
  buttonValue?: string;
  options?: { exportValue: string; displayValue: string }[];
  contentsObj?: { str: string };
}

const USUAL_SIZE = 10;

function textOf(field: Annotation): string {
  if (field.subtype === "FreeText") return field.contentsObj?.str ?? "";
  if (field.subtype !== "Widget" || field.hidden) return "";
  if (field.checkBox || field.radioButton) {
    const on = field.fieldValue !== "Off" && field.fieldValue === (field.exportValue ?? field.buttonValue);
    return on ? "☒" : "☐";
  }
  const values = field.fieldType === "Tx" || field.fieldType === "Ch" ? [field.fieldValue ?? []].flat() : [];
  return values
    .map((value) => field.options?.find((one) => one.exportValue === value)?.displayValue ?? value)
    .join(", ");
}

/** What was typed and ticked into a PDF form is no part of the page's text. Each entry goes beside its label. */
export async function withFieldValues(page: PdfPage, printed: Run[]): Promise<Run[]> {
  const view = page.getViewport({ scale: 1 }).transform as Matrix;
  const runs = [...printed];
  for (const field of (await page.getAnnotations()) as Annotation[]) {
    const text = textOf(field).replace(/\s+/g, " ").trim();
    if (!text) continue;
    const [x0, y0, x1, y1] = field.rect;
    const [, , , , left, top] = multiply(view, [1, 0, 0, 1, x0, y1]);
    const middle = top + Math.min(y1 - y0, 2.4 * USUAL_SIZE) / 2;
    const line = runs.filter((run) => Math.abs(run.baseline - run.size / 3 - middle) < run.size);
    const { size = USUAL_SIZE, baseline = middle + USUAL_SIZE / 3 } =
      line.findLast((run) => run.left < left) ?? line[0] ?? {};
    const right = left + Math.min(x1 - x0, emsOf(text) * size);
    const entry: Run = { text: ` ${text} `, left, right, baseline, size, bold: false };
    const before = runs.findLastIndex((run) => onOneLine(run, entry) && run.left < left);
    const after = runs.findIndex((run) => run.baseline > baseline - size / 2);
    const label = runs[before];
    // The line that it was typed on is no part of the label.
    if (label && label.right > left)
      runs[before] = { ...label, text: label.text.replace(/[_.\s]{3,}$/, ""), right: left };
    runs.splice(label ? before + 1 : after < 0 ? runs.length : after, 0, entry);
  }
  return runs;
}
