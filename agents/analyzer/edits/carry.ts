import { withCopies } from "../../../formats/copies.js";
import { viewDocument } from "../../../formats/open.js";
import { Addresses } from "../addresses.js";
import type { Analysis } from "../analysis.js";
import { renumbered } from "./copy.js";
import { clash, type Footprint, fieldPrint, holds, removalPrint } from "./footprint.js";

/** A new analysis of a form, with what `user` edited or answered (`own`) in an earlier one. */
export function carriedOver(
  template: Uint8Array,
  found: Analysis,
  earlier: Analysis,
  user: string,
  own: Set<string>,
): Analysis {
  const fields = earlier.fields.filter(({ id, by }) => by === user || (by !== undefined && own.has(id)));
  const removals = earlier.removals.filter(({ by }) => by === user);
  if (fields.length + removals.length === 0) return found;
  const { copies } = earlier;
  const [blank, addresses] = [[], copies].map((some) => new Addresses(viewDocument(withCopies(template, some)))) as [
    Addresses,
    Addresses,
  ];
  const written = fields.map((field) => fieldPrint(field, addresses));
  const isFree = (print: Footprint): boolean =>
    ![...written, ...removals.map(removalPrint)].some((other) => clash(print, other, addresses));
  const others = renumbered(found.fields, blank, addresses).filter(
    (field) => isFree(fieldPrint(field, addresses)) && !fields.some(({ id }) => id === field.id),
  );
  const staying = found.removals.filter((removal) =>
    removal.kind === "span"
      ? isFree(removalPrint(removal))
      : !written.some((print) => holds(removal.blocks, print, addresses)),
  );
  return { ...found, copies, fields: [...others, ...fields], removals: [...staying, ...removals] };
}
