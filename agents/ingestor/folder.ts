import { readdir, realpath, stat } from "node:fs/promises";
import { basename, isAbsolute, join, relative, resolve, sep } from "node:path";
import { DokkitError, reasonOf } from "../../support/errors.js";
import type { Message, WithWarnings } from "../../support/message.js";
import { MAX_FILE_BYTES, MAX_FILES, megabytes } from "./limits.js";
import { skipped, tooLarge, unreadable } from "./problems.js";

/** Hidden files, the lock and backup files of editors, unfinished downloads, and what systems leave in folders. */
const LITTER =
  /^[.~]|~$|\.(tmp|bak|swp|lnk|asv|crdownload|part)$|:Zone\.Identifier$|^(thumbs\.db|desktop\.ini|__MACOSX|node_modules|\$RECYCLE\.BIN|Icon\r)$/i;

export interface FolderEntry {
  name: string;
  path: string;
}

function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way !== ".." && !way.startsWith(`..${sep}`) && !isAbsolute(way);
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

/** The files under a folder, in an order that is the same on every system. A single file stands for itself. */
export async function listFolder(folder: string, exclude: string[]): Promise<WithWarnings<FolderEntry[]>> {
  const root = await openRoot(folder);
  const seen = new Set(await Promise.all(exclude.map((path) => realpath(path).catch(() => resolve(path)))));
  const entries: FolderEntry[] = [];
  const warnings: Message[] = [];

  async function visit(link: string, name: string): Promise<void> {
    const path = await realpath(link);
    if (seen.has(path)) return;
    seen.add(path);
    if (!isInside(root, path)) {
      throw unreadable({
        en: "It is a link that leads out of the source folder. Copy the file itself into the folder.",
        ko: "자료 폴더 밖을 가리키는 링크입니다. 파일 자체를 폴더에 복사해 주세요.",
      });
    }
    const facts = await stat(path);
    if (facts.isDirectory()) return visitFolder(path, name);
    if (!facts.isFile()) throw new Error("it is not a regular file");
    if (facts.size > MAX_FILE_BYTES) throw tooLarge({ en: megabytes(MAX_FILE_BYTES), ko: megabytes(MAX_FILE_BYTES) });
    entries.push({ name: name || basename(path).normalize("NFC"), path });
  }

  async function visitFolder(path: string, prefix: string): Promise<void> {
    const children = (await readdir(path)).filter((child) => !LITTER.test(child));
    for (const child of children.sort((a, b) => (a.normalize("NFC") < b.normalize("NFC") ? -1 : 1))) {
      if (entries.length > MAX_FILES) return;
      const name = (prefix ? `${prefix}/${child}` : child).normalize("NFC");
      await visit(join(path, child), name).catch((error: unknown) => warnings.push(skipped(name, error)));
    }
  }

  await visit(root, "").catch((error: unknown) => warnings.push(skipped(folder, error)));
  if (entries.length > MAX_FILES) {
    throw new DokkitError("sources", {
      en: `${folder} holds over ${MAX_FILES} files. Name a folder that holds only the sources for this form.`,
      ko: `${folder}에 파일이 ${MAX_FILES}개를 넘습니다. 이 양식에 쓸 자료만 담은 폴더를 지정해 주세요.`,
    });
  }
  return { value: entries, warnings };
}
