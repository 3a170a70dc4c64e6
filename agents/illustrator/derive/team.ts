import { blockText } from "../../ingestor/source.js";
import { patterns, titleOf } from "../words.js";
import { type Candidate, type Context, fromGrid, type Grid } from "./passages.js";

/** An organisation chart by role, with no names. It needs a head that the table or the sources name. */
export function teams(grid: Grid, { language, head: named }: Context): Candidate[] | undefined {
  const { header, rows, passage } = grid;
  const rank = header.findIndex((name) => patterns.rank.test(name));
  const duty = header.findIndex((name, index) => index !== rank && patterns.duty.test(name));
  if (rank < 0 || duty < 0) return undefined;
  if (patterns.outsider.test(passage.heading) && !patterns.team.test(passage.heading)) return [];
  if (!patterns.team.test(`${passage.source} ${passage.blocks.slice(0, 1).map(blockText)}`)) return [];
  const people = rows.map((row) => ({
    label: row[rank] ?? "",
    detail: row[duty] ?? "",
    planned: patterns.planned.test(row.join(" | ")),
  }));
  const heads = people.filter((one) => patterns.head.test(one.label));
  const members = people.filter((one) => !heads.includes(one) && (one.label || one.detail));
  const head = {
    label: [...new Set(heads.map((one) => one.label))].join(" · ") || named,
    detail: heads.map((one) => one.detail).join(" · "),
  };
  if (!head.label || members.length < 2 || members.length > 10) return [];
  return [fromGrid(grid, { kind: "organisation", title: titleOf(language, "team"), head, members }, 0.8)];
}
