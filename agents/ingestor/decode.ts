import { isUtf8 } from "node:buffer";
import { stripVTControlCharacters } from "node:util";
import { matchesOf } from "../../support/knowledge.js";
import { MAX_TEXT_BYTES, megabytes } from "./limits.js";
import { tooLarge } from "./problems.js";
import type { SourceFile } from "./reader.js";
import { words } from "./words.js";

const BYTE_ORDER_MARKS: [hex: string, encoding: string][] = [
  ["fffe0000", "utf-32le"],
  ["0000feff", "utf-32be"],
  ["fffe", "utf-16le"],
  ["feff", "utf-16be"],
];
const SAMPLE = 4096;

export function bufferOf(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** UTF-16 or UTF-32. Without a mark, UTF-16 shows in the zero halves of its spaces, digits and line ends. */
export function wideEncoding(bytes: Uint8Array): string | undefined {
  const start = bufferOf(bytes).toString("hex", 0, 4);
  const marked = BYTE_ORDER_MARKS.find(([mark]) => start.startsWith(mark));
  if (marked) return marked[1];
  const sample = bytes.subarray(0, SAMPLE);
  if (bytes.length % 2 !== 0 || !sample.includes(0)) return undefined;
  return ["utf-16le", "utf-16be"].find((encoding) => {
    const text = new TextDecoder(encoding).decode(sample);
    return count(text, /[\t\n\r -~가-힣\u1100-\u11ff]/g) > 0.9 * text.length;
  });
}

function count(text: string, pattern: RegExp): number {
  return text.match(pattern)?.length ?? 0;
}

/** Almost any bytes are valid CP949, but Korean text keeps to the syllables and signs of its older core. */
function isKorean(buffer: Buffer, asKorean: string): boolean {
  const pairs = buffer.toString("latin1").match(/[\x81-\xfe][\s\S]/g) ?? [];
  const common = pairs.filter((pair) => /[\xa1-\xac\xb0-\xc8][\xa1-\xfe]/.test(pair)).length;
  return common > 0.75 * pairs.length && count(asKorean, /\ufffd/g) <= 0.01 * pairs.length;
}

async function decodeBytes(file: SourceFile, declared: string | undefined): Promise<string> {
  const buffer = bufferOf(file.bytes);
  const wide = wideEncoding(buffer);
  if (!wide && isUtf8(buffer)) return buffer.toString();
  const { default: iconv } = await import("iconv-lite");
  const known = wide ?? (declared && !/^utf/i.test(declared) && iconv.encodingExists(declared) ? declared : undefined);
  if (known) return iconv.decode(buffer, known);
  const [asUtf8, asKorean] = [buffer.toString(), iconv.decode(buffer, "cp949")];
  const mostlyUtf8 = count(asUtf8, /[\u0080-\ufffc]/g) > 2 * count(asUtf8, /\ufffd/g);
  const korean = !mostlyUtf8 && isKorean(buffer, asKorean);
  // Chinese text is valid in that core too, but gives syllables that Korean seldom uses.
  const syllables = count(asKorean, /[가-힣]/g);
  const readable = syllables < 10 || matchesOf(words.commonSyllable, asKorean).length > 0.12 * syllables;
  if (korean && readable && !asKorean.includes("\ufffd")) return asKorean;
  const text = mostlyUtf8 ? asUtf8 : korean ? asKorean : iconv.decode(buffer, "windows-1252");
  const encoding = mostlyUtf8 ? "UTF-8" : korean ? "CP949" : "Windows-1252";
  const doubtful = text.search(text.includes("\ufffd") ? /\ufffd/ : /[\u0080-\uffff]/);
  const line = count(text.slice(0, doubtful), /\n/g) + 1;
  const sample = text.slice(Math.max(0, doubtful - 10), doubtful + 10).replace(/\s+/g, " ");
  file.warn({
    en: `Its encoding is unclear, and it was read as ${encoding}. If "${sample}" in line ${line} is wrong, save the file as UTF-8.`,
    ko: `인코딩이 분명하지 않아 ${encoding}(으)로 읽었습니다. ${line}번째 줄의 "${sample}" 부분이 틀렸다면 UTF-8로 다시 저장해 주세요.`,
  });
  return text;
}

/** A text file's content in composed Unicode, with `\n` for line ends. `declared` is the encoding that it names. */
export async function decode(file: SourceFile, declared?: string): Promise<string> {
  const limit = megabytes(MAX_TEXT_BYTES);
  if (file.bytes.length > MAX_TEXT_BYTES) throw tooLarge({ en: `${limit} of text`, ko: `텍스트 ${limit}` });
  const text = await decodeBytes(file, declared);
  return stripVTControlCharacters(text)
    .replace(/[\u00a0\u202f\u3000]/g, " ")
    .replaceAll("\ufeff", "")
    .replaceAll("\x1a", "")
    .replace(/\r+\n|[\r\f\u0085\u2028\u2029]/g, "\n")
    .normalize("NFC");
}

/** Data that was copied from a chat often comes inside a Markdown fence. The lines keep their numbers. */
export function unfenced(text: string): string {
  return text.replace(/^(\s*)```\w*(\n[\s\S]*\n)```\s*$/, "$1$2");
}
