import { isUtf8 } from "node:buffer";
import { stripVTControlCharacters } from "node:util";
import { MAX_TEXT_BYTES, megabytes } from "./limits.js";
import { count } from "./lines.js";
import { LongWords } from "./long-words.js";
import { tooLarge } from "./problems.js";
import type { SourceFile } from "./reader.js";

const BYTE_ORDER_MARKS: [hex: string, encoding: string][] = [
  ["fffe0000", "utf-32le"],
  ["0000feff", "utf-32be"],
  ["fffe", "utf-16le"],
  ["feff", "utf-16be"],
];
const SAMPLE = 4096;
const WIDEST_SPACE = 500;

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

async function decodeBytes(file: SourceFile, declared: string | undefined): Promise<string> {
  const buffer = bufferOf(file.bytes);
  const wide = wideEncoding(buffer);
  if (!wide && isUtf8(buffer)) return buffer.toString();
  const { default: iconv } = await import("iconv-lite");
  const known = wide ?? (declared && !/^utf/i.test(declared) && iconv.encodingExists(declared) ? declared : undefined);
  if (known) return iconv.decode(buffer, known);
  const asUtf8 = buffer.toString();
  const mostlyUtf8 = count(asUtf8, /[\u0080-\ufffc]/g) > 2 * count(asUtf8, /\ufffd/g);
  const { encoding, sure } = mostlyUtf8
    ? { encoding: "UTF-8", sure: false }
    : await (await import("./code-pages.js")).guessCodePage(buffer);
  const text = iconv.decode(buffer, encoding);
  if (sure) return text;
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
    .replace(/\r{1,4}\n|[\r\f\u0085\u2028\u2029]/g, "\n")
    .normalize("NFC");
}

/** As `decode`, for text that patterns will go through line by line: without endless words and runs of spaces. */
export async function decodeProse(file: SourceFile): Promise<string> {
  const long = new LongWords();
  const lines = (await decode(file)).split("\n").map((line, at) => long.without(line, `line ${at + 1}`, true));
  long.warn(file);
  return lines.join("\n").replace(/[ \t]+/g, (spaces) => spaces.slice(0, WIDEST_SPACE));
}

/** Data that was copied from a chat often comes inside a Markdown fence. The lines keep their numbers. */
export function unfenced(text: string): string {
  return text.replace(/^(\s*)```\w*(\n[\s\S]*\n)```\s*$/, "$1$2");
}
