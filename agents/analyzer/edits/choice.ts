import type { Paragraph, Span } from "../../../formats/model.js";
import { textOf } from "../../../formats/walk.js";
import { matchesOf } from "../../../support/knowledge.js";
import { letters, shorten, tidy } from "../../../support/text.js";
import type { ChoiceOption, Slot } from "../analysis.js";
import { occurrences } from "./compare.js";
import { type Edit, Refusal, required } from "./edit.js";
import { NOWHERE } from "./footprint.js";
import { isCell, type Node, nodesAt } from "./locate.js";
import type { Sheet } from "./sheet.js";
import { legible, WORDS } from "./words.js";

/** Any bullet, which may be the picture of a box. */
export const BULLET = /^\D$/u;

export interface Box extends Span {
  paragraph: Paragraph;
  slot: Slot;
}

export function boxesIn(paragraph: Paragraph, shape = WORDS.box): Box[] {
  return matchesOf(shape, legible(paragraph.text)).map(({ 0: blank, index: start }) => {
    const span = { start, end: start + blank.length };
    const control = paragraph.controls.find((one) => one.kind === "checkbox" && one.start <= start && start < one.end);
    const slot: Slot = control
      ? { kind: "control", control: control.id, blank }
      : { kind: "span", paragraph: paragraph.id, blank, ...span };
    return { ...span, paragraph, slot };
  });
}

/** A box that a list style draws as the paragraph's bullet. It has no place in the text, so its slot is empty. */
export function drawnBox(paragraph: Paragraph, shape = WORDS.box): Box[] {
  if (!shape.test(legible(paragraph.marker ?? "")) || boxesIn(paragraph).length > 0) return [];
  const span = { start: 0, end: 0 };
  return [{ ...span, paragraph, slot: { kind: "span", paragraph: paragraph.id, blank: "", ...span } }];
}

function anyBoxesIn(paragraph: Paragraph, shape: RegExp): Box[] {
  return [...drawnBox(paragraph, shape), ...(shape === BULLET ? [] : boxesIn(paragraph, shape))];
}

/** An empty cell is a box too, where a table's columns are the options. */
function slotsIn(nodes: Node[], sheet: Sheet, shape: RegExp): Slot[] {
  return nodes.flatMap((node): Slot[] =>
    isCell(node) && !textOf(node.blocks).trim()
      ? [{ kind: "cell", cell: node.id, blank: "" }]
      : sheet.addresses.paragraphsOf(node.id).flatMap((one) => anyBoxesIn(one, shape).map(({ slot }) => slot)),
  );
}

/** Each option's words, where each is looked for after the one before. */
function wordsOf(options: string[], paragraphs: Paragraph[]): (Span & { paragraph: Paragraph })[] {
  let last = [0, 0];
  return options.map((option) => {
    const all = paragraphs.flatMap((paragraph, line) =>
      occurrences(paragraph.text, option).map((span) => ({ ...span, paragraph, line })),
    );
    const [line = 0, end = 0] = last;
    const stands = ({ paragraph: { text }, start, end }: (typeof all)[number]): boolean =>
      !/\p{L}/u.test((text[start - 1] ?? "") + (text[end] ?? ""));
    const later = all.filter((one) => one.line > line || (one.line === line && one.start >= end));
    const found = later.find(stands) ?? later[0] ?? all[0];
    if (!found) throw new Refusal(`"${option}" is not printed there.`, `그 자리에 "${option}"이(가) 없습니다.`);
    last = [found.line, found.end];
    return found;
  });
}

/** Bullets count as boxes only where a mark is named for them. */
function shapesFor({ mark }: Edit): RegExp[] {
  return [WORDS.box, WORDS.ring, ...(mark ? [BULLET] : [])];
}

function boxesBeside(options: string[], paragraphs: Paragraph[], shapes: RegExp[]): Slot[] | undefined {
  for (const shape of shapes) {
    const boxes = paragraphs.flatMap((paragraph) => anyBoxesIn(paragraph, shape));
    const rest = ({ paragraph, end }: Box): string =>
      paragraph.text.slice(end) + textOf(paragraphs.slice(paragraphs.indexOf(paragraph) + 1).slice(0, 2));
    const sides = [
      (box: Box, option: string): boolean =>
        letters(rest(box)).startsWith(letters(option)) &&
        (shape === BULLET || boxesIn({ ...box.paragraph, text: rest(box).trim() }, shape)[0]?.start !== 0),
      (box: Box, option: string): boolean => letters(box.paragraph.text.slice(0, box.start)).endsWith(letters(option)),
    ];
    for (const isBeside of sides) {
      const used = new Set<Box>();
      for (const option of options) {
        const box = boxes.find((one) => !used.has(one) && isBeside(one, option));
        if (box) used.add(box);
      }
      if (used.size === options.length) return [...used].map(({ slot }) => slot);
    }
  }
  return undefined;
}

function optionsOf(edit: Edit, texts: string[], sheet: Sheet): ChoiceOption[] {
  const nodes = nodesAt(required(edit, "at"), sheet);
  const paragraphs = nodes.flatMap(({ id }) => sheet.addresses.paragraphsOf(id));
  if (edit.how) {
    return wordsOf(texts, paragraphs).map(({ paragraph, start, end }, index) => ({
      text: texts[index] as string,
      words: { paragraph: paragraph.id, start, end },
    }));
  }
  const inOrder = shapesFor(edit)
    .map((shape) => slotsIn(nodes, sheet, shape))
    .find(({ length }) => length === texts.length);
  const boxes = boxesBeside(texts, paragraphs, shapesFor(edit)) ?? inOrder;
  if (boxes) return texts.map((text, index) => ({ text, box: boxes[index] }));
  throw new Refusal(
    "not every option has a box there. Give the options as they are printed, or one for each box in order, or `how` where there are no boxes. Where the boxes are drawings, remove them (`p3.img`) and open each line with ☐ or {label=☒}.",
    "선택지마다 표시할 칸을 찾지 못했습니다. 인쇄된 그대로, 또는 칸 순서대로 하나씩 적어 주세요. 칸이 없으면 `how`를 지정해 주세요. 칸이 도형이면 도형(`p3.img`)을 지우고 각 줄을 ☐ 또는 {항목=☒}로 시작해 주세요.",
  );
}

export function selectedOf(options: string[], chosen: string[]): string[] {
  return chosen.map((text) => {
    const option = options.find((one) => one === text) ?? options.find((one) => letters(one) === letters(text));
    if (option !== undefined) return option;
    throw new Refusal(
      `"${text}" is none of ${JSON.stringify(options)}.`,
      `"${text}"은(는) 선택지에 없습니다: ${options.join(", ")}`,
    );
  });
}

export function choice(edit: Edit, sheet: Sheet): void {
  const texts = (edit.options ?? required(edit, "chosen")).map(tidy);
  if (texts.length === 0 || new Set(texts).size < texts.length)
    throw new Refusal("it needs options that differ from each other.", "서로 다른 선택지가 필요합니다.");
  const selected = selectedOf(texts, edit.chosen?.map(tidy) ?? []);
  const hasBoxes = shapesFor(edit).some(
    (shape) => slotsIn(nodesAt(required(edit, "at"), sheet), sheet, shape).length > 0,
  );
  const { label = "", mark, how = hasBoxes || mark ? undefined : "bold" } = edit;
  const options = optionsOf({ ...edit, how }, texts, sheet);
  sheet.add(
    { kind: "choice", label, options, multiple: !how || selected.length > 1, slots: [], mark, how },
    selected.length > 0 ? { selected } : { question: "" },
  );
}

/** The words that a box stands for: those after it, unless the line ends in a box. */
function textBeside(box: Box): string {
  const { text } = box.paragraph;
  const boxes = boxesIn(box.paragraph);
  const [previous, next] = [boxes.findLast(({ end }) => end <= box.start), boxes.find(({ start }) => start >= box.end)];
  const [left, right] = [text.slice(previous?.end ?? 0, box.start).trim(), text.slice(box.end, next?.start).trim()];
  const opening =
    text
      .slice(0, boxes[0]?.start ?? box.start)
      .split(/[:：?]/)
      .at(-1) ?? "";
  const trails =
    letters(opening) !== "" &&
    (!letters(text.slice(boxes.at(-1)?.end ?? box.end)) || /\p{L}$/u.test(text.slice(0, box.start)));
  return shorten(tidy((trails ? left.split(/\s{2,}|[:：]/).at(-1) : right.split(/\s{2,}/)[0]) ?? ""), 80);
}

export interface Tick {
  box: Box;
  label: string;
  /** Empty where the line asks which box applies. */
  sign: string;
  question?: string;
}

/** Ticks that a line shows. They answer the choice that their boxes are known to belong to, or make one. */
export function tick(ticks: Tick[], sheet: Sheet): void {
  const groups = new Map<unknown, Tick[]>();
  const choiceAt = ({ box }: Tick) =>
    sheet
      .known({ ...NOWHERE, stretches: [{ ...box, paragraph: box.paragraph.id }] })
      .find(
        (field) =>
          field.kind === "choice" &&
          field.options.every(
            (option) =>
              option.box && sheet.printOf(field).stretches.every(({ paragraph }) => paragraph === box.paragraph.id),
          ),
      );
  for (const one of ticks) {
    const isCleared = !one.sign && one.question === undefined;
    const key = choiceAt(one) ?? (isCleared ? ticks.find(({ sign }) => sign)?.label : one.label);
    groups.set(key, [...(groups.get(key) ?? []), one]);
  }
  for (const group of groups.values()) {
    const [{ label, sign, question }, known] = [
      group.find((one) => one.sign) ?? (group[0] as Tick),
      choiceAt(group[0] as Tick),
    ];
    const boxes = known
      ? boxesIn(group[0]?.box.paragraph as Paragraph).filter((box) =>
          sheet.printOf(known).stretches.some(({ start, end }) => start < box.end && box.start < end),
        )
      : [];
    const all = [
      ...boxes.filter((box) => !group.some((one) => one.box.start === box.start)),
      ...group.map(({ box }) => box),
    ].sort((a, b) => a.start - b.start);
    const names = all.map((box) => textBeside(box) || label || "√");
    const options = all.map(({ slot }, at) => ({
      text: names.indexOf(names[at] as string) < at ? `${names[at]} ${at + 1}` : (names[at] as string),
      box: slot,
    }));
    const selected = options
      .filter((_, at) => group.some((one) => one.sign && one.box === all[at]))
      .map(({ text }) => text);
    sheet.add(
      {
        kind: "choice",
        label: label || known?.label || (names[0] as string),
        options,
        multiple: true,
        slots: [],
        mark: sign || undefined,
      },
      selected.length > 0 ? { selected } : { question: question ?? "" },
    );
  }
}
