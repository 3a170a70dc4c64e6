import { type Copy, withCopies } from "../../../formats/copies.js";
import type { RowRange } from "../../../formats/model.js";
import { viewDocument } from "../../../formats/open.js";
import { Addresses, unknownIds } from "../addresses.js";
import type { Analysis, Removal } from "../analysis.js";
import { type Edit, Refusal, required } from "./edit.js";
import { clash, NOWHERE } from "./footprint.js";
import { isCell, namesRows, nodesAt, requireRepeatable, rowsAt } from "./locate.js";
import type { Sheet } from "./sheet.js";
import { requireSoundTables } from "./table-cuts.js";

function addressesOf(template: Uint8Array, copies: Copy[] | undefined): Addresses {
  return new Addresses(viewDocument(withCopies(template, copies)));
}

function copyOf(edit: Edit, blank: Sheet): { copy: Copy; ids: string[] } {
  const [at, times] = [required(edit, "at"), required(edit, "times")];
  const nodes = nodesAt(at, blank);
  if (!namesRows(at) && !nodes.some(isCell)) {
    const ids = nodes.map(({ id }) => id);
    const blocks = nodesAt(`${ids[0]}-${ids.at(-1)}`, blank).map(({ id }) => id);
    if (!blank.document.body.includes(blank.addresses.top(ids[0] ?? "") as never))
      throw new Refusal("a header or a footnote cannot be copied.", "머리말이나 각주는 복사할 수 없습니다.");
    return { copy: { from: blocks[0] as string, to: blocks.at(-1) as string, times }, ids: blocks };
  }
  const rows = rowsAt(at, blank);
  requireRepeatable(rows);
  const { table, first, last, inside } = rows;
  return { copy: { from: table.id, to: table.id, rows: { first, last }, times }, ids: inside.map(({ id }) => id) };
}

function idsOf({ from, to, rows }: Copy, blank: Sheet): string[] {
  if (!rows) return nodesAt(`${from}-${to}`, blank).map(({ id }) => id);
  return (blank.addresses.table(from)?.rows.slice(rows.first, rows.last + 1) ?? []).flat().map(({ id }) => id);
}

/** Lists and removed rows are stored by row number, which a copy above them changes. */
export function renumbered<T extends object>(parts: T[], before: Addresses, after: Addresses): T[] {
  return parts.map((part) => {
    if (!("table" in part && "first" in part)) return part;
    const { table, first, last } = part as T & RowRange & { table: string };
    const moved = (row: number): number => after.cells.get(before.table(table)?.rows[row]?.[0]?.id ?? "")?.row ?? row;
    return { ...part, first: moved(first), last: moved(last) };
  });
}

/** What the draft removes from a part goes from its copies too. */
function withCopiedRemovals(analysis: Analysis, before: Addresses, after: Addresses): Analysis["removals"] {
  const added = [...after.blocks.keys()].filter((id) => !before.blocks.has(id));
  const copiesOf = (id: string): string[] => added.filter((other) => other.startsWith(`${id}.`));
  return renumbered(analysis.removals, before, after).flatMap((removal): Removal[] => {
    if (removal.kind === "guide")
      return [{ ...removal, blocks: removal.blocks.flatMap((id) => [id, ...copiesOf(id)]) }];
    return removal.kind === "span"
      ? [removal, ...copiesOf(removal.paragraph).map((paragraph) => ({ ...removal, paragraph }))]
      : [removal];
  });
}

/** The analysis with a part of the form standing `times` times. `blank` is the form as it was issued. */
export function withCopy(edit: Edit, template: Uint8Array, analysis: Analysis, blank: Sheet): Analysis {
  const { copy, ids } = copyOf(edit, blank);
  const others = (analysis.copies ?? []).filter((other) => idsOf(other, blank).join() !== idsOf(copy, blank).join());
  if (
    others.some((other) =>
      clash({ ...NOWHERE, wholes: ids }, { ...NOWHERE, wholes: idsOf(other, blank) }, blank.addresses),
    )
  )
    throw new Refusal("it overlaps another copy.", "다른 복사 범위와 겹칩니다.");
  const copies = copy.times > 1 ? [...others, copy] : others;
  const [before, after] = [addressesOf(template, analysis.copies), addressesOf(template, copies)];
  const removals = withCopiedRemovals(analysis, before, after).map((removal) =>
    removal.kind === "guide" ? { ...removal, blocks: removal.blocks.filter((id) => after.top(id)) } : removal,
  );
  const next = {
    ...analysis,
    copies,
    fields: renumbered(analysis.fields, before, after),
    removals: removals.filter((one) => one.kind !== "span" || after.top(one.paragraph)),
  };
  const [lost] = unknownIds(viewDocument(withCopies(template, copies)), next);
  if (lost)
    throw new Refusal(`${lost} is in use. Restore it first.`, `${lost}을(를) 쓰고 있습니다. 먼저 되돌려 주세요.`);
  requireSoundTables(next, after);
  return next;
}
