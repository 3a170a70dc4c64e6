import { spawn } from "node:child_process";
import { cpSync, readFileSync, rmSync } from "node:fs";
import { afterEach, describe, expect, it, vi } from "vitest";
import { status } from "../../pipeline/commands/status.js";
import { fill, improve } from "../../pipeline/doors/index.js";
import { BUILT_CLI, documentText, exitOf, FACTS, Project, typeAnswer } from "../helpers/project.js";

type Fault = (call: "write" | "rename", path: string) => string | undefined;

/** Stands in for what a test cannot arrange on every machine: a full disk, and Windows' hold on an open file. */
const disk = vi.hoisted(() => ({ fault: undefined as Fault | undefined }));

vi.mock("node:fs", async (original) => {
  const fs = await original<typeof import("node:fs")>();
  const pass = (syscall: "write" | "rename", path: unknown): void => {
    const code = disk.fault?.(syscall, String(path));
    if (code) throw Object.assign(new Error(code), { code, syscall });
  };
  return {
    ...fs,
    writeFileSync: (path: string, data: string) => {
      pass("write", path);
      fs.writeFileSync(path, data);
    },
    renameSync: (from: string, to: string) => {
      pass("rename", to);
      fs.renameSync(from, to);
    },
  };
});

afterEach(() => {
  disk.fault = undefined;
});

describe("a disk that refuses", () => {
  it("loses no typed answer, at whichever write it fills up", async () => {
    const project = new Project();
    const { questionsFile, document } = await fill(project.options);
    typeAnswer(questionsFile, "주소", "어딘가");
    cpSync(project.workspace, project.path("saved"), { recursive: true });
    let room = 0;
    for (; ; room++) {
      let left = room;
      disk.fault = (call) => (call === "write" && left-- <= 0 ? "ENOSPC" : undefined);
      const error = await improve(project.again).then(
        () => undefined,
        (caught: Error) => caught,
      );
      disk.fault = undefined;
      if (!error) break;
      expect(error.message).toContain("The disk is full");
      expect(documentText(status(project).document)).toContain("물결상회");
      await improve(project.again);
      expect(documentText(document)).toContain("어딘가");
      rmSync(project.workspace, { recursive: true });
      cpSync(project.path("saved"), project.workspace, { recursive: true });
    }
    expect(room).toBeGreaterThan(10);
  });

  it.skipIf(process.platform === "win32")(
    "never passes off a cut-off file as whole (needs a POSIX shell)",
    async () => {
      const project = new Project();
      const bytes = readFileSync((await fill(project.options)).document);
      project.write("내 자료/회사.md", `${FACTS}- 주소: 어딘가`);
      const command = [process.execPath, BUILT_CLI, project.template, project.sources, ...project.flags];
      const { code, stderr } = await exitOf(spawn("sh", ["-c", 'ulimit -f 2 && exec "$@"', "sh", ...command]));
      expect([code, stderr]).toEqual([1, expect.stringContaining("The disk is full")]);
      expect(readFileSync(status(project).document).equals(bytes)).toBe(true);
      expect(documentText((await fill(project.options)).document)).toContain("어딘가");
    },
  );

  it.each(["EROFS", "EACCES"])("names a read-only folder (%s)", async (code) => {
    const { options } = new Project();
    disk.fault = () => code;
    await expect(fill(options)).rejects.toThrow(/read-only.*--workspace/);
  });

  it.each(["EBUSY", "EPERM"])(
    "asks to close an output that Word holds (%s), and changes nothing until then",
    async (code) => {
      const project = new Project();
      const { document, questionsFile } = await fill(project.options);
      typeAnswer(questionsFile, "주소", "어딘가");
      disk.fault = (call, path) => (call === "rename" && path === document ? code : undefined);
      await expect(improve(project.again)).rejects.toThrow("is open in another program");
      expect(status(project).revision).toBe(1);
      disk.fault = undefined;
      expect(documentText((await improve(project.again)).document)).toContain("어딘가");
    },
  );
});
