import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { afterEach, beforeEach, describe, expect, it, vi } from "vitest";
import { keepLibreOfficeWarm } from "../../formats/libreoffice/resident.js";
import { convertManyWithLibreOffice, convertWithLibreOffice, findLibreOffice } from "../../formats/libreoffice.js";
import { buildForm } from "../helpers/forms.js";

/** Like the real launcher, it works in a child process. It copies each file, but for those that say how to fail. */
const OFFICE = `#!/bin/sh
echo start >> "$RECORDS/starts"
case "$*" in *--pidfile=*)
  sleep 600 & echo $! | tee -a "$RECORDS/residents" > "$RECORDS/worker"; echo > pid; wait; exit ;;
esac
while [ "$1" != --outdir ]; do shift; done
mkdir -p "$2"; out=$2; shift 2
for file; do
  case $(cat "$file") in
    hang) sleep 600 & echo $! > "$RECORDS/worker"; wait ;;
    crash) exit 134 ;;
    unreadable) ;;
    *) cp "$file" "$out/$file.pdf" ;;
  esac
done`;

const installed = findLibreOffice();
const PATIENCE = { timeout: 60_000, interval: 50 };
let folder: string;

function program(path: string, text = ""): string {
  mkdirSync(dirname(join(folder, path)), { recursive: true });
  writeFileSync(join(folder, path), text, { mode: 0o755 });
  return join(folder, path);
}

const living = (): string[] =>
  spawnSync("ps", ["-A", "-ww", "-o", "pid=,stat=,args="], { encoding: "utf8" })
    .stdout.split("\n")
    .filter((line) => !/^\s*\d+ Z/.test(line));
const workerPid = (): number => Number(readFileSync(join(folder, "worker"), "utf8"));
const workerLives = (): boolean => living().some((line) => Number.parseInt(line, 10) === workerPid());
const workerStarted = (): Promise<void> => vi.waitFor(() => expect(workerLives()).toBe(true), PATIENCE);
const leftovers = (): string[] => readdirSync(join(folder, "tmp")).filter((name) => name.startsWith("dokkit"));

async function convert(texts: string[], options = {}): Promise<string[]> {
  const results = await convertManyWithLibreOffice(
    texts.map((text) => Buffer.from(text)),
    "pdf",
    options,
  );
  return results.map((result) => (result instanceof Error ? result.message : result.toString()));
}

beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), "office-test-"));
  mkdirSync(join(folder, "tmp"));
  vi.stubEnv("TMPDIR", join(folder, "tmp"));
  vi.stubEnv("RECORDS", folder);
  vi.stubEnv("DOKKIT_LIBREOFFICE", program("office", OFFICE));
});

afterEach(() => {
  vi.unstubAllEnvs();
  rmSync(folder, { recursive: true, force: true });
});

describe("LibreOffice is found", () => {
  it("on PATH", () => {
    const path = program("bin/soffice");
    expect(findLibreOffice({ PATH: dirname(path) }, "linux")).toBe(path);
  });

  it("where the Windows and macOS installers put it", () => {
    const windows = program("LibreOffice/program/soffice.com");
    const mac = program("Applications/LibreOffice.app/Contents/MacOS/soffice");
    expect(findLibreOffice({ ProgramFiles: folder }, "win32")).toBe(windows);
    expect(findLibreOffice({ HOME: folder }, "darwin")).toMatch(mac.slice(folder.length));
  });

  it("only at DOKKIT_LIBREOFFICE where that is set, and a wrong setting is named", async () => {
    vi.stubEnv("DOKKIT_LIBREOFFICE", folder);
    expect(findLibreOffice()).toBeUndefined();
    await expect(convertWithLibreOffice(Buffer.from("a"), "pdf")).rejects.toThrow(`DOKKIT_LIBREOFFICE is ${folder}`);
  });
});

describe.skipIf(process.platform === "win32")("a conversion (skipped on Windows, which has no sh)", () => {
  it("takes many files for one start, and leaves no copy of them", async () => {
    expect(await convert(["a", "b", "c"])).toEqual(["a", "b", "c"]);
    expect(readFileSync(join(folder, "starts"), "utf8")).toBe("start\n");
    expect(leftovers()).toEqual([]);
  });

  it("fails only the file that is unreadable or crashes LibreOffice", async () => {
    const results = await convert(["a", "unreadable", "b", "crash", "c"]);
    expect(results).toEqual([
      "a",
      expect.stringContaining("convert the document."),
      "b",
      expect.stringContaining("exit code 134"),
      "c",
    ]);
  });

  it("kills a LibreOffice that hangs, and goes on with the next file", async () => {
    const results = await convert(["a", "hang", "b"], { timeout: 2000 });
    expect(results).toEqual(["a", expect.stringContaining("DOKKIT_LIBREOFFICE_TIMEOUT"), "b"]);
    await vi.waitFor(() => expect(workerLives()).toBe(false), PATIENCE);
  });

  it("leaves no process when it is aborted", async () => {
    const controller = new AbortController();
    const outcome = convert(["hang"], { signal: controller.signal }).catch((error) => error);
    await workerStarted();
    controller.abort();
    expect(await outcome).toMatchObject({ code: "aborted" });
    await vi.waitFor(() => expect(workerLives()).toBe(false), PATIENCE);
    expect(leftovers()).toEqual([]);
  });

  it.each(["SIGINT", "SIGKILL"] as const)("leaves no process and no file when Dokkit dies of %s", async (signal) => {
    const module = new URL("../../formats/libreoffice.ts", import.meta.url);
    const script = `(await import("${module}")).convertWithLibreOffice(Buffer.from("hang"), "pdf")`;
    const dokkit = spawn(process.execPath, ["--import", "tsx", "--input-type=module", "-e", script], {
      stdio: "ignore",
    });
    await workerStarted();
    dokkit.kill(signal);
    await once(dokkit, "exit");
    await vi.waitFor(() => expect([workerLives(), leftovers()]).toEqual([false, []]), PATIENCE);
  });

  it.skipIf(!installed)("ends the real LibreOffice too (skipped without it)", async () => {
    vi.stubEnv("DOKKIT_LIBREOFFICE", installed as string);
    const ours = (): string[] => living().filter((line) => line.includes("soffice") && line.includes(folder));
    const controller = new AbortController();
    const many = Array.from({ length: 50 }, () => buildForm("docx", ["a"]));
    const outcome = convertManyWithLibreOffice(many, "pdf", { signal: controller.signal }).catch((error) => error);
    await vi.waitFor(() => expect(existsSync(join(folder, "tmp", leftovers()[0] ?? "", "out"))).toBe(true), PATIENCE);
    expect(ours()).not.toEqual([]);
    controller.abort();
    expect(await outcome).toMatchObject({ code: "aborted" });
    await vi.waitFor(() => expect(ours()).toEqual([]), PATIENCE);
  });
});

describe.skipIf(process.platform === "win32")("a LibreOffice that is kept warm (skipped on Windows)", () => {
  const residents = (): number[] => readFileSync(join(folder, "residents"), "utf8").trim().split("\n").map(Number);
  const livingResidents = (): string[] => living().filter((line) => residents().includes(Number.parseInt(line, 10)));

  it("serves one document after another, also when they come at once, and ends when it is let go", async () => {
    const release = keepLibreOfficeWarm();
    expect(await Promise.all([convert(["a"]), convert(["b"]), convert(["c"])])).toEqual([["a"], ["b"], ["c"]]);
    expect([residents().length, livingResidents().length]).toEqual([1, 1]);
    await release();
    await vi.waitFor(() => expect([livingResidents(), leftovers()]).toEqual([[], []]), PATIENCE);
  });

  it("is replaced after a hang, a bad document and its own death", async () => {
    const release = keepLibreOfficeWarm();
    expect(await convert(["hang"], { timeout: 1000 })).toEqual([expect.stringContaining("DOKKIT_LIBREOFFICE_TIMEOUT")]);
    expect(await convert(["crash"])).toEqual([expect.stringContaining("exit code 134")]);
    expect(await convert(["a"])).toEqual(["a"]);
    process.kill(workerPid());
    expect(await convert(["b"])).toEqual(["b"]);
    await release();
    await vi.waitFor(() => expect([livingResidents(), leftovers()]).toEqual([[], []]), PATIENCE);
  });

  it("does not keep its process alive, and ends with it", async () => {
    const [resident, office] = ["libreoffice/resident", "libreoffice"].map(
      (name) => new URL(`../../formats/${name}.ts`, import.meta.url),
    );
    const script = `(await import("${resident}")).keepLibreOfficeWarm();
      await (await import("${office}")).convertWithLibreOffice(Buffer.from("a"), "pdf")`;
    const dokkit = spawn(process.execPath, ["--import", "tsx", "--input-type=module", "-e", script], {
      stdio: "ignore",
    });
    expect(await once(dokkit, "exit")).toEqual([0, null]);
    await vi.waitFor(() => expect([livingResidents(), leftovers()]).toEqual([[], []]), PATIENCE);
  });
});
