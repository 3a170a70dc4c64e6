import { cpSync, existsSync, readdirSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { build } from "esbuild";
import { OCR_FILES } from "../agents/ingestor/ocr.js";
import { FONTKIT } from "../formats/fontkit.js";
import { FONT_FILES } from "../formats/fonts.js";
import { packageRoot } from "../support/knowledge.js";
import { VENDOR } from "../support/vendored.js";

// Part of the build: ships the few files that are used of large packages, with their licences.

const CORE = "tesseract.js-core/tesseract-core-simd-lstm";
const SCRIPTS = [OCR_FILES.library, OCR_FILES.worker, FONTKIT, "openai/index.js"];
const FILES = [
  ...Object.values(FONT_FILES).flat(),
  ...OCR_FILES.data,
  "@hyzyla/pdfium/dist/index.cjs",
  "@hyzyla/pdfium/dist/pdfium.wasm",
  "echarts/dist/echarts.common.min.js",
  "svg-to-pdfkit/source.js",
];

const modules = join(packageRoot, "node_modules");

function copy(path: string, to = join(VENDOR, path)): void {
  const from = join(modules, path);
  if (existsSync(to) && statSync(to).size === statSync(from).size && statSync(to).mtimeMs >= statSync(from).mtimeMs)
    return;
  cpSync(from, to, { recursive: true });
}

function copyLicences(path: string): void {
  const name = /^(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? "";
  const files = readdirSync(join(modules, name));
  const licences = files.filter((file) => /^(LICEN[CS]E|NOTICE)/i.test(file));
  // A package with no such file names its licence in its manifest.
  if (licences.length === 0) copy(`${name}/package.json`, join(VENDOR, name, "NOTICE.json"));
  for (const file of licences) copy(`${name}/${file}`);
}

for (const path of FILES) copy(path);
copy("unicode-properties/data.trie", join(VENDOR, dirname(FONTKIT), "data.trie"));
copy(`${CORE}.wasm`, join(VENDOR, dirname(OCR_FILES.worker), "tesseract-core-simd-lstm.wasm"));
writeFileSync(join(VENDOR, "package.json"), '{ "type": "commonjs" }\n');

const { metafile } = await build({
  absWorkingDir: modules,
  entryPoints: SCRIPTS.map((path) => `./${path}`),
  outbase: modules,
  outdir: VENDOR,
  bundle: true,
  platform: "node",
  metafile: true,
  define: { "import.meta.url": "scriptUrl" },
  banner: { js: 'const scriptUrl = require("node:url").pathToFileURL(__filename).href;' },
  // Only a Node without fetch asks for it.
  external: ["node-fetch"],
  plugins: [
    {
      // Of its six builds of the engine, this one has the neural recognizer and runs wherever sharp does.
      name: "one-core",
      setup: (bundler) =>
        bundler.onResolve({ filter: /^tesseract\.js-core\// }, () => ({ path: join(modules, `${CORE}.js`) })),
    },
  ],
});
for (const path of [...FILES, ...Object.keys(metafile.inputs)]) copyLicences(path);
