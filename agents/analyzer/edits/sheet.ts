import type { FormDocument } from "../../../formats/model.js";
import { textOf } from "../../../formats/walk.js";
import type { Message } from "../../../support/message.js";
import { shorten, tidy } from "../../../support/text.js";
import { Addresses } from "../addresses.js";
import type { Analysis, Field, Removal } from "../analysis.js";
import { idFor } from "../field-id.js";
import { spansOf } from "../places.js";
import { type Draft, Survey } from "../survey.js";
import { type Edit, lookOf, nameOf, Refusal, type Said } from "./edit.js";
import { clash, type Footprint, fieldPrint, holds, NOWHERE, removalPrint } from "./footprint.js";
import { isFirmlyReserved, lossAt, needsReason, personalAct } from "./guards.js";
import { requireSoundTables } from "./table-cuts.js";

export interface Editor {
  /** A writer's name, or `user`. */
  author: string;
  /** The user's edits pass every guard. */
  isUser: boolean;
  /** The fields that the user answered. No writer's edit displaces them. */
  own: Set<string>;
  /** The values that fields hold from earlier replies. */
  held: Map<string, string>;
  /** The detectors' fields. They lend their guides and limits to fields at the same place. */
  draft: Field[];
}

export type Given = Omit<Said, "field" | "edit">;

/** An analysis while one reply's edits are made to it. Its parts are replaced, never changed, so an edit can be undone. */
export class Sheet {
  readonly addresses: Addresses;
  readonly survey: Survey;
  said: Said[] = [];
  warnings: Message[] = [];
  edit: Edit = {};
  /** The name of the edit that made each part, for the parts that this reply made. */
  private readonly makers = new WeakMap<Field | Removal, string>();
  private readonly prints = new WeakMap<Field, Footprint>();
  private readonly earlier: Field[];

  constructor(
    readonly document: FormDocument,
    public analysis: Analysis,
    readonly editor: Editor,
  ) {
    this.addresses = new Addresses(document);
    this.survey = new Survey(document);
    this.earlier = analysis.fields;
  }

  /** Makes an edit whole, or not at all. */
  attempt(edit: Edit, make: () => void): void {
    const before = { analysis: this.analysis, said: this.said, warnings: this.warnings };
    this.edit = edit;
    try {
      make();
      requireSoundTables(this.analysis, this.addresses);
    } catch (error) {
      Object.assign(this, before);
      throw error;
    }
  }

  update(change: Partial<Analysis>): void {
    this.analysis = { ...this.analysis, ...change };
  }

  printOf(field: Field): Footprint {
    const print = this.prints.get(field) ?? fieldPrint(field, this.addresses);
    this.prints.set(field, print);
    return print;
  }

  isNew(part: Field | Removal): boolean {
    return this.makers.has(part);
  }

  /** The fields, of the analysis and then of the draft, that stand at a place. */
  known(print: Footprint): Field[] {
    return [...this.earlier, ...this.editor.draft].filter((field) => {
      const own = this.printOf(field);
      return clash(own, print, this.addresses) || own.anchors.some((id) => print.anchors.includes(id));
    });
  }

  /** Takes fields out. The user's own answers stay, and so does what this same reply asked for. */
  drop(fields: Field[]): void {
    for (const field of fields) {
      if (this.editor.own.has(field.id) && !this.editor.isUser) {
        throw new Refusal(
          `"${field.label}" there is the user's own answer, which stays.`,
          `그 자리의 "${field.label}"은(는) 사용자가 직접 쓴 답이라 그대로 둡니다.`,
        );
      }
      this.refuseIfNew(field);
    }
    this.update({ fields: this.analysis.fields.filter((field) => !fields.includes(field)) });
  }

  swap(old: Field, field: Field): void {
    const maker = this.makers.get(old);
    if (maker) this.makers.set(field, maker);
    this.update({ fields: this.analysis.fields.map((one) => (one === old ? field : one)) });
  }

  /** Ends the removals at a place. A removal of several blocks gives up only those that are needed. */
  spare(print: Footprint): void {
    const removals = this.analysis.removals.flatMap((removal): Removal[] => {
      const own = removalPrint(removal);
      const needed = (id: string): boolean => holds([id], print, this.addresses);
      const isInTheWay =
        removal.kind === "span" ? clash(own, { ...print, wholes: [] }, this.addresses) : own.wholes.some(needed);
      if (!isInTheWay) return [removal];
      this.refuseIfNew(removal);
      if (removal.kind !== "guide") return [];
      const blocks = removal.blocks.filter((id) => !needed(id));
      const text = textOf(blocks.flatMap((id) => this.addresses.paragraphsOf(id)));
      return blocks.length > 0 ? [{ ...removal, blocks, text, was: removal.was && tidy(text) }] : [];
    });
    this.update({ removals });
  }

  /** Clears a place of the fields and marks that were there. */
  vacate(print: Footprint): void {
    for (const field of this.analysis.fields) {
      if (!clash(this.printOf(field), print, this.addresses)) continue;
      const rest = this.without(field, print);
      // A field that was answered by its id was not asked for at this very place.
      if (rest && (!this.isNew(field) || !field.by || rest.kind === "section")) this.swap(field, rest);
      else this.drop([field]);
      if (field.reserved) this.release(field);
    }
    const marks = this.analysis.marks?.filter(
      (mark) => !holds(print.wholes, { ...NOWHERE, stretches: [mark] }, this.addresses),
    );
    this.update({ marks });
  }

  release(field: Field): void {
    const { why } = this.edit;
    if (this.editor.isUser) return;
    if (isFirmlyReserved(field) && !why) {
      throw new Refusal(
        `"${field.label}" is reserved for a person (${field.reserved}). If that is wrong, give \`why\`.`,
        `"${field.label}"은(는) 사람이 직접 쓸 자리입니다. 잘못 판단한 것이라면 \`why\`로 이유를 적어 주세요.`,
      );
    }
    if (!isFirmlyReserved(field) && field.reserved !== "office") return;
    const reason = why ? ` (${why})` : "";
    this.warnings = [
      ...this.warnings,
      {
        en: `"${shorten(field.label, 60)}" looked reserved (${field.reserved}), and the model released it${reason}. Check it.`,
        ko: `"${shorten(field.label, 60)}"은(는) 비워 둘 자리로 보였으나 모델이 작성 대상으로 바꿨습니다${reason}. 확인해 주세요.`,
      },
    ];
  }

  /** Makes a field, in place of whatever stood there. */
  add(draft: Draft, given: Given): Field {
    const shape = { aliases: [], context: [], guide: "", ...draft, id: "", form: 0 } as Field;
    const print = this.printOf(shape);
    const known = this.known(print);
    const kin = known.find(({ kind }) => kind === shape.kind) ?? known[0];
    const label = tidy(shape.label) || kin?.label || nameOf(this.edit);
    const reserved = draft.reserved ?? personalAct({ ...shape, label });
    const isAnswered = Boolean(given.text || given.selected?.length || given.rows?.length);
    if (reserved && isAnswered && !this.editor.isUser) {
      throw new Refusal(
        `"${label}" is a ${reserved}, which stays with the person.`,
        `"${label}"은(는) 서명이나 동의여서 본인이 직접 해야 합니다.`,
      );
    }
    const text = [given.text, given.rows?.flat()].flat().join(" ");
    const loss = shape.kind === "choice" ? {} : this.record(print, text);
    if (reserved && !isAnswered) this.drop(this.analysis.fields.filter((one) => one.reserved && known.includes(one)));
    this.vacate(print);
    this.spare(print);
    const field = {
      ...shape,
      label,
      id: this.idOf(label, shape, known),
      aliases:
        kin && kin.kind === shape.kind ? [...new Set([kin.label, ...kin.aliases])].filter((one) => one !== label) : [],
      // A reader's label says whose fact it is, and the detectors' headings often mislead.
      context: shape.kind === "section" ? (kin?.context ?? this.headingsAt(shape)) : [],
      guide: shape.guide || (kin?.kind === shape.kind ? kin.guide : ""),
      form: kin?.form ?? this.formAt(shape),
      reserved,
      by: this.editor.author,
      look: lookOf(this.coloredAt(shape)),
      ...loss,
    } as Field;
    const rules = this.analysis.rules.map((rule) =>
      "field" in rule && rule.field === kin?.id && kin?.kind === field.kind ? { ...rule, field: field.id } : rule,
    );
    this.update({ fields: [...this.analysis.fields, field], rules });
    this.tell(field, given);
    return field;
  }

  /** The edit, with the colour that the form has at a field's place where it asks for that. */
  coloredAt(field: Field): Edit {
    if (this.edit.color !== "form") return this.edit;
    const [first] = spansOf(field, this.addresses);
    const paragraph = this.addresses.paragraph(first?.paragraph ?? "");
    const run = paragraph?.runs.find(({ end }) => end > (first?.start ?? 0));
    return { ...this.edit, color: (run ?? paragraph)?.style.color };
  }

  /** Gives a field that is in the analysis its content. */
  tell(field: Field, given: Given): void {
    this.makers.set(field, nameOf(this.edit));
    const { quotes, question } = this.edit;
    this.said = [
      ...this.said,
      {
        field: field.id,
        edit: nameOf(this.edit),
        quotes,
        ...given,
        question: given.question || question || given.question,
      },
    ];
  }

  remove(removal: Removal): void {
    const print = removalPrint(removal);
    const made = { ...removal, by: this.editor.author, ...this.record(print, "") };
    if (removal.kind !== "picture") {
      this.refusePartOfList(print);
      this.vacate(print);
    }
    if (removal.kind === "span") this.spare(print);
    this.makers.set(made, nameOf(this.edit));
    this.update({ removals: [...this.analysis.removals, made] });
  }

  /** A field's place in reading order. */
  orderOf(field: Field): number {
    const [first] = spansOf(field, this.addresses);
    const paragraph = this.addresses.paragraph(first?.paragraph ?? "");
    return paragraph && first ? this.survey.placeOf(paragraph).order + first.start / (paragraph.text.length + 1) : 0;
  }

  private record(print: Footprint, text: string): Pick<Field, "was" | "why"> {
    const { plain, binding } = lossAt(print, text, this.addresses, this.survey);
    const { why } = this.edit;
    const isGuide = this.analysis.removals.some(
      (removal) =>
        !removal.by && removal.kind !== "span" && holds(removal.blocks, { ...print, anchors: [] }, this.addresses),
    );
    if (binding && !isGuide && !this.editor.isUser) {
      if (!why) throw needsReason(binding);
      const words = shorten(plain || binding, 80);
      const en = `The model took out binding wording, "${words}". Its reason: ${why}`;
      this.warnings = [...this.warnings, { en, ko: `모델이 구속력 있는 문구 "${words}"을(를) 뺐습니다. 이유: ${why}` }];
    }
    return { was: plain || undefined, why: plain ? why : undefined };
  }

  /** A list that loses one cell is gone, which whoever removes that cell does not mean. */
  private refusePartOfList(print: Footprint): void {
    const isHit = (id: string): boolean => clash({ ...NOWHERE, wholes: [id] }, print, this.addresses);
    for (const field of this.analysis.fields) {
      const { wholes } = this.printOf(field);
      if (field.kind !== "list" || !field.by || !wholes.some(isHit) || wholes.every(isHit)) continue;
      if (this.without(field, print)) continue;
      throw new Refusal(
        `that is part of the list «${field.id}», which would be lost. Give its \`rows\` again, over fewer rows, in the same reply.`,
        `그 자리는 «${field.id}» 목록의 일부여서 목록 전체가 사라집니다. 같은 답에서 더 적은 행에 \`rows\`를 다시 지정해 주세요.`,
      );
    }
  }

  private refuseIfNew(part: Field | Removal): void {
    const maker = this.makers.get(part);
    if (maker === undefined) return;
    throw new Refusal(
      `the edit "${maker}" of the same reply has that place already.`,
      `같은 답의 "${maker}" 편집이 이미 그 자리를 쓰고 있습니다.`,
    );
  }

  /** What is left of a field that loses a place, if it can do without. */
  without(field: Field, print: Footprint): Field | undefined {
    const { addresses } = this;
    const isFree = (part: Field): boolean => !clash(fieldPrint(part, addresses), print, addresses);
    const rest: Field | undefined =
      field.kind === "value"
        ? { ...field, slots: field.slots.filter((slot) => isFree({ ...field, slots: [slot] })) }
        : field.kind === "section"
          ? { ...field, stubs: field.stubs.filter((id) => !clash({ ...NOWHERE, wholes: [id] }, print, addresses)) }
          : field.kind === "list"
            ? { ...field, totals: [] }
            : undefined;
    return rest && isFree(rest) && (rest.kind !== "value" || rest.slots.length > 0) ? rest : undefined;
  }

  /** A field that is written again keeps its id, so that questions, figures and scripts that name it still hold. */
  private idOf(label: string, shape: Field, known: Field[]): string {
    const { kind } = shape;
    const isInPlace = (one: Field): boolean => one.by !== undefined && this.orderOf(one) === this.orderOf(shape);
    const taken = new Set(this.analysis.fields.map(({ id }) => id));
    const same = known.find(
      (one) => one.kind === kind && !taken.has(one.id) && (one.label === label || isInPlace(one) || kind === "section"),
    );
    return (
      same?.id ??
      idFor(
        label,
        new Set([
          ...taken,
          ...[...this.earlier, ...this.editor.draft]
            .filter((one) => !known.includes(one) || one.kind !== kind)
            .map(({ id }) => id),
        ]),
      )
    );
  }

  private headingsAt(field: Field): string[] {
    const paragraph = this.addresses.paragraph(spansOf(field, this.addresses)[0]?.paragraph ?? "");
    return paragraph ? this.survey.headingsOver(paragraph) : [];
  }

  private formAt(field: Field): number {
    if (this.analysis.forms.length < 2) return 0;
    const order = this.orderOf(field);
    const distance = (other: Field): number => Math.abs(this.orderOf(other) - order);
    return [...this.earlier, ...this.editor.draft].sort((a, b) => distance(a) - distance(b))[0]?.form ?? 0;
  }
}
