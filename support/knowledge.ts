import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

const above = dirname(dirname(fileURLToPath(import.meta.url)));

/** The folder that holds `package.json`, whether this code runs from source or from `dist/`. */
export const packageRoot: string = existsSync(join(above, "package.json")) ? above : dirname(above);

export function knowledgePath(name: string): string {
  return join(packageRoot, "knowledge", name);
}

export function readKnowledge(name: string): string {
  return readFileSync(knowledgePath(name), "utf8");
}

export function readVocabulary<T>(name: string): T {
  return JSON.parse(readKnowledge(`vocabulary/${name}.json`)) as T;
}

/** Reads a vocabulary file whose entries are lists of regular expressions, each list as one pattern. */
export function readPatterns<Key extends string>(name: string, flags = "iu"): Record<Key, RegExp> {
  const lists = Object.entries(readVocabulary<Record<Key, string[]>>(name)) as [Key, string[]][];
  const patterns = lists.map(([key, list]) => [key, new RegExp(list.map((one) => `(?:${one})`).join("|"), flags)]);
  return Object.fromEntries(patterns) as Record<Key, RegExp>;
}

const globals = new WeakMap<RegExp, RegExp>();

/** Every match of a pattern, whether or not it was compiled as global. `matchAll` would copy the pattern at each call. */
export function matchesOf(pattern: RegExp, text: string): RegExpExecArray[] {
  const global =
    globals.get(pattern) ?? new RegExp(pattern.source, pattern.global ? pattern.flags : `${pattern.flags}g`);
  globals.set(pattern, global);
  const matches: RegExpExecArray[] = [];
  global.lastIndex = 0;
  for (let match = global.exec(text); match; match = global.exec(text)) {
    matches.push(match);
    if (match[0] === "") global.lastIndex += global.unicode && (text.codePointAt(match.index) ?? 0) > 0xffff ? 2 : 1;
  }
  return matches;
}
