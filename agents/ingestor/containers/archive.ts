import { isUtf8 } from "node:buffer";
import { posix } from "node:path";
import { type UnzipFileInfo, unzipSync } from "fflate";
import { MAX_ENTRIES, MAX_UNPACKED_BYTES } from "../../../formats/package.js";
import type { Message, WithWarnings } from "../../../support/message.js";
import { bufferOf } from "../decode.js";
import { LITTER } from "../folder.js";
import { MAX_FILE_BYTES, MAX_FILES, megabytes } from "../limits.js";
import { isWorkspace, WORKSPACE_STATE, workspacePassedOver } from "../own-files.js";
import { passwordProtected, skipped, tooLarge, unreadable } from "../problems.js";

/** What may still be unpacked. */
export interface Allowance {
  files: number;
  bytes: number;
}

interface Member {
  name: string;
  bytes: Uint8Array;
}

/** Parts by which a ZIP file is one document, and no folder. */
const DOCUMENT_PART =
  /^(\[Content_Types\]\.xml|mimetype|_rels\/\.rels|word\/document\.xml|xl\/workbook\.xml|ppt\/presentation\.xml|Contents\/header\.xml|Index\/.*\.iwa)$/;
const [STORED, DEFLATED] = [0, 8];
const FLAGS_AT = 8;

export function fullAllowance(): Allowance {
  return { files: MAX_FILES, bytes: MAX_UNPACKED_BYTES };
}

function entriesOf(bytes: Uint8Array): UnzipFileInfo[] {
  const entries: UnzipFileInfo[] = [];
  unzipSync(bytes, {
    filter(entry) {
      if (entries.push(entry) > MAX_ENTRIES) throw new Error(`it has over ${MAX_ENTRIES} entries`);
      return false;
    },
  });
  return entries;
}

export function isArchive(bytes: Uint8Array): boolean {
  if (bufferOf(bytes).toString("latin1", 0, 4) !== "PK\x03\x04") return false;
  try {
    return !entriesOf(bytes).some(({ name }) => DOCUMENT_PART.test(name));
  } catch {
    // The reader of documents says what is wrong with it.
    return false;
  }
}

/** A password is set for a whole archive, so its last entry tells. */
function isLocked(bytes: Uint8Array): boolean {
  const buffer = bufferOf(bytes);
  return ((buffer[buffer.lastIndexOf("PK\x01\x02") + FLAGS_AT] ?? 0) & 1) === 1;
}

/** Windows stores names in the system's code page, and macOS in UTF-8 without saying so. fflate gives both as Latin-1. */
async function decodedNames(stored: string[]): Promise<string[]> {
  const raws = stored.map((name) => (/[\u0100-\uffff]/.test(name) ? Buffer.from(name) : Buffer.from(name, "latin1")));
  const legacy = raws.filter((raw) => !isUtf8(raw));
  if (legacy.length === 0) return raws.map(String);
  const [{ guessCodePage }, { default: iconv }] = await Promise.all([import("../code-pages.js"), import("iconv-lite")]);
  const { encoding } = await guessCodePage(Buffer.concat(legacy.flatMap((raw) => [raw, Buffer.from("\n")])));
  return raws.map((raw) => (isUtf8(raw) ? raw.toString() : iconv.decode(raw, encoding)));
}

function withoutWorkspaces(archive: string, members: Member[], warnings: Message[]): Member[] {
  const roots = members.flatMap(({ name, bytes }) =>
    posix.basename(name) === WORKSPACE_STATE && isWorkspace([], bytes) ? [name.slice(0, -WORKSPACE_STATE.length)] : [],
  );
  warnings.push(...roots.map((root) => workspacePassedOver(`${archive}/${root}`.replace(/\/$/, ""))));
  return members.filter(({ name }) => !roots.some((root) => name.startsWith(root)));
}

function refusal({ originalSize, compression }: UnzipFileInfo): Error | undefined {
  if (originalSize > MAX_FILE_BYTES) return tooLarge({ en: megabytes(MAX_FILE_BYTES), ko: megabytes(MAX_FILE_BYTES) });
  if (compression === STORED || compression === DEFLATED) return undefined;
  return unreadable({
    en: "It is packed in a way that Dokkit does not unpack. Unpack the archive into the folder.",
    ko: "Dokkit이 풀 수 없는 방식으로 압축되어 있습니다. 폴더에 압축을 풀어 주세요.",
  });
}

/** The files of a ZIP archive, without litter and workspaces. Sizes are checked before anything is unpacked. */
export async function unpackArchive(archive: Member, allowance: Allowance): Promise<WithWarnings<Member[]>> {
  if (isLocked(archive.bytes)) throw passwordProtected();
  const entries = entriesOf(archive.bytes);
  const names = await decodedNames(entries.map(({ name }) => name));
  const warnings: Message[] = [];
  const wanted = new Map<string, string>();
  let size = 0;
  for (const [at, entry] of entries.entries()) {
    const steps = (names[at] ?? "").split(/[\\/]/);
    const name = steps.filter((step) => !/^\.{0,2}$/.test(step)).join("/");
    if (!steps.at(-1) || name.split("/").some((step) => LITTER.test(step))) continue;
    const error = refusal(entry);
    if (error) warnings.push(skipped(`${archive.name}/${name}`, error));
    else wanted.set(entry.name, name);
    // Entries may overlap, so the packed size counts too.
    size += error ? 0 : Math.max(entry.originalSize, entry.size);
  }
  if (size > allowance.bytes) {
    const limit = megabytes(MAX_UNPACKED_BYTES);
    throw tooLarge({ en: `${limit} unpacked`, ko: `압축을 푼 크기 ${limit}` });
  }
  allowance.bytes -= size;
  const files = unzipSync(archive.bytes, { filter: (entry) => wanted.has(entry.name) && !refusal(entry) });
  const members = Object.entries(files).map(([stored, bytes]) => ({ name: wanted.get(stored) ?? stored, bytes }));
  if (members.length + warnings.length === 0) {
    throw unreadable({ en: "It is an archive with no file to read.", ko: "읽을 파일이 없는 압축 파일입니다." });
  }
  members.sort((a, b) => (a.name < b.name ? -1 : 1));
  return { value: withoutWorkspaces(archive.name, members, warnings), warnings };
}
