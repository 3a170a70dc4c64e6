import { existsSync } from "node:fs";
import { readFile, rm, writeFile } from "node:fs/promises";
import { join, resolve } from "node:path";
import { DokkitError } from "../support/errors.js";
import { findLibreOffice, installHint } from "./libreoffice/find.js";
import { type Ending, runJob } from "./libreoffice/process.js";
import { type Home, makeHome, removeHome } from "./libreoffice/profile.js";
import { type Resident, withResident } from "./libreoffice/resident.js";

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
  { folder, env, socket: leftover, ...home }: Home,
  program: string,
  documents: Uint8Array[],
  to: string,
  { signal, timeout = defaultTimeout() }: ConversionOptions,
): Promise<Conversion[]> {
  const flags = [...home.flags, "--convert-to", to];
  // The inputs have no extension, so LibreOffice goes by their content.
  for (const [index, bytes] of documents.entries()) await writeFile(join(folder, String(index)), bytes);
  const output = (index: number): string => join(folder, "out", `${index}.${to}`);
  const isDone = (index: number): boolean => existsSync(output(index));

  const results: Conversion[] = [];
  while (results.length < documents.length) {
    const batch = [...documents.keys()].slice(results.length, results.length + FILES_PER_START);
    const args = [...flags, "--outdir", "out", ...batch.map(String)];
    const progress = (): number => batch.filter(isDone).length;
    const ending = await runJob({ program, args, folder, env, leftover, progress, timeout, signal });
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

/** Undefined where a start of its own should be tried: that tells a bad document from a LibreOffice that has gone. */
async function handOver(
  resident: Resident,
  bytes: Uint8Array,
  to: string,
  { signal, timeout = defaultTimeout() }: ConversionOptions,
): Promise<Conversion | undefined> {
  const { folder, flags, env } = resident.home;
  const [input, output] = [join(folder, "0"), join(folder, "out", `0.${to}`)];
  const args = [...flags, "--convert-to", to, "--outdir", "out", "0"];
  const job = { program: resident.program, args, folder, env, progress: () => 0, timeout, signal };
  let ending = await resident.listening(timeout, signal);
  try {
    if (!ending) await writeFile(input, bytes);
    ending ??= await runJob(job);
    const converted = ending.kind === "finished" && (await readFile(output));
    await Promise.all([rm(input), rm(output)]);
    if (converted && resident.lives()) return converted;
  } catch {
    // It wrote no result, or it ended and its folder is gone.
  }
  await resident.stop();
  if (ending?.kind === "aborted") throw aborted();
  return ending?.kind === "stalled" ? failure(ending, timeout) : undefined;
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
  const [only, ...others] = documents as [Uint8Array, ...Uint8Array[]];
  const { fonts = [] } = options;
  if (others.length === 0) {
    const result = await withResident(resolve(program), fonts, (resident) => handOver(resident, only, to, options));
    if (result) return [result];
  }
  const home = await makeHome(fonts);
  try {
    return await convertIn(home, resolve(program), documents, to, options);
  } finally {
    await removeHome(home);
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
