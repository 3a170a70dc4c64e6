import { type ChildProcess, spawn, spawnSync } from "node:child_process";

export interface Job {
  program: string;
  args: string[];
  /** The working folder. It is deleted if this process dies during the job. */
  folder: string;
  env: NodeJS.ProcessEnv;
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
function endWithThisProcess(pid: number, folder: string): () => void {
  if (WINDOWS) {
    const kill = (): void => killTree(pid);
    process.once("exit", kill);
    return () => void process.off("exit", kill);
  }
  const script = 'read -r line; kill -s KILL -- "-$1"; sleep 1; rm -rf -- "$2"';
  const watcher = spawn("/bin/sh", ["-c", script, "sh", String(pid), folder], {
    detached: true,
    stdio: ["pipe", "ignore", "ignore"],
  });
  watcher.on("error", () => killTree(pid));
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

/** Runs a program and leaves none of its processes behind. */
export async function runJob({ program, args, folder, env, progress, timeout, signal }: Job): Promise<Ending> {
  if (signal?.aborted) return { kind: "aborted" };
  const child = spawn(program, args, { cwd: folder, env, detached: !WINDOWS, stdio: "ignore", windowsHide: true });
  const exit = exitOf(child);
  const { pid } = child;
  if (pid === undefined) return exit;

  const release = endWithThisProcess(pid, folder);
  let stopped: Ending | undefined;
  const stop = (kind: "stalled" | "aborted"): void => {
    stopped ??= { kind };
    killTree(pid);
  };
  const abort = (): void => stop("aborted");
  let last = { count: progress(), time: performance.now() };
  const poll = setInterval(() => {
    const now = { count: progress(), time: performance.now() };
    if (now.count !== last.count) last = now;
    else if (now.time - last.time > timeout) stop("stalled");
  }, POLL_MS);
  signal?.addEventListener("abort", abort);

  const ending = await exit;
  clearInterval(poll);
  signal?.removeEventListener("abort", abort);
  if (!WINDOWS) killTree(pid);
  release();
  return stopped ?? ending;
}
