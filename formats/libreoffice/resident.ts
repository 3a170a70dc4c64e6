import { existsSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { type Ending, launch } from "./process.js";
import { type Home, makeHome, removeHome, standInsFor } from "./profile.js";

/**
 * A LibreOffice that stays open. A second start with its profile only passes its arguments on, through a local pipe,
 * and waits for the work. No network port is opened.
 */
export interface Resident {
  program: string;
  home: Home;
  /** Waits until it takes work. Gives how the wait ended if it does not. */
  listening(timeout: number, signal?: AbortSignal): Promise<Ending | undefined>;
  lives(): boolean;
  stop(): Promise<void>;
}

const POLL_MS = 20;

let holders = 0;
let current: { key: string; resident: Resident } | undefined;
let queue: Promise<unknown> = Promise.resolve();

function inTurn<T>(work: () => Promise<T>): Promise<T> {
  const done = queue.then(work);
  queue = done.catch(() => undefined);
  return done;
}

async function start(program: string, fonts: string[]): Promise<Resident> {
  const home = await makeHome(fonts);
  const { folder, env, socket } = home;
  // It writes this file once its pipe is open, and quits after a conversion unless a document stays open.
  const sign = join(folder, "pid");
  const args = [...home.flags, `--pidfile=${sign}`, "private:factory/swriter"];
  const { ended, kill } = launch({ program, args, folder, env, leftover: socket });
  let lives = true;
  const gone = ended.then(() => {
    lives = false;
    return removeHome(home);
  });
  gone.catch(() => undefined);
  return {
    program,
    home,
    lives: () => lives,
    async listening(timeout, signal) {
      const deadline = performance.now() + timeout;
      while (lives && !existsSync(sign)) {
        if (signal?.aborted) return { kind: "aborted" };
        if (performance.now() > deadline) return { kind: "stalled" };
        await sleep(POLL_MS);
      }
      return lives ? undefined : { kind: "crashed", reason: "it quit" };
    },
    async stop() {
      kill();
      await gone;
    },
  };
}

/** Keeps LibreOffice open from its next use until the returned function is called, or this process ends. */
export function keepLibreOfficeWarm(): () => Promise<void> {
  holders++;
  let held = true;
  return async () => {
    if (!held) return;
    held = false;
    if (--holders > 0) return;
    await inTurn(async () => {
      await current?.resident.stop();
      current = undefined;
    });
  };
}

/** Gives `use` the open LibreOffice, one caller at a time. Undefined where nobody keeps it warm. */
export function withResident<T>(
  program: string,
  fonts: string[],
  use: (resident: Resident) => Promise<T>,
): Promise<T | undefined> {
  return inTurn(async () => {
    if (holders === 0) return undefined;
    // It reads its fonts once, at its start.
    const key = JSON.stringify([program, standInsFor(fonts).map(({ name }) => name)]);
    if (current?.key !== key || !current.resident.lives()) {
      await current?.resident.stop();
      current = { key, resident: await start(program, fonts) };
    }
    return use(current.resident);
  });
}
