import { onTestFinished } from "vitest";
import { Served } from "../../../../scripts/bench/served.js";
import { BUILT_CLI, type Project } from "../../../helpers/project.js";

const NO_KEYS = { GEMINI_API_KEY: "", OPENAI_API_KEY: "", OPENAI_BASE_URL: "" };

/** The built `dokkit open` on a project's workspace, until the test ends. */
export async function serve(project: Project, env: NodeJS.ProcessEnv = {}): Promise<Served> {
  const served = await Served.start(BUILT_CLI, project.workspace, { ...NO_KEYS, ...env });
  onTestFinished(() => served.stop());
  return served;
}

export function put(served: Served, name: string, body: Uint8Array | string): Promise<Response> {
  return fetch(`${served.url}api/files?name=${encodeURIComponent(name)}`, { method: "PUT", body });
}
