import { readFile } from "node:fs/promises";
import { DokkitError } from "../../support/errors.js";
import type { Message, WithWarnings } from "../../support/message.js";
import { type FolderEntry, listFolder } from "./folder.js";
import { skipped } from "./problems.js";
import { hashOf, readSource } from "./read.js";
import type { ReadOptions } from "./reader.js";
import type { Source } from "./source.js";

export type { ScanReader } from "./reader.js";

export interface SourceCache {
  get(name: string, hash: string): Promise<WithWarnings<Source> | undefined>;
  set(entry: WithWarnings<Source>): Promise<void>;
}

export interface PrepareOptions extends ReadOptions {
  /** Absolute paths of files and folders that are no sources: the template and the workspace. */
  exclude: string[];
  cache?: SourceCache;
}

async function load({ name, path }: FolderEntry, options: PrepareOptions): Promise<WithWarnings<Source | undefined>> {
  let bytes: Uint8Array;
  try {
    bytes = await readFile(path);
  } catch (error) {
    return { value: undefined, warnings: [skipped(name, error)] };
  }
  const cached = await options.cache?.get(name, hashOf(bytes));
  if (cached && !(cached.value.scanned && options.readScan)) return cached;
  const { value, warnings } = await readSource(name, bytes, options);
  if (value) await options.cache?.set({ value, warnings });
  return { value, warnings };
}

/** Gives each picture file the caption and surroundings of the text that shows it. */
function withLinkedCaptions(sources: Source[]): Source[] {
  const links = new Map(sources.flatMap((source) => source.links ?? []).map((link) => [link.name, link]));
  return sources.map((source) => ({
    ...source,
    pictures: source.pictures.map((picture) => {
      const link = links.get(picture.name);
      return link ? { ...picture, caption: link.caption || picture.caption, nearby: link.nearby } : picture;
    }),
  }));
}

function nothingToRead(folder: string, warnings: Message[]): DokkitError {
  const lines = (language: keyof Message): string => warnings.map((warning) => `\n${warning[language]}`).join("");
  return new DokkitError("sources", {
    en: `${folder} holds no source that can be read. Put your notes, documents, tables and pictures into it.${lines("en")}`,
    ko: `${folder}에 읽을 수 있는 자료가 없습니다. 메모, 문서, 표, 그림을 폴더에 넣어 주세요.${lines("ko")}`,
  });
}

/** Reads every file under a folder. A file that cannot be read is a warning; a folder with none to read is an error. */
export async function prepare(folder: string, options: PrepareOptions): Promise<WithWarnings<Source[]>> {
  const { value: entries, warnings } = await listFolder(folder, options.exclude);
  const sources: Source[] = [];
  for (const entry of entries) {
    options.signal?.throwIfAborted();
    const read = await load(entry, options);
    warnings.push(...read.warnings);
    // A second copy of a file would put each of its rows and passages into the document twice.
    if (read.value && !sources.some(({ hash }) => hash === read.value?.hash)) sources.push(read.value);
  }
  if (sources.length === 0) throw nothingToRead(folder, warnings);
  return { value: withLinkedCaptions(sources), warnings };
}
