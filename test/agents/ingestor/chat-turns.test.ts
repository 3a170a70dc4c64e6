import { expect, test } from "vitest";
import { parseMarkdown } from "../../../agents/ingestor/readers/markdown.js";

test("each turn of a chat is a line of its own, and a citation runs on", () => {
  const texts = (text) => parseMarkdown(text).map((part) => part.text);
  expect(texts("[가람] 대표는 단독이고\n[누리 실장] 주소는요")).toHaveLength(2);
  expect(texts("as was shown in\n[12] last year")).toHaveLength(1);
});
