import type { Block, Cell, FormDocument, Table } from "../../../formats/model.js";
import { withTablesCut } from "../../../formats/table-parts.js";
import { blocksIn, childrenOf, textOf } from "../../../formats/walk.js";
import { squeeze } from "../../../support/text.js";
import { Addresses, slotIds } from "../../analyzer/addresses.js";
import type { Analysis, ListField } from "../../analyzer/analysis.js";
import { type Answer, contentText } from "../../evidence/answers.js";
import { likenessTo, type Pair, pairUp } from "./sequences.js";

/** The opening of a block is enough to know it by. */
const TELLING_LENGTH = 300;
const LEAST_LIKENESS = 0.3;
/** What it counts for that two nodes are of one shape, or that a line was meant to change, whatever their text. */
const SAME_SHAPE = 0.2;

const keyOf = (blocks: Block[]): string => squeeze(textOf(blocks)).slice(0, TELLING_LENGTH);
const rowKey = (row: Cell[]): string => keyOf(row.flatMap(({ blocks }) => blocks));

/** Where each node of a filled document came from. Ids cannot say it: they shift as text is added. */
export class Origins {
  /** The filled document's node for each node of the form that it still has, by the form's id. */
  readonly kept = new Map<string, Block | Cell>();
  /** The blocks and cells that a section or a list added, by field id. */
  readonly added = new Map<string, (Block | Cell)[]>();
  private readonly gone = new Set<string>();
  /** The answers that were written into each paragraph. */
  private readonly written = new Map<string, string>();
  /** The field whose text or figures follow each block. */
  private readonly followers = new Map<string, string>();

  constructor(
    form: FormDocument,
    filled: FormDocument,
    private readonly analysis: Analysis,
    answers: Answer[],
  ) {
    const addresses = new Addresses(form);
    const texts = new Map(answers.map((answer) => [answer.field, squeeze(contentText(answer))]));
    for (const removal of analysis.removals)
      if ("blocks" in removal) for (const id of removal.blocks) this.gone.add(id);
    for (const field of analysis.fields) {
      const text = texts.get(field.id) ?? "";
      const ids = field.kind === "value" || field.kind === "choice" ? field.slots.flatMap(slotIds) : [];
      if (field.kind === "list") this.followers.set(addresses.top(field.table)?.id ?? "", field.id);
      if (field.kind === "section") {
        if (field.place.kind === "flow") this.followers.set(field.place.after, field.id);
        if (field.place.kind === "control") ids.push(field.place.control);
        if (text) for (const stub of field.stubs) this.gone.add(stub);
      }
      for (const { id } of ids.flatMap((one) => addresses.paragraphsOf(one)))
        this.written.set(id, (this.written.get(id) ?? "") + text);
    }
    this.pairBlocks(withTablesCut(form.body, analysis.breaks), filled.body);
    this.pairBlocks(form.margins, filled.margins);
  }

  private add(field: string | undefined, nodes: (Block | Cell)[]): void {
    if (field !== undefined) this.added.set(field, [...(this.added.get(field) ?? []), ...nodes]);
  }

  private pairBlocks(all: Block[], filled: Block[]): void {
    const form = all.filter(({ id }) => !this.gone.has(id));
    const [before, after] = [form.map((block) => keyOf([block])), filled.map((block) => keyOf([block]))];
    const likeness = form.map(({ id }, a) => likenessTo(`${before[a]}${this.written.get(id) ?? ""}`));
    const score = (a: number, b: number): number => {
      const [one, other] = [form[a] as Block, filled[b] as Block];
      if (one.kind !== other.kind) return 0;
      const like = likeness[a]?.(after[b] ?? "") ?? 0;
      if (one.kind !== "paragraph" || other.kind !== "paragraph") return 1 + like;
      if (other.pictures.length > one.pictures.length) return 0;
      if (before[a] === after[b]) return before[a] ? 1 : SAME_SHAPE;
      return this.written.has(one.id) ? SAME_SHAPE + like : like < LEAST_LIKENESS ? 0 : like;
    };
    let [from, next] = [0, 0];
    let owner: string | undefined;
    for (const [a, b] of [...pairUp(before, after, score), [form.length, filled.length] as Pair]) {
      const [one, other] = [form[a], filled[b]];
      const to = one ? all.indexOf(one, from) : all.length;
      for (const { id } of blocksIn(all.slice(from, to))) owner = this.followers.get(id) ?? owner;
      this.add(owner, filled.slice(next, b));
      [from, next] = [to, b + 1];
      if (before[a]) owner = undefined;
      if (one && other) this.pair(one, other);
    }
  }

  private pair(one: Block, other: Block): void {
    this.kept.set(one.id, other);
    if (one.kind === "table" && other.kind === "table") this.pairRows(one, other);
    else if (one.kind === "box") this.pairBlocks(childrenOf(one), childrenOf(other));
  }

  private pairRows(table: Table, filled: Table): void {
    // The table may be the lower part of one that a page break cut.
    const top = table.rows[0]?.[0]?.row ?? 0;
    const lists = this.analysis.fields
      .filter((field): field is ListField => field.kind === "list" && field.table === table.id)
      .map(({ id, first, last }) => ({ id, first: first - top, last: last - top }))
      .filter(({ first }) => first >= 0 && first < table.rows.length);
    const fixed = [...table.rows.keys()].filter((row) => !lists.some(({ first, last }) => row >= first && row <= last));
    const rows = fixed.map((row) => table.rows[row] ?? []);
    const [before, after] = [rows.map(rowKey), filled.rows.map(rowKey)];
    const likeness = before.map(likenessTo);
    const pairs =
      rows.length === filled.rows.length && lists.length === 0
        ? fixed.map((row): Pair => [row, row])
        : pairUp(
            before,
            after,
            (a, b) =>
              SAME_SHAPE * (1 + +(rows[a]?.length === filled.rows[b]?.length)) + (likeness[a]?.(after[b] ?? "") ?? 0),
          );
    let next = 0;
    for (const [a, b] of [...pairs, [rows.length, filled.rows.length] as Pair]) {
      const list = lists.findLast(({ first }) => first < (fixed[a] ?? table.rows.length));
      this.add(list?.id, filled.rows.slice(next, b).flat());
      next = b + 1;
      for (const cell of rows[a] ?? []) {
        const other = filled.rows[b]?.find(({ column }) => column === cell.column);
        if (!other) continue;
        this.kept.set(cell.id, other);
        this.pairBlocks(cell.blocks, other.blocks);
      }
    }
  }
}
