import { readdir, readFile, realpath, stat } from "node:fs/promises";
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { DokkitError, reasonOf } from "../../support/errors.js";
import type { WithWarnings } from "../../support/message.js";
import { MAX_FILE_BYTES, MAX_FILES, megabytes } from "./limits.js";
import { isWorkspace, WORKSPACE_STATE, workspacePassedOver } from "./own-files.js";
import { skipped, tooLarge, unreadable } from "./problems.js";

/** Hidden files, the lock and backup files of editors, unfinished downloads, and what systems leave in folders. */
export const LITTER: RegExp =
  /^[.~]|~$|\.(tmp|bak|swp|lnk|asv|crdownload|part)$|:Zone\.Identifier$|^(thumbs\.db|desktop\.ini|__MACOSX|node_modules|\$RECYCLE\.BIN|Icon\r)$/i;

export interface FolderEntry {
  name: string;
  path: string;
}

export interface Listing extends WithWarnings<FolderEntry[]> {
  /** The Dokkit workspaces that were met or excluded. */
  workspaces: string[];
}

function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way !== ".." && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

function nameOf(path: string): string {
  return basename(path).normalize("NFC");
}

async function openRoot(folder: string): Promise<string> {
  try {
    return await realpath(folder);
  } catch (error) {
    const text = {
      en: `The source folder ${folder} cannot be opened (${reasonOf(error)}). Check the path.`,
      ko: `자료 폴더 ${folder}을(를) 열 수 없습니다(${reasonOf(error)}). 경로를 확인해 주세요.`,
    };
    throw new DokkitError("sources", text, { cause: error });
  }
}

async function holdsWorkspace(folder: string): Promise<boolean> {
  const names = await readdir(folder).catch((): string[] => []);
  const state = names.includes(WORKSPACE_STATE) ? readFile(join(folder, WORKSPACE_STATE)) : undefined;
  return isWorkspace(names, await state?.catch(() => undefined));
}

/** Answers cite their files by name, so no two may share one. A later one is told apart by its folder. */
export function freeName(name: string, taken: Set<string>, folder = ""): string {
  let free = taken.has(name) && folder ? `${folder}/${name}` : name;
  for (let copy = 2; taken.has(free); copy++) free = name.replace(/(?=\.\w+$)|$/, ` (${copy})`);
  taken.add(free);
  return free;
}

/**
 * The files under folders, in an order that is the same on every system. A single file stands for itself.
 * The first folder's files are named from inside it, so that their names hold when more sources are added.
 */
export async function listFolder(given: string | string[], exclude: string[]): Promise<Listing> {
  const folders = [given].flat();
  const roots = await Promise.all(folders.map(openRoot));
  const seen = new Set(await Promise.all(exclude.map((path) => realpath(path).catch(() => resolve(path)))));
  const listing: Listing = { value: [], warnings: [], workspaces: [] };
  const { value: entries, warnings } = listing;
  const names = new Set<string>();
  for (const path of seen) if (await holdsWorkspace(path)) listing.workspaces.push(path);

  async function visit(link: string, name: string): Promise<void> {
    const path = await realpath(link);
    if (seen.has(path)) return;
    seen.add(path);
    if (!roots.some((root) => isInside(root, path))) {
      throw unreadable({
        en: "It is a link that leads out of the source folder. Copy the file itself into the folder.",
        ko: "자료 폴더 밖을 가리키는 링크입니다. 파일 자체를 폴더에 복사해 주세요.",
      });
    }
    const facts = await stat(path);
    if (facts.isDirectory()) return visitFolder(path, name);
    if (!facts.isFile()) throw new Error("it is not a regular file");
    if (facts.size > MAX_FILE_BYTES) throw tooLarge({ en: megabytes(MAX_FILE_BYTES), ko: megabytes(MAX_FILE_BYTES) });
    entries.push({ name: freeName(name || nameOf(path), names, nameOf(dirname(path))), path });
  }

  async function visitFolder(path: string, prefix: string): Promise<void> {
    if (await holdsWorkspace(path)) {
      listing.workspaces.push(path);
      warnings.push(workspacePassedOver(prefix || path));
      return;
    }
    const children = await readdir(path);
    for (const child of children.sort((a, b) => (a.normalize("NFC") < b.normalize("NFC") ? -1 : 1))) {
      if (entries.length > MAX_FILES) return;
      if (LITTER.test(child) && !(await holdsWorkspace(join(path, child)))) continue;
      const name = (prefix ? `${prefix}/${child}` : child).normalize("NFC");
      await visit(join(path, child), name).catch((error: unknown) => warnings.push(skipped(name, error)));
    }
  }

  for (const [index, root] of roots.entries()) {
    const name = index === 0 ? "" : nameOf(root);
    await visit(root, name).catch((error: unknown) => warnings.push(skipped(folders[index] ?? root, error)));
  }
  if (entries.length > MAX_FILES) {
    const folder = folders.join(", ");
    throw new DokkitError("sources", {
      en: `${folder} holds over ${MAX_FILES} files. Name a folder that holds only the sources for this form.`,
      ko: `${folder}에 파일이 ${MAX_FILES}개를 넘습니다. 이 양식에 쓸 자료만 담은 폴더를 지정해 주세요.`,
    });
  }
  return listing;
}
