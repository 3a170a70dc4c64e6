import { textOf } from "../../../formats/walk.js";
import { shorten, tidy } from "../../../support/text.js";
import type { Field, MaskedKind, Reservation, Rule } from "../analysis.js";
import { selectedOf } from "./choice.js";
import { type Edit, lookOf, Refusal, required, type Said } from "./edit.js";
import { personalAct } from "./guards.js";
import { addressesIn, type Node, namesRows, nodesAt } from "./locate.js";
import { fieldsIn, partAt } from "./parts.js";
import { withoutQuestions } from "./rows.js";
import type { Given, Sheet } from "./sheet.js";

const ALL_MASKED: MaskedKind[] = ["name", "birth", "gender", "school", "employer"];

function givenFor(field: Field, { text, chosen, rows, figure, find, question }: Edit): Given {
  if (text?.startsWith("?") || (question !== undefined && !text && !chosen && !rows))
    return { question: text?.slice(1).trim() ?? "" };
  const picked = field.kind === "choice" ? (chosen ?? (text ? [text] : undefined)) : undefined;
  if (field.kind === "choice" && picked)
    return {
      selected: selectedOf(
        field.options.map((option) => option.text),
        picked,
      ),
    };
  return { text, ...withoutQuestions(rows), figure, after: find };
}

/** Answers fields by id, or takes fields of the draft over as they are. */
export function field(edit: Edit, sheet: Sheet): void {
  for (const id of required(edit, "at").match(/[^\s,«»]+/g) ?? []) {
    const present = sheet.analysis.fields.find((one) => one.id === id);
    const found = present ?? sheet.editor.draft.find((one) => one.id === id);
    if (!found) throw new Refusal(`there is no field «${id}».`, `«${id}» 항목이 없습니다.`);
    const given = givenFor(found, edit);
    const answers = Boolean(given.text || given.selected || given.rows);
    if (answers && !sheet.editor.isUser && personalAct(found))
      throw new Refusal(`«${id}» stays with the person.`, `«${id}»은(는) 본인이 직접 해야 합니다.`);
    const releases = found.reserved && answers && !sheet.editor.isUser;
    if (releases) sheet.release(found);
    const { label = found.label } = edit;
    const kept = {
      ...found,
      label,
      // The label that the detectors saw beside a photograph is another cell's.
      context: !present && found.kind === "image" && found.purpose !== "figure" ? [] : found.context,
      reserved: releases ? undefined : found.reserved,
      look: lookOf(sheet.coloredAt(found), found.look),
      ...(found.kind === "value" && {
        slots: found.slots.map((slot) =>
          slot.look ? { ...slot, look: lookOf(sheet.coloredAt(found), slot.look) ?? {} } : slot,
        ),
      }),
    };
    // Its text and its figures may come in edits of their own.
    const isOnlyDrawn = (one: Said): boolean =>
      one.field !== id || (one.figure !== undefined && one.text === undefined);
    const isFree = present && sheet.isNew(present) && sheet.said.every(isOnlyDrawn);
    if (present && !isFree && (answers || given.question !== undefined)) sheet.drop([present]);
    else sheet.update({ fields: sheet.analysis.fields.filter((one) => one !== present) });
    if (!present) sheet.vacate(sheet.printOf(kept));
    sheet.update({ fields: [...sheet.analysis.fields, kept] });
    sheet.tell(kept, given);
  }
}

/** Gives a reserved part a field, so that the pages can mark it. With an empty slot, it changes nothing. */
function reservedField(nodes: Node[], label: string, reserved: Reservation, sheet: Sheet): Field | undefined {
  const present = fieldsIn(nodes, sheet.analysis.fields, sheet);
  const same = present.find((one) => one.reserved === reserved);
  if (same) return same;
  const known = fieldsIn(nodes, sheet.editor.draft, sheet).find(
    ({ kind }) => kind === "choice" && reserved === "consent",
  );
  if (known && !present.includes(known)) return sheet.add({ ...known, label, reserved }, {});
  const last = sheet.addresses.paragraphsOf(nodes.at(-1)?.id ?? "").at(-1);
  if (!last) return undefined;
  const end = last.text.length;
  const isTaken = present
    .map((one) => sheet.printOf(one))
    .some(
      ({ wholes, stretches }) =>
        wholes.length > 0 || stretches.some((part) => part.paragraph === last.id && part.end === end),
    );
  const slot = {
    kind: "span",
    paragraph: last.id,
    start: end,
    end,
    blank: "",
    fit: { before: " ", after: "" },
  } as const;
  return isTaken ? undefined : sheet.add({ kind: "value", label, reserved, slots: [slot] }, {});
}

function reservePart(at: string, edit: Edit, sheet: Sheet): void {
  const nodes = partAt(at, sheet);
  const reserved = required(edit, "for");
  sheet.drop(
    fieldsIn(nodes, sheet.analysis.fields, sheet).filter(
      (one) =>
        !sheet.isNew(one) && (!one.reserved || reserved === "office") && !one.by && !sheet.editor.own.has(one.id),
    ),
  );
  const blocks = nodes.map(({ id }) => id);
  const label = edit.label || shorten(tidy(textOf(blocks.flatMap((id) => sheet.addresses.paragraphsOf(id)))), 60) || at;
  const task = reserved === "office" ? undefined : { label, field: reservedField(nodes, label, reserved, sheet)?.id };
  const others = (sheet.analysis.skipped ?? []).filter((part) => part.blocks.join() !== blocks.join());
  sheet.update({ skipped: [...others, { blocks, why: edit.why ?? edit.label ?? "", reserved, task }] });
}

/** Keeps parts for a person to sign or tick, or for the office. Each address or range is a part of its own. */
export function reserve(edit: Edit, sheet: Sheet): void {
  const at = required(edit, "at");
  for (const part of namesRows(at) ? [at] : addressesIn(at)) reservePart(part, edit, sheet);
}

/** Makes wrongly reserved fields ordinary ones. */
export function release(edit: Edit, sheet: Sheet): void {
  const at = required(edit, "at");
  const named = sheet.analysis.fields.filter(({ id }) => at.match(/[^\s,«»]+/g)?.includes(id));
  const fields = (named.length > 0 ? named : fieldsIn(partAt(at, sheet), sheet.analysis.fields, sheet)).filter(
    ({ reserved }) => reserved,
  );
  const ids = named.length > 0 ? [] : partAt(at, sheet).map(({ id }) => id);
  const { skipped = [] } = sheet.analysis;
  const parts = skipped.filter(
    ({ reserved, blocks, task }) =>
      reserved && (blocks.some((id) => ids.includes(id)) || fields.some(({ id }) => id === task?.field)),
  );
  if (parts.length > 0) sheet.update({ skipped: skipped.filter((part) => !parts.includes(part)) });
  else if (fields.length === 0)
    throw new Refusal("nothing is reserved there.", "그 자리에는 비워 두기로 한 항목이 없습니다.");
  for (const one of fields) {
    if (personalAct(one) && !sheet.editor.isUser)
      throw new Refusal(
        `«${one.id}» stays with the person. If nobody signs there, \`skip\` it.`,
        `«${one.id}»은(는) 본인이 직접 해야 합니다. 아무도 서명하지 않는 자리라면 \`skip\`을 써 주세요.`,
      );
    sheet.release(one);
    sheet.swap(one, { ...one, reserved: undefined });
  }
}

/** States the type for prose, or a page limit or an order to mask with its part. `max: 0` ends the draft's rules of a kind. */
export function rule(edit: Edit, sheet: Sheet): void {
  const named = required(edit, "rule");
  if (named === "type") {
    const { font, size } = edit;
    sheet.update({ type: font || size ? { font, size } : undefined });
    return;
  }
  const kind = named === "words" || named === "characters" ? "length" : named;
  const old = sheet.analysis.rules.filter((one) => one.kind === kind);
  const tops = edit.at ? nodesAt(edit.at, sheet).map(({ id }) => sheet.addresses.top(id)?.id) : [];
  const part = { from: tops[0], to: tops.at(-1), quote: edit.why ?? old[0]?.quote ?? "" };
  const stated = (): Rule => {
    if (kind === "mask") return { kind, what: old.find((one) => one.kind === kind)?.what ?? ALL_MASKED, ...part };
    if (kind === "pages")
      return {
        kind,
        max: required(edit, "max"),
        approximate: old.some((one) => one.kind === kind && one.approximate),
        ...part,
      };
    throw new Refusal("only `max: 0` can be said of that rule here.", "이 규칙에는 `max: 0`만 지정할 수 있습니다.");
  };
  const others = sheet.analysis.rules.filter(
    (one) =>
      !old.includes(one) ||
      (edit.max !== 0 && one.kind === "pages" && one.from !== undefined && one.from !== part.from),
  );
  sheet.update({ rules: edit.max === 0 ? others : [...others, stated()] });
}
