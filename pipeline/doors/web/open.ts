import { spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { getRequestListener } from "@hono/node-server";
import { Hono } from "hono";
import { DokkitError, reasonOf } from "../../../support/errors.js";
import type { Language } from "../../../support/message.js";
import { Workspace } from "../../../workspace/workspace.js";
import { destinationOf } from "../../context/confinement.js";
import { guard } from "./server/guards.js";
import { routes } from "./server/routes.js";
import { Workbench } from "./server/workbench.js";

const LOOPBACK = "127.0.0.1";

export interface OpenOptions {
  workspace?: string;
  /** Default: 0, which picks a free one. */
  port?: number;
  /** Default: the browser's. */
  language?: Language;
}

export interface Opened {
  /** It holds the token. */
  url: string;
  workspace: string;
  close(): Promise<void>;
}

/** Serves the workbench for one workspace, to this machine alone. */
export async function openWorkbench({ workspace, port = 0, language }: OpenOptions): Promise<Opened> {
  const { root } = new Workspace(workspace);
  const bench = new Workbench(destinationOf(root) ?? root);
  // A workspace that cannot be read is refused here, where the reason can be printed.
  bench.pulse();
  const app = new Hono();
  const server = createServer(getRequestListener(app.fetch, { overrideGlobalObjects: false }));
  try {
    await once(server.listen(port, LOOPBACK), "listening");
  } catch (cause) {
    const text = {
      en: `Port ${port} cannot be used (${reasonOf(cause)}). Choose another with --port, or 0 for any free one.`,
      ko: `${port}번 포트를 쓸 수 없습니다(${reasonOf(cause)}). --port로 다른 번호를 지정하거나, 0을 적어 빈 포트를 쓰세요.`,
    };
    throw new DokkitError("usage", text, { cause });
  }
  const { host } = new URL(`http://${LOOPBACK}:${(server.address() as AddressInfo).port}`);
  const token = randomBytes(24).toString("hex");
  app.use(guard(host, token));
  routes(app, `/${token}`, bench, language);
  bench.worker.ask("warm", undefined).catch(() => {});
  return {
    url: `http://${host}/${token}/`,
    workspace: root,
    async close() {
      server.close();
      server.closeAllConnections();
      await bench.worker.close();
    },
  };
}

/** The address is printed too, so a machine with no browser is no failure. */
export function showInBrowser(url: string): void {
  const openers: Record<string, string[]> = { darwin: ["open"], win32: ["rundll32", "url.dll,FileProtocolHandler"] };
  const [program = "", ...args] = process.env.BROWSER
    ? [process.env.BROWSER]
    : (openers[process.platform] ?? ["xdg-open"]);
  spawn(program, [...args, url], { stdio: "ignore", detached: true })
    .on("error", () => {})
    .unref();
}
