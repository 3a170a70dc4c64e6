import { squeeze } from "../../../support/text.js";
import type { Part } from "../reader.js";
import { words } from "../words.js";
import { fact, type GridRow, isColumnName, isData, isFactName, shareOf } from "./cells.js";

/** From this share of known labels on, a column is one of labels. */
const MOSTLY = 0.5;

function columnOf(texts: string[][], at: number): string[] {
  return texts.map((row) => row[at] ?? "");
}

/** Labels do not repeat, as the entries of a list may. */
function holdsLabels(column: string[]): boolean {
  const given = column.filter(Boolean);
  return shareOf(given, isFactName) >= MOSTLY && new Set(given).size > given.length / 2;
}

/** With no header, the first row is a label and a value like the others. */
function lacksHeader([first = [], ...body]: string[][]): boolean {
  const [label = "", value = ""] = first;
  if (body.length === 0 || /@|\d{5}|\d[-.,/]\d/.test(value)) return true;
  if (words.periodName.test(value) && !isFactName(label)) return false;
  if (isData(value)) return true;
  const labelled = holdsLabels(columnOf(body, 0));
  if (isColumnName(value)) return labelled && isFactName(label) && body.length > 1 && !isFactName(value);
  // Down a list the values are of one kind. Down a sheet of facts some are words and some are figures.
  const figures = shareOf(columnOf(body, 1), isData);
  return labelled || (isFactName(label) && figures > 0 && figures < 0.7);
}

/** For each value, the column of its label; and how many rows are a header. Undefined for a list. */
function layoutOf(texts: string[][]): { labels: number[]; skip: number } | undefined {
  const [first = [], ...body] = texts;
  const isGeneric = (at: number): boolean => words.factsHeader.test(squeeze(first.slice(at, at + 2).join("|")));
  if (first.length === 2) {
    if (isGeneric(0)) return { labels: [0], skip: 1 };
    return lacksHeader(texts) ? { labels: [0], skip: 0 } : undefined;
  }
  if (body.length === 0) return undefined;
  const isPair = (at: number): boolean =>
    isGeneric(at)
      ? holdsLabels(columnOf(body, at))
      : isFactName(first[at] ?? "") &&
        holdsLabels(columnOf(body, at)) &&
        !!first[at + 1] &&
        !isColumnName(first[at + 1] ?? "") &&
        !words.periodName.test(first[at + 1] ?? "");
  const pairs = first.flatMap((_, at) => (at % 2 === 0 ? [at] : []));
  const sideBySide = first.length % 2 === 0 && pairs.every(isPair);
  const alone = first.length > 4 ? undefined : [0, 1].find((at) => first.length - at <= 3 && isPair(at));
  const labels = sideBySide ? pairs : alone === undefined ? undefined : [alone];
  return labels && { labels, skip: +isGeneric(labels[0] ?? 0) };
}

/**
 * Rows of labels and values that no shading marks: one pair or several to a row, perhaps with a group before the
 * pair and a remark after it. Undefined where the table is a list.
 */
export function unmarkedFacts(rows: GridRow[], texts: string[][]): Part[] | undefined {
  const layout = layoutOf(texts);
  const headed = rows.length > 1 && rows[0]?.cells.every((cell) => cell?.label);
  if (!layout || (headed && layout.skip === 0 && !isData(texts[0]?.[1] ?? ""))) return undefined;
  const { labels, skip } = layout;
  const groups = labels[0] === 1 ? columnOf(texts, 0) : [];
  let group = "";
  return rows.slice(skip).flatMap(({ place }, index): Part[] => {
    const cells = texts[index + skip] ?? [];
    const named = groups[index + skip];
    const heading: Part[] = named && named !== group ? [{ kind: "line", place, text: `[${named}]` }] : [];
    group = named || group;
    const remark = labels.length === 1 ? cells[(labels[0] ?? 0) + 2] : undefined;
    return [
      ...heading,
      ...labels.flatMap((at) => fact(place, cells[at] ?? "", cells[at + 1] ?? "")),
      ...(remark ? [{ kind: "item", place, depth: 1, text: `(${remark})` } as const] : []),
    ];
  });
}
