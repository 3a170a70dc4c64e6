import { execFile } from "node:child_process";
import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { describe, expect, test } from "vitest";
import { Served } from "../../scripts/bench/served.js";
import { documentText, Project } from "../helpers/project.js";

const node = async (cwd, ...args) => (await promisify(execFile)(process.execPath, args, { cwd })).stdout;
const npm = (cwd, ...args) =>
  node(cwd, process.env.npm_execpath, ...args, "--no-audit", "--no-fund", "--prefer-offline");

async function packed(project) {
  const [{ filename }] = JSON.parse(
    await npm(resolve(), "pack", "--json", "--ignore-scripts", "--pack-destination", project.root),
  );
  return project.path(filename);
}

// It downloads every dependency, so it runs on its own.
describe.skipIf(process.env.npm_lifecycle_event !== "test:install")(
  "the package (skipped outside `npm run test:install`)",
  () => {
    test.concurrent.for([
      ["a packed file", packed],
      ["a git URL", async () => `git+${pathToFileURL(resolve())}`],
    ])(
      "installs from %s, fills both formats and finds its fonts and its skill",
      { timeout: 400_000 },
      async ([, locate]) => {
        const project = new Project();
        project.write("package.json", "{}");
        await npm(project.root, "install", await locate(project));
        const dokkit = (...args) =>
          node(project.root, join("node_modules", "dokkit", "dist", "pipeline", "bin.js"), ...args);
        const plan = ["form.hwpx", "sources"].map((name) => resolve("examples", "business-plan", name));
        const korean = JSON.parse(await dokkit(...plan, "--writer", "offline", "--json"));
        expect([korean.filled.figures >= 10, existsSync(korean.pdf)]).toEqual([true, true]);
        expect(
          documentText(
            JSON.parse(await dokkit(project.template, project.sources, ...project.flags, "--json")).document,
          ),
        ).toContain("물결상회");
        const served = await Served.start(project.path("node_modules/dokkit/dist/pipeline/bin.js"), project.workspace);
        try {
          expect((await fetch(`${served.url}app.js`)).ok).toBe(true);
          await served.run({ do: "set", field: "주소", value: "서울" }, (await served.view()).revision);
          expect((await served.view()).items.map(({ value }) => value)).toContain("서울");
        } finally {
          await served.stop();
        }
        await dokkit("skill", "install");
        expect(project.read(".claude/skills/dokkit/SKILL.md")).toMatch(/^---\nname: dokkit/);
        const names = await node(
          project.root,
          "--input-type=module",
          "-e",
          'console.log(Object.keys(await import("dokkit")).join())',
        );
        expect(names.trim()).toBe("DokkitError,analyze,check,edit,fill,improve");
      },
    );
  },
);
