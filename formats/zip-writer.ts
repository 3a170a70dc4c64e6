import zlib from "node:zlib";

interface Packed {
  crc: number;
  data: Uint8Array;
}

const GZIP = { header: 10, trailer: 8 };
const DEFLATED = 8;
const UTF8_NAME = 0x800;
const VERSION_NEEDED = 20;
/** 2 January 1980. A fixed date makes equal content give equal bytes. */
const DOS_DATE = 0x22;

/** A run saves the same pictures and styles many times. */
const packed = { stored: new WeakMap<Uint8Array, Packed>(), deflated: new WeakMap<Uint8Array, Packed>() };

/** A gzip file holds the deflated data and the CRC that a ZIP needs, and zlib makes both several times faster than fflate. */
function pack(bytes: Uint8Array, deflate: boolean): Packed {
  const known = packed[deflate ? "deflated" : "stored"];
  let entry = known.get(bytes);
  // Node has `crc32` from 20.15 on.
  if (!entry && !deflate && zlib.crc32) return { crc: zlib.crc32(bytes), data: bytes };
  if (!entry) {
    const gzip = zlib.gzipSync(bytes, { level: deflate ? 6 : 0 });
    const end = gzip.length - GZIP.trailer;
    entry = { crc: gzip.readUInt32LE(end), data: deflate ? gzip.subarray(GZIP.header, end) : bytes };
    known.set(bytes, entry);
  }
  return entry;
}

/** Little-endian fields, each with its size. */
function fields(...values: [size: 2 | 4, value: number][]): Buffer {
  const bytes = Buffer.alloc(values.reduce((sum, [size]) => sum + size, 0));
  values.reduce((at, [size, value]) => bytes.writeUIntLE(value, at, size), 0);
  return bytes;
}

/** A ZIP file of these entries in this order (APPNOTE 4.3.7, 4.3.12 and 4.3.16). */
export function writeZip(entries: { name: string; bytes: Uint8Array; deflate: boolean }[]): Uint8Array {
  const [files, directory]: [Uint8Array[], Uint8Array[]] = [[], []];
  let offset = 0;
  for (const { name, bytes, deflate } of entries) {
    const { crc, data } = pack(bytes, deflate);
    const path = Buffer.from(name);
    const shared = fields(
      [2, VERSION_NEEDED],
      [2, path.length === name.length ? 0 : UTF8_NAME],
      [2, deflate ? DEFLATED : 0],
      [2, 0],
      [2, DOS_DATE],
      [4, crc],
      [4, data.length],
      [4, bytes.length],
      [2, path.length],
      [2, 0],
    );
    files.push(fields([4, 0x04034b50]), shared, path, data);
    directory.push(fields([4, 0x02014b50], [2, VERSION_NEEDED]), shared, Buffer.alloc(10), fields([4, offset]), path);
    offset += 4 + shared.length + path.length + data.length;
  }
  const size = directory.reduce((sum, { length }) => sum + length, 0);
  const end = fields([4, 0x06054b50], [4, 0], [2, entries.length], [2, entries.length], [4, size], [4, offset], [2, 0]);
  const zip = new Uint8Array(offset + size + end.length);
  let at = 0;
  for (const part of [...files, ...directory, end]) {
    zip.set(part, at);
    at += part.length;
  }
  return zip;
}
