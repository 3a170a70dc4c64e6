import { SCALES } from "./numbers.js";
import { type Quantity, shows } from "./quantities.js";
import { pattern } from "./vocabulary.js";

type Operator = "+" | "-" | "*" | "/";

/** Months in a year, square metres in a pyeong and the like, which a calculation may use without a source. */
const CONSTANTS = [1, 7, 12, 24, 52, 60, 100, 365, 1000, 10_000, 3.3, 3.3058];
/** Korean VAT is a tenth, and a line that names it may use that. */
const VAT_FACTORS = [0.1, 1.1, 10, 11, 110];
const VAT = pattern("vat");
const SIGNS: [Operator, RegExp][] = [
  ["*", /[×✕*]|(?:^|\s)x(?:\s|$)/],
  ["/", /÷|\s\/\s/],
  ["+", /\+/],
  ["-", /−|\s[-–]\s/],
];
const LONGEST_GAP = 30;

type Token = number | Operator | "(" | ")";

/** Numbers with an operator between each two. */
interface Run {
  operands: Quantity[];
  /** What stands before each operand but the first: the operator, and the brackets that close and open around it. */
  joints: Token[][];
}

export interface Calculation {
  operands: Quantity[];
  /** Every operand is traced, or a constant. */
  sound: boolean;
  result: number;
  /** The number after its `=`. */
  stated?: Quantity;
}

/** Brackets that open and close within the gap hold a remark, and are no part of the sum. */
function jointIn(gap: string, bareSlash: boolean): Token[] | undefined {
  if (gap.length > LONGEST_GAP || /[=≈|;]/.test(gap)) return undefined;
  const plain = gap.replace(/\([^()]*\)/g, " ");
  const operator =
    SIGNS.find(([, sign]) => sign.test(plain))?.[0] ??
    (bareSlash ? /^\)*([/-])\(*\p{Sc}?$/u.exec(plain)?.[1] : undefined);
  if (!operator) return undefined;
  return [...(plain.match(/\)/g) ?? []), operator, ...(plain.match(/\(/g) ?? [])] as Token[];
}

/** Brackets before the first number and after the last are not among the tokens, and are implied. */
function evaluate(tokens: Token[]): number {
  const outer: { terms: number[]; operator: Operator }[] = [];
  let [terms, operator]: [number[], Operator] = [[], "+"];
  const take = (number: number): void => {
    if (operator === "*") terms.push((terms.pop() ?? 0) * number);
    else if (operator === "/") terms.push((terms.pop() ?? 0) / number);
    else terms.push(operator === "-" ? -number : number);
  };
  const close = (): void => {
    const sum = terms.reduce((all, term) => all + term, 0);
    ({ terms, operator } = outer.pop() ?? { terms: [], operator: "+" });
    take(sum);
  };
  for (const token of tokens) {
    if (typeof token === "number") take(token);
    else if (token === ")") close();
    else if (token !== "(") operator = token;
    else {
      outer.push({ terms, operator });
      [terms, operator] = [[], "+"];
    }
  }
  while (outer.length > 0) close();
  return Math.abs(terms.reduce((all, term) => all + term, 0));
}

function runsIn(line: string, quantities: Quantity[]): Run[] {
  const runs: Run[] = [];
  // `70/186` and `5-3` are sums only on the way to an equals sign.
  const equals = line.search(/[=≈]/);
  for (const [index, quantity] of quantities.entries()) {
    const gap = line.slice(quantities[index - 1]?.end, quantity.start);
    const joint = index > 0 ? jointIn(gap, quantity.start < equals) : undefined;
    const run = runs.at(-1);
    if (joint && run) {
      run.operands.push(quantity);
      run.joints.push(joint);
    } else runs.push({ operands: [quantity], joints: [] });
  }
  return runs;
}

function isConstant({ operands, joints }: Run, index: number, line: string): boolean {
  const { value, unit } = operands[index] as Quantity;
  const joint = joints[index - 1] ?? [];
  // What is left of a whole, in per cent.
  if (index === 0)
    return (
      value === 100 &&
      joints[0]?.includes("-") === true &&
      (/%\s*$/.test(line) || operands.slice(1).every((one) => one.value < 100 && (one.unit ?? "percent") === "percent"))
    );
  if (!joint.includes("*") && !joint.includes("/")) return false;
  const averages = joint.includes("/") && joint.includes(")") && value === index && !unit;
  return averages || CONSTANTS.includes(value) || (VAT.test(line) && VAT_FACTORS.includes(value));
}

function resultOf({ operands, joints }: Run): number {
  const allShares =
    operands.slice(1).every(({ unit }) => unit === "percent") &&
    joints.flat().every((one) => one === "-" || one === "+");
  const tokens = operands.flatMap(({ value, unit }, at) => [
    ...(joints[at - 1] ?? []),
    unit === "percent" || (allShares && !unit) ? value / 100 : value,
  ]);
  return evaluate(tokens);
}

/** The calculations that a line spells out, such as `45곳 × 19만 원`. */
export function calculationsIn(
  line: string,
  quantities: Quantity[],
  traced: (one: Quantity) => boolean,
): Calculation[] {
  const runs = runsIn(line, quantities);
  return runs.flatMap((run, at) => {
    if (run.joints.length === 0) return [];
    const { operands } = run;
    const [next, ...more] = runs[at + 1]?.operands ?? [];
    const equals =
      next &&
      more.length === 0 &&
      /^[^=≈|;,]{0,8}[=≈][^=≈|;,]{0,12}$/.test(line.slice(operands.at(-1)?.end, next.start));
    const sound = operands.every((one, index) => traced(one) || isConstant(run, index, line));
    return [{ operands, sound, result: resultOf(run), stated: equals ? next : undefined }];
  });
}

/** A share may be worked out with its `× 100` or without, and a bare result may be in the thousands of its column. */
export function isResult(shown: Quantity, { operands, result }: Calculation): boolean {
  const hundredfold = operands.some(({ value, unit }, at) => at > 0 && value === 100 && !unit);
  if (shown.unit === "percent")
    return shows(shown, hundredfold ? result : result * 100) || (isBare(operands) && shows(shown, result));
  if (isBare(operands)) return [1, ...(shown.unit ? SCALES : [])].some((scale) => shows(shown, result * scale));
  const scales = shown.unit ? [1] : [1, ...SCALES];
  return scales.some((scale) => shows(shown, result / scale));
}

function isBare(operands: Quantity[]): boolean {
  return operands.every(({ unit }) => !unit);
}
