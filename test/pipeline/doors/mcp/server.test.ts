import { mkdirSync, readdirSync, symlinkSync } from "node:fs";
import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StdioClientTransport } from "@modelcontextprotocol/sdk/client/stdio.js";
import { InMemoryTransport } from "@modelcontextprotocol/sdk/inMemory.js";
import type { Transport } from "@modelcontextprotocol/sdk/shared/transport.js";
import sharp from "sharp";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { doctor, doctorText } from "../../../../pipeline/commands/doctor.js";
import { fill } from "../../../../pipeline/doors/index.js";
import { imageContent } from "../../../../pipeline/doors/mcp/images.js";
import { createServer } from "../../../../pipeline/doors/mcp/server.js";
import { startLoopback } from "../../../helpers/loopback.js";
import { BUILT_CLI, documentText, Project } from "../../../helpers/project.js";

const FILL = { template: "신청 서식.docx", sources: "내 자료", writer: "offline", pdf: false };

async function connect(transport: Transport) {
  const client = new Client({ name: "test", version: "1" });
  await client.connect(transport);
  onTestFinished(() => client.close());
  const progress: string[] = [];
  async function call(name: string, input: Record<string, unknown> = {}) {
    const onprogress = ({ message = "" }): unknown => progress.push(message);
    const { isError, content } = await client.callTool({ name, arguments: input }, undefined, { onprogress });
    const text = (content as { text: string }[])[0]?.text ?? "";
    return isError ? { error: text } : JSON.parse(text);
  }
  return { client, call, progress };
}

async function serving(project: Project): ReturnType<typeof connect> {
  const [ours, theirs] = InMemoryTransport.createLinkedPair();
  await createServer([project.root], "en").connect(theirs);
  return connect(ours);
}

describe("the MCP server", () => {
  it("fills, sets and undoes over stdio, with progress", async () => {
    const project = new Project();
    const args = [BUILT_CLI, "mcp", project.root, "--lang", "en"];
    const { client, call, progress } = await connect(new StdioClientTransport({ command: process.execPath, args }));
    const names = (await client.listTools()).tools.map(({ name }) => name);
    expect(names).toEqual(
      expect.arrayContaining("analyze batch brief check export fill improve set status submit undo".split(" ")),
    );
    const { document } = await call("fill", FILL);
    expect(documentText(document)).toContain("물결상회");
    expect(progress).toContain("Analyzing the form");
    expect((await call("set", { field: "주소", value: "어딘가", pdf: false })).changes).toEqual([
      "주소: (blank) → 어딘가",
    ]);
    expect((await call("undo")).revision).toBe(1);
  });

  it("hands the host its tasks under the agent writer", async () => {
    const { call } = await serving(new Project());
    const started = await call("fill", { ...FILL, writer: "agent" });
    expect(started).toMatchObject({ status: "tasks" });
    expect((await call("brief")).tasks).toEqual(started.tasks);
  });

  it("refuses paths outside its folders, given outright or by way of a link", async () => {
    const [project, outside] = [new Project(), new Project()];
    const { call } = await serving(project);
    symlinkSync(outside.sources, project.path("link"), "junction");
    mkdirSync(project.path("linked"));
    symlinkSync(outside.sources, project.path("linked/output"), "junction");
    const attempts = [
      { template: outside.template },
      { sources: ".." },
      { sources: "link" },
      { workspace: "link/new" },
      { workspace: "linked" },
    ];
    for (const paths of attempts)
      expect((await call("fill", { ...FILL, ...paths })).error).toContain("outside the folders");
    expect(readdirSync(outside.sources)).toEqual(["회사.md"]);
  });

  it("refuses a source folder outside that a workspace remembers", async () => {
    const [project, outside] = [new Project(), new Project()];
    await fill({ ...project.options, sources: outside.sources });
    expect((await (await serving(project)).call("improve", { pdf: false })).error).toContain("outside the folders");
  });
});

describe("long work", () => {
  it("is started, and then asked after", async () => {
    const { call } = await serving(new Project());
    const started = await call("fill", { ...FILL, wait: 0 });
    expect(started).toMatchObject({ status: "running" });
    const result = await call("job", { id: started.job });
    expect(documentText(result.document)).toContain("물결상회");
    expect(await call("job", { id: started.job })).toEqual(result);
    expect(await call("status", { wait: 45 })).toMatchObject({ revision: 1 });
    expect((await call("job", { id: "other" })).error).toContain("no job");
  });

  it("gives a job by itself under DOKKIT_MCP_WAIT, which can be cancelled and then frees the workspace", async () => {
    const silent = await startLoopback(() => new Promise(() => {}));
    for (const [name, value] of Object.entries({ ...silent.env, DOKKIT_MCP_WAIT: "0.1" })) vi.stubEnv(name, value);
    onTestFinished(() => {
      vi.unstubAllEnvs();
      return silent.close();
    });
    const { call } = await serving(new Project());
    const { job } = await call("fill", { ...FILL, writer: "gemini" });
    await vi.waitUntil(() => silent.requests.length > 0, 60_000);
    expect(await call("job", { id: job, wait: 0 })).toMatchObject({
      status: "running",
      step: expect.stringMatching(/./),
    });
    expect((await call("job", { id: job, cancel: true })).error).toContain("Stopped");
    expect(await call("fill", { ...FILL, wait: 60 })).toMatchObject({ revision: 1 });
  });
});

it("gives a long analysis in parts that a host takes, and loses nothing", async () => {
  const rows = Array.from({ length: 300 }, (_, at) => [`#항목 ${at}의 이름`, ""]);
  const { call } = await serving(new Project("docx", [rows]));
  const { template } = FILL;
  const [whole, { parts }] = [await call("analyze", { template }), await call("analyze", { template, part: 1 })];
  const all = await Promise.all(Array.from({ length: parts }, (_, at) => call("analyze", { template, part: at + 1 })));
  expect(parts).toBeGreaterThan(1);
  expect(Math.max(...all.map((part) => Buffer.byteLength(JSON.stringify(part))))).toBeLessThan(41_000);
  expect(all.flatMap(({ fields }) => fields)).toEqual(whole.fields);
  expect((await call("analyze", { template, part: parts + 1 })).error).toContain(`from 1 to ${parts}`);
});

it("shows pages and picture files as images, six at a time, and only from its folders", async () => {
  const project = new Project("hwpx");
  const { client, call } = await serving(project);
  const shown = async (input: Record<string, unknown>) =>
    (await client.callTool({ name: "pictures", arguments: input })).content as { data?: string; text?: string }[];
  await call("fill", { ...FILL, template: project.template });
  const [said, page] = await shown({});
  expect(JSON.parse(said?.text ?? "")).toMatchObject({ pageCount: 1, pages: [1] });
  const picture = sharp(Buffer.from(page?.data ?? "", "base64"));
  expect((await picture.metadata()).width).toBe(1000);
  expect((await picture.stats()).channels[0]?.min).toBeLessThan(100);

  const png = await picture.resize(100).png().toBuffer();
  const files = [..."1234567"].map((name) => project.write(`${name}.png`, png));
  const content = await shown({ files });
  expect(content.filter(({ data }) => data)).toHaveLength(6);
  expect(content.at(-1)?.text).toContain(JSON.stringify(files.slice(6)));
  const besideLongText = await imageContent(files, "가".repeat(20_000));
  expect(besideLongText.map(({ type }) => type)).toEqual(["image", "image", "text"]);
  expect((await call("pictures", { files: [new Project().write("a.png", png)] })).error).toContain(
    "outside the folders",
  );
});

it("covers a private number in the pictures of its own result", async () => {
  const pictures = async (number: string) => {
    const project = new Project("hwpx", [[["#주민등록번호", ""]]], `- 주민등록번호: ${number}\n`);
    const { client, call } = await serving(project);
    const { document } = await call("fill", { ...FILL, template: project.template });
    const shown = async (input) => (await client.callTool({ name: "pictures", arguments: input })).content[1].data;
    return [await shown({}), await shown({ document })];
  };
  const [one, other] = [await pictures("900101-2345678"), await pictures("851231-1098765")];
  expect([one[0] === other[0], one[1] === other[1]]).toEqual([true, false]);
});

it("starts from the configuration that doctor prints, which holds no secret", async () => {
  const project = new Project();
  vi.spyOn(process, "cwd").mockReturnValue(project.root);
  vi.stubEnv("OPENAI_API_KEY", "not-to-be-shown");
  vi.stubEnv("HTTPS_PROXY", "http://me:not-to-be-shown@proxy.test");
  vi.stubEnv("DOKKIT_MODEL", "some-model");
  const text = doctorText(await doctor(), "en");
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
  expect(text).not.toContain("not-to-be-shown");
  expect(text).toMatch(/Add these.*OPENAI_API_KEY/);
  const { dokkit } = JSON.parse(text.slice(text.indexOf("{"), text.lastIndexOf("}") + 1)).mcpServers;
  expect(dokkit.env.DOKKIT_MODEL).toBe("some-model");
  const { call } = await connect(new StdioClientTransport({ ...dokkit, env: { ...dokkit.env, PATH: "" } }));
  expect(documentText((await call("fill", FILL)).document)).toContain("물결상회");
});
