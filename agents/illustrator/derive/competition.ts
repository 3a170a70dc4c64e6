import { squeeze } from "../../../support/text.js";
import { quantityOf } from "../quantity.js";
import { patterns, titleOf } from "../words.js";
import { seriesOf } from "./measures.js";
import { type Candidate, type Context, columnOf, fromGrid, type Grid } from "./passages.js";

/** Bars for what the products can be measured by, and the whole table with the applicant's product set off. */
export function competition(grid: Grid, { language, product }: Context): Candidate[] | undefined {
  const { header, passage } = grid;
  if (header.length < 3 || !patterns.competition.test(`${passage.heading} ${header[0]}`)) return undefined;
  const isOurs = (name: string): boolean =>
    patterns.ours.test(name) || (name.length > 1 && squeeze(product).includes(squeeze(name)));
  const table = [header, ...grid.rows];
  const inRows =
    !header.slice(1).some(isOurs) &&
    (patterns.productColumn.test(header[0] ?? "") || columnOf(grid.rows, 0).some(isOurs));
  const [[, ...products] = [], ...lines] = inRows ? header.map((_, index) => columnOf(table, index)) : table;
  const rows = lines.map(([label = "", ...cells]) => ({ label, cells }));
  const series = rows
    .flatMap((row) => seriesOf(row.label, row.cells) ?? [])
    .filter((one) => new Set(one.values.filter((value) => quantityOf(value)?.amount)).size > 1)
    .slice(0, 2);
  const found: Candidate[] = [];
  if (series.length > 0 && products.length <= 8) {
    const title = titleOf(language, "compared", series.map((one) => one.name).join(", "));
    found.push(fromGrid(grid, { kind: "bar", title, categories: products, series }, 0.7));
  }
  if (products.length >= 2 && products.length <= 5 && rows.length >= 2 && rows.length <= 7) {
    const title = titleOf(language, "compared", titleOf(language, "products"));
    found.push(fromGrid(grid, { kind: "comparison", title, ours: products.find(isOurs) ?? "", products, rows }, 0.75));
  }
  return found;
}
