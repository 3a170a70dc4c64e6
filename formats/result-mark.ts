import { sniff } from "./open.js";

/** A time of day that no program gives a ZIP entry dated 1980: 04:15:22, as DOS packs it. */
const MARKED_TIME = (4 << 11) | (15 << 5) | 11;
const YEAR_BITS = 0xfe00;
const LOCAL_TIME_AT = 10;
const CENTRAL_TIME_AT = 12;
const END_RECORD = "PK\x05\x06";
const PDF_COMMENT = "%A result of Dokkit\n";
const PDF_TAIL = 128;

function viewOf(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** Whether a DOCX, HWPX or PDF is a result as Dokkit wrote it. Saving it in another program takes the mark away. */
export function isMarkedResult(bytes: Uint8Array): boolean {
  const file = viewOf(bytes);
  if (sniff(bytes) !== "zip") return file.subarray(-PDF_TAIL).includes(`${PDF_COMMENT}startxref`);
  return (
    file.length > LOCAL_TIME_AT + 4 &&
    file.readUInt16LE(LOCAL_TIME_AT) === MARKED_TIME &&
    (file.readUInt16LE(LOCAL_TIME_AT + 2) & YEAR_BITS) === 0
  );
}

/**
 * Marks a result so that a copy of it is never read back as facts. No content changes: a package gets a time for its
 * first entry, and a PDF a comment after its trailer, where it moves no object.
 */
export function markedAsResult(bytes: Uint8Array): Uint8Array {
  if (isMarkedResult(bytes)) return bytes;
  const file = Buffer.from(bytes);
  if (sniff(bytes) === "zip") {
    const directory = file.readUInt32LE(file.lastIndexOf(END_RECORD) + 16);
    file.writeUInt16LE(MARKED_TIME, LOCAL_TIME_AT);
    file.writeUInt16LE(MARKED_TIME, directory + CENTRAL_TIME_AT);
    return file;
  }
  const at = file.toString("latin1", 0, 5) === "%PDF-" ? file.lastIndexOf("startxref") : -1;
  return at < 0 ? bytes : Buffer.concat([file.subarray(0, at), Buffer.from(PDF_COMMENT), file.subarray(at)]);
}
