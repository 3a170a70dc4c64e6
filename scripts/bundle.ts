import { rmSync } from "node:fs";
import { join } from "node:path";
import { build, type Plugin } from "esbuild";
import { packageRoot } from "../support/knowledge.js";

/** Small packages of many files that nearly every run loads, and the workbench's server. All others stay where npm put them. */
const INLINED = /^(commander|fflate|saxes|xmlchars|diff|hono|@hono\/node-server)(\/|$)/;

const leavePackages: Plugin = {
  name: "leave-packages",
  setup(bundler) {
    bundler.onResolve({ filter: /^[^./]/ }, ({ kind, path }) =>
      kind === "entry-point" || INLINED.test(path) ? undefined : { external: true },
    );
  },
};

// Part of the build. Node takes a quarter of a short fill to find and link its modules, so the command is bundled.
// The library stays as tsc wrote it.
const dist = join(packageRoot, "dist");
rmSync(join(dist, "chunks"), { recursive: true, force: true });
await build({
  absWorkingDir: dist,
  entryPoints: [{ in: "pipeline/doors/bin.js", out: "pipeline/bin" }],
  outdir: dist,
  allowOverwrite: true,
  bundle: true,
  splitting: true,
  chunkNames: "chunks/[name]-[hash]",
  format: "esm",
  platform: "node",
  charset: "utf8",
  // The inlined CommonJS packages require Node's own modules.
  banner: {
    js: 'import { createRequire as requireFrom } from "node:module"; const require = requireFrom(import.meta.url);',
  },
  plugins: [leavePackages],
});
