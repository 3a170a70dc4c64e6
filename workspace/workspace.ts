import { existsSync, rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { DokkitError, reasonOf } from "../support/errors.js";
import { type Data, diskError, hashOf, listIfPresent, readIfPresent, toJson, writeAtomically } from "./files.js";
import { acquireLock } from "./lock.js";
import { stateSchema } from "./schemas.js";
import { FORMAT_VERSION, migrate, type State } from "./state.js";
import { faultIn, type Schema } from "./validate.js";

export const DEFAULT_WORKSPACE = ".dokkit";

const STATE = "state.json";
const SCRATCH = ".scratch";
const LOCKS = "locks";

/** The `.dokkit` folder. Names are relative to it, with `/`. Write only inside `locked`. */
export class Workspace {
  readonly root: string;
  private known: State | undefined;

  constructor(folder: string = DEFAULT_WORKSPACE) {
    this.root = resolve(folder);
  }

  path(name: string): string {
    return join(this.root, name);
  }

  /** Runs `use` as the only writer. A workspace that cannot be read is refused before anything in it changes. */
  async locked<T>(use: () => Promise<T>, waitMs = 0, signal?: AbortSignal): Promise<T> {
    this.readState();
    const release = await acquireLock(this.path(LOCKS), waitMs, signal);
    try {
      this.known = undefined;
      return await use();
    } finally {
      this.remove(SCRATCH);
      release();
    }
  }

  read(name: string): Buffer | undefined {
    return readIfPresent(this.path(name));
  }

  list(folder: string): string[] {
    return listIfPresent(this.path(folder));
  }

  /** What cannot be made again from the other files is written `durable`. */
  write(name: string, data: Data, durable = false): void {
    writeAtomically(this.path(name), data, this.path(SCRATCH), durable);
  }

  remove(name: string): void {
    try {
      rmSync(this.path(name), { recursive: true, force: true });
    } catch (error) {
      throw diskError(error, this.path(name));
    }
  }

  readJson<T>(name: string, schema: Schema, upgrade?: (stored: unknown) => unknown): T | undefined {
    const bytes = this.read(name);
    if (!bytes) return undefined;
    let value: unknown;
    try {
      value = JSON.parse(new TextDecoder().decode(bytes));
    } catch (error) {
      throw this.damaged(name, reasonOf(error));
    }
    if (upgrade) value = upgrade(value);
    const fault = faultIn(schema, value);
    if (fault) throw this.damaged(name, fault);
    return value as T;
  }

  writeJson(name: string, schema: Schema, value: unknown, durable = true): void {
    const fault = faultIn(schema, value);
    if (fault) throw new Error(`Refused to write an invalid ${name}: ${fault}`);
    this.write(name, toJson(value), durable);
  }

  get state(): State {
    this.known ??= this.readState();
    return this.known;
  }

  updateState(change: Partial<State>): void {
    const state = { ...this.state, ...change };
    if (toJson(state) !== this.read(STATE)?.toString()) this.writeJson(STATE, stateSchema, state);
    this.known = state;
  }

  /** Keeps content for good, under its digest. */
  store(data: Data): string {
    const digest = hashOf(data);
    if (!this.holds(digest)) this.write(`objects/${digest}`, data, true);
    return digest;
  }

  holds(digest: string): boolean {
    return existsSync(this.path(`objects/${digest}`));
  }

  load(digest: string): Buffer {
    const bytes = this.read(`objects/${digest}`);
    if (bytes && hashOf(bytes) === digest) return bytes;
    throw this.damaged(`objects/${digest}`, bytes ? "its content changed" : "it is missing");
  }

  /** The numbers of all revisions, oldest first. */
  revisionNumbers(): number[] {
    const numbers = this.list("revisions").map((name) => Number(/^(\d+)\.json$/.exec(name)?.[1]));
    return numbers.filter(Number.isInteger).sort((a, b) => a - b);
  }

  damaged(name: string, reason: string): DokkitError {
    const next =
      name === STATE
        ? {
            en: "Delete that file, and Dokkit goes on from the newest revision.",
            ko: "이 파일을 지우면 가장 최근 수정본에서 이어 갑니다.",
          }
        : {
            en: "Restore it, or start afresh in another folder with --workspace.",
            ko: "파일을 복구하거나 --workspace로 새 폴더에서 시작해 주세요.",
          };
    return new DokkitError("workspace", {
      en: `${this.path(name)} is damaged (${reason}). Your documents are untouched. ${next.en}`,
      ko: `${this.path(name)} 파일이 손상되었습니다(${reason}). 문서는 그대로 있습니다. ${next.ko}`,
    });
  }

  private readState(): State {
    const stored = this.readJson<State>(STATE, stateSchema, (value) => migrate(value, this.root));
    return stored ?? { version: FORMAT_VERSION, phase: 0, revision: this.revisionNumbers().at(-1) };
  }
}
