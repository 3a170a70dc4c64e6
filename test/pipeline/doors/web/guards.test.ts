import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { MAX_FILE_BYTES } from "../../../../agents/ingestor/limits.js";
import { fill } from "../../../../pipeline/commands/fill.js";
import { set } from "../../../../pipeline/commands/improve/set.js";
import { status } from "../../../../pipeline/commands/status.js";
import { Tray } from "../../../../pipeline/doors/web/server/tray.js";
import { startLoopback } from "../../../helpers/loopback.js";
import { cli, documentText, FACTS, Project } from "../../../helpers/project.js";
import { put, serve } from "./serving.js";

/** `fetch` lets no caller choose the Host or a false length. The request always goes to the address in `url`. */
function statusOf(url: string, headers = {}, method = "GET"): Promise<number> {
  return new Promise((resolve, reject) => {
    const sent = request(url, { headers, method }, (response) => {
      resolve(response.statusCode);
      sent.destroy();
    });
    sent.on("error", reject).flushHeaders();
  });
}

function filesIn(folder: string): string[] {
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath ?? entry.path, entry.name));
}

const address = (value: string) => ({ do: "set", field: "주소", value }) as const;

describe("the workbench's server", () => {
  test("answers only its own page, on the loopback address, and takes only sound uploads", async () => {
    const project = new Project();
    const served = await serve(project);
    const { origin, hostname, port, pathname } = new URL(served.url);
    expect([hostname, pathname]).toEqual(["127.0.0.1", expect.stringMatching(/^\/[0-9a-f]{48}\/$/)]);
    if (existsSync("/proc/net/tcp")) {
      const listening = new RegExp(`(\\w+):${Number(port).toString(16).padStart(4, "0")} \\S+ 0A`, "i");
      expect(listening.exec(readFileSync("/proc/net/tcp", "utf8"))?.[1]).toBe("0100007F");
    }

    for (const path of ["", "app.js", "api/pulse"]) {
      expect(await statusOf(served.url + path, { Origin: origin })).toBe(200);
      expect(await statusOf(`${origin}/${path}`)).toBe(403);
      expect(await statusOf(`${origin}/${"0".repeat(48)}/${path}`)).toBe(403);
      expect(await statusOf(served.url + path, { Host: `other.invalid:${port}` })).toBe(403);
      for (const other of ["http://other.invalid", "null", "http://127.0.0.1"])
        expect(await statusOf(served.url + path, { Origin: other })).toBe(403);
    }
    const policy = (await fetch(served.url)).headers.get("Content-Security-Policy");
    expect(policy).toMatch(/^default-src 'none'; script-src 'self';/);
    expect(policy).not.toMatch(/unsafe|\*|https?:/);
    expect(await statusOf(`${served.url}..%2F..%2Fpackage.json`)).toBe(404);

    const before = filesIn(project.root);
    for (const name of ["../beside.md", "a/../../../../../beside.md", "..\\beside.md", project.path("beside.md"), ""])
      expect((await put(served, name, "text")).status).toBe(400);
    expect((await served.send("files/move", { name: "../../../../내 자료/회사.md", from: "sources" })).status).toBe(
      400,
    );
    const tooLong = { "Content-Length": MAX_FILE_BYTES + 1 };
    expect(await statusOf(`${served.url}api/files?name=big.pdf`, tooLong, "PUT")).toBe(413);
    expect(await statusOf(`${served.url}api/run`, tooLong, "POST")).toBe(413);
    expect((await served.send("run", { action: address("서울"), language: "en" })).status).toBe(400);
    expect(filesIn(project.root)).toEqual(before);

    mkdirSync(join(project.workspace, "uploads", "1"), { recursive: true });
    symlinkSync(project.sources, join(project.workspace, "uploads", "1", "sources"));
    expect((await put(served, "through a link.md", "text")).status).toBe(400);
    expect(readdirSync(project.sources)).toEqual(["회사.md"]);

    const taken = await cli(
      "open",
      "--port",
      port,
      "--no-browser",
      "--workspace",
      project.path("other"),
      "--lang",
      "en",
    );
    expect(taken).toMatchObject({ code: 2, stderr: expect.stringContaining("Choose another with --port") });
  });

  test("stops an upload that is longer than it said, and keeps no part of it", async () => {
    const project = new Project();
    const chunks = [new Uint8Array(10), new Uint8Array(MAX_FILE_BYTES)];
    await expect(new Tray(project.workspace).add("big.pdf", chunks, 10)).rejects.toThrow(/big.pdf is over \d+ MB/);
    expect(filesIn(project.workspace)).toEqual([]);
  });

  test("loses no edit to another tab, a command or a killed server", async () => {
    const project = new Project("hwpx");
    await fill(project.options);
    const served = await serve(project);
    const both = await Promise.all(
      ["서울", "부산"].map((city) => served.send("run", { action: address(city), seen: 1, language: "en" })),
    );
    expect(both.map((response) => response.status).sort()).toEqual([200, 409]);
    const city = both[0].ok ? "서울" : "부산";
    expect(await both.find(({ ok }) => !ok).json()).toMatchObject({
      code: "stale",
      message: { en: expect.stringContaining("Reload") },
    });

    await set({ ...project.again, field: "홈페이지", value: "mulgyeol.example" });
    expect(await served.ask("pulse")).toMatchObject({ revision: 3 });
    await expect(served.run({ do: "undo" }, 2)).rejects.toThrow("409");
    await expect(served.ask("download", { what: "document", seen: 2 })).rejects.toThrow("409");
    await served.run({ do: "set", field: "연락처", value: "02-555-0177" }, 3);
    await served.stop("SIGKILL");

    const text = documentText(status(project.again).document);
    for (const kept of [city, "mulgyeol.example", "02-555-0177"]) expect(text).toContain(kept);
    expect((await set({ ...project.again, field: "주소", value: "대전" })).revision).toBe(5);
  });

  test("says where the sources go, keeps a pasted key off the disk, and answers and cancels during a fill", async () => {
    const project = new Project("hwpx");
    const model = await startLoopback(() => new Promise(() => {}));
    const served = await serve(project, { GOOGLE_GEMINI_BASE_URL: model.url });
    await put(served, "공고문.md", "접수는 3월까지입니다.");
    await put(served, "메모.md", FACTS);
    await put(served, "양식.hwpx", readFileSync(project.template));
    const { files } = await served.ask("files/sort", ["공고문.md", "메모.md", "양식.hwpx"]);
    expect(files.map(({ role, name }) => `${role} ${name}`)).toEqual([
      "form 양식.hwpx",
      "call 공고문.md",
      "sources 메모.md",
    ]);

    const key = "pasted-key-not-real";
    expect((await served.ask("writer", { name: "gemini" })).writer).toMatchObject({
      hasKey: false,
      problem: { en: expect.stringContaining("key") },
    });
    const desk = await served.ask("writer", { name: "gemini", key });
    expect(desk.writer.notice.en).toContain(new URL(model.url).host);
    expect(JSON.stringify(desk)).not.toContain(key);
    expect(model.requests).toEqual([]);

    const filling = served.send("run", { action: { do: "fill" }, language: "en" });
    await vi.waitUntil(() => model.requests.length > 0, 100_000);
    expect(model.requests[0].headers["x-goog-api-key"]).toBe(key);
    expect((await served.ask("pulse")).task).toMatchObject({ action: "fill", phase: expect.toSatisfy((at) => at > 0) });
    await served.ask("cancel", {});
    expect(await (await filling).json()).toMatchObject({ code: "aborted" });
    expect(await served.ask("pulse")).toEqual({ skill: false });
    expect(filesIn(project.root).filter((file) => readFileSync(file).includes(key))).toEqual([]);
    await model.close();
  });
});
