import type { Evidence } from "../../../../agents/evidence/answers.js";
import { blockText, type SourceBlock } from "../../../../agents/ingestor/source.js";
import { cachedBlocks } from "../../../../workspace/caches.js";
import { Workspace } from "../../../../workspace/workspace.js";
import type { Surroundings } from "../protocol.js";
import type { Setting } from "./act.js";

/** Characters shown on each side of a quote. */
const REACH = 160;

function surroundingsOf({ place, quote }: Evidence, blocks: SourceBlock[]): Surroundings {
  const holding = blocks.filter((block) => blockText(block).includes(quote));
  const block = holding.find((one) => one.place === place) ?? holding[0];
  const text = block ? blockText(block) : quote;
  const [before, after] = [text.slice(0, text.indexOf(quote)), text.slice(text.indexOf(quote) + quote.length)];
  return {
    before: before.length > REACH ? `…${before.slice(-REACH)}` : before,
    after: after.length > REACH ? `${after.slice(0, REACH)}…` : after,
  };
}

/** A quote may be one cell or a few words, which say little without the passage that they stand in. */
export async function passages(quotes: Evidence[], setting: Setting): Promise<Surroundings[]> {
  const workspace = new Workspace(setting.workspace);
  const names = new Set(quotes.map(({ source }) => source));
  const sources = new Map([...names].map((name) => [name, cachedBlocks(workspace, name)]));
  return quotes.map((quote) => surroundingsOf(quote, sources.get(quote.source) ?? []));
}
