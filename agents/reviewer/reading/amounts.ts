import type { Cell } from "../../../formats/model.js";
import { cellsAcross, gridOf, paragraphsIn, tablesIn, textOf } from "../../../formats/walk.js";
import { parseAmount, wonPerUnit } from "../../../support/numbers.js";
import { squeeze } from "../../../support/text.js";
import type { ListColumn, ListField, ValueField } from "../../analyzer/analysis.js";
import { type Subject, textsOf } from "./subject.js";
import { words } from "./words.js";

/** A bare number takes the unit that the form prints beside it. */
export function amountIn(text: string, unit: string | undefined): number | undefined {
  const amount = parseAmount(text);
  return amount === undefined || /[원만억]/.test(text) ? amount : amount * (wonPerUnit(unit ?? "") ?? 1);
}

export function valueAmount(subject: Subject, field: ValueField): number | undefined {
  const [text] = textsOf(subject, field.id);
  const printed = field.slots.flatMap((slot) => ("blank" in slot ? (/[십백천]?[만억]?원/.exec(slot.blank) ?? []) : []));
  if (text === undefined) return undefined;
  const line = subject.lines.find((one) => one.field?.id === field.id)?.paragraph.text ?? "";
  const beside = /^\s*([십백천]?[만억]?\s?원)/.exec(line.split(text)[1] ?? "")?.[1];
  return amountIn(text, field.unit ?? printed[0] ?? beside);
}

export function cellText(cell: Cell | undefined): string {
  return textOf(cell?.blocks ?? []).trim();
}

export function sumKind(row: (Cell | undefined)[]): "total" | "subtotal" | undefined {
  const labels = cellsAcross(row).map((cell) => squeeze(cellText(cell)));
  if (labels.some((label) => words.subtotal.test(label))) return "subtotal";
  return labels.slice(0, 3).some((label) => words.total.test(label)) ? "total" : undefined;
}

/** The sum of a list's entries in one column, as the saved table shows them. */
export function columnSum(
  { document, lines }: Subject,
  field: ListField,
  { column, unit }: ListColumn,
): number | undefined {
  const own = new Set(
    lines.filter((line) => line.field?.id === field.id && !line.original).map(({ paragraph }) => paragraph),
  );
  const table = tablesIn(document.body).findLast((one) => paragraphsIn([one]).some((paragraph) => own.has(paragraph)));
  const rows = gridOf(table?.rows ?? []).slice(field.first);
  const end = rows.findIndex((row) => sumKind(row) === "total");
  const cells = new Set(
    rows
      .slice(0, end < 0 ? undefined : end)
      .filter((row) => !sumKind(row))
      .map((row) => row[column]),
  );
  const amounts = [...cells].flatMap((cell) => amountIn(cellText(cell), unit) ?? []);
  return amounts.length > 0 ? amounts.reduce((sum, amount) => sum + amount, 0) : undefined;
}
