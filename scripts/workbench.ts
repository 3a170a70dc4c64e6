import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { packageRoot } from "../support/knowledge.js";

/** Their code is shipped inside ours, so their licences go with it. */
const BUNDLED = ["preact", "hono", "@hono/node-server"];

// Part of the build: the workbench's page, as four files that need nothing from a network.
const client = join(packageRoot, "pipeline", "doors", "web", "client");
const outdir = join(packageRoot, "dist", "workbench");
await build({
  absWorkingDir: client,
  entryPoints: [
    { in: "main.tsx", out: "app" },
    { in: "styles/app.css", out: "app" },
  ],
  outdir,
  bundle: true,
  minify: true,
  format: "esm",
  charset: "utf8",
  target: ["chrome114", "firefox125", "safari17"],
});
for (const name of ["index.html", "icon.svg"]) copyFileSync(join(client, name), join(outdir, name));
const licences = BUNDLED.map(
  (name) => `${name}\n\n${readFileSync(join(packageRoot, "node_modules", name, "LICENSE"), "utf8")}`,
);
writeFileSync(join(outdir, "LICENSES.txt"), licences.join("\n\n"));
