import { squeeze, tidy } from "../../../support/text.js";
import { type Source, type SourceBlock, sourceText } from "../../ingestor/source.js";
import { whole, words } from "./words.js";

/** The sources, in the two shapes that personal information is recognised in. */
export interface Corpus {
  /** Sentences and table rows. */
  lines: string[];
  /** The values that stand after a label, or under it in a table. */
  valuesOf(label: string): string[];
  /** The word is the name of the applicant's company or product, or a word of that name. */
  isOwn(word: string): boolean;
}

function labelled(block: SourceBlock): [string, string][] {
  if (block.kind !== "table") {
    const [, label, value] = /^([^:：]{1,60})[:：]\s*(.+)$/.exec(block.text) ?? [];
    return label && value ? [[label, value]] : [];
  }
  const under = block.rows.flatMap((row) => row.map((cell, at): [string, string] => [block.header[at] ?? "", cell]));
  const pairs = block.header.length === 2 ? [block.header, ...block.rows] : [];
  return [...under, ...pairs.map(([label = "", value = ""]): [string, string] => [label, value])];
}

/** The last step of a nested key, without a remark in parentheses. */
function bareLabel(label: string): string {
  return tidy(
    label
      .replace(/\(.*?\)/g, "")
      .split(/[>›./]/)
      .at(-1) ?? "",
  );
}

export function corpusOf(sources: Source[]): Corpus {
  const pairs = sources
    .flatMap((source) => source.blocks.flatMap(labelled))
    .map(([label, value]) => ({ label: bareLabel(label), value: tidy(value) }));
  const valuesOf = (label: string): string[] => {
    const pattern = whole(label);
    return pairs.filter((pair) => pair.value && pattern.test(pair.label)).map((pair) => pair.value);
  };
  const names = valuesOf(words.ownLabel).map((name) => name.replace(new RegExp(words.companyMark, "gu"), ""));
  const own = new Set(names.flatMap((name) => [squeeze(name), ...name.split(/[\s(),]+/)]));
  return {
    lines: sources.flatMap((source) => sourceText(source).split(/\n|(?<=[가-힣]\.) /)),
    valuesOf,
    isOwn: (word) => own.has(squeeze(word)),
  };
}
