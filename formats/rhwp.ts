import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { setFlagsFromString } from "node:v8";
import { getEnvironmentData, setEnvironmentData } from "node:worker_threads";
import type { HwpDocument } from "@rhwp/core";

const UNOPTIMIZED = "dokkit: unoptimized engine";

/**
 * For this process and its threads. The engine's functions are so large that optimizing them takes as long as it saves,
 * and some 100 MB that the allocator never gives back.
 */
export function leaveEngineUnoptimized(): void {
  setEnvironmentData(UNOPTIMIZED, true);
}

/** V8 settles whether it may optimize a module when it takes it in. Other modules, such as OCR's, need that. */
function compiled(start: () => void): void {
  const isUnoptimized = getEnvironmentData(UNOPTIMIZED) === true;
  if (isUnoptimized) setFlagsFromString("--no-wasm-tier-up --no-wasm-dynamic-tiering");
  try {
    start();
  } finally {
    if (isUnoptimized) setFlagsFromString("--wasm-dynamic-tiering");
  }
}

let engine: Promise<typeof import("@rhwp/core")> | undefined;

async function startEngine(): Promise<typeof import("@rhwp/core")> {
  const rhwp = await import("@rhwp/core");
  const folder = dirname(createRequire(import.meta.url).resolve("@rhwp/core"));
  const module = await readFile(join(folder, "rhwp_bg.wasm"));
  // Its asynchronous start looks for `Response`, which makes Node load all of `fetch`.
  compiled(() => rhwp.initSync({ module }));
  return rhwp;
}

/** The layout engine is 10 MB of WebAssembly, and loads on first use. */
export function loadHwpEngine(): Promise<typeof import("@rhwp/core")> {
  engine ??= startEngine();
  return engine;
}

/** Opens an HWP or HWPX in the layout engine. */
export async function withHwpEngine<T>(bytes: Uint8Array, use: (document: HwpDocument) => T | Promise<T>): Promise<T> {
  const document = new (await loadHwpEngine()).HwpDocument(bytes);
  try {
    return await use(document);
  } finally {
    document.free();
  }
}
