import { AsyncLocalStorage } from "node:async_hooks";
import { createHash } from "node:crypto";
import { statSync } from "node:fs";
import { deserialize, serialize } from "node:v8";
import { VERSION } from "../../support/version.js";

/** Keeps the printer's work between processes. It may forget any entry. */
export interface PrintStore {
  get(key: string): Uint8Array | undefined;
  /** True where it took the entry, which then need not stay in memory. */
  set(key: string, value: Uint8Array): boolean;
  keys(): string[];
}

const MOST_BYTES = 32 * 2 ** 20;

/** Oldest first. Values are held serialized, so that their size is known and no caller can change them. */
const memory = new Map<string, Uint8Array>();
let held = 0;
let build: string | undefined;
const stores = new AsyncLocalStorage<PrintStore>();

/** Whatever prints during `work` also keeps its pages in `store`. Runs that overlap each keep to their own. */
export function storing<T>(store: PrintStore, work: () => T): T {
  return stores.run(store, work);
}

/** Tells this build of the printer from any other. */
export function buildName(): string {
  build ??= `${VERSION} ${statSync(new URL(import.meta.url)).mtimeMs}`;
  return build;
}

/** A thread runs from other files than the bundled command that it works for. */
export function joinBuild(name: string): void {
  build = name;
}

/** A name for work on these inputs. Another build of the printer gives other names. */
export function keyOf(...inputs: (string | number | Uint8Array | undefined)[]): string {
  const hash = createHash("sha256").update(buildName());
  for (const input of inputs) {
    const data = input instanceof Uint8Array ? input : String(input);
    hash.update(`\n${data.length}\n`).update(data);
  }
  return hash.digest("hex").slice(0, 32);
}

function hold(key: string, bytes: Uint8Array): void {
  held += bytes.length - (memory.get(key)?.length ?? 0);
  memory.delete(key);
  memory.set(key, bytes);
  for (const [oldest, { length }] of memory) {
    if (held <= MOST_BYTES) break;
    memory.delete(oldest);
    held -= length;
  }
}

export function recall<T>(key: string): T | undefined {
  const bytes = memory.get(key) ?? stores.getStore()?.get(key);
  if (!bytes) return undefined;
  if (memory.has(key)) hold(key, bytes);
  try {
    // Typed arrays come back as views of what is read.
    return deserialize(Buffer.from(bytes));
  } catch {
    // A newer Node wrote it.
    return undefined;
  }
}

/** What `recall` may well find. */
export function keptKeys(): Set<string> {
  return new Set([...memory.keys(), ...(stores.getStore()?.keys() ?? [])]);
}

export function keep<T>(key: string, value: T, where: "store" | "memory" = "store"): T {
  const bytes = serialize(value);
  if (where === "memory" || !stores.getStore()?.set(key, bytes)) hold(key, bytes);
  return value;
}

/** Empties this process's cache. */
export function forget(): void {
  memory.clear();
  held = 0;
}
