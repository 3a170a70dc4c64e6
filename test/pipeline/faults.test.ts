import { chmodSync, cpSync, existsSync, readFileSync, symlinkSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { constants, crc32, deflateRawSync, deflateSync } from "node:zlib";
import { strToU8, unzipSync, zipSync } from "fflate";
import { describe, expect, it, vi } from "vitest";
import { status } from "../../pipeline/commands/status.js";
import { fill } from "../../pipeline/doors/index.js";
import { buildForm } from "../helpers/forms.js";
import { documentText, exitOf, FACTS, Project, SHORT_FORM, start } from "../helpers/project.js";

const posix = process.platform !== "win32";

function isRunning(pid: number): boolean {
  try {
    // A container without an init leaves dead children listed as zombies.
    if (process.platform === "linux") return !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, "utf8"));
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

/** A run that hangs in a stand-in for LibreOffice, and that stand-in's process id. */
async function hangingRun(project: Project) {
  const note = project.path("office.pid");
  const office = project.write("office", `#!/bin/sh\necho $$ > "${note}"\nexec sleep 100\n`);
  chmodSync(office, 0o755);
  const flags = project.flags.filter((flag) => flag !== "--no-pdf");
  const child = start([project.template, project.sources, ...flags], { DOKKIT_LIBREOFFICE: office });
  const exit = exitOf(child);
  const pid = await vi.waitUntil(() => existsSync(note) && Number(readFileSync(note, "utf8")), { timeout: 50_000 });
  return { child, exit, pid: Number(pid) };
}

describe("a run that is cut short", () => {
  it("leaves a workspace that opens and a whole output at 50 random moments, and the rerun is the same", async () => {
    const project = new Project();
    const before = readFileSync((await fill(project.options)).document);
    project.write("내 자료/회사.md", `${FACTS}- 주소: 어딘가`);
    const after = readFileSync((await fill({ ...project.options, workspace: project.path("unbroken") })).document);
    let seed = 7;
    const random = (): number => {
      seed = (seed * 48271) % 2147483647;
      return seed / 2147483647;
    };
    let killed = 0;
    let tries = 0;
    const killRuns = async (): Promise<void> => {
      while (killed < 50) {
        const workspace = project.path(`run-${++tries}`);
        cpSync(project.workspace, workspace, { recursive: true });
        // Start-up writes nothing and phase 6 writes most, so the moments are counted from a phase.
        const [phase, delay] = [Math.min(6, Math.ceil(random() * 10)), random() * 25];
        const child = start([project.template, project.sources, ...project.flags, "--workspace", workspace]);
        child.stderr.on(
          "data",
          (text) => `${text}`.includes(`Phase ${phase}/`) && sleep(delay).then(() => child.kill("SIGKILL")),
        );
        const { code, stderr } = await exitOf(child);
        if (code === 0) continue;
        expect(code, stderr).toBeNull();
        killed++;
        const left = readFileSync(status({ workspace }).document);
        expect(left.equals(before) || left.equals(after)).toBe(true);
        const rerun = await fill({ ...project.options, workspace });
        expect([readFileSync(rerun.document).equals(after), rerun.warnings]).toEqual([true, []]);
      }
    };
    await Promise.all([killRuns(), killRuns()]);
  }, 300_000);

  it.skipIf(!posix)(
    "holds off a second run while it lives, and not once it is dead (needs a POSIX shell)",
    async () => {
      const project = new Project();
      const { child, exit } = await hangingRun(project);
      await expect(fill(project.options)).rejects.toThrow(`Another run (process ${child.pid})`);
      child.kill("SIGKILL");
      await exit;
      expect((await fill(project.options)).revision).toBe(1);
    },
  );

  it.skipIf(!posix)("leaves no LibreOffice behind after Ctrl-C (needs a POSIX shell)", async () => {
    const { child, exit, pid } = await hangingRun(new Project());
    expect(isRunning(pid)).toBe(true);
    child.kill("SIGINT");
    expect(await exit).toMatchObject({ code: 130, stderr: expect.stringContaining("Stopped") });
    await vi.waitFor(() => expect(isRunning(pid)).toBe(false), { timeout: 20_000 });
  });
});

const good = buildForm("docx", SHORT_FORM);
const withBody = (xml: string): Uint8Array => buildForm("docx", [], { "word/document.xml": xml });

/** A form with a part of 600 MB of zeros. Flushed deflate blocks can be repeated, which saves compressing them all. */
function oversized(): Uint8Array {
  const block = deflateRawSync(Buffer.alloc(2 ** 20), { level: 1, finishFlush: constants.Z_FULL_FLUSH });
  const packed = Buffer.concat([...Array.from({ length: 600 }, () => block), deflateRawSync("")]);
  const bytes = Buffer.from(zipSync({ ...unzipSync(good), "word/big.bin": [packed, { level: 0 }] }));
  const entry = bytes.lastIndexOf("PK\x01\x02", undefined, "latin1");
  bytes.writeUInt16LE(8, entry + 10);
  bytes.writeUInt32LE(600 * 2 ** 20, entry + 24);
  return bytes;
}

describe("a bad template is refused by name, under a cap on memory and time", () => {
  const compound = Buffer.from("d0cf11e0a1b11ae1", "hex");
  it.each<[string, () => Uint8Array, RegExp]>([
    ["empty", () => new Uint8Array(), /empty/],
    ["truncated", () => good.slice(0, good.length / 2), /damaged/],
    ["encrypted", () => Buffer.concat([compound, Buffer.from("EncryptedPackage", "utf16le")]), /password/],
    ["a web page", () => strToU8("<html>Please log in</html>"), /not a DOCX/],
    ["too large once unpacked", oversized, /unpacks to over/],
    ["with a path that leads out", () => buildForm("docx", SHORT_FORM, { "../out.txt": "x" }), /leads out/],
    ["with a DOCTYPE", () => withBody('<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>'), /DOCTYPE/i],
    ["nested without end", () => withBody("<a>".repeat(100_000) + "</a>".repeat(100_000)), /nest|deep/],
  ])("%s", async (_, bytes, message) => {
    const project = new Project();
    const { code, stderr } = await exitOf(
      start([project.write("bad.docx", bytes()), project.sources, ...project.flags]),
    );
    expect([code, stderr]).toEqual([2, expect.stringMatching(message)]);
    expect(stderr).toMatch(/^bad\.docx: /);
    expect(existsSync(project.workspace)).toBe(false);
  });

  it("but a misnamed one is filled as what it is", async () => {
    const project = new Project();
    const { document } = await fill({
      ...project.options,
      template: project.write("form.docx", buildForm("hwpx", SHORT_FORM)),
    });
    expect(document).toMatch(/form\.hwpx$/);
  });
});

it("warns of a giant picture and of a link out of the sources, and fills the form without them", async () => {
  const project = new Project();
  project.write("내 자료/giant.png", giantPng());
  project.write("elsewhere/a.md", "- 주소: 바깥길 1");
  symlinkSync(project.path("elsewhere"), project.path("내 자료/link"), "junction");
  const { code, stdout } = await exitOf(start([project.template, project.sources, ...project.flags, "--json"]));
  const { warnings, document } = JSON.parse(stdout);
  expect([code, warnings]).toEqual([
    0,
    expect.arrayContaining([expect.stringMatching(/giant\.png.*pixel/), expect.stringMatching(/link.*leads out/)]),
  ]);
  expect(documentText(document)).not.toContain("바깥길");
});

/** A valid black PNG of 20,000 by 20,000 pixels. */
function giantPng(): Buffer {
  const side = 20_000;
  const chunk = (type: string, data: Buffer): Buffer => {
    const bytes = Buffer.concat([Buffer.alloc(4), Buffer.from(type), data, Buffer.alloc(4)]);
    bytes.writeUInt32BE(data.length);
    bytes.writeUInt32BE(crc32(bytes.subarray(4, -4)), bytes.length - 4);
    return bytes;
  };
  const header = Buffer.from([0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0]);
  header.writeUInt32BE(side, 0);
  header.writeUInt32BE(side, 4);
  const pixels = deflateSync(Buffer.alloc(side * (side / 8 + 1)), { level: 1 });
  return Buffer.concat([
    Buffer.from("89504e470d0a1a0a", "hex"),
    chunk("IHDR", header),
    chunk("IDAT", pixels),
    chunk("IEND", Buffer.alloc(0)),
  ]);
}
