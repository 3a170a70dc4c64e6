import { randomUUID } from "node:crypto";
import { createWriteStream, existsSync, mkdirSync, openSync, readdirSync, renameSync, rmSync, statSync } from "node:fs";
import { dirname, join, parse } from "node:path";
import { pipeline } from "node:stream/promises";
import { MAX_FILE_BYTES, MAX_FILES, megabytes } from "../../../../agents/ingestor/limits.js";
import { DokkitError } from "../../../../support/errors.js";
import { readPatterns } from "../../../../support/knowledge.js";
import { diskError, listIfPresent } from "../../../../workspace/files.js";
import { requireAllowed } from "../../../context/confinement.js";
import type { Message, Role, TrayFile } from "../protocol.js";
import { ROLE } from "./requests.js";

const FORM_ENDING = /\.(hwpx?|docx?|dotx)$/i;
const NAMES = readPatterns<"form" | "call">("workbench");
/** The most that file systems take for one name, in bytes. */
const LONGEST_NAME = 255;

function refuse(en: string, ko: string): DokkitError {
  return new DokkitError("usage", { en, ko });
}

export class TooLarge extends DokkitError {
  constructor(what: Message, most: number) {
    super("usage", {
      en: `${what.en} is over ${megabytes(most)}, and was not taken. Save a smaller copy, or split it.`,
      ko: `${what.ko}: ${megabytes(most)}를 넘어서 받지 않았습니다. 크기를 줄이거나 나누어 주세요.`,
    });
  }
}

/** A path inside a dropped folder, spelled so that every system takes it. One that leads elsewhere is refused. */
function safePath(name: string): string {
  const parts = name.normalize("NFC").split(/[/\\]/);
  if (parts.some((part) => /^[. ]*$/.test(part) || Buffer.byteLength(part) > LONGEST_NAME)) {
    throw refuse(
      `"${name}" cannot be a file's name here. Rename the file, and add it again.`,
      `"${name}"은(는) 파일 이름으로 쓸 수 없습니다. 이름을 바꾼 뒤 다시 넣어 주세요.`,
    );
  }
  const device = /^(?=(con|prn|aux|nul|com\d|lpt\d)(\.|$))/i;
  return parts.map((part) => part.replace(/[\p{Cc}\p{Cf}<>:"|?*]/gu, "_").replace(device, "_")).join("/");
}

function filesUnder(folder: string, prefix = ""): { name: string; bytes: number }[] {
  if (!existsSync(folder)) return [];
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const [path, name] = [join(folder, entry.name), prefix + entry.name.normalize("NFC")];
    if (entry.isDirectory()) return filesUnder(path, `${name}/`);
    return entry.isFile() ? [{ name, bytes: statSync(path).size }] : [];
  });
}

/** The files that were dropped for one applicant: `uploads/<number>/<role>/` in the workspace. */
export class Tray {
  private readonly uploads: string;

  constructor(workspace: string) {
    this.uploads = join(workspace, "uploads");
  }

  private get number(): number {
    return Math.max(1, ...listIfPresent(this.uploads).map(Number).filter(Number.isInteger));
  }

  private path(role: Role, name?: string): string {
    const path = join(this.uploads, String(this.number), role, name === undefined ? "" : safePath(name));
    requireAllowed(path);
    return path;
  }

  files(): TrayFile[] {
    return ROLE.options.flatMap((role) => filesUnder(this.path(role)).map((file) => ({ role, ...file })));
  }

  /** A file that is dropped again replaces the old one, in its role. */
  async add(name: string, content: AsyncIterable<Uint8Array> | Uint8Array[], declared: number): Promise<void> {
    if (declared > MAX_FILE_BYTES) throw new TooLarge({ en: name, ko: name }, MAX_FILE_BYTES);
    const files = this.files();
    const old = files.find((file) => file.name === safePath(name));
    if (!old && files.length >= MAX_FILES) {
      throw refuse(
        `${name} was not taken: there are ${MAX_FILES} files already. Add only the sources for this form.`,
        `${name}: 파일이 이미 ${MAX_FILES}개여서 받지 않았습니다. 이 양식에 쓸 자료만 넣어 주세요.`,
      );
    }
    const path = this.path(old?.role ?? "sources", name);
    const partial = join(dirname(path), `.${randomUUID()}.part`);
    async function* limited(): AsyncGenerator<Uint8Array> {
      let bytes = 0;
      for await (const chunk of content) {
        bytes += chunk.length;
        if (bytes > MAX_FILE_BYTES) throw new TooLarge({ en: name, ko: name }, MAX_FILE_BYTES);
        yield chunk;
      }
    }
    try {
      mkdirSync(dirname(path), { recursive: true });
      // Left to the stream, the file might be made only after a failure has been cleaned up.
      await pipeline(limited, createWriteStream(partial, { fd: openSync(partial, "w") }));
      renameSync(partial, path);
    } catch (error) {
      if (existsSync(partial)) rmSync(partial);
      throw diskError(error, path);
    }
  }

  /** Gives a file another role, or with none takes it away. There is one form, and one call. */
  move(name: string, from: Role, to?: Role): void {
    const source = this.path(from, name);
    if (from === to || !statSync(source, { throwIfNoEntry: false })?.isFile()) return;
    if (to === "form" || to === "call") for (const old of filesUnder(this.path(to))) this.move(old.name, to, "unused");
    if (to) mkdirSync(dirname(this.path(to, name)), { recursive: true });
    if (to) renameSync(source, this.path(to, name));
    else rmSync(source);
  }

  /** Guesses the form and the call among the files just added, by their names. The user can correct it. */
  sort(added: string[]): void {
    const files = this.files();
    const fresh = new Set(added.map(safePath));
    const names = files.filter(({ role, name }) => role === "sources" && fresh.has(name)).map(({ name }) => name);
    const isCall = (name: string): boolean => NAMES.call.test(parse(name).name) && !NAMES.form.test(parse(name).name);
    const call = files.some(({ role }) => role === "call") ? undefined : names.find(isCall);
    if (call) this.move(call, "sources", "call");
    if (files.some(({ role }) => role === "form")) return;
    const rank = (name: string): number =>
      name.split("/").length - 100 * +NAMES.form.test(parse(name).name) - 0.5 * +/\.hwpx?$/i.test(name);
    const documents = names.filter((name) => FORM_ENDING.test(name) && !isCall(name));
    const [form, ...others] = documents.sort((a, b) => rank(a) - rank(b));
    if (!form) return;
    this.move(form, "sources", "form");
    // An issuer often gives the same form in two formats.
    const stem = (name: string): string => name.replace(FORM_ENDING, "");
    for (const name of others.filter((other) => stem(other) === stem(form))) this.move(name, "sources", "unused");
  }

  /** Begins an empty tray. The old one stays, since earlier revisions were written from it. */
  clear(): void {
    if (this.files().length > 0) mkdirSync(join(this.uploads, String(this.number + 1)));
  }

  inputs(): { template: string; sources: string; call?: string } {
    const files = this.files();
    const form = files.find(({ role }) => role === "form");
    if (!form) {
      throw refuse(
        "There is no form yet. Add the blank HWP, HWPX or DOCX, and mark it as the form.",
        "양식이 없습니다. 빈 HWP, HWPX, DOCX 파일을 넣고 양식으로 지정해 주세요.",
      );
    }
    // Files that were given another role leave their folders behind, and with no sources it must be empty.
    if (!files.some(({ role }) => role === "sources")) rmSync(this.path("sources"), { recursive: true, force: true });
    mkdirSync(this.path("sources"), { recursive: true });
    const call = files.find(({ role }) => role === "call");
    return {
      template: this.path("form", form.name),
      sources: this.path("sources"),
      call: call && this.path("call", call.name),
    };
  }
}
