import { sourceToMarkdown } from "../agents/ingestor/markdown.js";
import type { SourceCache } from "../agents/ingestor/prepare.js";
import type { Source, SourcePicture } from "../agents/ingestor/source.js";
import type { ReplyCache } from "../agents/models/usage.js";
import type { Message } from "../support/message.js";
import { hashOf, safeName } from "./files.js";
import { cachedSourceSchema } from "./schemas.js";
import type { Workspace } from "./workspace.js";

interface CachedSource extends Omit<Source, "pictures"> {
  reader: string;
  warnings: Message[];
  pictures: (Omit<SourcePicture, "bytes"> & { object: string })[];
}

/** Sources lie flat in one folder. A name that had to change gets a digest, so that no two meet. */
function stemOf(name: string): string {
  const safe = safeName(name);
  return safe === name ? name : `${safe}-${hashOf(name).slice(0, 8)}`;
}

/** `reader` names whatever else decides how a file is read. An entry by another reader is not used. */
export function sourceCache(workspace: Workspace, reader: string): SourceCache {
  return {
    async get(name, hash) {
      try {
        const cached = workspace.readJson<CachedSource>(`sources/${stemOf(name)}.json`, cachedSourceSchema);
        if (cached?.name !== name || cached.hash !== hash || cached.reader !== reader) return undefined;
        const { reader: _, warnings, ...source } = cached;
        const pictures = source.pictures.map(({ object, ...rest }) => ({ ...rest, bytes: workspace.load(object) }));
        return { value: { ...source, pictures }, warnings };
      } catch {
        // A damaged entry costs only a second reading of the user's file.
        return undefined;
      }
    },
    async set({ value, warnings }) {
      const pictures = value.pictures.map(({ bytes, ...rest }) => ({ ...rest, object: workspace.store(bytes) }));
      const cached: CachedSource = { reader, warnings, ...value, pictures };
      workspace.write(`sources/${stemOf(value.name)}.md`, sourceToMarkdown(value));
      workspace.writeJson(`sources/${stemOf(value.name)}.json`, cachedSourceSchema, cached, false);
    },
  };
}

/** A source's text as it was last read, by whichever reader. */
export function cachedBlocks(workspace: Workspace, name: string): Source["blocks"] {
  return workspace.readJson<CachedSource>(`sources/${stemOf(name)}.json`, cachedSourceSchema)?.blocks ?? [];
}

/** Forgets the sources that the user took out of the folder. Files that Dokkit did not write stay. */
export function pruneSources(workspace: Workspace, sources: Source[]): void {
  const wanted = new Set(sources.map((source) => `${stemOf(source.name)}.json`));
  for (const name of workspace.list("sources")) {
    if (!name.endsWith(".json") || wanted.has(name.normalize("NFC"))) continue;
    if (!workspace.read(`sources/${name}`)?.toString("utf8", 0, 16).includes('"reader"')) continue;
    workspace.remove(`sources/${name.replace(/json$/, "md")}`);
    workspace.remove(`sources/${name}`);
  }
}

export function replyCache(workspace: Workspace): ReplyCache {
  return {
    get: async (key) => workspace.read(`replies/${key}`),
    set: async (key, value) => workspace.write(`replies/${key}`, value, true),
  };
}
