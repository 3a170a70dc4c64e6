import { cellsAcross, gridOf } from "../../../formats/walk.js";
import { shorten, tidy } from "../../../support/text.js";
import type { Addresses } from "../addresses.js";
import type { Analysis, Field, Rule } from "../analysis.js";
import { placesOf } from "../places.js";
import { shapeWords } from "../shape-words.js";
import type { Notes } from "./transcript.js";

/** What will happen to a node unless an edit says otherwise: it goes, it is reserved, or it was set aside. */
export function notesOf(analysis: Analysis, addresses: Addresses): Notes {
  const notes: Notes = new Map();
  const note = (id: string, text: string): void => {
    const node = addresses.controls.get(id)?.paragraph.id ?? id;
    notes.set(node, [...new Set([...(notes.get(node) ?? []), text])]);
  };
  for (const removal of analysis.removals) {
    if (removal.kind === "span") note(removal.paragraph, `✂ ${JSON.stringify(removal.text)}`);
    else if (removal.kind === "picture") note(removal.paragraph, "✂ picture");
    else for (const id of removal.blocks) note(id, "✂");
  }
  for (const field of analysis.fields.filter(({ reserved }) => reserved))
    for (const { id } of placesOf(field, addresses)) note(id, `reserved: ${field.reserved}`);
  for (const { blocks, reserved } of analysis.skipped ?? [])
    for (const id of blocks) note(id, reserved ? `reserved: ${reserved}` : "skipped");
  for (const id of analysis.breaks ?? []) note(id, "starts a page");
  for (const shape of analysis.shapes ?? []) note(shape.at, shapeWords(shape).en);
  return notes;
}

function span(ids: string[]): string {
  return ids.length > 2 ? `${ids[0]}-${ids.at(-1)}` : ids.join(" ");
}

/** Where a field stands, as an edit would name it. */
export function addressOf(field: Field, addresses: Addresses): string {
  if (field.kind === "list") {
    const cells = gridOf(addresses.table(field.table)?.rows ?? [])
      .slice(field.first, field.last + 1)
      .flatMap(cellsAcross);
    return `rows ${span(cells.filter(({ row }) => row >= field.first).map(({ id }) => id))}`;
  }
  if (field.kind === "section" && field.place.kind === "flow")
    return `after ${field.place.after}${field.stubs.length > 0 ? ` over ${span(field.stubs)}` : ""}`;
  const ids = [...new Set(placesOf(field, addresses).map(({ id }) => id))];
  return ids.length > 4 ? span(ids) : ids.join(" ");
}

/** Fields in a line each. */
export function draftLine(field: Field, addresses: Addresses): string {
  const parts =
    field.kind === "list"
      ? field.columns.filter(({ role }) => role !== "number").map(({ label }) => tidy(label))
      : field.kind === "choice"
        ? field.options.map(({ text }) => shorten(tidy(text), 30))
        : [];
  const traits = [field.reserved ? "reserved" : "", field.kind === "section" && field.summary ? "summary" : ""];
  const kind = [field.kind, ...traits].filter(Boolean).join(", ");
  return `«${field.id}» ${kind}: ${shorten(tidy(field.label), 50)}${parts.length > 0 ? ` [${parts.join(" | ")}]` : ""} @ ${addressOf(field, addresses)}`;
}

export function ruleLine(rule: Rule): string {
  const part = "from" in rule && rule.from ? (rule.to ? ` for ${rule.from}-${rule.to}` : ` from ${rule.from} on`) : "";
  switch (rule.kind) {
    case "pages":
      return `at most ${rule.max} pages${part || (rule.scope ? ` for "${rule.scope}"` : "")}`;
    case "length":
      return `at most ${rule.max} ${rule.unit} in «${rule.field}»`;
    case "mask":
      return `Dokkit masks ${rule.what.join(", ")} in the answers${part}`;
    case "amount":
      return `amount: at most ${rule.max} for "${rule.label}"`;
    case "budget":
      return rule.quote;
    case "upload":
      return `at most ${rule.bytes} bytes`;
  }
}
