import type { Span } from "../../formats/model.js";
import { cellsAcross, gridOf } from "../../formats/walk.js";
import { type Addresses, slotIds } from "./addresses.js";
import type { Field, Slot } from "./analysis.js";

/** A node that a field writes into, or the part of a paragraph that it takes. */
export interface Place {
  id: string;
  span?: Span;
}

function placesOfSlot(slot: Slot): Place[] {
  return slot.kind === "span" ? [{ id: slot.paragraph, span: slot }] : slotIds(slot).map((id) => ({ id }));
}

export function placesOf(field: Field, addresses: Addresses): Place[] {
  switch (field.kind) {
    case "value":
      return field.slots.flatMap(placesOfSlot);
    case "choice":
      return [
        ...[...field.slots, ...field.options.flatMap(({ box }) => box ?? [])].flatMap(placesOfSlot),
        ...field.options.flatMap(({ words }) => (words ? [{ id: words.paragraph, span: words }] : [])),
      ];
    case "image":
      return [field.cell, field.captionCell ?? []].flat().map((id) => ({ id }));
    case "list": {
      const rows = gridOf(addresses.table(field.table)?.rows ?? []).slice(field.first, field.last + 1);
      return [...rows.flatMap(cellsAcross), ...field.totals.map(({ cell }) => ({ id: cell }))].map(({ id }) => ({
        id,
      }));
    }
    case "section": {
      const { place } = field;
      if (place.kind !== "flow") return [{ id: place.kind === "cell" ? place.cell : place.control }];
      // The answer follows its anchor, and leaves the anchor's own text alone.
      const end = addresses.paragraphsOf(place.after).at(-1)?.text.length ?? 0;
      return [{ id: place.after, span: { start: end, end } }, ...field.stubs.map((id) => ({ id }))];
    }
  }
}

/** The same places as parts of paragraphs, so that a cell and a blank inside it can be seen to clash. */
export function spansOf(field: Field, addresses: Addresses): (Span & { paragraph: string })[] {
  return placesOf(field, addresses).flatMap(({ id, span }) => {
    const own = span ?? addresses.controls.get(id)?.control;
    const paragraphs = addresses.paragraphsOf(id).slice(own ? -1 : 0);
    return paragraphs.map(({ id: paragraph, text }) => ({
      paragraph,
      start: own?.start ?? 0,
      end: own?.end ?? text.length,
    }));
  });
}
