import { deflateRawSync, inflateRawSync } from "node:zlib";
import { CFB } from "@e965/xlsx";

/** A record of an HWP 5 stream: its tag, level and size share the first 32 bits. */
export interface HwpRecord {
  tag: number;
  /** With its header. */
  bytes: Buffer;
  /** Where its data starts in `bytes`. */
  data: number;
}

export const PARAGRAPH = 66;
export const LINES = 69;
/** Where a paragraph's record counts its stored lines. */
export const LINE_COUNT = 16;

const LONG_RECORD = 0xfff;
const FLAGS = 36;
const COMPRESSED = 1;

function recordsIn(stream: Buffer): HwpRecord[] {
  const records: HwpRecord[] = [];
  for (let at = 0; at < stream.length; ) {
    const header = stream.readUInt32LE(at);
    const [data, size] = header >>> 20 === LONG_RECORD ? [8, stream.readUInt32LE(at + 4)] : [4, header >>> 20];
    records.push({ tag: header & 0x3ff, bytes: stream.subarray(at, at + data + size), data });
    at += data + size;
  }
  return records;
}

/** An HWP whose sections' records went through `change`. */
export function mapRecords(
  hwp: Uint8Array,
  change: (records: HwpRecord[], section: number) => HwpRecord[],
): Uint8Array {
  const file = CFB.read(Buffer.from(hwp), { type: "buffer" });
  const compressed = CFB.find(file, "/FileHeader").content[FLAGS] & COMPRESSED;
  for (let section = 0; ; section++) {
    const entry = CFB.find(file, `/BodyText/Section${section}`);
    if (!entry) return CFB.write(file, { type: "buffer" });
    const stored = Buffer.from(entry.content);
    const records = change(recordsIn(compressed ? inflateRawSync(stored) : stored), section);
    const stream = Buffer.concat(records.map(({ bytes }) => bytes));
    entry.content = compressed ? deflateRawSync(stream) : stream;
    entry.size = entry.content.length;
  }
}

/** Takes the stored lines out of these sections, so that Hangul lays them out anew. */
export function withoutStoredLines(hwp: Uint8Array, sections: Set<number>): Uint8Array {
  return mapRecords(hwp, (records, section) => {
    if (!sections.has(section)) return records;
    for (const { tag, bytes, data } of records) if (tag === PARAGRAPH) bytes.writeUInt16LE(0, data + LINE_COUNT);
    return records.filter(({ tag }) => tag !== LINES);
  });
}
