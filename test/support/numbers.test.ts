import { expect, test } from "vitest";
import { parseDate } from "../../support/dates.js";
import { numbersIn, parseAmount, toKoreanWords, withCommas } from "../../support/numbers.js";

test.each([
  ["4,200억", 4.2e11],
  ["4천2백억", 4.2e11],
  ["3조 5천억 원", 3.5e12],
  ["75백만원", 75e6],
  ["1,250천원", 1.25e6],
  ["$1.2 million", 1.2e6],
  ["-140", -140],
  ["금 이천삼백만 원정", 23e6],
  ["5,000원 (오천 원)", 5000],
])("%s is the amount %d", (text, value) => {
  expect(parseAmount(text)).toBe(value);
});

test("units that do not descend are separate numbers, and two numbers are no amount", () => {
  expect(numbersIn("3만 5만, 2026년 12곳").map(({ value }) => value)).toEqual([3e4, 5e4, 2026, 12]);
  expect(parseAmount("3개 × 500원")).toBeUndefined();
});

test("thousands are separated before the point only, without the noise of binary fractions", () => {
  expect([-1234567, 1234.5678, 0.1 + 0.2].map(withCommas)).toEqual(["-1,234,567", "1,234.5678", "0.3"]);
});

test("an amount in words spells out every 일 and skips empty groups", () => {
  expect([110_000, 100_000_500].map(toKoreanWords)).toEqual(["일십일만", "일억오백"]);
});

test.each(["2026.3.5.", "26.03.05", "2026년 3월 5일 (목)", "March 5, 2026", "5 Mar 2026", "20260305"])(
  "%s is 5 March 2026",
  (text) => {
    expect(parseDate(text)).toEqual({ year: 2026, month: 3, day: 5 });
  },
);

test("a date that could be two days is not guessed", () => {
  expect(parseDate("01/02/2024")).toBeUndefined();
  expect(parseDate("25/02/2024")).toEqual({ year: 2024, month: 2, day: 25 });
});
