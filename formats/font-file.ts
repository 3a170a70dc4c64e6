/** Byte offsets within an OpenType file's list of tables. */
export const RECORD = { first: 12, size: 16, offset: 8, length: 12 };

const CFF_CHARSET = 15;
const KEPT_TABLES = ["head", "hhea", "hmtx", "cmap", "name"] as const;

export type KeptTable = (typeof KEPT_TABLES)[number];

/** Glyphs whose CIDs follow each other. */
interface Range {
  last: number;
  lastCid: number;
}

/** Where the list of tables names this one. */
export function recordOf(file: Buffer, tag: string): number {
  const records = Array.from({ length: file.readUInt16BE(4) }, (_, index) => RECORD.first + index * RECORD.size);
  const record = records.find((at) => file.toString("latin1", at, at + 4) === tag);
  if (record === undefined) throw new Error(`the bundled font has no ${tag} table`);
  return record;
}

export function tableOf(file: Buffer, tag: string): Buffer {
  const record = recordOf(file, tag);
  const start = file.readUInt32BE(record + RECORD.offset);
  return file.subarray(start, start + file.readUInt32BE(record + RECORD.length));
}

/**
 * The few tables of a bundled font that printing needs, without its megabytes of outlines. fontkit decodes all
 * 25,000 outlines' offsets of a Korean font before it gives one width.
 */
export class FontFile {
  readonly unitsPerEm: number;
  private readonly characters: Buffer;
  private readonly metrics: Buffer;
  readonly metricsCount: number;
  readonly isCff: boolean;
  private readonly tables: Map<KeptTable, Buffer>;
  private readonly charset: Range[] | undefined;

  constructor(bytes: Buffer) {
    this.tables = new Map(KEPT_TABLES.map((tag) => [tag, Buffer.from(tableOf(bytes, tag))]));
    this.isCff = bytes.toString("latin1", 0, 4) === "OTTO";
    this.charset = this.isCff ? readCharset(tableOf(bytes, "CFF "), tableOf(bytes, "maxp").readUInt16BE(4)) : undefined;
    this.unitsPerEm = this.table("head").readUInt16BE(18);
    this.metrics = this.table("hmtx");
    this.metricsCount = this.table("hhea").readUInt16BE(34);
    const cmap = this.table("cmap");
    const maps = Array.from({ length: cmap.readUInt16BE(2) }, (_, at) => cmap.subarray(cmap.readUInt32BE(8 + at * 8)));
    const inFormat = (format: number): Buffer | undefined => maps.find((map) => map.readUInt16BE(0) === format);
    const characters = inFormat(12) ?? inFormat(4);
    if (!characters) throw new Error("the bundled font has no Unicode table");
    this.characters = characters;
  }

  table(tag: KeptTable): Buffer {
    return this.tables.get(tag) as Buffer;
  }

  /** An entry of the `name` table, in Windows' encoding. */
  name(id: number): string {
    const names = this.table("name");
    for (let at = 6; at < 6 + names.readUInt16BE(2) * 12; at += 12) {
      if (names.readUInt16BE(at) !== 3 || names.readUInt16BE(at + 6) !== id) continue;
      const start = names.readUInt16BE(4) + names.readUInt16BE(at + 10);
      return Buffer.from(names.subarray(start, start + names.readUInt16BE(at + 8)))
        .swap16()
        .toString("utf16le");
    }
    return "";
  }

  /** A code point's glyph, or 0. */
  glyphOf(code: number): number {
    const map = this.characters;
    if (map.readUInt16BE(0) === 12) {
      const count = map.readUInt32BE(12);
      const group = 16 + 12 * firstWhere(count, (at) => map.readUInt32BE(20 + at * 12) >= code);
      const step = code - map.readUInt32BE(group);
      return step >= 0 && code <= map.readUInt32BE(group + 4) ? map.readUInt32BE(group + 8) + step : 0;
    }
    const size = map.readUInt16BE(6);
    const start = 16 + size + 2 * firstWhere(size / 2, (at) => map.readUInt16BE(14 + at * 2) >= code);
    const step = code - map.readUInt16BE(start);
    if (step < 0 || code >= 0xffff) return 0;
    const list = map.readUInt16BE(start + 2 * size);
    const glyph = list === 0 ? code : map.readUInt16BE(start + 2 * size + list + 2 * step);
    return glyph && (glyph + map.readUInt16BE(start + size)) & 0xffff;
  }

  /** In font units. */
  advanceOf(glyph: number): number {
    return this.metrics.readUInt16BE(4 * Math.min(glyph, this.metricsCount - 1));
  }

  /** The number by which a PDF names a glyph: its CID in a CFF font, and otherwise its own. */
  cidOf(glyph: number): number {
    const ranges = this.charset;
    if (!ranges) return glyph;
    const { last, lastCid } = ranges[firstWhere(ranges.length, (at) => (ranges[at] as Range).last >= glyph)] as Range;
    return lastCid - (last - glyph);
  }
}

/** Binary search. Gives the last index if none passes. */
function firstWhere(count: number, passes: (index: number) => boolean): number {
  let [low, high] = [0, count - 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (passes(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** The data of a CFF INDEX. */
function dataOf(cff: Buffer, index: number): [start: number, end: number] {
  const [count, size] = [cff.readUInt16BE(index), cff.readUInt8(index + 2)];
  const start = index + 3 + (count + 1) * size;
  return [start, start + cff.readUIntBE(start - size, size) - 1];
}

/** The operand of the Top DICT's `charset` (Adobe Technical Note 5176, table 3). */
function charsetOffset(cff: Buffer): number {
  let [at, end] = dataOf(cff, dataOf(cff, cff.readUInt8(2))[1]);
  let operand = 0;
  while (at < end) {
    const byte = cff.readUInt8(at++);
    if (byte === CFF_CHARSET) return operand;
    if (byte === 12) at++;
    else if (byte === 28 || byte === 29) {
      const size = byte === 28 ? 2 : 4;
      operand = cff.readIntBE(at, size);
      at += size;
    } else if (byte === 30) while ((cff.readUInt8(at++) & 0xf) !== 0xf);
    else if (byte > 246) operand = (byte - 247) * 256 + cff.readUInt8(at++) + 108;
    else operand = byte - 139;
  }
  throw new Error("the bundled font has no charset");
}

function readCharset(cff: Buffer, glyphs: number): Range[] {
  const ranges: Range[] = [{ last: 0, lastCid: 0 }];
  let at = charsetOffset(cff);
  // The format's number is also the size of a range's length.
  const format = cff.readUInt8(at++);
  for (let last = 0; last + 1 < glyphs; at += 2 + format) {
    const more = format === 0 ? 0 : cff.readUIntBE(at + 2, format);
    last += 1 + more;
    ranges.push({ last, lastCid: cff.readUInt16BE(at) + more });
  }
  return ranges;
}
