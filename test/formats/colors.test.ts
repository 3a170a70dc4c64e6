import { expect, test } from "vitest";
import { answerColor } from "../../formats/colors.js";

test("an answer keeps a pale colour, which only shows on a dark fill, and the form's ink, but no hint's colour", () => {
  const colors = ["FFFFFF", "CCECFC", "D9D9D9", "FFFF00", "0000FF", "444444"];
  expect(colors.map(answerColor)).toEqual(["FFFFFF", "CCECFC", "000000", "000000", "000000", "444444"]);
});
