import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import type { HwpDocument } from "@rhwp/core";

let engine: Promise<typeof import("@rhwp/core")> | undefined;

async function startEngine(): Promise<typeof import("@rhwp/core")> {
  const rhwp = await import("@rhwp/core");
  const folder = dirname(createRequire(import.meta.url).resolve("@rhwp/core"));
  // Its asynchronous start looks for `Response`, which makes Node load all of `fetch`.
  rhwp.initSync({ module: await readFile(join(folder, "rhwp_bg.wasm")) });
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
