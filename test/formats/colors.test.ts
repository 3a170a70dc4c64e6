import { expect, test } from "vitest";
import { answerColor, inkOn } from "../../formats/colors.js";

test("an answer keeps a pale colour, which only shows on a dark fill, and the form's ink, but no hint's colour", () => {
  const colors = ["FFFFFF", "CCECFC", "D9D9D9", "FFFF00", "0000FF", "444444"];
  expect(colors.map(answerColor)).toEqual(["FFFFFF", "CCECFC", "000000", "000000", "000000", "444444"]);
});

test("a header is white on a dark fill, and black on a light one", () => {
  expect(["1A4480", "D9D9D9", "FFFF00"].map(inkOn)).toEqual(["FFFFFF", "000000", "000000"]);
});
