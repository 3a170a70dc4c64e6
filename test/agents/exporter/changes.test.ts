import { expect, it } from "vitest";
import type { Answer } from "../../../agents/evidence/answers.js";
import { changesBetween, describeChange, type Filling } from "../../../agents/exporter/changes.js";
import { analysisOf, answer } from "./samples.js";

const analysis = analysisOf({ phone: "Phone", market: "Market", team: "Team" });
const filling = (answers: Answer[], ...ids: string[]): Filling => ({
  answers,
  figures: ids.map((id) => ({ field: "market", id })),
});
const lines = (before: Filling, after: Filling, language: "en" | "ko" = "en"): string[] =>
  changesBetween(analysis, before, after).map((change) => describeChange(change)[language]);
const market = (markdown: string): Answer => answer("market", { kind: "section", markdown });
const team = (...rows: string[][]): Answer => answer("team", { kind: "list", rows });

it("tells a section by its length without Markdown marks, with its figures", () => {
  const [before, after] = [filling([market("- **abc**")], "a"), filling([market("x".repeat(1200))], "b", "c")];
  expect(lines(before, after)).toEqual(["Market: 3 → 1,200 characters, 2 figures added, 1 figure removed"]);
  expect(lines(before, after, "ko")).toEqual(["Market: 3 → 1,200자, 그림 2개 추가, 그림 1개 삭제"]);
});

it("lists added, changed and removed answers in the form's order", () => {
  const before = filling([team(["a"]), answer("phone", "1")]);
  expect(lines(before, filling([team(["a"], ["b"])]))).toEqual(["Phone: 1 → (blank)", "Team: 1 → 2 rows"]);
  expect(lines(before, filling([team(["b"]), answer("phone", "2")]))).toEqual(["Phone: 1 → 2", "Team: 1 row changed"]);
});

it("sees no change in the same text from another author", () => {
  expect(lines(filling([answer("phone", "1")], "a"), filling([answer("phone", "1", { author: "user" })], "a"))).toEqual(
    [],
  );
});

it("shows a number of a long value whole or not at all", () => {
  for (let lead = 0; lead < 100; lead++) {
    const after = { kind: "value", text: `${"가".repeat(lead)} 900101-1234567 ${"나".repeat(100)}` };
    const { en } = describeChange({ field: "a", label: "비고", after, figuresAdded: 0, figuresRemoved: 0 });
    expect(en.replace("900101-1234567", "")).not.toMatch(/\d/);
  }
});
