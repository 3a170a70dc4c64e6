import { textOf } from "../../../formats/walk.js";
import { shorten, tidy } from "../../../support/text.js";
import type { Field, MaskedKind, Rule } from "../analysis.js";
import { selectedOf } from "./choice.js";
import { type Edit, lookOf, Refusal, required } from "./edit.js";
import { personalAct } from "./guards.js";
import { nodesAt } from "./locate.js";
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
      reserved: releases ? undefined : found.reserved,
      look: lookOf(edit, found.look),
    };
    if (present && (answers || given.question !== undefined)) sheet.drop([present]);
    else sheet.update({ fields: sheet.analysis.fields.filter((one) => one !== present) });
    if (!present) sheet.vacate(sheet.printOf(kept));
    sheet.update({ fields: [...sheet.analysis.fields, kept] });
    sheet.tell(kept, given);
  }
}

/** Keeps a part for a person to sign or tick, or for the office. */
export function reserve(edit: Edit, sheet: Sheet): void {
  const nodes = partAt(required(edit, "at"), sheet);
  const reserved = required(edit, "for");
  const present = fieldsIn(nodes, sheet.analysis.fields, sheet);
  sheet.drop(
    present.filter(
      (one) =>
        !sheet.isNew(one) && (!one.reserved || reserved === "office") && !one.by && !sheet.editor.own.has(one.id),
    ),
  );
  const blocks = nodes.map(({ id }) => id);
  sheet.update({
    skipped: [...(sheet.analysis.skipped ?? []), { blocks, why: edit.why ?? edit.label ?? "", reserved }],
  });
  if (reserved === "office" || present.some((one) => one.reserved === reserved)) return;
  // The person is told what is left to sign or tick, so the part needs a field. With no slot, it changes nothing.
  const known = fieldsIn(nodes, sheet.editor.draft, sheet).find(
    ({ kind }) => kind === "choice" && reserved === "consent",
  );
  const last = sheet.addresses.paragraphsOf(blocks.at(-1) ?? "").at(-1);
  const end = last?.text.length ?? 0;
  const label = edit.label ?? shorten(tidy(textOf(blocks.flatMap((id) => sheet.addresses.paragraphsOf(id)))), 60);
  if (known && !present.includes(known)) sheet.add({ ...known, label, reserved }, {});
  else if (
    last &&
    !present.some(
      (one) =>
        sheet.printOf(one).wholes.length > 0 ||
        sheet.printOf(one).stretches.some((part) => part.paragraph === last.id && part.end === end),
    )
  )
    sheet.add(
      {
        kind: "value",
        label,
        reserved,
        slots: [{ kind: "span", paragraph: last.id, start: end, end, blank: "", fit: { before: " ", after: "" } }],
      },
      {},
    );
}

/** Makes wrongly reserved fields ordinary ones. */
export function release(edit: Edit, sheet: Sheet): void {
  const at = required(edit, "at");
  const named = sheet.analysis.fields.filter(({ id }) => at.match(/[^\s,«»]+/g)?.includes(id));
  const fields = (named.length > 0 ? named : fieldsIn(partAt(at, sheet), sheet.analysis.fields, sheet)).filter(
    ({ reserved }) => reserved,
  );
  if (fields.length === 0)
    throw new Refusal("nothing is reserved there.", "그 자리에는 비워 두기로 한 항목이 없습니다.");
  for (const one of fields) {
    if (personalAct(one) && !sheet.editor.isUser)
      throw new Refusal(`«${one.id}» stays with the person.`, `«${one.id}»은(는) 본인이 직접 해야 합니다.`);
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
