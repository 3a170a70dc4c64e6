import type { Answer } from "../../evidence/answers.js";
import { parseSection, type SectionBlock, toMarkdown } from "../../renderer/markdown.js";
import { sentencesOf } from "../reading/text.js";

export interface Pruned {
  answer: Answer | undefined;
  lost: string[];
}

/** The parts that a block can lose one by one: its sentences, or a table's rows below the header. */
export function partsOf(block: SectionBlock): string[] {
  return block.kind === "table" ? block.rows.slice(1).map((row) => row.join(" | ")) : sentencesOf(block.text);
}

/** A section without some of its parts. A heading that is left with nothing under it goes too. */
export function pruneSection(
  answer: Answer & { kind: "section" },
  drops: (text: string, block: number, part: number) => boolean,
): Pruned {
  const lost: string[] = [];
  const before = parseSection(answer.markdown);
  const after = before.map((block, index): SectionBlock | undefined => {
    const parts = partsOf(block);
    const kept = parts.map((text, part) => !drops(text, index, part));
    lost.push(...parts.filter((_, part) => !kept[part]));
    if (kept.every(Boolean)) return block;
    if (!kept.includes(true)) return undefined;
    if (block.kind === "table") return { ...block, rows: block.rows.filter((_, row) => row === 0 || kept[row - 1]) };
    return { ...block, text: parts.filter((_, part) => kept[part]).join(" ") };
  });
  if (lost.length === 0) return { answer, lost };
  const isEmptied = (index: number): boolean => {
    const next = before.findIndex((block, at) => at > index && block.kind === "heading");
    const under = after.slice(index + 1, next < 0 ? undefined : next);
    return under.length > 0 && under.every((block) => !block);
  };
  const blocks = after.flatMap((block, index) =>
    !block || (block.kind === "heading" && isEmptied(index)) ? [] : [block],
  );
  return { answer: blocks.length > 0 ? { ...answer, markdown: toMarkdown(blocks) } : undefined, lost };
}

/** An answer without the value, the cells or the sentences that `drops` picks. */
export function prune(answer: Answer, drops: (text: string) => boolean): Pruned {
  switch (answer.kind) {
    case "choice":
      return { answer, lost: [] };
    case "value":
      return drops(answer.text) ? { answer: undefined, lost: [answer.text] } : { answer, lost: [] };
    case "list": {
      const lost = answer.rows.flat().filter((cell) => drops(cell));
      if (lost.length === 0) return { answer, lost };
      const rows = answer.rows
        .map((row) => row.map((cell) => (drops(cell) ? "" : cell)))
        .filter((row) => row.some(Boolean));
      return { answer: rows.length > 0 ? { ...answer, rows } : undefined, lost };
    }
    case "section":
      return pruneSection(answer, drops);
  }
}
