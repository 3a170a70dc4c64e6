import { createHash } from "node:crypto";
import {
  closeSync,
  fsyncSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { threadId } from "node:worker_threads";
import { DokkitError, reasonOf } from "../support/errors.js";

export type Data = Uint8Array | string;

/** In milliseconds, five seconds in all. */
const RENAME_WAITS = [10, 20, 40, 80, 150, 300, 600, 1000, 1300, 1500];

export function hashOf(data: Data): string {
  return createHash("sha256").update(data).digest("hex");
}

export function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

export function toJson(value: unknown): string {
  return `${JSON.stringify(value, undefined, 2)}\n`;
}

/** Puts a failure of the file system into words that the user can act on. */
export function diskError(error: unknown, path: string): DokkitError {
  if (error instanceof DokkitError) return error;
  const failure = (en: string, ko: string): DokkitError => new DokkitError("workspace", { en, ko }, { cause: error });
  const code = codeOf(error);
  if (code === "ENOSPC" || code === "EDQUOT" || code === "EFBIG") {
    return failure(
      `The disk is full, so ${path} could not be written. Earlier results are intact. Free some space and run again.`,
      `디스크가 가득 차서 ${path} 파일을 쓰지 못했습니다. 이전 결과는 그대로 있습니다. 공간을 확보한 뒤 다시 실행해 주세요.`,
    );
  }
  // Windows refuses to replace a file that Word or Hangul has open, with either code.
  if (code === "EBUSY" || (code === "EPERM" && (error as NodeJS.ErrnoException).syscall === "rename")) {
    return failure(
      `${path} is open in another program, such as Word or Hangul. Close it and run again. Nothing was lost.`,
      `${path} 파일이 Word나 한글 같은 다른 프로그램에서 열려 있습니다. 파일을 닫고 다시 실행해 주세요. 잃은 내용은 없습니다.`,
    );
  }
  if (code === "EACCES" || code === "EROFS" || code === "EPERM") {
    return failure(
      `${path} is read-only or not yours. Change its permissions, or choose another folder with --workspace.`,
      `${path} 위치에 쓸 권한이 없습니다. 권한을 바꾸거나 --workspace로 다른 폴더를 지정해 주세요.`,
    );
  }
  return failure(
    `${path} cannot be used (${reasonOf(error)}). Mend that, or choose another folder with --workspace.`,
    `${path} 위치를 사용할 수 없습니다(${reasonOf(error)}). 원인을 해결하거나 --workspace로 다른 폴더를 지정해 주세요.`,
  );
}

export function readIfPresent(path: string): Buffer | undefined {
  try {
    return readFileSync(path);
  } catch (error) {
    if (codeOf(error) === "ENOENT") return undefined;
    throw diskError(error, path);
  }
}

export function listIfPresent(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch (error) {
    if (codeOf(error) === "ENOENT") return [];
    throw diskError(error, folder);
  }
}

/** On Windows a virus scanner or the search index holds a new file for a moment, and a rename fails meanwhile. */
function renamePatiently(from: string, to: string): void {
  for (const wait of process.platform === "win32" ? RENAME_WAITS : []) {
    try {
      renameSync(from, to);
      return;
    } catch (error) {
      if (!["EPERM", "EACCES", "EBUSY"].includes(codeOf(error) ?? "")) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, wait);
    }
  }
  renameSync(from, to);
}

/**
 * Replaces a file in one step, by way of `scratch`, a folder on the same disk. A `durable` file also survives a power
 * cut. The usual package for this, write-file-atomic, takes the short write of a full disk for a whole one.
 */
export function writeAtomically(path: string, data: Data, scratch: string, durable: boolean): void {
  const temporary = join(scratch, `${process.pid}-${threadId}.tmp`);
  try {
    mkdirSync(scratch, { recursive: true });
    mkdirSync(dirname(path), { recursive: true });
    const file = openSync(temporary, "w");
    try {
      writeFileSync(file, data);
      if (durable) fsyncSync(file);
    } finally {
      closeSync(file);
    }
    renamePatiently(temporary, path);
  } catch (error) {
    try {
      rmSync(temporary, { force: true });
    } catch {
      // The first failure is the one to report, and the next run empties the scratch folder.
    }
    throw diskError(error, path);
  }
}

/** A name that every file system accepts, and that names no other folder and no Windows device. */
export function safeName(text: string): string {
  const plain = text.normalize("NFC").replace(/[\p{Cc}\p{Cf}<>:"/\\|?*]/gu, "_");
  const name = [...plain]
    .slice(0, 50)
    .join("")
    .replace(/^[\s.]+|[\s.]+$/g, "");
  return name === "" || /^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i.test(name) ? `_${name}` : name;
}
