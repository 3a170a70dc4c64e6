import { z } from "zod";
import { DokkitError } from "../../../support/errors.js";
import type { Tool } from "./tools.js";

/** Hosts take about 25,000 tokens from a tool, and a token is seldom less than two bytes of this JSON. */
const PAGE_BYTES = 40_000;

type Page = Record<string, unknown>;

/** One part of an object, counted from 1. Its lists are dealt out in order, and all else is on every page. */
function partOf(whole: object, page: number): Page {
  const entries = Object.entries(whole);
  const lists = entries.filter((entry): entry is [string, unknown[]] => Array.isArray(entry[1]));
  const blank = (): Page => ({ ...whole, ...Object.fromEntries(lists.map(([key]) => [key, []])) });
  const sizeOf = (value: unknown): number => Buffer.byteLength(JSON.stringify(value)) + 1;
  const room = PAGE_BYTES - sizeOf(blank());
  const pages = [blank()];
  let used = 0;
  for (const [key, items] of lists) {
    for (const item of items) {
      const size = sizeOf(item);
      if (used > 0 && used + size > room) [pages[pages.length], used] = [blank(), 0];
      ((pages.at(-1) as Page)[key] as unknown[]).push(item);
      used += size;
    }
  }
  if (page <= pages.length) return { ...pages[page - 1], part: page, parts: pages.length };
  throw new DokkitError("usage", {
    en: `There is no part ${page}. Ask for one from 1 to ${pages.length}.`,
    ko: `${page}번째 부분은 없습니다. 1부터 ${pages.length} 사이에서 골라 주세요.`,
  });
}

/** Lets a tool whose result can outgrow a host's limit give it in parts. */
export function inParts(tool: Tool): Tool {
  const part = z.number().int().min(1).optional();
  return {
    ...tool,
    description: `${tool.description} The whole can be very long: pass part: 1, then each further part up to "parts".`,
    input: { ...tool.input, part },
    async run(given, context) {
      const [whole, wanted] = [await tool.run(given, context), part.parse(given.part)];
      return wanted ? partOf(whole, wanted) : whole;
    },
  };
}
