import { extname } from "node:path";
import { sniff } from "../../formats/open.js";
import { MAX_XML_BYTES, Package } from "../../formats/package.js";
import { bufferOf, wideEncoding } from "./decode.js";
import { megabytes } from "./limits.js";
import { passwordProtected, tooLarge, unreadable } from "./problems.js";

export type Kind =
  | "markdown"
  | "text"
  | "csv"
  | "json"
  | "html"
  | "mail"
  | "document"
  | "spreadsheet"
  | "slides"
  | "pdf"
  | "picture"
  | "drawing"
  | "legacyText"
  | "legacySlides";

const TEXT_KINDS: [extension: RegExp, kind: Kind][] = [
  [/^\.(md|markdown|mdx)$/, "markdown"],
  [/^\.(csv|tsv|tab|xlsx?)$/, "csv"],
  [/^\.(json|jsonl|ndjson)$/, "json"],
  [/^\.x?html?$/, "html"],
];

/** PNG, JPEG, GIF, WebP, TIFF, AVIF and HEIC, by their first twelve bytes. */
const PICTURE =
  /^(89504e47|ffd8ff|474946383[79]61|52494646.{8}57454250|49492a00|4d4d002a|.{8}66747970(617669|686569|686576|6d6966|6d7366))/;

function unsupported(): Error {
  return unreadable({
    en: "Dokkit does not read this kind of file. Save it as PDF, DOCX, XLSX, text or a PNG picture.",
    ko: "읽을 수 없는 종류의 파일입니다. PDF, DOCX, XLSX, 텍스트나 PNG 그림으로 저장해 주세요.",
  });
}

/** Opening the package also enforces the limits on ZIP files, before any other library unpacks it. */
function zipKind(bytes: Uint8Array): Kind {
  const files = new Package(bytes);
  if (files.names().some((name) => name.endsWith(".xml") && (files.bytes(name)?.length ?? 0) > MAX_XML_BYTES)) {
    throw tooLarge({ en: `${megabytes(MAX_XML_BYTES)} of XML`, ko: `XML ${megabytes(MAX_XML_BYTES)}` });
  }
  const has = (prefix: string): boolean => files.names().some((name) => name.startsWith(prefix));
  const mimeType = Buffer.from(files.bytes("mimetype") ?? []).toString();
  if (has("word/") || has("Contents/")) return "document";
  if (has("xl/") || mimeType.endsWith(".spreadsheet")) return "spreadsheet";
  if (has("ppt/")) return "slides";
  if (mimeType.endsWith(".text")) return "legacyText";
  if (mimeType.endsWith(".presentation")) return "legacySlides";
  throw unsupported();
}

/** A head of mail headers, one of which only a program writes. A typed note that starts `From:` and `To:` has none. */
export function isMail(bytes: Uint8Array): boolean {
  const start = bufferOf(bytes).toString("latin1", 0, 65_536);
  if (!/^(\xef\xbb\xbf)?[A-Za-z][\w-]*:[ \t]/.test(start)) return false;
  const [head = ""] = start.split(/\r?\n\r?\n/, 1);
  return /^(MIME-Version: *1|Message-ID:\s*<|Content-Type: *(text|multipart)\/|Received: *(from|by) )/im.test(head);
}

export function isMailbox(bytes: Uint8Array): boolean {
  const first = /^From \S+ [^\n]*\d{4}[^\n]*\n/.exec(bufferOf(bytes).toString("latin1", 0, 256));
  return first !== null && isMail(bytes.subarray(first[0].length));
}

function textKind(name: string, start: string): Kind {
  if (start.startsWith("{\\rtf")) return "legacyText";
  if (start.includes("urn:schemas-microsoft-com:office:spreadsheet") && start.startsWith("<?xml")) return "spreadsheet";
  if (/^(<\?xml[^>]*>\s*)?<(!doctype html|html)/i.test(start)) return "html";
  if (/^(<[?!][^>]*>\s*)*<svg/i.test(start)) return "drawing";
  const named = TEXT_KINDS.find(([extension]) => extension.test(extname(name).toLowerCase()))?.[1];
  if (named !== "markdown" && /^<(table|meta)/i.test(start)) return "html";
  return /^(\[\s*)?\{\s*"/.test(start) ? "json" : (named ?? "text");
}

/** Goes by content. The extension only tells kinds of plain text apart. */
export function detect(name: string, bytes: Uint8Array): Kind {
  const buffer = bufferOf(bytes);
  const container = sniff(bytes);
  if (container === "encrypted") throw passwordProtected();
  if (container === "hwp") return "document";
  if (container === "zip" && (buffer[2] ?? 0) < 9) return zipKind(bytes);
  if (buffer.toString("hex", 0, 4) === "d0cf11e0") {
    const hasStream = (stream: string): boolean => buffer.includes(`${stream}\0`, 0, "utf16le");
    if (hasStream("PowerPoint Document")) return "legacySlides";
    if (hasStream("__properties_version1.0")) {
      throw unreadable({
        en: "It is a message in Outlook's own format. Save it as EML or text, with its attachments beside it.",
        ko: "Outlook 전용 형식의 메일입니다. EML이나 텍스트로 저장하고 첨부 파일도 함께 넣어 주세요.",
      });
    }
    if (container === "doc") return "legacyText";
    if (hasStream("Workbook") || hasStream("Book")) return "spreadsheet";
  }
  if (/^\W*%PDF-/.test(buffer.toString("latin1", 0, 1024))) return "pdf";
  if (PICTURE.test(buffer.toString("hex", 0, 12))) return "picture";
  if (isMail(bytes)) return "mail";
  if (/^(52617221|377abcaf|414c5a01|45474741|1f8b08)/.test(buffer.toString("hex", 0, 4))) {
    throw unreadable({
      en: "It is an archive other than ZIP. Unpack it into the folder.",
      ko: "ZIP이 아닌 압축 파일입니다. 폴더에 압축을 풀어 주세요.",
    });
  }
  const start = buffer.subarray(0, 4096);
  const controls = start.filter((byte) => byte < 9 || (byte > 13 && byte < 26)).length;
  if (controls > 0.02 * start.length && !wideEncoding(bytes)) throw unsupported();
  return textKind(
    name,
    start
      .toString("latin1")
      .replace(/^(\xef\xbb\xbf|\xff\xfe|\xfe\xff)|\0/g, "")
      .trimStart(),
  );
}
