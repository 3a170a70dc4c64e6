import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire, isBuiltin } from "node:module";
import { dirname, join } from "node:path";
import { build, type Plugin } from "esbuild";
import { packageRoot } from "../support/knowledge.js";

// Part of the build. Node takes a third of a short fill to find, link and compile its modules, so the command is one
// script, which `pipeline/doors/launch.ts` runs from a cache of bytecode. The library stays as tsc wrote it.

/** Small packages that nearly every run loads, and the workbench's server. Others stay where npm put them. */
const INLINED =
  /^(commander|fflate|saxes|xmlchars|diff|marked|minisearch|papaparse|p-queue|hono|@hono\/node-server)(\/|$)/;

function typeOf(folder: string): string | undefined {
  const manifest = join(folder, "package.json");
  return existsSync(manifest) ? JSON.parse(readFileSync(manifest, "utf8")).type : typeOf(dirname(folder));
}

function canRequire(name: string): boolean {
  try {
    const file = createRequire(import.meta.url).resolve(name);
    return isBuiltin(name) || file.endsWith(".cjs") || (!file.endsWith(".mjs") && typeOf(dirname(file)) !== "module");
  } catch {
    return false;
  }
}

const imported = new Set<string>();
const leavePackages: Plugin = {
  name: "leave-packages",
  setup(bundler) {
    bundler.onResolve({ filter: /^[^./]/ }, ({ kind, path, importer }) => {
      if (kind === "entry-point" || INLINED.test(path) || (!importer.startsWith(dist) && !isBuiltin(path)))
        return undefined;
      if (kind === "dynamic-import") imported.add(path);
      return kind === "dynamic-import" || canRequire(path) ? { external: true } : undefined;
    });
  },
};

const withValidators: Plugin = {
  name: "with-validators",
  setup(bundler) {
    const entries = readdirSync(join(dist, "validators")).map(
      (name) => `"${name}": () => require("../validators/${name}")`,
    );
    bundler.onLoad({ filter: /bundled-validators\.js$/ }, () => ({
      contents: `export const BUNDLED = { ${entries} };`,
    }));
  },
};

const dist = join(packageRoot, "dist");
const { outputFiles } = await build({
  absWorkingDir: dist,
  entryPoints: ["pipeline/doors/bin.js"],
  write: false,
  bundle: true,
  format: "cjs",
  platform: "node",
  minifyWhitespace: true,
  define: { "import.meta.url": "bundleUrl" },
  plugins: [leavePackages, withValidators],
});
const code = (outputFiles[0]?.text ?? "").replace(/\bimport\(\s*"([^"]+)"\s*\)/g, (call, name: string) =>
  imported.has(name) ? `importPackage("${name}")` : call,
);
const script = `(function (require, importPackage, bundleUrl) {\n"use strict";\n${code}\n})\n`;
const name = `dokkit-${createHash("sha256").update(script).digest("hex").slice(0, 12)}.cjs`;
rmSync(join(dist, "chunks"), { recursive: true, force: true });
mkdirSync(join(dist, "chunks"));
writeFileSync(join(dist, "chunks", name), script);
await build({
  absWorkingDir: dist,
  entryPoints: ["pipeline/doors/launch.js"],
  outfile: "pipeline/bin.js",
  define: { BUNDLE: JSON.stringify(name) },
});
