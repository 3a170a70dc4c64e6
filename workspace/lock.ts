import { randomBytes } from "node:crypto";
import { mkdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { hostname, uptime } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { DokkitError } from "../support/errors.js";
import { codeOf, diskError, hashOf, listIfPresent } from "./files.js";

/** Another machine's process cannot be asked whether it lives, so its claim lapses. */
const FOREIGN_CLAIM_MS = 60 * 60 * 1000;
/** Two runs that start together both step back, and need a few tries to settle who goes first. */
const LEAST_TRIES = 4;

const CLAIM = /^(\d+)-([0-9a-f]{8})-[0-9a-f]{8}$/;

const machine = hashOf(hostname()).slice(0, 8);
const ownClaims = new Set<string>();

function isLive(folder: string, claim: string): boolean {
  const [, pid, host] = CLAIM.exec(claim) ?? [];
  const made = statSync(join(folder, claim), { throwIfNoEntry: false })?.mtimeMs;
  if (made === undefined) return false;
  if (host !== machine) return Date.now() - made < FOREIGN_CLAIM_MS;
  if (Number(pid) === process.pid) return ownClaims.has(claim);
  // After a restart the same id belongs to some other process.
  if (made < Date.now() - (uptime() + 60) * 1000) return false;
  try {
    return process.kill(Number(pid), 0);
  } catch (error) {
    return codeOf(error) === "EPERM";
  }
}

/** Files a claim, and returns a live rival's if there is one. Dead runs' claims are removed. */
function stake(folder: string, claim: string): string | undefined {
  try {
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, claim), "");
    for (const other of listIfPresent(folder).filter((name) => name !== claim && CLAIM.test(name))) {
      if (isLive(folder, other)) return other;
      rmSync(join(folder, other), { force: true });
    }
    return undefined;
  } catch (error) {
    throw diskError(error, folder);
  }
}

/**
 * Takes the lock and returns its release. Every run files a claim of its own and then looks for rivals, so no two can
 * both win. Claims name their process: a lock that goes stale by time would lapse during a long layout, which blocks
 * all timers, and would make the user wait after a crash.
 */
export async function acquireLock(folder: string, waitMs: number, signal?: AbortSignal): Promise<() => void> {
  const claim = `${process.pid}-${machine}-${randomBytes(4).toString("hex")}`;
  const release = (): void => {
    ownClaims.delete(claim);
    rmSync(join(folder, claim), { force: true });
  };
  const deadline = Date.now() + waitMs;
  for (let tries = 1; ; tries++) {
    const rival = stake(folder, claim);
    if (!rival) {
      ownClaims.add(claim);
      return release;
    }
    release();
    if (tries >= LEAST_TRIES && Date.now() >= deadline) {
      const pid = Number.parseInt(rival, 10);
      throw new DokkitError("workspace", {
        en: `Another run (process ${pid}) is using this workspace. Wait for it, or choose another folder with --workspace. If no run is going on, delete ${folder}.`,
        ko: `다른 실행(프로세스 ${pid})이 이 작업 폴더를 쓰고 있습니다. 끝나기를 기다리거나 --workspace로 다른 폴더를 지정해 주세요. 실행 중인 것이 없다면 ${folder} 폴더를 지우세요.`,
      });
    }
    await sleep(20 + Math.random() * 60, undefined, { signal });
  }
}
