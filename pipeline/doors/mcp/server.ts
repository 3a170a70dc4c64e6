import { realpathSync } from "node:fs";
import { resolve } from "node:path";
import { McpServer } from "@modelcontextprotocol/sdk/server/mcp.js";
import { StdioServerTransport } from "@modelcontextprotocol/sdk/server/stdio.js";
import type { RequestHandlerExtra } from "@modelcontextprotocol/sdk/shared/protocol.js";
import type { CallToolResult, ServerNotification, ServerRequest } from "@modelcontextprotocol/sdk/types.js";
import { z } from "zod";
import { DokkitError, reasonOf } from "../../../support/errors.js";
import type { Language } from "../../../support/message.js";
import { VERSION } from "../../../support/version.js";
import { DEFAULT_WORKSPACE } from "../../../workspace/workspace.js";
import { confinedTo, requireAllowed, requireAllowedTree } from "../../context/confinement.js";
import { requireFolder } from "../../context/inputs.js";
import { localizedJson } from "../../context/json.js";
import type { Progress } from "../../context/options.js";
import { imageContent } from "./images.js";
import { Job, Jobs } from "./jobs.js";
import { inParts } from "./paging.js";
import { picturesTool } from "./pictures.js";
import { TOOLS, type Tool, type ToolContext } from "./tools.js";

type Extra = RequestHandlerExtra<ServerRequest, ServerNotification>;

/** Hosts send calls side by side, and expect them to queue. */
const LOCK_WAIT_MS = 120_000;

/** Hosts give a call up after 60 s. */
const SAFE_WAIT = 45;
const seconds = z.number().min(0).max(3600);
const wait = seconds
  .optional()
  .describe(`Seconds after which to reply with a job to ask after, if unfinished. Use ${SAFE_WAIT}.`);

/** Unless it is told otherwise, a call waits for its result, as programs that allow it the time expect. */
function defaultWait(text = process.env.DOKKIT_MCP_WAIT): number | undefined {
  if (!text) return undefined;
  if (seconds.safeParse(Number(text)).success) return Number(text);
  throw new DokkitError("usage", {
    en: `DOKKIT_MCP_WAIT is "${text}", but must be from 0 to 3600 seconds. Set it to ${SAFE_WAIT}, or unset it.`,
    ko: `DOKKIT_MCP_WAIT 값 "${text}"은(는) 0에서 3600 사이의 초여야 합니다. ${SAFE_WAIT}로 설정하거나 지워 주세요.`,
  });
}

function progressTo(extra: Extra): (message: string) => void {
  const progressToken = extra._meta?.progressToken;
  let progress = 0;
  return (message) => {
    if (progressToken === undefined) return;
    const params = { progressToken, progress: ++progress, message };
    // A host that has gone away cancels the call, which is where that is dealt with.
    extra.sendNotification({ method: "notifications/progress", params }).catch(() => {});
  };
}

function contextFor(
  home: string,
  language: Language,
  signal: AbortSignal,
  report: (step: string) => void,
): ToolContext {
  const onProgress = (event: Progress): void =>
    report(event.type === "step" ? `${event.done}/${event.total}` : event.text[language]);
  const path = (given: string): string => {
    requireAllowed(resolve(home, given));
    return resolve(home, given);
  };
  return {
    path,
    workspace(given) {
      const folder = resolve(home, given ?? DEFAULT_WORKSPACE);
      requireAllowedTree(folder);
      return folder;
    },
    options: { language, signal, onProgress, waitMs: LOCK_WAIT_MS },
  };
}

function failure(error: unknown, language: Language): CallToolResult {
  const text = error instanceof DokkitError ? error.text[language] : reasonOf(error);
  return { isError: true, content: [{ type: "text", text }] };
}

/** A result's JSON, and after it the pictures that it holds (`images`) or names (`pictures`). */
async function replyOf(result: object, language: Language): Promise<CallToolResult> {
  const { images = [], ...json } = result as { images?: Uint8Array[]; pictures?: unknown };
  const files = Array.isArray(json.pictures) ? json.pictures.filter((one) => typeof one === "string") : [];
  const text = localizedJson(json, language);
  return { content: [{ type: "text", text }, ...(await imageContent([...images, ...files], text))] };
}

/** Steps are told to a request only while it waits. */
async function awaited(job: Job, patience: number | undefined): Promise<CallToolResult> {
  const { onStep } = job;
  try {
    return await job.within(patience);
  } finally {
    if (job.onStep === onStep) job.onStep = undefined;
  }
}

/** Relative paths start from the first folder. */
export function createServer(folders: string[], language: Language): McpServer {
  folders.forEach(requireFolder);
  const roots = folders.map((folder) => realpathSync.native(folder));
  const instructions = `Fills blank DOCX, HWPX and HWP forms from a folder of sources. To write the answers yourself, call fill with writer "agent", then follow its reply with brief and submit. Work can take minutes: pass wait: ${SAFE_WAIT}, and if the reply says "running", ask after it with job. Paths must lie in: ${roots.join(", ")}`;
  const server = new McpServer({ name: "dokkit", version: VERSION }, { instructions });
  const [jobs, patience] = [new Jobs(), defaultWait()];
  server.server.onclose = (): void => jobs.cancelAll();

  async function start({ run }: Tool, given: Record<string, unknown>, extra: Extra): Promise<CallToolResult> {
    const job = new Job(async (signal, report) => {
      const context = contextFor(roots[0] ?? ".", language, signal, report);
      const work = async (): Promise<CallToolResult> => replyOf(await run(given, context), language);
      return confinedTo(roots, work).catch((error: unknown) => failure(error, language));
    }, progressTo(extra));
    jobs.add(job);
    // Until the host has the job's id, cancelling the call is its only way to stop the work.
    const cancel = (): void => job.cancel();
    extra.signal.addEventListener("abort", cancel);
    const reply = await awaited(job, wait.parse(given.wait) ?? patience);
    extra.signal.removeEventListener("abort", cancel);
    return reply;
  }

  const tools = { ...TOOLS, analyze: inParts(TOOLS.analyze as Tool), pictures: picturesTool };
  for (const [name, tool] of Object.entries(tools)) {
    const annotations = { readOnlyHint: tool.readOnly, destructiveHint: false };
    const config = { description: tool.description, inputSchema: { ...tool.input, wait }, annotations };
    server.registerTool(name, config, (given: Record<string, unknown>, extra: Extra) => start(tool, given, extra));
  }
  const description = `Waits for work that replied "running", ${SAFE_WAIT} s by default, and returns its result. Or cancels it.`;
  const inputSchema = { id: z.string(), wait, cancel: z.boolean().optional() };
  server.registerTool(
    "job",
    { description, inputSchema, annotations: { destructiveHint: false } },
    async (given, extra) => {
      try {
        const job = jobs.get(given.id);
        if (given.cancel) job.cancel();
        job.onStep = progressTo(extra);
        return await awaited(job, given.wait ?? SAFE_WAIT);
      } catch (error) {
        return failure(error, language);
      }
    },
  );
  return server;
}

/** Serves until the host closes stdin. Closing cancels the calls that are still running. */
export async function serve(folders: string[], language: Language, signal?: AbortSignal): Promise<void> {
  const server = createServer(folders, language);
  await server.connect(new StdioServerTransport());
  await new Promise((done) => {
    process.stdin.once("end", done);
    signal?.addEventListener("abort", done);
  });
  await server.close();
}
