import { mkdirSync, readdirSync, symlinkSync } from "node:fs";
import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StdioClientTransport } from "@modelcontextprotocol/sdk/client/stdio.js";
import { InMemoryTransport } from "@modelcontextprotocol/sdk/inMemory.js";
import type { Transport } from "@modelcontextprotocol/sdk/shared/transport.js";
import { describe, expect, it, onTestFinished } from "vitest";
import { fill } from "../../../../pipeline/doors/index.js";
import { createServer } from "../../../../pipeline/doors/mcp/server.js";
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
    expect(names.sort().join(" ")).toBe("analyze batch brief check export fill improve set status submit undo");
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
