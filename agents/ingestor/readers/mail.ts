import type { Address, Email } from "postal-mime";
import { parseMail } from "../containers/mail.js";
import { decode } from "../decode.js";
import type { Part, Reading, SourceFile } from "../reader.js";
import { parseHtml } from "./html.js";
import { parseText } from "./text.js";

/** What the plain twin of an HTML mail loses: its tables, and that words were struck through. */
const NEEDS_HTML = /<(?:table|s|del|strike)[\s>]|line-through/i;
const QUOTE_MARK = /^(?:> ?)+/;
const QUOTED = "Quoted from an earlier message";

function people(addresses: (Address | undefined)[] = []): string {
  const boxes = addresses.flatMap((one) => one?.group ?? one ?? []);
  return boxes.map(({ name, address }) => (name && address ? `${name} <${address}>` : name || address)).join(", ");
}

/** One sentence, since a line `Date: …` would pass for a fact about the applicant. The day is the sender's own. */
function envelope({ from, to, cc, subject, headers }: Email): string {
  const day = /\d{1,2} [A-Z][a-z]{2} \d{4}/.exec(headers.find(({ key }) => key === "date")?.value ?? "")?.[0];
  const pieces = [
    ["from", people([from])],
    ["to", people([...(to ?? []), ...(cc ?? [])])],
    ["sent on", day],
    ["about", subject && `"${subject}"`],
  ];
  return `(A message. It is ${pieces.flatMap(([word, text]) => (text ? [`${word} ${text}`] : [])).join(", ")}.)`;
}

/** What the sender wrote comes first, and what they only quote follows under a heading. Lines keep their numbers. */
function plainParts(text: string): Part[] {
  const lines = text.split("\n");
  const only = (quoted: boolean): Part[] =>
    parseText(lines.map((line) => (QUOTE_MARK.test(line) === quoted ? line.replace(QUOTE_MARK, "") : "")).join("\n"));
  const quoted = only(true);
  const heading: Part[] = quoted[0] ? [{ kind: "heading", place: quoted[0].place, level: 1, text: QUOTED }] : [];
  return [...only(false), ...heading, ...quoted];
}

/** The text of an e-mail. Its attachments are sources of their own. */
export async function readMail(file: SourceFile): Promise<Reading> {
  const mail = await parseMail(file.bytes);
  const html = mail.html && (!mail.text?.trim() || NEEDS_HTML.test(mail.html)) ? mail.html : undefined;
  const text = await decode({ ...file, bytes: Buffer.from(html ?? mail.text ?? "") });
  if (text.includes("\ufffd")) {
    file.warn({
      en: "Some of its letters are not in the encoding that the mail names. Copy its text into a text file.",
      ko: "메일에 적힌 인코딩과 맞지 않는 글자가 있습니다. 본문을 텍스트 파일에 복사해 주세요.",
    });
  }
  const body = html ? parseHtml(text).filter((part) => part.kind !== "picture") : plainParts(text);
  return { parts: [{ kind: "paragraph", place: "envelope", text: envelope(mail) }, ...body] };
}
