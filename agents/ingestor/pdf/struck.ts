import { emsOf } from "../../../support/text.js";
import type { Area } from "./drawing.js";
import type { Run } from "./runs.js";

/** How far over the baseline a line strikes the letters, in ems. Underlines and borders lie outside this. */
const THROUGH = { low: 0.15, high: 0.55 };
/** A line that runs on far beyond the text belongs to a drawing. */
const LEAST_ON_TEXT = 0.8;
const MOST_RULES = 500;

function crosses(rule: Area, { left, right, baseline, size }: Run): boolean {
  const height = (baseline - (rule.top + rule.bottom) / 2) / size;
  return height > THROUGH.low && height < THROUGH.high && rule.left < right && rule.right > left;
}

/** The runs without the words that a line is drawn through. A word's place in its run is estimated. */
export function withoutStruck(runs: Run[], rules: Area[]): Run[] {
  const level = rules.filter((rule) => rule.right - rule.left > rule.bottom - rule.top);
  const strikes = (level.length > MOST_RULES ? [] : level).filter((rule) => {
    const crossed = runs.filter((run) => crosses(rule, run));
    const onText = crossed.reduce(
      (sum, run) => sum + Math.min(run.right, rule.right) - Math.max(run.left, rule.left) + run.size / 3,
      0,
    );
    return onText > LEAST_ON_TEXT * (rule.right - rule.left);
  });
  return runs.flatMap((run) => {
    const own = strikes.filter((rule) => crosses(rule, run));
    if (own.length === 0) return [run];
    const text = run.text.replace(/\S+/g, (word, at: number) => {
      const middle =
        run.left +
        ((emsOf(run.text.slice(0, at)) + emsOf(word) / 2) / emsOf(run.text.trimEnd())) * (run.right - run.left);
      return own.some((rule) => rule.left < middle && middle < rule.right) ? "" : word;
    });
    return [{ ...run, text }];
  });
}
