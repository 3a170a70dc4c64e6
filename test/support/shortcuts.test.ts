import { expect, it } from "vitest";
import { matchesOf } from "../../support/knowledge.js";
import { byIdentity, byText } from "../../support/memo.js";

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
