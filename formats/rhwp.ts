import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import type { HwpDocument } from "@rhwp/core";

let engine: Promise<typeof import("@rhwp/core")> | undefined;

async function startEngine(): Promise<typeof import("@rhwp/core")> {
  const rhwp = await import("@rhwp/core");
  const folder = dirname(createRequire(import.meta.url).resolve("@rhwp/core"));
  rhwp.initSync({ module: await readFile(join(folder, "rhwp_bg.wasm")) });
  return rhwp;
}

/** Opens an HWP or HWPX in the layout engine, which is 10 MB of WebAssembly and loads on first use. */
export async function withHwpEngine<T>(bytes: Uint8Array, use: (document: HwpDocument) => T | Promise<T>): Promise<T> {
  engine ??= startEngine();
  const document = new (await engine).HwpDocument(bytes);
  try {
    return await use(document);
  } finally {
    document.free();
  }
}
