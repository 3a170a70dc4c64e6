import { resolve } from "node:path";
import { DEFAULT_WORKSPACE } from "../../../workspace/workspace.js";
import type { FillOptions, ImproveOptions, WriterName } from "../../context/options.js";
import type { Result } from "../../context/result.js";
import { mapPaths } from "../../context/source-paths.js";
import type { HostReply } from "./index.js";

/** The CLI and the MCP server also offer the host model as a writer. It answers with tasks, and later a result. */
type WithAgent<Options> = Omit<Options, "writer"> & {
  writer?: WriterName | "agent" /** A long brief is returned, and not put in a file. */;
  inline?: boolean;
};

export async function fillOrBrief({ writer, inline, ...options }: WithAgent<FillOptions>): Promise<Result | HostReply> {
  if (writer !== "agent") return (await import("../../commands/fill.js")).fill({ ...options, writer });
  const paths = {
    template: resolve(options.template),
    sources: mapPaths(options.sources, resolve),
    reading: options.reading && resolve(options.reading),
  };
  const workspace = resolve(options.workspace ?? DEFAULT_WORKSPACE);
  return (await import("./index.js")).startAgent({
    inline,
    kind: "fill",
    options: { ...options, ...paths, call: options.call && resolve(options.call), workspace },
  });
}

export async function improveOrBrief({
  writer,
  inline,
  ...options
}: WithAgent<ImproveOptions>): Promise<Result | HostReply> {
  const { lastWriter } = await import("../../context/job.js");
  if (writer !== "agent" && (writer || lastWriter(options.workspace) !== "agent")) {
    return (await import("../../commands/improve/improve.js")).improve({ ...options, writer });
  }
  const workspace = resolve(options.workspace ?? DEFAULT_WORKSPACE);
  return (await import("./index.js")).startAgent({
    inline,
    kind: "improve",
    options: { ...options, call: options.call && resolve(options.call), workspace },
  });
}
