import { realpathSync } from "node:fs";
import { resolve } from "node:path";
import { McpServer } from "@modelcontextprotocol/sdk/server/mcp.js";
import { StdioServerTransport } from "@modelcontextprotocol/sdk/server/stdio.js";
import type { RequestHandlerExtra } from "@modelcontextprotocol/sdk/shared/protocol.js";
import type { CallToolResult, ServerNotification, ServerRequest } from "@modelcontextprotocol/sdk/types.js";
import { DokkitError, reasonOf } from "../../../support/errors.js";
import type { Language } from "../../../support/message.js";
import { VERSION } from "../../../support/version.js";
import { DEFAULT_WORKSPACE } from "../../../workspace/workspace.js";
import { confinedTo, requireAllowed, requireAllowedTree } from "../../context/confinement.js";
import { requireFolder } from "../../context/inputs.js";
import { localizedJson } from "../../context/json.js";
import type { Progress } from "../../context/options.js";
import { TOOLS, type ToolContext } from "./tools.js";

type Extra = RequestHandlerExtra<ServerRequest, ServerNotification>;

/** Hosts send calls side by side, and expect them to queue. */
const LOCK_WAIT_MS = 120_000;

function progressTo(extra: Extra, language: Language): (event: Progress) => void {
  const progressToken = extra._meta?.progressToken;
  let progress = 0;
  return (event) => {
    if (progressToken === undefined) return;
    const message = event.type === "step" ? `${event.done}/${event.total}` : event.text[language];
    const params = { progressToken, progress: ++progress, message };
    // A host that has gone away cancels the call, which is where that is dealt with.
    extra.sendNotification({ method: "notifications/progress", params }).catch(() => {});
  };
}

function contextFor(home: string, language: Language, extra: Extra): ToolContext {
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
    options: { language, signal: extra.signal, onProgress: progressTo(extra, language), waitMs: LOCK_WAIT_MS },
  };
}

/** Relative paths start from the first folder. */
export function createServer(folders: string[], language: Language): McpServer {
  folders.forEach(requireFolder);
  const roots = folders.map((folder) => realpathSync.native(folder));
  const instructions = `Fills blank DOCX, HWPX and HWP forms from a folder of sources. To write the answers yourself, call fill with writer "agent", then follow its reply with brief and submit. Paths must lie in: ${roots.join(", ")}`;
  const server = new McpServer({ name: "dokkit", version: VERSION }, { instructions });
  for (const [name, { description, input, readOnly, run }] of Object.entries(TOOLS)) {
    const config = { description, inputSchema: input, annotations: { readOnlyHint: readOnly, destructiveHint: false } };
    server.registerTool(name, config, async (given: Record<string, unknown>, extra: Extra): Promise<CallToolResult> => {
      try {
        const result = await confinedTo(roots, () => run(given, contextFor(roots[0] ?? ".", language, extra)));
        return { content: [{ type: "text", text: localizedJson(result, language) }] };
      } catch (error) {
        const text = error instanceof DokkitError ? error.text[language] : reasonOf(error);
        return { isError: true, content: [{ type: "text", text }] };
      }
    });
  }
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
