import { promptText } from "../../../agents/models/task.js";
import { hashOf } from "../../../workspace/files.js";
import type { OpenTask } from "./state.js";

/** A part of a brief. Tasks share most of theirs, and each is printed once. */
export interface Part {
  title: string;
  text: string;
  digest: string;
  isSources: boolean;
}

function sharedParts(tasks: OpenTask[]): Part[] {
  const users = new Map<string, { name: string; ids: string[] }>();
  const kinds: ((task: OpenTask) => [name: string, text: string][])[] = [
    ({ prompts }) => prompts.map((name) => [`Guide: ${name}`, promptText(name)]),
    ({ schema }) => [["Reply schema", schema]],
    ({ sources }) => [["Sources", sources]],
    ({ context }) => [["The document so far", context]],
  ];
  for (const partsOf of kinds) {
    for (const task of tasks) {
      for (const [name, text] of partsOf(task)) {
        if (text) users.set(text, { name, ids: [...(users.get(text)?.ids ?? []), task.id] });
      }
    }
  }
  return [...users].map(([text, { name, ids }]) => ({
    title: ids.length < tasks.length ? `${name} (for ${ids.join(", ")})` : name,
    text,
    digest: hashOf(text).slice(0, 16),
    isSources: name === "Sources",
  }));
}

/** A schema is short and a slip in it costs a round trip, so it is never left out. */
export function partsOf(tasks: OpenTask[], shown: string[]): { fresh: Part[]; known: Part[] } {
  const shared = sharedParts(tasks);
  const known = shared.filter(({ digest, title }) => shown.includes(digest) && !title.startsWith("Reply schema"));
  const own = tasks.map(({ id, input, key }) => ({
    title: `Task ${id}`,
    text: input,
    digest: key.slice(0, 16),
    isSources: false,
  }));
  return { fresh: [...shared.filter((part) => !known.includes(part)), ...own], known };
}

export function printed(parts: Part[]): string {
  return parts.map(({ title, text }) => `# ${title}\n${text}`).join("\n\n");
}
