import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, it, onTestFinished, vi } from "vitest";
import { writeAtomically } from "../../workspace/files.js";

const held = vi.hoisted(() => ({ times: 0 }));
vi.mock("node:fs", async (original) => {
  const fs = await original<typeof import("node:fs")>();
  const renameSync = (from: string, to: string) => {
    if (held.times-- > 0) throw Object.assign(new Error("EPERM"), { code: "EPERM", syscall: "rename" });
    fs.renameSync(from, to);
  };
  return { ...fs, renameSync };
});

it("outwaits a virus scanner on Windows, and names Word only when the file stays held", () => {
  const folder = mkdtempSync(join(tmpdir(), "dokkit-"));
  vi.spyOn(process, "platform", "get").mockReturnValue("win32");
  vi.spyOn(Atomics, "wait").mockReturnValue("timed-out");
  onTestFinished(() => {
    vi.restoreAllMocks();
    rmSync(folder, { recursive: true });
  });
  const write = (text: string) => writeAtomically(join(folder, "a.docx"), text, join(folder, "scratch"), false);

  held.times = 4;
  write("first");
  held.times = Number.POSITIVE_INFINITY;
  expect(() => write("second")).toThrow("open in another program");
  expect(readFileSync(join(folder, "a.docx"), "utf8")).toBe("first");
});
