import type { Addresses } from "../addresses.js";
import type { Field, Fit, Removal, Stretch } from "../analysis.js";
import { placesOf } from "../places.js";

type Part = Stretch & { fit?: Fit };

/** What a field, a removal or a mark needs of the form. */
export interface Footprint {
  /** Nodes that it replaces with all that they hold. */
  wholes: string[];
  stretches: Part[];
  /** Nodes that it stands beside or only restyles. They may change, but what holds them must stay. */
  anchors: string[];
}

export const NOWHERE: Footprint = { wholes: [], stretches: [], anchors: [] };

export function fieldPrint(field: Field, addresses: Addresses): Footprint {
  if (field.kind === "section" && field.place.kind === "flow")
    return { wholes: field.stubs, stretches: [], anchors: [field.place.after] };
  const [wholes, stretches]: [string[], Part[]] = [[], []];
  const isLabel = (id: string): boolean =>
    field.kind === "list" &&
    !field.totals.some(({ cell }) => cell === id) &&
    (addresses.cells.get(id)?.row ?? 0) < field.first;
  for (const { id, span } of placesOf(field, addresses)) {
    const found = addresses.controls.get(id);
    const own = found?.control ?? span;
    if (own) stretches.push({ ...own, paragraph: found?.paragraph.id ?? id });
    else if (!isLabel(id)) wholes.push(id);
  }
  return { wholes, stretches, anchors: [] };
}

export function removalPrint(removal: Removal): Footprint {
  if (removal.kind === "span") return { ...NOWHERE, stretches: [removal] };
  return removal.kind === "picture"
    ? { ...NOWHERE, anchors: [removal.paragraph] }
    : { ...NOWHERE, wholes: removal.blocks };
}

function overlap(a: Part, b: Part): boolean {
  if (a.paragraph !== b.paragraph) return false;
  return (
    (a.start < b.end && b.start < a.end) || (a.start === b.start && a.end === b.end && a.fit?.order === b.fit?.order)
  );
}

/** One of the nodes `wholes` holds a part of the footprint. */
export function holds(wholes: string[], print: Footprint, addresses: Addresses): boolean {
  if (wholes.length === 0) return false;
  const around = [
    ...[...print.wholes, ...print.stretches.map(({ paragraph }) => paragraph)].flatMap((id) => addresses.lineage(id)),
    ...print.anchors.flatMap((id) => addresses.lineage(id).slice(1)),
  ];
  return around.some((id) => wholes.includes(id));
}

/** The two cannot both be in the document. */
export function clash(a: Footprint, b: Footprint, addresses: Addresses): boolean {
  return (
    a.stretches.some((one) => b.stretches.some((other) => overlap(one, other))) ||
    holds(a.wholes, b, addresses) ||
    holds(b.wholes, a, addresses)
  );
}
