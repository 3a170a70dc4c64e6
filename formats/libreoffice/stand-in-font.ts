import { readFile } from "node:fs/promises";
import { FontFile, RECORD, recordOf, tableOf } from "../font-file.js";
import { type BundledFont, bundledFontPath } from "../fonts.js";

/** The measures of a font that is not installed, in ems, and the bundled font that lends its letters. */
export interface StandIn {
  name: string;
  /** A pattern for the font names that it stands in for. */
  for: string;
  font: BundledFont;
  /** A display face: bold even where the text is not. */
  heavy?: boolean;
  /** It has the original's own letters, so it is used even where that is installed, for Word's line height. */
  always?: boolean;
  ascent: number;
  descent: number;
  hangul: number;
  space: number;
}

/** Word makes a line in an East Asian font 30% taller than the font asks, half above and half below. */
const WORD_LEADING = 0.3;

/** Byte offsets within the tables of an OpenType file. */
const HHEA = { ascender: 4, descender: 6, lineGap: 8 };
const OS2 = { ascender: 68, descender: 70, lineGap: 72, winAscent: 74, winDescent: 76, codePages: 78 };

function setLineHeight(file: Buffer, standIn: StandIn, em: number): void {
  const extra = ((standIn.ascent + standIn.descent) * WORD_LEADING) / 2;
  const ascent = Math.round((standIn.ascent + extra) * em);
  const descent = Math.round((standIn.descent + extra) * em);
  const os2 = tableOf(file, "OS/2");
  for (const [table, at] of [[tableOf(file, "hhea"), HHEA] as const, [os2, OS2] as const]) {
    table.writeInt16BE(ascent, at.ascender);
    table.writeInt16BE(-descent, at.descender);
    table.writeInt16BE(0, at.lineGap);
  }
  os2.writeUInt16BE(ascent, OS2.winAscent);
  os2.writeUInt16BE(descent, OS2.winDescent);
  // Latin 1 only: a LibreOffice that copies Word's rule must not add the leading a second time.
  os2.writeUInt32BE(1, OS2.codePages);
}

function setWidths(file: Buffer, standIn: StandIn, font: FontFile): void {
  const metrics = tableOf(file, "hmtx");
  const hangul = font.advanceOf(font.glyphOf(0xac00));
  const space = font.glyphOf(0x20);
  for (let glyph = 0; glyph < font.metricsCount; glyph++) {
    const ems = glyph === space ? standIn.space : metrics.readUInt16BE(glyph * 4) === hangul ? standIn.hangul : 0;
    if (ems) metrics.writeUInt16BE(Math.round(ems * font.unitsPerEm), glyph * 4);
  }
}

function nameTable(names: [id: number, text: string][]): Buffer {
  const texts = names.map(([, text]) => Buffer.from(text, "utf16le").swap16());
  const fields = [0, names.length, 6 + names.length * 12];
  let offset = 0;
  for (const [index, [id]] of names.entries()) {
    const length = texts[index]?.length ?? 0;
    fields.push(3, 1, 0x409, id, length, offset); // Windows, Unicode, US English
    offset += length;
  }
  const head = Buffer.alloc(fields.length * 2);
  for (const [index, field] of fields.entries()) head.writeUInt16BE(field, index * 2);
  return Buffer.concat([head, ...texts]);
}

export function familyOf(standIn: StandIn): string {
  return `Dokkit ${standIn.name}`;
}

/** A bundled font under a new name, with the line height and widths that Word gives the missing one. */
export async function standInFont(standIn: StandIn, bold: boolean): Promise<Uint8Array> {
  const file = await readFile(bundledFontPath(standIn.font, bold));
  const font = new FontFile(file);
  setWidths(file, standIn, font);
  setLineHeight(file, standIn, font.unitsPerEm);
  const style = bold ? "Bold" : "Regular";
  const names = nameTable([
    [0, font.name(0)],
    [1, familyOf(standIn)],
    [2, style],
    [4, `${familyOf(standIn)} ${style}`],
    [6, `Dokkit${standIn.name}-${style}`],
  ]);
  const record = recordOf(file, "name");
  file.writeUInt32BE(file.length, record + RECORD.offset);
  file.writeUInt32BE(names.length, record + RECORD.length);
  return Buffer.concat([file, names]);
}
