import type { Block, Cell, Control, FormDocument, Paragraph, Table } from "../../formats/model.js";
import { cellsAcross, childrenOf, gridOf, paragraphsIn } from "../../formats/walk.js";
import type { Analysis, Field, Slot } from "./analysis.js";

interface Index {
  blocks: Map<string, Block>;
  cells: Map<string, Cell>;
  controls: Map<string, { control: Control; paragraph: Paragraph }>;
  parents: Map<string, string>;
}

/** Edits leave a document's snapshot alone, so its index holds for as long as it lives. */
const indexes = new WeakMap<FormDocument, Index>();

function addTo(index: Index, block: Block, parent?: string): void {
  const { blocks, cells, controls, parents } = index;
  blocks.set(block.id, block);
  if (parent) parents.set(block.id, parent);
  if (block.kind === "box") for (const child of childrenOf(block)) addTo(index, child, block.id);
  else if (block.kind === "table") {
    const own = block.rows.flat();
    for (const cell of own) {
      cells.set(cell.id, cell);
      parents.set(cell.id, block.id);
    }
    for (const cell of own) for (const child of cell.blocks) addTo(index, child, cell.id);
  } else {
    for (const control of block.controls.concat(block.wrappers ?? [])) {
      controls.set(control.id, { control, paragraph: block });
      parents.set(control.id, block.id);
    }
  }
}

function indexOf(document: FormDocument): Index {
  const index: Index = { blocks: new Map(), cells: new Map(), controls: new Map(), parents: new Map() };
  for (const top of [...document.body, ...document.margins]) addTo(index, top);
  indexes.set(document, index);
  return index;
}

/** Finds the nodes of a document by the ids that an analysis holds. */
export class Addresses {
  readonly blocks: ReadonlyMap<string, Block>;
  readonly cells: ReadonlyMap<string, Cell>;
  readonly controls: ReadonlyMap<string, { control: Control; paragraph: Paragraph }>;
  private readonly parents: ReadonlyMap<string, string>;

  constructor(document: FormDocument) {
    const index = indexes.get(document) ?? indexOf(document);
    this.blocks = index.blocks;
    this.cells = index.cells;
    this.controls = index.controls;
    this.parents = index.parents;
  }

  paragraph(id: string): Paragraph | undefined {
    const block = this.blocks.get(id);
    return block?.kind === "paragraph" ? block : undefined;
  }

  table(id: string): Table | undefined {
    const block = this.blocks.get(id);
    return block?.kind === "table" ? block : undefined;
  }

  /** The top-level block that holds a node. */
  top(id: string): Block | undefined {
    const parent = this.parents.get(id);
    return parent ? this.top(parent) : this.blocks.get(id);
  }

  /** A node and the cells, tables and boxes around it, innermost first. */
  lineage(id: string): string[] {
    const parent = this.parents.get(id);
    return parent ? [id, ...this.lineage(parent)] : [id];
  }

  /** The paragraphs that a node is, holds or stands in. */
  paragraphsOf(id: string): Paragraph[] {
    const block = this.blocks.get(id) ?? this.controls.get(id)?.paragraph;
    return paragraphsIn(block ? [block] : (this.cells.get(id)?.blocks ?? []));
  }
}

export function slotIds(slot: Slot): string[] {
  switch (slot.kind) {
    case "cell":
      return [slot.cell];
    case "span":
      return [slot.paragraph];
    case "control":
      return [slot.control];
    case "digits":
      return slot.cells;
  }
}

/** The nodes that a field's answer changes, and those that it only refers to. */
function idsOf(field: Field, addresses: Addresses): { changed: string[]; referred: string[] } {
  switch (field.kind) {
    case "value":
      return { changed: field.slots.flatMap(slotIds), referred: [] };
    case "choice":
      return {
        changed: [
          ...[...field.slots, ...field.options.flatMap(({ box }) => box ?? [])].flatMap(slotIds),
          ...field.options.flatMap(({ words }) => words?.paragraph ?? []),
        ],
        referred: [],
      };
    case "image":
      return { changed: [field.cell, ...(field.captionCell ? [field.captionCell] : [])], referred: [] };
    case "list": {
      const rows = gridOf(addresses.table(field.table)?.rows ?? []).slice(field.first, field.last + 1);
      const cells = rows.flatMap(cellsAcross).filter((cell) => cell.row >= field.first);
      return {
        changed: [
          ...cells.map(({ id }) => id),
          ...[...field.totals, ...(field.grandTotals ?? [])].map(({ cell }) => cell),
        ],
        referred: [field.table],
      };
    }
    case "section": {
      const { place } = field;
      const referred = [
        field.like,
        ...field.outline.map(({ like }) => like),
        ...(place.kind === "flow" ? [place.after] : []),
      ];
      return {
        changed: [
          ...field.stubs,
          ...(place.kind === "flow" ? [] : [place.kind === "cell" ? place.cell : place.control]),
        ],
        referred,
      };
    }
  }
}

function allIds(analysis: Analysis, addresses: Addresses): { changed: string[]; referred: string[] } {
  const fields = analysis.fields.map((field) => idsOf(field, addresses));
  const removed = analysis.removals.flatMap((removal) =>
    removal.kind === "span" ? [removal.paragraph] : removal.blocks,
  );
  return {
    changed: [
      ...fields.flatMap(({ changed }) => changed),
      ...removed,
      ...analysis.contents.map(({ paragraph }) => paragraph),
    ],
    referred: [
      ...fields.flatMap(({ referred }) => referred),
      ...(analysis.marks ?? []).map(({ paragraph }) => paragraph),
      ...(analysis.breaks ?? []),
      ...(analysis.shapes ?? []).flatMap(({ at, merged = [] }) => [at, ...merged]),
    ],
  };
}

/** The paragraphs that rendering may change or remove. All others are the form's fixed wording. */
export function editableIds(document: FormDocument, analysis: Analysis): Set<string> {
  const addresses = new Addresses(document);
  const ids = new Set(
    allIds(analysis, addresses).changed.flatMap((id) => addresses.paragraphsOf(id).map((paragraph) => paragraph.id)),
  );
  for (const { id, anchoredIn } of paragraphsIn(document.margins)) if (anchoredIn && ids.has(anchoredIn)) ids.add(id);
  return ids;
}

/** The ids in an analysis that the document does not have. */
export function unknownIds(document: FormDocument, analysis: Analysis): string[] {
  const addresses = new Addresses(document);
  const { changed, referred } = allIds(analysis, addresses);
  return [...new Set([...changed, ...referred])].filter((id) => !addresses.top(id));
}
