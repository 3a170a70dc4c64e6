import { AsyncLocalStorage } from "node:async_hooks";
import { type Dirent, lstatSync, readdirSync, realpathSync } from "node:fs";
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { DokkitError } from "../../support/errors.js";
import { codeOf } from "../../workspace/files.js";

/** A workspace remembers paths, so the check has to be where a path is opened and not only where one comes in. */
const allowed = new AsyncLocalStorage<string[]>();

export function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way !== ".." && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

/** Where a path leads once links are followed, even if its end does not exist yet. Undefined for a dangling link. */
export function destinationOf(path: string): string | undefined {
  try {
    return realpathSync.native(path);
  } catch {
    if (dirname(path) === path || lstatSync(path, { throwIfNoEntry: false })) return undefined;
    const parent = destinationOf(dirname(path));
    return parent && join(parent, basename(path));
  }
}

/** Lets `work` open only what lies in these folders, which must be real paths. */
export function confinedTo<T>(folders: string[], work: () => T): T {
  return allowed.run(folders, work);
}

export function requireAllowed(path: string): void {
  const folders = allowed.getStore();
  const destination = folders && destinationOf(resolve(path));
  if (!folders || (destination && folders.some((folder) => isInside(folder, destination)))) return;
  const list = folders.join(", ");
  throw new DokkitError("usage", {
    en: `${path} is outside the folders that this server may use (${list}). Move it there, or start \`dokkit mcp\` with its folder.`,
    ko: `${path}은(는) 이 서버가 쓸 수 있는 폴더(${list}) 밖에 있습니다. 그 안으로 옮기거나 \`dokkit mcp\`에 해당 폴더를 지정해 주세요.`,
  });
}

/** A run in another process may take a folder away at any moment. */
function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch (error) {
    if (codeOf(error) === "ENOENT") return [];
    throw error;
  }
}

/** A folder that will be written to must hold no link that leads out, either. */
export function requireAllowedTree(folder: string): void {
  requireAllowed(folder);
  for (const entry of entriesOf(folder)) {
    if (entry.isSymbolicLink()) requireAllowed(join(folder, entry.name));
    else if (entry.isDirectory()) requireAllowedTree(join(folder, entry.name));
  }
}
