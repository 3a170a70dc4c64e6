import { expect, it } from "vitest";
import { prepare } from "../../../agents/ingestor/prepare.js";
import { sourceText } from "../../../agents/ingestor/source.js";

it.each([
  ["business-plan", 8, /지어낸/],
  ["grant-application", 3, /invented/],
])(
  "reads every source of the %s example without a warning, and finds it marked as invented",
  async (name, files, mark) => {
    const { value, warnings } = await prepare(`examples/${name}/sources`, { exclude: [] });
    expect(warnings).toEqual([]);
    expect(value).toHaveLength(files);
    expect(value.map(sourceText).join("\n")).toMatch(mark);
  },
);
