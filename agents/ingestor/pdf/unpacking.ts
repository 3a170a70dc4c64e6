import { constants, createInflate, inflateSync } from "node:zlib";
import { bufferOf } from "../decode.js";
import { MAX_PDF_BYTES, MAX_PDF_IMAGE_BYTES, MAX_PDF_STREAM_BYTES, megabytes } from "../limits.js";
import { tooLarge } from "../problems.js";

/** Deflate packs no better than this. */
const BEST_RATIO = 1032;
const DICTIONARY_BYTES = 2048;
const MOST_LAYERS = 4;
const LENIENT = { finishFlush: constants.Z_SYNC_FLUSH };

function overLimit(bytes: number): Error {
  const limit = megabytes(bytes);
  return tooLarge({ en: `${limit} for what a PDF's content unpacks to`, ko: `PDF 내용을 푼 크기 ${limit}` });
}

function isDeflated(data: Buffer): boolean {
  return data.length > 2 && (data.readUInt8(0) & 0x0f) === 8 && data.readUInt16BE(0) % 31 === 0;
}

function fromAscii85(data: Buffer): Buffer {
  const text = data.toString("latin1").replace(/~>[\s\S]*|^<~|\s+/g, "");
  const digits = Buffer.from(`${text.replaceAll("z", "!!!!!")}uuuu`, "latin1");
  const bytes = Buffer.alloc(Math.floor(digits.length / 5) * 4);
  for (let group = 0; group * 4 < bytes.length; group++) {
    const value = digits.subarray(group * 5, group * 5 + 5).reduce((sum, digit) => sum * 85 + digit - 33, 0);
    bytes.writeUInt32BE(value >>> 0, group * 4);
  }
  return bytes;
}

/** Deflated data may be spelled out in letters. */
function binaryOf(data: Buffer, dictionary: string): Buffer {
  if (/\/(ASCII85Decode|A85)\b/.test(dictionary)) return fromAscii85(data);
  return /\/(ASCIIHexDecode|AHx)\b/.test(dictionary)
    ? Buffer.from(data.toString("latin1").replace(/\s+/g, ""), "hex")
    : data;
}

/** Counts as it unpacks, and keeps nothing. */
async function exceeds(data: Buffer, limit: number): Promise<boolean> {
  let size = 0;
  try {
    for await (const chunk of createInflate({ ...LENIENT, chunkSize: 2 ** 20 }).end(data)) {
      size += (chunk as Buffer).length;
      if (size > limit) return true;
    }
  } catch {
    // PDF.js makes what it can of a damaged stream.
  }
  return false;
}

function unpackedSize(packed: Buffer): number {
  let data = packed;
  for (let layer = 0; layer < MOST_LAYERS && isDeflated(data); layer++) {
    try {
      data = inflateSync(data, { ...LENIENT, maxOutputLength: MAX_PDF_STREAM_BYTES });
    } catch (error) {
      if (error instanceof RangeError) throw overLimit(MAX_PDF_STREAM_BYTES);
      break;
    }
  }
  return data.length;
}

/** PDF.js unpacks a stream whole and has no limit, so the streams are measured before it sees them. */
export async function requireModestStreams(bytes: Uint8Array): Promise<void> {
  const file = bufferOf(bytes);
  let total = 0;
  for (let at = file.indexOf("stream"), from = 0; at >= 0; at = file.indexOf("stream", from)) {
    const start = at + (/^stream[ \t]*(\r\n|\n|\r)/.exec(file.toString("latin1", at, at + 16))?.[0].length ?? 0);
    const before = file.toString("latin1", Math.max(from, at - DICTIONARY_BYTES), at);
    from = at + "stream".length;
    if (start === at || !before.trimEnd().endsWith(">>")) continue;
    const found = file.indexOf("endstream", start);
    const end = found < 0 ? file.length : found;
    from = end + "endstream".length;
    const dictionary = before.slice(before.lastIndexOf(" obj") + 1);
    const data = binaryOf(file.subarray(start, end), dictionary);
    if (!isDeflated(data) || /\/Type\s*\/EmbeddedFile/.test(dictionary)) continue;
    if (/\/Subtype\s*\/Image/.test(dictionary) && dictionary.split(/\/Fl(?:ateDecode)?\b/).length < 3) {
      const mayExceed = data.length * BEST_RATIO > MAX_PDF_IMAGE_BYTES;
      if (mayExceed && (await exceeds(data, MAX_PDF_IMAGE_BYTES))) throw overLimit(MAX_PDF_IMAGE_BYTES);
    } else total += unpackedSize(data);
    if (total > MAX_PDF_BYTES) throw overLimit(MAX_PDF_BYTES);
  }
}
