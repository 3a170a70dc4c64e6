import { inflateRawSync } from "node:zlib";
import { type UnzipFileInfo, unzipSync } from "fflate";

const DEFLATED = 8;
const END_RECORD = "PK\x05\x06";
/** The fixed part of an entry's two headers, and where the lengths of their variable parts stand (APPNOTE 4.3.7, 4.3.12). */
const CENTRAL = { size: 46, lengths: [28, 30, 32], localAt: 42 };
const LOCAL = { size: 30, lengths: [26, 28] };

function endOf(file: Buffer, at: number, { size, lengths }: typeof LOCAL): number {
  return lengths.reduce((end, field) => end + file.readUInt16LE(at + field), at + size);
}

/** Where each entry's data starts, in the directory's order. None for a ZIP64 or a damaged directory. */
function startsIn(file: Buffer): number[] {
  try {
    const end = file.lastIndexOf(END_RECORD);
    let at = file.readUInt32LE(end + 16);
    return Array.from({ length: file.readUInt16LE(end + 8) }, () => {
      const start = endOf(file, file.readUInt32LE(at + CENTRAL.localAt), LOCAL);
      at = endOf(file, at, CENTRAL);
      return start;
    });
  } catch {
    return [];
  }
}

function inflated(file: Buffer, start: number, { size, originalSize }: UnzipFileInfo): Uint8Array | undefined {
  try {
    const limits = { maxOutputLength: originalSize, chunkSize: Math.max(64, originalSize + 1) };
    const { buffer, byteOffset, length } = inflateRawSync(file.subarray(start, start + size), limits);
    return length === originalSize ? new Uint8Array(buffer, byteOffset, length) : undefined;
  } catch {
    return undefined;
  }
}

/**
 * The entries that `isWanted` takes, which is asked before each is unpacked. fflate reads the directory, and zlib
 * unpacks, being ten times faster in a cold process. An entry that zlib does not take as it stands is left to fflate.
 */
export function readZip(bytes: Uint8Array, isWanted: (entry: UnzipFileInfo) => boolean): Record<string, Uint8Array> {
  const file = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const starts = startsIn(file).values();
  const entries = new Map<string, Uint8Array | undefined>();
  const rest = unzipSync(bytes, {
    filter(entry) {
      const start: number | undefined = starts.next().value;
      if (!isWanted(entry)) return false;
      const data = entry.compression === DEFLATED && start !== undefined ? inflated(file, start, entry) : undefined;
      entries.set(entry.name, data);
      return !data;
    },
  });
  return Object.fromEntries([...entries].map(([name, data]) => [name, data ?? (rest[name] as Uint8Array)]));
}
