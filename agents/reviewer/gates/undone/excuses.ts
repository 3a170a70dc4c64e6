import type { Block, Cell, Paragraph, Span, Table } from "../../../../formats/model.js";
import { paragraphsIn } from "../../../../formats/walk.js";
import { squeeze, tidy } from "../../../../support/text.js";
import { Addresses, slotIds } from "../../../analyzer/addresses.js";
import type { Field, Slot } from "../../../analyzer/analysis.js";
import { overlaps } from "../../../analyzer/dummies.js";
import { GUIDES, RESERVED } from "../../../analyzer/vocabulary.js";
import type { Form } from "../../reading/alignment.js";
import type { Node } from "../../reading/counterparts.js";
import { blocksOf, type Sheet, textIn } from "../../reading/sheet.js";
import { filledForms, type Subject } from "../../reading/subject.js";
import { words } from "../../reading/words.js";
import type { Gap } from "./gap.js";

type Excuse = (gap: Gap) => boolean;

/** A node of the blank form that a field speaks for, or a part of one. */
interface Claim {
  id: string;
  span?: Span;
}

const LONGEST_CAPTION = 60;
/** Characters. */
const OPTION_DETAIL = 12;

function claimsOf(field: Field, addresses: Addresses): Claim[] {
  const whole = (ids: (string | undefined)[]): Claim[] => ids.flatMap((id) => (id ? [{ id }] : []));
  const inControl = (id: string): Claim[] => {
    const found = addresses.controls.get(id);
    return found ? [{ id: found.paragraph.id, span: found.control }] : [];
  };
  const inSlot = (slot: Slot): Claim[] => {
    if (slot.kind === "span") return [{ id: slot.paragraph, span: slot }];
    return slot.kind === "control" ? inControl(slot.control) : whole(slotIds(slot));
  };
  switch (field.kind) {
    case "value":
      return field.slots.flatMap(inSlot);
    case "choice":
      return [
        ...[...field.slots, ...field.options.flatMap(({ box }) => box ?? [])].flatMap(inSlot),
        // An option's own blank follows its words, and is not due unless it is chosen.
        ...field.options.flatMap(({ words: at }) =>
          at ? [{ id: at.paragraph, span: { start: at.start, end: at.end + OPTION_DETAIL } }] : [],
        ),
      ];
    case "image":
      return whole([field.cell, field.captionCell]);
    case "list": {
      const cells =
        addresses
          .table(field.table)
          ?.rows.slice(field.first, field.last + 1)
          .flat() ?? [];
      return whole([...cells.map(({ id }) => id), ...field.totals.map(({ cell }) => cell)]);
    }
    case "section": {
      const { place, stubs } = field;
      if (place.kind === "control") return inControl(place.control);
      return whole([place.kind === "cell" ? place.cell : place.after, ...stubs]);
    }
  }
}

/** An empty span, such as the end of a label, meets what it touches. */
function meet(a: Span, b: Span): boolean {
  return a.start === a.end || b.start === b.end ? a.start <= b.end && b.start <= a.end : overlaps(a, b);
}

const idsAround = (sheet: Sheet, node: Node): string[] =>
  sheet.lineage(node).flatMap((one) => sheet.origin(one)?.id ?? []);

/** In a fill, a field without an answer is an open question. A document that is only checked has asked nothing. */
function accountedFor({ analysis, plan }: Subject, form: Form, sheet: Sheet): Excuse {
  const addresses = new Addresses(form.document);
  const answered = new Set(plan?.answers.map(({ field }) => field));
  const claims = new Map<string, (Claim & { field: Field })[]>();
  for (const field of analysis.fields.filter(({ reserved }) => reserved || plan)) {
    for (const claim of claimsOf(field, addresses))
      claims.set(claim.id, [...(claims.get(claim.id) ?? []), { ...claim, field }]);
  }
  return ({ kind, nodes, span }) =>
    kind !== "picture" &&
    nodes.some((node) => {
      const own = span && node === nodes[0] ? sheet.spanInForm(node as Paragraph, span) : undefined;
      const inside = "kind" in node ? [] : paragraphsIn(sheet.origin(node)?.blocks ?? []).map(({ id }) => id);
      return [...idsAround(sheet, node), ...inside]
        .flatMap((id) => claims.get(id) ?? [])
        .filter((claim) => !own || !claim.span || meet(claim.span, own))
        .some(
          ({ field }) => !answered.has(field.id) || field.kind === "list" || (kind !== "beside" && kind !== "hint"),
        );
    });
}

function doesNotApply(subject: Subject, sheet: Sheet): Excuse {
  const skipped = new Set(subject.analysis.skipped?.flatMap(({ blocks }) => blocks));
  const begun = filledForms(subject);
  const forms = new Map(subject.lines.map(({ paragraph, form }) => [paragraph, form]));
  return ({ nodes }) =>
    nodes.some((node) => {
      const inside = paragraphsIn(blocksOf(node));
      const ids = [...idsAround(sheet, node), ...inside.flatMap((one) => sheet.origin(one)?.id ?? [])];
      return ids.some((id) => skipped.has(id)) || !begun.has(forms.get(inside[0] as Paragraph) ?? 0);
    });
}

function isQuestion(sheet: Sheet, cell: Cell): boolean {
  const text = textIn(cell).trim();
  return text !== "" && !sheet.isWritten(cell) && (cell.shaded || /[:：?]$/.test(text));
}

/** The rows that nobody wrote in, where a row like them was used. */
function spareRows(sheet: Sheet, table: Table): Set<number> {
  const shapesOf = (row: Cell[]): string[] => {
    const own = row.filter(({ rowSpan }) => rowSpan === 1);
    const texts = own.map((cell) => squeeze(textIn(sheet.origin(cell))).replace(/[\d①-⑳]/g, ""));
    const columns = own.map(({ column }) => column);
    // Rows under column headers are alike whatever each is called.
    const isMatrix = texts.some((text, at) => at > 0 && !/\p{L}{3}/u.test(text) && texts[at - 1] === "");
    const isBare = texts.every((text) => text === "");
    return [JSON.stringify([columns, texts]), ...(isMatrix || isBare ? [JSON.stringify(columns)] : [])];
  };
  const isUsed = (row: Cell[]): boolean => row.some((cell) => sheet.isWritten(cell));
  const used = new Set(
    table.rows
      .filter(isUsed)
      .flatMap((row) => [
        ...shapesOf(row),
        JSON.stringify(row.filter(({ rowSpan }) => rowSpan === 1).map(({ column }) => column)),
      ]),
  );
  const spare = new Set<number>();
  for (const [at, row] of table.rows.entries()) {
    const [above, ...others] = table.rows[at - 1] ?? [];
    // A box under a question of its own is no further entry of the box before.
    const isAsked = row.length === 1 && others.length === 0 && above !== undefined && isQuestion(sheet, above);
    if (!isAsked && !isUsed(row) && shapesOf(row).some((one) => used.has(one))) spare.add(at);
  }
  return spare;
}

function inSpareRow(sheet: Sheet): Excuse {
  const spare = new Map(sheet.tables.map((table) => [table, spareRows(sheet, table)]));
  return ({ kind, nodes: [node] }) => {
    const held = node && kind !== "hint" ? sheet.cellOf(node) : undefined;
    return held !== undefined && spare.get(held.table)?.has(held.cell.row) === true;
  };
}

/**
 * An office's part runs from its caption to the end of the page. In a table it ends with that table, unless it closes
 * a form that was written in.
 */
function forTheOffice(sheet: Sheet): Excuse {
  const theirs = new Set<Node>();
  for (const paragraph of sheet.paragraphs) {
    const text = tidy(paragraph.text);
    const held = sheet.cellOf(paragraph);
    if (text.length > LONGEST_CAPTION || !(RESERVED.officeArea.test(text) || (held && words.approvals.test(text))))
      continue;
    if (held) for (const cell of held.table.rows.slice(held.cell.row).flat()) theirs.add(cell);
    const top = sheet.body.indexOf(sheet.lineage(paragraph).at(-1) as Paragraph);
    const rest = sheet.body.slice(top + 1);
    const end = rest.findIndex((block, at) => block.breakBefore || rest[at - 1]?.breakAfter);
    const following = end < 0 ? rest : rest.slice(0, end);
    const isWritten = (block: Block): boolean => sheet.isWritten(block);
    const closesTheForm = (): boolean =>
      RESERVED.officeArea.test(text) && sheet.body.slice(0, top).some(isWritten) && !following.some(isWritten);
    if (!held || closesTheForm()) for (const block of following) theirs.add(block);
  }
  return ({ nodes, label }) =>
    RESERVED.officeField.test(label.trim()) ||
    RESERVED.office.test(label.trim()) ||
    nodes.some((node) => sheet.lineage(node).some((one) => theirs.has(one)));
}

/** Signatures, the dates beside them, and consent stay with the person. */
function forThePerson(sheet: Sheet): Excuse {
  return ({ kind, label, nodes: [node] }) => {
    if (kind === "boxes") return RESERVED.consent.test(label);
    if (!node || kind === "beside") return false;
    const held = sheet.cellOf(node);
    const near = [
      ...(held?.table.rows.slice(Math.max(0, held.cell.row - 2), held.cell.row + 3).flat() ?? []),
      ...("kind" in node ? [node, sheet.beside(node, -1).block, sheet.beside(node, 1).block] : []),
    ].map(textIn);
    const isSigned = near.some((text) => RESERVED.signature.test(text.trim()) || GUIDES.closing.test(text));
    return (
      RESERVED.signature.test(label.trim()) ||
      words.signedBy.test(label) ||
      (isSigned && (kind === "half" || words.dateLabel.test(label)))
    );
  };
}

/** The form itself says that it is only for some. */
const isOptional: Excuse = ({ kind, label }) => (kind === "blank" || kind === "empty") && words.ifAny.test(label);

/** Tells the gaps that are rightly there. */
export function excuseFor(subject: Subject, form: Form, sheet: Sheet): Excuse {
  const excuses = [
    doesNotApply(subject, sheet),
    inSpareRow(sheet),
    isOptional,
    forTheOffice(sheet),
    forThePerson(sheet),
    accountedFor(subject, form, sheet),
  ];
  return (gap) => excuses.some((excuse) => excuse(gap));
}
