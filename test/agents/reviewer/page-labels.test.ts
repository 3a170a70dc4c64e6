import { expect, test } from "vitest";
import { pageLabels } from "../../../agents/reviewer/reading/printed-pages.js";

const labels = (...pages) => pageLabels({ pages });

test("a page number may stand beside a footer's words", () => {
  expect(labels("Cover", "Text\nmore\nexample.org 1", "Text\nmore\nexample.org 2", "End")).toEqual([1, 1, 2, 3]);
});

test("numbers beside different words are no page numbers", () => {
  expect(labels("We hired 7", "They sold 8", "End")).toEqual([1, 2, 3]);
});
