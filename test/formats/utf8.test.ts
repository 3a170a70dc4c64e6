import { expect, it } from "vitest";
import { utf8Of } from "../../formats/utf8.js";

it("gives bytes of their own, though its buffer grows and serves again", () => {
  const texts = [["a", "가".repeat(5000), "😀"], ["나"], []];
  const encoded = texts.map((pieces) => utf8Of((write) => pieces.forEach(write)));
  expect(encoded.map(String)).toEqual(texts.map((pieces) => pieces.join("")));
});
