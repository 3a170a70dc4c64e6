import { createHash } from "node:crypto";
import type { Block, Cell, FormDocument, Paragraph, Span } from "../../../formats/model.js";
import { viewDocument } from "../../../formats/open.js";
import { childrenOf, paragraphsIn } from "../../../formats/walk.js";
import { Addresses, slotIds } from "../../analyzer/addresses.js";
import type { Analysis, Field, Slot } from "../../analyzer/analysis.js";
import type { Answer } from "../../evidence/answers.js";
import { type Area, enclosing, type Footprints } from "./footprints.js";
import { PrintedText, type Word } from "./letters.js";
import { Origins } from "./origins.js";
import { carrySpan } from "./sequences.js";

/** A line or an empty cell of the form, which can be written in or removed. */
export interface Spot {
  /** Its id in the form. */
  at: string;
  /** The innermost cell that it is, or stands in. */
  cell?: string;
  /** As it is printed now. */
  text: string;
  areas: Area[];
  words: Word[];
}

/** What stands where on the pages of a filled document. */
export interface Places {
  /** By field id. */
  fields: Record<string, Area[]>;
  /** By the SHA-256 of the picture's file. */
  pictures: Record<string, Area[]>;
  /** By id in the form, for the nodes that the document still has. */
  nodes: Record<string, Area[]>;
  spots: Spot[];
}

export interface Filling {
  template: Uint8Array;
  /** The blank form, with the ids that the analysis uses. */
  form: FormDocument;
  analysis: Analysis;
  answers: Answer[];
  document: Uint8Array;
}

class Finder {
  private readonly addresses: Addresses;
  private readonly origins: Origins;

  constructor(
    private readonly filling: Filling,
    private readonly prints: Footprints,
  ) {
    const { form, document, analysis, answers } = filling;
    this.addresses = new Addresses(form);
    this.origins = new Origins(form, viewDocument(document), analysis, answers);
  }

  private areasOf(node: Block | Cell | undefined): Area[] {
    if (!node) return [];
    const own = this.prints.of(node.id).areas;
    if (own.length > 0) return own;
    const parts = "blocks" in node ? node.blocks : node.kind === "table" ? node.rows.flat() : childrenOf(node);
    return enclosing(parts.flatMap((part) => this.areasOf(part)));
  }

  node(id: string): Area[] {
    return this.areasOf(this.origins.kept.get(id));
  }

  private shown(id: string): Paragraph | undefined {
    const node = this.origins.kept.get(id);
    return node && "text" in node ? node : undefined;
  }

  private span(paragraph: Paragraph | undefined, { start, end }: Span, words: string): Area[] {
    const shown = this.shown(paragraph?.id ?? "");
    if (!paragraph || !shown) return [];
    const span = carrySpan(paragraph.text, shown.text, start, end);
    // The next option's box, once ticked, would pass for something put in at this one's edge.
    const found = words ? shown.text.indexOf(words, span.start) : -1;
    if (found >= 0) span.end = Math.min(span.end, found + words.length);
    return new PrintedText(shown.text, this.prints.of(shown.id)).areasOf(span);
  }

  /** With `words`, an option's box takes in the words that follow it. */
  private slot(slot: Slot, words = ""): Area[] {
    if (slot.kind !== "span" && slot.kind !== "control") return enclosing(slotIds(slot).flatMap((id) => this.node(id)));
    const found = slot.kind === "control" ? this.addresses.controls.get(slot.control) : undefined;
    const paragraph = slot.kind === "span" ? this.addresses.paragraph(slot.paragraph) : found?.paragraph;
    const span = slot.kind === "span" ? slot : found?.control;
    if (!paragraph || !span) return [];
    const follows = words && paragraph.text.slice(span.end).trimStart().startsWith(words);
    const end = follows ? paragraph.text.indexOf(words, span.end) + words.length : span.end;
    return this.span(paragraph, { start: span.start, end }, follows ? words : "");
  }

  private added({ id }: Field): Area[] {
    return this.origins.added.get(id)?.flatMap((node) => this.areasOf(node)) ?? [];
  }

  field(field: Field): Area[] {
    switch (field.kind) {
      case "value":
        return field.slots.flatMap((slot) => this.slot(slot));
      case "choice":
        return [
          ...field.slots.flatMap((slot) => this.slot(slot)),
          ...field.options.flatMap(({ box, text }) => (box ? this.slot(box, text) : [])),
        ];
      case "image":
        return enclosing([field.cell, field.captionCell ?? ""].flatMap((id) => this.node(id)));
      case "list": {
        const cells = this.origins.added.get(field.id)?.filter((node) => "blocks" in node) ?? [];
        return cells.length > 0 ? enclosing(cells.flatMap((cell) => this.areasOf(cell))) : this.node(field.table);
      }
      case "section": {
        const { place } = field;
        if (place.kind !== "flow") return this.slot({ ...place, blank: "" });
        const own = [...this.added(field), ...field.stubs.flatMap((id) => this.node(id))];
        return own.length > 0 ? enclosing(own) : this.node(place.after);
      }
    }
  }

  /** The lines of a cell share all of it between them, so that a click beside its text lands too. */
  private spotsOfCell(cell: Cell): Spot[] {
    const [shown, whole] = [this.origins.kept.get(cell.id), this.node(cell.id)];
    const blocks = shown && "blocks" in shown ? shown.blocks : [];
    const isEmpty = (block: Block): boolean => block.kind === "paragraph" && !block.text.trim() && !block.hasObjects;
    if (blocks.every(isEmpty)) return [{ at: cell.id, cell: cell.id, text: "", areas: whole, words: [] }];
    return this.spots(cell.blocks).map((spot) => {
      const index = cell.blocks.findIndex(({ id }) => id === spot.at);
      const areas = spot.areas.map((area) => {
        const { left, top, right, bottom } = (index >= 0 && whole.find(({ page }) => page === area.page)) || area;
        return {
          ...area,
          left,
          right,
          ...(index === 0 && { top }),
          ...(index === cell.blocks.length - 1 && { bottom }),
        };
      });
      return { cell: cell.id, ...spot, areas };
    });
  }

  spots(blocks: Block[]): Spot[] {
    return blocks.flatMap((block) => {
      if (block.kind === "table") return block.rows.flat().flatMap((cell) => this.spotsOfCell(cell));
      if (block.kind === "box") return this.spots(childrenOf(block));
      const shown = this.shown(block.id);
      if (!shown) return [];
      const footprint = this.prints.of(shown.id);
      const words = new PrintedText(shown.text, footprint).words();
      return [{ at: block.id, text: shown.text, areas: footprint.areas, words }];
    });
  }

  places(): Places {
    const { form, analysis, document } = this.filling;
    const pictures = paragraphsIn(viewDocument(document).body).flatMap((paragraph) =>
      paragraph.pictures.map(({ bytes }) => [
        createHash("sha256")
          .update(bytes ?? "")
          .digest("hex"),
        this.areasOf(paragraph),
      ]),
    );
    return {
      fields: Object.fromEntries(analysis.fields.map((field) => [field.id, this.field(field)])),
      pictures: Object.fromEntries(pictures),
      nodes: Object.fromEntries([...this.origins.kept.keys()].map((id) => [id, this.node(id)])),
      spots: this.spots([...form.body, ...form.margins]).filter(({ areas }) => areas.length > 0),
    };
  }
}

/** Finds the form's fields, lines and cells on the printed pages of a filled document. */
export async function findPlaces(filling: Filling, signal?: AbortSignal): Promise<Places> {
  const { document, template, form } = filling;
  const prints =
    form.format === "hwpx"
      ? await (await import("./hwpx.js")).hwpxFootprints(document, template)
      : await (await import("./docx.js")).docxFootprints(document, template, signal);
  return new Finder(filling, prints).places();
}
