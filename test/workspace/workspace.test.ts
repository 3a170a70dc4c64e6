import { readdirSync, readFileSync, rmSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { set } from "../../pipeline/commands/improve/set.js";
import { fill } from "../../pipeline/doors/index.js";
import { migrate } from "../../workspace/state.js";
import { Workspace } from "../../workspace/workspace.js";
import { documentText, Project } from "../helpers/project.js";

describe("state.json", () => {
  it.each(['{"version": 1, "pha', '{"version": 1, "phase": "six"}', "null"])(
    "is refused as %s, and can be rebuilt",
    async (damaged) => {
      const project = new Project();
      await fill(project.options);
      const { document } = await set({ ...project.again, field: "주소", value: "어딘가" });
      project.write(".dokkit/state.json", damaged);
      await expect(fill(project.options)).rejects.toThrow(/state\.json is damaged.*Delete that file/);
      expect(project.read(".dokkit/state.json")).toBe(damaged);
      rmSync(project.path(".dokkit/state.json"));
      expect((await fill(project.options)).revision).toBe(2);
      expect(documentText(document)).toContain("어딘가");
    },
  );

  it("from a newer version is refused, and its folder is left as it was", async () => {
    const project = new Project();
    project.write(".dokkit/state.json", '{"version": 99}');
    await expect(fill(project.options)).rejects.toThrow(/newer Dokkit.*Update Dokkit/);
    expect(readdirSync(project.workspace)).toEqual(["state.json"]);
  });

  it("is checked before it is written", () => {
    const workspace = new Workspace(new Project().workspace);
    expect(() => workspace.updateState({ phase: -1 })).toThrow("/phase must be >= 0");
    expect(workspace.read("state.json")).toBeUndefined();
  });

  it("goes through each migration in turn", () => {
    const steps = { 1: () => ({ trail: "a" }), 2: (state: Record<string, unknown>) => ({ trail: `${state.trail}b` }) };
    expect(migrate({ version: 1 }, ".", steps, 3)).toEqual({ version: 3, trail: "ab" });
  });
});

describe("the store", () => {
  it("reads a source again if its cached copy is damaged", async () => {
    const project = new Project();
    await fill(project.options);
    project.write(".dokkit/sources/회사.md.json", "{");
    expect((await fill(project.options)).unchanged).toBe(true);
  });

  it("refuses a revision that names a file outside output/", async () => {
    const project = new Project();
    await fill(project.options);
    project.write(
      ".dokkit/revisions/1.json",
      project.read(".dokkit/revisions/1.json").replace("report.html", "../../x"),
    );
    await expect(fill(project.options)).rejects.toThrow("1.json is damaged");
  });

  it("never shows a stored document whose bytes changed", async () => {
    const project = new Project();
    const { document } = await fill(project.options);
    const bytes = readFileSync(document);
    project.write(
      `.dokkit/objects/${JSON.parse(project.read(".dokkit/revisions/1.json")).files["신청 서식.docx"]}`,
      "rot",
    );
    await expect(fill(project.options)).rejects.toThrow("its content changed");
    expect(readFileSync(document).equals(bytes)).toBe(true);
  });
});

describe("the lock", () => {
  it("lets waiting runs through one at a time", async () => {
    const folder = new Project().workspace;
    let inside = 0;
    const visit = async (): Promise<number> => {
      inside++;
      await new Promise((resolve) => setTimeout(resolve, 20));
      return inside--;
    };
    expect(await Promise.all([1, 2, 3, 4].map(() => new Workspace(folder).locked(visit, 60_000)))).toEqual([
      1, 1, 1, 1,
    ]);
  });
});
