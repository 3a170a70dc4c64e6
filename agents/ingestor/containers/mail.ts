import PostalMime, { type Attachment, type Email } from "postal-mime";
import { bufferOf } from "../decode.js";

interface Member {
  name: string;
  bytes: Uint8Array;
}

/** Signatures, calendar cards and delivery reports, which a mail program does not show as files either. */
const PLUMBING = /pkcs7|pgp-signature|delivery-status|disposition-notification|^text\/css/;
/** A smaller picture inside the text is a logo or an icon of the sender's signature. */
const LEAST_INLINE_BYTES = 20_000;

const KOREAN_LABEL =
  /(^(?:Content-Type:[^\n]{0,200}?|[ \t]{1,20})charset ?= ?"?|=\?|name\*(?:0\*)?="?)(?:ks_c_5601-1987|euc-kr|cp949|ms949|(?:x-)?windows-949|ksc5601)\b/gim;
/** A name that no mail program uses for a code page that gives each byte a character of its own. */
const BYTE_BY_BYTE = "cskoi8r";

const parsed = new WeakMap<Uint8Array, Promise<Email>>();

/**
 * Node's own Korean decoder, which postal-mime would use, silently drops the 8,822 syllables that Windows added.
 * So Korean parts are taken byte by byte, and decoded here.
 */
async function parse(bytes: Uint8Array): Promise<Email> {
  const raw = bufferOf(bytes)
    .toString("latin1")
    .replace(/^\xef\xbb\xbf/, "")
    .replace(KOREAN_LABEL, `$1${BYTE_BY_BYTE}`);
  const mail = await PostalMime.parse(Buffer.from(raw, "latin1"), { forceRfc822Attachments: true });
  if (!raw.includes(BYTE_BY_BYTE)) return mail;
  const { default: iconv } = await import("iconv-lite");
  const high = iconv.decode(Buffer.from(Array.from({ length: 128 }, (_, at) => 128 + at)), "koi8-r");
  const pairs = new RegExp(`(?:[${high}][${high}A-Za-z])+`, "g");
  const korean = (_: string, value: unknown): unknown =>
    typeof value === "string"
      ? value.replace(pairs, (run) => iconv.decode(iconv.encode(run, "koi8-r"), "cp949"))
      : value;
  const { attachments, ...texts } = mail;
  return {
    ...(JSON.parse(JSON.stringify(texts), korean) as Omit<Email, "attachments">),
    attachments: attachments.map((one) => ({ ...one, filename: korean("", one.filename) as string | null })),
  };
}

export function parseMail(bytes: Uint8Array): Promise<Email> {
  const mail = parsed.get(bytes) ?? parse(bytes);
  parsed.set(bytes, mail);
  return mail;
}

function bytesOf({ content }: Attachment): Uint8Array {
  return typeof content === "string" ? Buffer.from(content) : new Uint8Array(content);
}

export async function attachmentsOf(bytes: Uint8Array): Promise<Member[]> {
  return (await parseMail(bytes)).attachments.flatMap((attachment, index) => {
    const { filename, mimeType, related } = attachment;
    const content = bytesOf(attachment);
    if (PLUMBING.test(mimeType) || (related && content.length < LEAST_INLINE_BYTES)) return [];
    const ending = mimeType === "message/rfc822" ? "eml" : mimeType.replace(/^.*\W/, "");
    return [{ name: filename?.replace(/[\\/]/g, "_") || `attachment-${index + 1}.${ending}`, bytes: content }];
  });
}

/** The messages of an mbox file, each of which starts at a line `From …`. */
export function messagesIn(bytes: Uint8Array): Member[] {
  const messages = bufferOf(bytes)
    .toString("latin1")
    .split(/(?:^|\n)From \S+ [^\n]*\d{4}[^\n]*\n/);
  return messages.slice(1).map((message, index) => ({
    name: `message-${index + 1}.eml`,
    bytes: Buffer.from(message.replace(/^>(?=>*From )/gm, ""), "latin1"),
  }));
}
