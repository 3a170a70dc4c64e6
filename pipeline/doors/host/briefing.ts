import { basename, isAbsolute, relative } from "node:path";
import type { Attachment } from "../../../agents/models/services/service.js";
import { DEFAULT_WORKSPACE, Workspace } from "../../../workspace/workspace.js";
import { partsOf, printed } from "./brief-text.js";
import { FOLDER, type OpenTask } from "./state.js";

/** Claude Code cuts a command's output at 30,000 characters. */
const LONGEST_OUTPUT = 26_000;

export interface Briefing {
  text: string;
  /** What was too long to print, by its name in the workspace. */
  files: Map<string, string>;
  digests: string[];
}

export function shownPath(path: string): string {
  const near = relative(process.cwd(), path);
  const short = (near.startsWith("..") || isAbsolute(near) ? path : near).replaceAll("\\", "/");
  return /\s/.test(short) ? `"${short}"` : short;
}

export function pageFiles(task: string, pages: Attachment[]): Map<string, Uint8Array> {
  return new Map(pages.map(({ bytes, page }, index) => [`${FOLDER}/pages/${task}-${(page ?? index) + 1}.png`, bytes]));
}

/** A host with no files gets the pictures beside the text. */
export function pagesLine(workspace: Workspace, pictures: string[], inline = false): string {
  const [first, last] = [pictures[0], pictures.at(-1)];
  if (!first || !last || inline) return "";
  const isWhole = last.endsWith(`-${pictures.length}.png`);
  const rest =
    first === last
      ? ""
      : isWhole
        ? ` to ${basename(last)}`
        : `, ${pictures
            .slice(1)
            .map((name) => basename(name))
            .join(", ")} (the others show a private number)`;
  return `Open the pictures of the pages: ${shownPath(workspace.path(first))}${rest}.`;
}

function workspaceFlag({ root }: Workspace): string {
  return root === new Workspace(DEFAULT_WORKSPACE).root ? "" : ` --workspace ${shownPath(root)}`;
}

/** Where the pictures stop before the document does, how to get the others. */
export function laterLine(workspace: Workspace, pages: Pick<Attachment, "page" | "cutOf">[], inline = false): string {
  const { page = 0, cutOf } = pages.at(-1) ?? {};
  if (!cutOf) return "";
  const range = `${page + 2}-${cutOf}`;
  const how = inline
    ? `call pages with {"range": "${range}"}`
    : `run \`dokkit pages ${range}${workspaceFlag(workspace)}\``;
  return `The pictures stop at page ${page + 1} of ${cutOf}. For the others, ${how}.`;
}

export function howToReply(workspace: Workspace, ids: string[], inline = false): string {
  const shape = `{${ids
    .slice(0, 2)
    .map((id) => `"${id}": <reply>`)
    .join(", ")}${ids.length > 2 ? ", …" : ""}}`;
  if (inline) return `Reply: call submit with ${shape} as JSON text.`;
  const file = shownPath(workspace.path(`${FOLDER}/reply-${ids[0]}.json`));
  return `Reply: write ${shape} to ${file}, then run \`dokkit submit ${file}${workspaceFlag(workspace)}\`.`;
}

/** The brief for some tasks, less the parts whose digests are in `shown`. */
export function briefing(workspace: Workspace, tasks: OpenTask[], shown: string[], inline = false): Briefing {
  const { fresh, known } = partsOf(tasks, shown);
  const files = new Map<string, string>();
  const notes =
    known.length > 0
      ? [`As before (\`dokkit brief\` prints them again): ${known.map(({ title }) => title).join("; ")}.`]
      : [];
  let parts = fresh;
  // The sources go to a file first, since the rest is then mostly short enough.
  for (const [name, moves] of [
    ["sources", true],
    ["brief", false],
  ] as const) {
    const moved = parts.filter(({ isSources }) => isSources === moves);
    if (inline || moved.length === 0 || printed(parts).length <= LONGEST_OUTPUT) continue;
    const file = `${FOLDER}/${name}-${tasks[0]?.id}.md`;
    files.set(file, printed(moved));
    notes.push(`Read all of ${shownPath(workspace.path(file))}: it holds the ${name}.`);
    parts = parts.filter((part) => !moved.includes(part));
  }
  const pages = tasks.flatMap(({ pictures = [], cut }) => [
    pagesLine(workspace, pictures, inline),
    laterLine(workspace, cut ? [cut] : [], inline),
  ]);
  const text = [
    printed(parts),
    ...notes,
    ...pages,
    howToReply(
      workspace,
      tasks.map(({ id }) => id),
      inline,
    ),
  ]
    .filter(Boolean)
    .join("\n\n");
  return { text, files, digests: fresh.map(({ digest }) => digest) };
}
