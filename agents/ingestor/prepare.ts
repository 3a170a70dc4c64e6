import { readFile } from "node:fs/promises";
import { DokkitError } from "../../support/errors.js";
import type { Message, WithWarnings } from "../../support/message.js";
import { fullAllowance } from "./containers/archive.js";
import { type NamedFile, unpacked } from "./containers/members.js";
import { listFolder } from "./folder.js";
import { isOwnResult, resultPassedOver } from "./own-files.js";
import { skipped } from "./problems.js";
import { hashOf, readSource } from "./read.js";
import type { ReadOptions } from "./reader.js";
import type { Source } from "./source.js";

export type { ScanReader } from "./reader.js";

/** Goes up whenever a reader changes what it gives, so that what an earlier one cached is read again. */
export const READERS_EDITION = 2;

export interface SourceCache {
  get(name: string, hash: string): Promise<WithWarnings<Source> | undefined>;
  set(entry: WithWarnings<Source>): Promise<void>;
}

export interface PrepareOptions extends ReadOptions {
  /** Absolute paths of files and folders that are no sources: the template and the workspace. */
  exclude: string[];
  cache?: SourceCache;
  /** Whether one of the workspaces that are excluded, or that lie among the sources, gave out this file. */
  isStoredResult?: (workspaces: string[], name: string, hash: string) => boolean;
}

async function load(
  { name, bytes }: NamedFile,
  workspaces: string[],
  options: PrepareOptions,
): Promise<WithWarnings<Source | undefined>> {
  const hash = hashOf(bytes);
  if (isOwnResult(bytes) || options.isStoredResult?.(workspaces, name, hash)) {
    return { value: undefined, warnings: [resultPassedOver(name)] };
  }
  const cached = await options.cache?.get(name, hash);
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

/** Reads files, and all under folders. A file that cannot be read is a warning; none to read at all is an error. */
export async function prepare(paths: string | string[], options: PrepareOptions): Promise<WithWarnings<Source[]>> {
  const { value: entries, warnings, workspaces } = await listFolder(paths, options.exclude);
  const sources = new Map<string, Source>();
  const allowance = fullAllowance();
  for (const { name, path } of entries) {
    options.signal?.throwIfAborted();
    const bytes = await readFile(path).catch((error: unknown) => void warnings.push(skipped(name, error)));
    if (!bytes) continue;
    const files = await unpacked({ name, bytes }, allowance);
    warnings.push(...files.warnings);
    for (const file of files.value) {
      options.signal?.throwIfAborted();
      const read = await load(file, workspaces, options);
      warnings.push(...read.warnings);
      // A second copy of a file would put each of its rows and passages into the document twice.
      if (read.value && !sources.has(read.value.hash)) sources.set(read.value.hash, read.value);
    }
  }
  if (sources.size === 0) throw nothingToRead([paths].flat().join(", "), warnings);
  return { value: withLinkedCaptions([...sources.values()]), warnings };
}
