import { existsSync } from "node:fs";
import { mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { DokkitError } from "../support/errors.js";
import { findLibreOffice, installHint } from "./libreoffice/find.js";
import { type Ending, runJob } from "./libreoffice/process.js";
import { writeProfile, writeStandIns } from "./libreoffice/profile.js";

export { findLibreOffice, installHint };

export interface ConversionOptions {
  signal?: AbortSignal | undefined;
  /** Milliseconds for one document. */
  timeout?: number | undefined;
  /** The fonts that the documents name. Missing Korean ones get a stand-in. */
  fonts?: string[];
}

/** A converted file, or why there is none. */
export type Conversion = Uint8Array | DokkitError;

const DEFAULT_TIMEOUT_SECONDS = 120;
/** LibreOffice ignores files past about 250 arguments. */
const FILES_PER_START = 200;

function defaultTimeout(): number {
  const seconds = Number(process.env.DOKKIT_LIBREOFFICE_TIMEOUT);
  return (seconds > 0 ? seconds : DEFAULT_TIMEOUT_SECONDS) * 1000;
}

export function aborted(): DokkitError {
  return new DokkitError("aborted", { en: "The export was stopped.", ko: "내보내기를 중단했습니다." });
}

function failure(ending: Ending, timeout: number): DokkitError {
  if (ending.kind === "stalled") {
    return new DokkitError("export", {
      en: `LibreOffice did not finish within ${timeout / 1000} seconds and was stopped. To allow more, set DOKKIT_LIBREOFFICE_TIMEOUT to a number of seconds.`,
      ko: `LibreOffice가 ${timeout / 1000}초 안에 끝나지 않아 중단했습니다. 더 기다리려면 DOKKIT_LIBREOFFICE_TIMEOUT에 초 단위 시간을 지정해 주세요.`,
    });
  }
  const reason = ending.kind === "crashed" ? ` (${ending.reason})` : "";
  return new DokkitError("export", {
    en: `LibreOffice could not convert the document${reason}. Check that LibreOffice Writer is installed and opens it, or save it from Word.`,
    ko: `LibreOffice가 문서를 변환하지 못했습니다${reason}. LibreOffice Writer가 설치되어 있고 문서가 열리는지 확인하거나, Word에서 저장해 주세요.`,
  });
}

async function convertIn(
  folder: string,
  program: string,
  documents: Uint8Array[],
  to: string,
  { signal, timeout = defaultTimeout(), fonts = [] }: ConversionOptions,
): Promise<Conversion[]> {
  const profile = join(folder, "profile");
  await writeProfile(profile);
  const env = { ...process.env, TMPDIR: folder, ...(await writeStandIns(join(folder, "fonts"), fonts)) };
  const flags = [`-env:UserInstallation=${pathToFileURL(profile)}`, "--headless", "--norestore", "--convert-to", to];
  // The inputs have no extension, so LibreOffice goes by their content.
  for (const [index, bytes] of documents.entries()) await writeFile(join(folder, String(index)), bytes);
  const output = (index: number): string => join(folder, "out", `${index}.${to}`);
  const isDone = (index: number): boolean => existsSync(output(index));

  const results: Conversion[] = [];
  while (results.length < documents.length) {
    const batch = [...documents.keys()].slice(results.length, results.length + FILES_PER_START);
    const args = [...flags, "--outdir", "out", ...batch.map(String)];
    const progress = (): number => batch.filter(isDone).length;
    const ending = await runJob({ program, args, folder, env, progress, timeout, signal });
    if (ending.kind === "aborted") throw aborted();
    // Files are converted in order. After a hang or a crash, the one after the last result is to blame.
    const reached = ending.kind === "finished" ? batch : batch.slice(0, batch.findLastIndex(isDone) + 2);
    for (const index of reached) {
      const cause: Ending = index === reached.at(-1) ? ending : { kind: "finished" };
      results.push(isDone(index) ? await readFile(output(index)) : failure(cause, timeout));
    }
  }
  return results;
}

/** Converts many files for one start of LibreOffice. A file that fails, hangs or crashes it fails alone. */
export async function convertManyWithLibreOffice(
  documents: Uint8Array[],
  to: string,
  options: ConversionOptions = {},
): Promise<Conversion[]> {
  if (documents.length === 0) return [];
  const program = findLibreOffice();
  if (!program) return documents.map(() => new DokkitError("export", installHint()));
  const folder = await mkdtemp(join(resolve(tmpdir()), "dokkit-office-"));
  try {
    return await convertIn(folder, resolve(program), documents, to, options);
  } finally {
    await rm(folder, { recursive: true, force: true, maxRetries: 5 });
  }
}

/** Converts a file that LibreOffice can open to the format with this extension. */
export async function convertWithLibreOffice(
  bytes: Uint8Array,
  to: string,
  options: ConversionOptions = {},
): Promise<Uint8Array> {
  const [result] = await convertManyWithLibreOffice([bytes], to, options);
  if (result instanceof Uint8Array) return result;
  throw result;
}
