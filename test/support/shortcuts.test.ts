import { expect, it } from "vitest";
import { matchesOf } from "../../support/knowledge.js";
import { byIdentity, byText } from "../../support/memo.js";
import { patternOf } from "../../support/patterns.js";

it("a primed pattern answers as a plain one, from its first use on", () => {
  const uses: ((pattern: RegExp) => unknown)[] = [
    (pattern) => [pattern.test("가 a1"), pattern.lastIndex, pattern.test("가 a1"), pattern.lastIndex],
    (pattern) => Object.assign(pattern, { lastIndex: 2 }).exec("a1a2"),
    (pattern) => "a1 a2".replace(pattern, "<$1>"),
    (pattern) => ["a1 a2".match(pattern), "b a2".search(pattern), "xa1y".split(pattern)],
  ];
  for (const flags of ["", "g", "y", "giu"])
    for (const use of uses) expect(use(patternOf("a(\\d)?", flags))).toEqual(use(new RegExp("a(\\d)?", flags)));
});

it("finds every match as matchAll does, empty ones between emoji included", () => {
  const pattern = /\d*/u;
  for (const text of ["😀12😀", "", "3"]) expect(matchesOf(pattern, text)).toEqual([...text.matchAll(/\d*/gu)]);
});

it("works once for each text, and for each row of the very same objects", () => {
  const [a, b] = [{}, {}];
  const pair = byIdentity((first: object, second?: object) => [first, second]);
  expect(pair(a, b)).toBe(pair(a, b));
  expect(new Set([pair(a, b), pair(b, a), pair(a, undefined), pair(a, {})]).size).toBe(4);
  const split = byText((text) => [...text]);
  expect(split("ab")).toBe(split("ab"));
  expect(split("c")).toEqual(["c"]);
});
