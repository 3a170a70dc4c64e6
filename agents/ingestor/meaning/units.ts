import { withCommas } from "../../../support/numbers.js";
import { squeeze } from "../../../support/text.js";
import type { SourceBlock } from "../source.js";
import { isData, isDate, shareOf } from "../tables/cells.js";
import { words } from "../words.js";

type Table = SourceBlock & { kind: "table" };

export interface MoneyUnit {
  /** As it is written after a figure: `백만원`, or `thousand`. */
  word: string;
  /** The note names other units too, such as `(단위: 명, 천원)`, so it holds only for what is plainly money. */
  mixed: boolean;
}

const LONGEST_NOTE = 120;
const BARE_FIGURE = /^[-△▲]?\p{Sc}?\d[\d,]*(?:\.\d+)?$/u;

export function isBareFigure(text: string): boolean {
  return BARE_FIGURE.test(text);
}

/** The scale that an English header or note names: `Cost ($000)`, `in millions of dollars`. */
function scaleWordIn(text: string): string | undefined {
  if (words.inThousands.test(text)) return "thousand";
  return words.inMillions.test(text) ? "million" : undefined;
}

/** What an English header or label says to multiply by; 1 where it says nothing. */
export function scaleIn(text: string): number {
  const word = scaleWordIn(text);
  return word === undefined ? 1 : word === "thousand" ? 1e3 : 1e6;
}

/** A bare figure that stands under one header, as it must be written under another: `Cost ($000)`, then `Cost`. */
export function rescaled(figure: string, from: string, to: string): string {
  const [given, wanted] = [scaleIn(from), scaleIn(to)];
  const [, sign = "", digits = ""] = /^(\D*)(.*)$/.exec(figure) ?? [];
  // With no scale and no currency of its own, a figure may well be meant in the form's.
  if (given === wanted || !isBareFigure(figure) || (given === 1 && !/\p{Sc}/u.test(figure + from))) return figure;
  return sign + withCommas((Number(digits.replaceAll(",", "")) * given) / wanted);
}

/** The unit of money that a note, a title or a heading sets. */
export function unitNotedIn(text: string): MoneyUnit | undefined {
  if (text.length > LONGEST_NOTE) return undefined;
  const won = words.wonNote.exec(text)?.slice(1).find(Boolean);
  const word = won ? squeeze(won) : scaleWordIn(text);
  return word ? { word, mixed: words.severalUnits.test(text) } : undefined;
}

function hasOwnUnit(name: string): boolean {
  const aside = /[([]([^)\]]*)[)\]]\s*$/.exec(name)?.[1];
  return aside !== undefined && (words.unit.test(aside.trim()) || unitNotedIn(name) !== undefined);
}

function namesMoney(name: string): boolean {
  return words.money.test(name) && !words.notMoney.test(name) && !hasOwnUnit(name);
}

export function namesOtherThanMoney(name: string): boolean {
  return words.notMoney.test(name);
}

function namesOther(name: string): boolean {
  return namesOtherThanMoney(name) || hasOwnUnit(name);
}

function named(name: string, { word }: MoneyUnit): string {
  return /[가-힣]/.test(word) ? `${name}(${word})` : `${name} (in ${word}s)`;
}

/** A fact such as `매출액: 482` with the unit in its label, where that is one of money. */
function factIn(text: string, unit: MoneyUnit): string {
  const [, label = "", value = ""] = /^([^:]{1,48}): (\S+)$/.exec(text) ?? [];
  return isBareFigure(value) && namesMoney(label) ? `${named(label, unit)}: ${value}` : text;
}

/** Puts the unit into the names of the columns of money, or of the rows where those mix money with counts. */
function tableIn(table: Table, unit: MoneyUnit): Table {
  const { header, rows } = table;
  const valuesOf = (at: number): string[] => rows.map((row) => row[at] ?? "").filter((text) => text !== "-");
  const figures = header.map((name, at) => {
    const dated = shareOf(valuesOf(at), (text) => isDate(text) && /^\d{4}/.test(text)) === 1 && !namesMoney(name);
    return shareOf(valuesOf(at), isBareFigure) >= 0.5 && !dated && !namesOther(name);
  });
  const plain = header.map((name, at) => !!figures[at] && namesMoney(name));
  const labels = valuesOf(0).filter((text) => !isData(text));
  if (!plain.includes(true) && (unit.mixed || labels.some(namesOther))) {
    const labelled = rows.map(([label = "", ...rest]) => [namesMoney(label) ? named(label, unit) : label, ...rest]);
    return { ...table, rows: labelled };
  }
  const takes = (at: number): boolean => !!plain[at] || (!unit.mixed && at > 0 && !!figures[at]);
  return { ...table, header: header.map((name, at) => (takes(at) ? named(name, unit) : name)) };
}

export function noteOf(block: SourceBlock | undefined): MoneyUnit | undefined {
  if (!block || block.kind === "table") return undefined;
  // `Sales (in thousands): 482` is a fact with a unit of its own.
  return /: \p{Sc}?\d[\d,.]*$/u.test(block.text) ? undefined : unitNotedIn(block.text);
}

/**
 * The unit that holds for each block. A note holds until the next heading, or for all that stands under a heading that
 * carries it. A table uses it up, unless it speaks of all amounts.
 * A note that ends a passage holds for the table above it.
 */
function unitsOf(blocks: SourceBlock[]): (MoneyUnit | undefined)[] {
  let wide: { unit: MoneyUnit; level: number } | undefined;
  let near: MoneyUnit | undefined;
  return blocks.map((block, at) => {
    const own = noteOf(block);
    if (block.kind === "heading") {
      if (wide && block.level <= wide.level) wide = undefined;
      if (own) wide = { unit: own, level: block.level };
      near = noteOf(blocks[at - 1]) && blocks[at - 2]?.kind !== "table" ? near : undefined;
    } else if (own && words.everywhere.test(block.kind === "table" ? "" : block.text)) wide = { unit: own, level: 0 };
    else near = own ?? near;
    if (block.kind !== "table") return near ?? wide?.unit;
    const [next, after] = [blocks[at + 1], blocks[at + 2]];
    const below = next?.kind !== "heading" && after?.kind !== "table" ? noteOf(next) : undefined;
    const unit = near ?? below ?? wide?.unit;
    near = undefined;
    return unit;
  });
}

/** For code that reads a figure with only its label or header: the blocks with their notes' units in those. */
export function withNotedUnits(blocks: SourceBlock[]): SourceBlock[] {
  const units = unitsOf(blocks);
  return blocks.map((block, at) => {
    const unit = units[at];
    if (!unit || block.kind === "heading") return block;
    return block.kind === "table" ? tableIn(block, unit) : { ...block, text: factIn(block.text, unit) };
  });
}
