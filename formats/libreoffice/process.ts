import { type ChildProcess, spawn, spawnSync } from "node:child_process";
import { rmSync } from "node:fs";
import type { Socket } from "node:net";

export interface Launch {
  program: string;
  args: string[];
  /** The working folder. It is deleted if this process dies while the program runs. */
  folder: string;
  env: NodeJS.ProcessEnv;
  /** A file that the program leaves when it is killed. */
  leftover?: string;
}

export interface Job extends Launch {
  /** A count that grows as work gets done. */
  progress: () => number;
  /** Milliseconds without progress after which the job is killed. */
  timeout: number;
  signal?: AbortSignal | undefined;
}

export type Ending = { kind: "finished" | "stalled" | "aborted" } | { kind: "crashed"; reason: string };

const WINDOWS = process.platform === "win32";
const POLL_MS = 200;

/** `soffice` is a launcher with the real program as its grandchild, so the whole group has to go. */
function killTree(pid: number): void {
  try {
    if (WINDOWS) spawnSync("taskkill", ["/pid", String(pid), "/t", "/f"], { stdio: "ignore", windowsHide: true });
    else process.kill(-pid, "SIGKILL");
  } catch {
    // The group has already ended.
  }
}

/**
 * Ends the job when this process ends, and returns a function that calls that off. A shell waits on a pipe that
 * closes however we die, even by SIGKILL, so a program that uses Dokkit keeps its signal handlers to itself.
 */
function endWithThisProcess(pid: number, paths: string[]): () => void {
  if (WINDOWS) {
    const kill = (): void => killTree(pid);
    process.once("exit", kill);
    return () => void process.off("exit", kill);
  }
  const script = 'read -r line; kill -s KILL -- "-$1"; sleep 1; shift; rm -rf -- "$@"';
  const watcher = spawn("/bin/sh", ["-c", script, "sh", String(pid), ...paths], {
    detached: true,
    stdio: ["pipe", "ignore", "ignore"],
  });
  watcher.on("error", () => killTree(pid));
  watcher.unref();
  (watcher.stdin as Socket).unref();
  return () => void watcher.kill("SIGKILL");
}

function exitOf(child: ChildProcess): Promise<Ending> {
  return new Promise((resolve) => {
    child.once("error", (error) => resolve({ kind: "crashed", reason: error.message }));
    child.once("exit", (code, signal) =>
      resolve(code === 0 ? { kind: "finished" } : { kind: "crashed", reason: signal ?? `exit code ${code}` }),
    );
  });
}

export interface Running {
  /** Settles when none of its processes is left. */
  ended: Promise<Ending>;
  kill(): void;
}

/** Starts a program that cannot outlive this process, and does not keep it alive. */
export function launch({ program, args, folder, env, leftover }: Launch): Running {
  const child = spawn(program, args, { cwd: folder, env, detached: !WINDOWS, stdio: "ignore", windowsHide: true });
  const exit = exitOf(child);
  const { pid } = child;
  if (pid === undefined) return { ended: exit, kill: () => undefined };
  child.unref();
  const release = endWithThisProcess(pid, leftover ? [folder, leftover] : [folder]);
  let lives = true;
  const ended = exit.then((ending) => {
    lives = false;
    if (!WINDOWS) killTree(pid);
    release();
    if (leftover) rmSync(leftover, { force: true });
    return ending;
  });
  const kill = (): void => {
    if (!lives) return;
    child.ref();
    killTree(pid);
  };
  return { ended, kill };
}

/** Runs a program and leaves none of its processes behind. */
export async function runJob(job: Job): Promise<Ending> {
  const { progress, timeout, signal } = job;
  if (signal?.aborted) return { kind: "aborted" };
  const { ended, kill } = launch(job);
  let stopped: Ending | undefined;
  const stop = (kind: "stalled" | "aborted"): void => {
    stopped ??= { kind };
    kill();
  };
  const abort = (): void => stop("aborted");
  let last = { count: progress(), time: performance.now() };
  const poll = setInterval(() => {
    const now = { count: progress(), time: performance.now() };
    if (now.count !== last.count) last = now;
    else if (now.time - last.time > timeout) stop("stalled");
  }, POLL_MS);
  signal?.addEventListener("abort", abort);

  const ending = await ended;
  clearInterval(poll);
  signal?.removeEventListener("abort", abort);
  return stopped ?? ending;
}
