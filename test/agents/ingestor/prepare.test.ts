import { randomBytes } from "node:crypto";
import { symlink, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { crc32 } from "node:zlib";
import { zipSync } from "fflate";
import { describe, expect, it } from "vitest";
import { type PrepareOptions, prepare, type SourceCache } from "../../../agents/ingestor/prepare.js";
import type { Source } from "../../../agents/ingestor/source.js";
import type { WithWarnings } from "../../../support/message.js";
import { folderOf, photo, scanOf, warningsOf } from "./reading.js";

async function run(folder: string, options: Partial<PrepareOptions> = {}): Promise<{ names: string[]; said: string }> {
  const { value, warnings } = await prepare(folder, { exclude: [], ...options });
  return { names: value.map((source) => source.name), said: warnings.map((warning) => warning.en).join("\n") };
}

function memory(): SourceCache & { stored: string[] } {
  const entries = new Map<string, WithWarnings<Source>>();
  const stored: string[] = [];
  return {
    stored,
    get: async (name, hash) => entries.get(name + hash),
    async set(entry) {
      entries.set(entry.value.name + entry.value.hash, entry);
      stored.push(entry.value.name);
    },
  };
}

describe("prepare", () => {
  it("reads subfolders, composes names, and passes over litter, copies, the template and the workspace", async () => {
    const litter = {
      ".DS_Store": "1",
      "~$a.docx": "2",
      "Thumbs.db": "3",
      "__MACOSX/a.txt": "4",
      "work/state.json": "5",
      "form.txt": "6",
    };
    const folder = await folderOf({
      "b.txt": "b",
      "copy of b.txt": "b",
      ["팀/소개.md".normalize("NFD")]: "c",
      ...litter,
    });
    const exclude = [join(folder, "work"), join(folder, "form.txt")];
    expect(await run(folder, { exclude })).toEqual({ names: ["b.txt", "팀/소개.md"], said: "" });
  });

  it("names each file that it cannot read, and goes on", async () => {
    const folder = await folderOf({
      "a.txt": "a",
      "cut.docx": "PK\x03\x04cut",
      "empty.txt": "",
      "song.mp3": new Uint8Array([1, 2, 3]),
      "more.7z": Buffer.from("377abcaf271c", "hex"),
    });
    const { names, said } = await run(folder);
    expect(names).toEqual(["a.txt"]);
    expect(said).toMatch(/cut\.docx.*damaged.*\nempty\.txt.*no text.*\nmore\.7z.*Unpack.*\nsong\.mp3.*does not read/);
  });

  it("refuses a missing folder and one with nothing to read", async () => {
    const folder = await folderOf({ "empty.txt": "" });
    await expect(run(folder)).rejects.toMatchObject({ code: "sources", message: expect.stringContaining("empty.txt") });
    await expect(run(join(folder, "nowhere"))).rejects.toMatchObject({
      code: "sources",
      message: expect.stringContaining("Check the path"),
    });
  });

  it("follows no link out of the folder, and no loop of links", async () => {
    const parent = await folderOf({ "in/a.txt": "a", "inner/private.txt": "b" });
    const folder = join(parent, "in");
    await symlink(join(parent, "inner/private.txt"), join(folder, "file.txt"));
    await symlink(join(parent, "inner"), join(folder, "folder"));
    await symlink(folder, join(folder, "loop"));
    const { names, said } = await run(folder);
    expect(names).toEqual(["a.txt"]);
    expect(said).toMatch(/^file\.txt .*leads out.*\nfolder .*leads out[^\n]*$/);
  });

  it("gives a picture file the caption of the note that shows it, and opens nothing that a note points to", async () => {
    const note = "# Design\n\n![The sensor](my%20pictures/s.png)\n\n![Other](../out.png)";
    const parent = await folderOf({
      "in/a.md": note,
      "in/my pictures/s.png": await photo(),
      "out.png": await photo("red"),
    });
    const { value } = await prepare(join(parent, "in"), { exclude: [] });
    expect(value.flatMap((source) => source.pictures)).toMatchObject([
      { name: "my pictures/s.png", caption: "The sensor", nearby: "Design" },
    ]);
  });

  it("keeps an SVG file as a picture", async () => {
    const { value } = await prepare(await folderOf({ "logo.svg": '<?xml version="1.0"?><!-- ours --><svg/>' }), {
      exclude: [],
    });
    expect(value).toMatchObject([{ blocks: [], pictures: [{ name: "logo.svg" }] }]);
  });

  it("parses only the files that changed", async () => {
    const [folder, cache] = [await folderOf({ "a.txt": "a", "b.txt": "b" }), memory()];
    await run(folder, { cache });
    await writeFile(join(folder, "b.txt"), "new");
    expect((await run(folder, { cache })).names).toEqual(["a.txt", "b.txt"]);
    expect(cache.stored).toEqual(["a.txt", "b.txt", "b.txt"]);
  });

  it("reads a scan again once a model can, and then no more", async () => {
    const [folder, cache] = [
      await folderOf({
        "a.png": scanOf(["A page of text that somebody has scanned", "and then handed over with the other files"]),
      }),
      memory(),
    ];
    await run(folder, { cache });
    for (let again = 0; again < 2; again++) await run(folder, { cache, readScan: async () => "Name: Ode" });
    expect(cache.stored).toEqual(["a.png", "a.png"]);
  });

  it("stops when asked to", async () => {
    await expect(run(await folderOf({ "a.txt": "a" }), { signal: AbortSignal.abort() })).rejects.toThrow(/abort/);
  });
});

describe("limits", () => {
  it("refuses a giant picture from its header", async () => {
    const png = await photo();
    png.writeUInt32BE(50_000, 16);
    png.writeUInt32BE(50_000, 20);
    png.writeUInt32BE(crc32(png.subarray(12, 29)), 29);
    expect(await warningsOf("a.png", png)).toMatch(/a\.png was skipped.*120 megapixels/);
  });

  it.each(["word/document.xml", "xl/workbook.xml", "ppt/presentation.xml"])(
    "refuses a ZIP whose %s claims a gigabyte",
    async (part) => {
      const zip = Buffer.from(zipSync({ [part]: randomBytes(2 ** 21) }));
      zip.writeUInt32LE(2 ** 30, zip.lastIndexOf("PK\x01\x02") + 24);
      expect(await warningsOf("a.bin", zip)).toMatch(/a\.bin was skipped.*unpacks to over/);
    },
  );
});
