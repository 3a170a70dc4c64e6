import type { Block } from "./model.js";

/** The blocks as they stand once tables are cut above the rows that the cells `starts` open. Parts keep their table's id. */
export function withTablesCut(blocks: Block[], starts: string[] = []): Block[] {
  return blocks.flatMap((block): Block[] => {
    if (block.kind !== "table") return [block];
    const cuts = [...block.rows.keys()].filter((row) => row > 0 && starts.includes(block.rows[row]?.[0]?.id ?? ""));
    if (cuts.length === 0) return [block];
    return [0, ...cuts].map((first, at) => ({ ...block, rows: block.rows.slice(first, cuts[at]) }));
  });
}
