import type { Quantity } from "./quantities.js";

type Operator = "+" | "-" | "*" | "/";

/** Months in a year and the like, which a calculation may use without a source. */
const CONSTANTS = [1, 7, 12, 24, 52, 60, 100, 365, 1000];
const SIGNS: [Operator, RegExp][] = [
  ["*", /[×✕*]|(?:^|\s)x(?:\s|$)/],
  ["/", /÷|\s\/\s/],
  ["+", /\+/],
  ["-", /−|\s[-–]\s/],
];
const LONGEST_GAP = 30;

function operatorIn(gap: string): Operator | undefined {
  if (gap.length > LONGEST_GAP || /[=≈|;]/.test(gap)) return undefined;
  return SIGNS.find(([, sign]) => sign.test(gap))?.[0];
}

function evaluate(operands: Quantity[], operators: Operator[]): number {
  const terms: number[] = [];
  for (const [index, { value, unit }] of operands.entries()) {
    const number = unit === "percent" ? value / 100 : value;
    const operator = operators[index - 1] ?? "+";
    if (operator === "*") terms.push((terms.pop() ?? 0) * number);
    else if (operator === "/") terms.push((terms.pop() ?? 0) / number);
    else terms.push(operator === "-" ? -number : number);
  }
  return Math.abs(terms.reduce((sum, term) => sum + term, 0));
}

export interface Calculation {
  operands: Quantity[];
  result: number;
}

/** The calculations that a line spells out, such as `45곳 × 19만 원`, on numbers that are themselves traced. */
export function calculationsIn(
  line: string,
  quantities: Quantity[],
  traced: (one: Quantity) => boolean,
): Calculation[] {
  const runs: { operands: Quantity[]; operators: Operator[] }[] = [];
  for (const [index, quantity] of quantities.entries()) {
    const operator = index > 0 ? operatorIn(line.slice(quantities[index - 1]?.end, quantity.start)) : undefined;
    const run = runs.at(-1);
    if (operator && run) {
      run.operands.push(quantity);
      run.operators.push(operator);
    } else runs.push({ operands: [quantity], operators: [] });
  }
  const holds = ({ operands, operators }: (typeof runs)[number]): boolean =>
    operands.every(
      (one, index) => traced(one) || (/[*/]/.test(operators[index - 1] ?? "") && CONSTANTS.includes(one.value)),
    );
  return runs
    .filter((run) => run.operators.length > 0 && holds(run))
    .map(({ operands, operators }) => ({ operands, result: evaluate(operands, operators) }));
}
