import { SCALES } from "./numbers.js";
import { type Quantity, shows } from "./quantities.js";
import { clockSpansIn, type Moment, spansBetween } from "./spans.js";
import { pattern, vocabulary } from "./vocabulary.js";

export interface Operand {
  text: string;
  value: number;
  unit?: string;
}

/** The traced numbers, dates and lists of a stretch of text: what a reader could check a result against. */
export interface Pool {
  operands: Operand[];
  moments: Moment[];
  /** Each as its items. */
  lists: string[][];
  text: string;
  /** In a table, each amount of the row with the sum of its column. */
  portions?: [Operand, Operand][];
}

interface Result {
  value: number;
  working: string;
  /** It need not come out even, so it holds when rounded. */
  rounds?: boolean;
}

const { money, counters } = vocabulary;
const VAT = pattern("vat");
const CHANGE = pattern("change");
const OTHERS = pattern("others");
const PER_PERIOD = pattern("perPeriod");
const MOST_OPERANDS = 24;
const MOST_MOMENTS = 8;
/** The share of a result's neighbours, numbers of its size and precision, that may pass along with it. */
const MOST_CHANCE = 0.06;
const FEWEST_RIVALS = 3;
const NEIGHBOURHOOD = 3;

function pairsOf(firsts: Operand[], seconds = firsts): [Operand, Operand][] {
  return firsts.flatMap((a) => seconds.filter((b) => b !== a).map((b): [Operand, Operand] => [a, b]));
}

/** Only like adds to like. A bare number, as a table's cell has it, goes with any unit. */
function groupsOf(operands: Operand[], unit?: string): Operand[][] {
  const units = unit ? [unit] : [...new Set(operands.map((one) => one.unit))];
  return units.map((wanted) => operands.filter((one) => one.unit === wanted || (!one.unit && wanted !== "percent")));
}

export function totalOf(operands: Operand[]): Operand {
  const value = operands.reduce((sum, one) => sum + one.value, 0);
  return { value, unit: operands[0]?.unit, text: `(${operands.map(({ text }) => text).join(" + ")})` };
}

function sums(group: Operand[]): Result[] {
  const runs = group.flatMap((_, from) => group.slice(from + 2).map((_, more) => group.slice(from, from + more + 3)));
  return [
    ...pairsOf(group).flatMap(([a, b]) =>
      a.value < b.value
        ? []
        : [
            { value: a.value + b.value, working: `${a.text} + ${b.text}` },
            { value: a.value - b.value, working: `${a.text} − ${b.text}` },
          ],
    ),
    ...runs.map(totalOf).map(({ value, text }) => ({ value, working: text.slice(1, -1) })),
  ];
}

function shareOf([part, whole]: [Operand, Operand]): Result {
  return { value: (part.value / whole.value) * 100, working: `${part.text} ÷ ${whole.text} × 100`, rounds: true };
}

/** Parts of each other and of their sum, and where the text speaks of a change, its rate. */
function shares(group: Operand[], text: string): Result[] {
  const pairs = pairsOf(group);
  const changes = CHANGE.test(text) ? pairs : [];
  return [
    ...pairs.filter(([part, whole]) => part.value < whole.value || pairs.length === 2).map(shareOf),
    ...changes.map(([a, b]) => shareOf([{ value: Math.abs(a.value - b.value), text: `(${a.text} − ${b.text})` }, b])),
    ...(group.length > 1 ? group.map((one) => shareOf([one, totalOf(group)])) : []),
  ];
}

function quotients(pairs: [Operand, Operand][]): Result[] {
  return pairs.map(([a, b]) => ({ value: a.value / b.value, working: `${a.text} ÷ ${b.text}`, rounds: true }));
}

/** A price by a count, a rate of an amount, and a total over a count. */
function products(operands: Operand[], unit: string | undefined, text: string): Result[] {
  const isMoney = (one?: string): boolean => !one || money.includes(one);
  const own = operands.filter((one) => (unit ? one.unit === unit || !one.unit : one.unit !== "percent"));
  const amounts = isMoney(unit) ? own.filter((one) => isMoney(one.unit)) : [];
  const counts = operands.filter((one) => one.unit !== "percent" && !money.includes(one.unit ?? ""));
  const rates = operands.filter((one) => one.unit === "percent");
  const taxed = (factor: number): Result[] =>
    amounts.map((one) => ({ value: one.value * factor, working: `VAT: ${one.text} × ${factor}`, rounds: true }));
  return [
    ...pairsOf(amounts, counts).map(([a, b]) => ({ value: a.value * b.value, working: `${a.text} × ${b.text}` })),
    ...pairsOf(own, rates).map(([a, b]) => ({ value: (a.value * b.value) / 100, working: `${a.text} × ${b.text}` })),
    ...quotients(
      pairsOf(
        amounts,
        counts.filter((one) => one.unit),
      ),
    ).map((one) => ({ ...one, rounds: false })),
    ...(VAT.test(text)
      ? [
          ...taxed(0.1),
          ...taxed(1.1),
          ...amounts.flatMap((one) =>
            quotients(
              [11, 1.1].map((value) => [
                { ...one, text: `VAT: ${one.text}` },
                { value, text: `${value}` },
              ]),
            ),
          ),
        ]
      : []),
  ];
}

/** Steps that the wording implies: a year's amount from a month's and back, and "외 3명" for four. */
function customary(operands: Operand[], text: string): Result[] {
  return operands.flatMap((one): Result[] => {
    if (!money.includes(one.unit ?? ""))
      return OTHERS.test(text) ? [{ value: one.value - 1, working: `${one.text} − 1` }] : [];
    const yearly = { value: one.value * 12, working: `${one.text} × 12` };
    return PER_PERIOD.test(text) ? [yearly, ...quotients([[one, { value: 12, text: "12" }]])] : [];
  });
}

function resultsFor({ unit }: Quantity, { operands, moments, lists, text, portions = [] }: Pool): Result[] {
  const plain = operands.filter((one) => one.unit !== "percent");
  if (unit === "rank") return [];
  if (unit === "fold") return groupsOf(plain).flatMap((group) => quotients(pairsOf(group)));
  if (unit === "percent") {
    const rates = operands.filter((one) => one.unit === "percent");
    const rests = [...rates, ...(rates.length > 1 ? [totalOf(rates)] : [])].map((one) => ({
      value: 100 - one.value,
      working: `100% − ${one.text}`,
    }));
    return [
      ...portions.map(shareOf),
      ...groupsOf(plain).flatMap((group) => shares(group, text)),
      ...sums(rates),
      ...rests,
    ];
  }
  const spans = [...spansBetween(moments.length > MOST_MOMENTS ? [] : moments), ...clockSpansIn(text)];
  const counted = !unit || counters.includes(unit) ? lists : [];
  return [
    ...groupsOf(plain, unit).flatMap(sums),
    ...products(operands, unit, text),
    ...customary(
      plain.filter((one) => unit && one.unit === unit),
      text,
    ),
    ...spans.filter((span) => !unit || span.unit === unit).map((span) => ({ ...span, rounds: span.unit === "week" })),
    ...counted.map((items) => ({ value: items.length, working: items.join(", ") })),
  ];
}

/** Among many numbers, some pair gives nearly any result. So a match counts only where it would rarely come by chance. */
function isTelling({ value, unit }: Quantity, results: Result[], scale: number): boolean {
  const digits = Math.max(
    Number(value.toPrecision(12))
      .toExponential()
      .replace(/e.*|\./g, "").length,
    unit === "percent" ? 2 : 1,
  );
  const near = results
    .map((one) => one.value / scale)
    .filter((one) => one > value / NEIGHBOURHOOD && one < value * NEIGHBOURHOOD);
  const rivals = new Set(near.map((one) => one.toPrecision(digits)));
  return rivals.size <= Math.max(FEWEST_RIVALS, MOST_CHANCE * 10 ** digits);
}

/** The one step of arithmetic that leads from a pool to a number, written out. */
export function workingFor(claim: Quantity, pool: Pool): string | undefined {
  if (pool.operands.length > MOST_OPERANDS) return undefined;
  const results = resultsFor(claim, pool);
  for (const scale of claim.unit ? [1] : [1, ...SCALES]) {
    const found = results.find(({ value, rounds }) =>
      rounds || claim.approximate
        ? shows(claim, value / scale)
        : Math.abs(value / scale - claim.value) <= claim.value * 1e-9,
    );
    if (found && isTelling(claim, results, scale)) return found.working;
  }
  return undefined;
}
