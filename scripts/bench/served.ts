import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import type { Action, Done, View } from "../../pipeline/doors/web/protocol.js";

/** A running `dokkit open`, spoken to as its page does. */
export class Served {
  private constructor(
    readonly url: string,
    readonly child: ChildProcess,
  ) {}

  static async start(cli: string, workspace: string, env: NodeJS.ProcessEnv = {}): Promise<Served> {
    const args = [cli, "open", "--no-browser", "--port", "0", "--workspace", workspace];
    const child = spawn(process.execPath, args, {
      env: { ...process.env, ...env },
      stdio: ["ignore", "pipe", "inherit"],
    });
    for await (const line of createInterface(child.stdout)) {
      const [url] = /http:\S+/.exec(line) ?? [];
      if (url) return new Served(url, child);
    }
    throw new Error("dokkit open ended without printing its address");
  }

  /** With a body, it is a POST. */
  send(path: string, body?: object): Promise<Response> {
    return fetch(`${this.url}api/${path}`, body && { method: "POST", body: JSON.stringify(body) });
  }

  async ask<T>(path: string, body?: object): Promise<T> {
    const response = await this.send(path, body);
    if (!response.ok) throw new Error(`${path}: ${response.status} ${await response.text()}`);
    return (await response.json()) as T;
  }

  view(): Promise<View> {
    return this.ask("view");
  }

  run(action: Action, seen?: number): Promise<Done> {
    return this.ask("run", { action, seen, language: "en" });
  }

  async stop(signal: NodeJS.Signals = "SIGTERM"): Promise<void> {
    if (this.child.exitCode === null && this.child.kill(signal)) await once(this.child, "exit");
  }
}
