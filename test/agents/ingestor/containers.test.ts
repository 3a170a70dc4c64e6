import { randomBytes } from "node:crypto";
import { readFileSync } from "node:fs";
import { zipSync } from "fflate";
import iconv from "iconv-lite";
import sharp from "sharp";
import { describe, expect, it } from "vitest";
import { prepare } from "../../../agents/ingestor/prepare.js";
import { sourceText } from "../../../agents/ingestor/source.js";
import { type Content, folderOf, linesOf, read, warningsOf } from "./reading.js";

async function run(files: Record<string, Content>): Promise<{ texts: Record<string, string>; said: string }> {
  const { value, warnings } = await prepare(await folderOf({ "z.txt": "z", ...files }), { exclude: [] });
  const texts = Object.fromEntries(value.slice(0, -1).map((source) => [source.name, sourceText(source)]));
  return { texts, said: warnings.map(({ en }) => en).join("\n") };
}

const HEAD = "From: Ada <ada@tea.example>\r\nDate: Mon, 1 Mar 2027 01:00:00 +0900\r\nMIME-Version: 1.0\r\n";

function part(type: string, content: Content, more = ""): string {
  const encoding = `Content-Transfer-Encoding: base64\r\n${more}`;
  return `Content-Type: ${type}\r\n${encoding}\r\n${Buffer.from(content).toString("base64")}\r\n`;
}

function multipart(kind: string, ...parts: string[]): string {
  return `Content-Type: multipart/${kind}; boundary=${kind}\r\n\r\n${parts.map((one) => `--${kind}\r\n${one}`).join("")}--${kind}--\r\n`;
}

/** An archive whose names are these bytes, with no word on their encoding. */
function archiveOf(name: Buffer, content: string): Buffer {
  const standIn = "n".repeat(name.length);
  const zip = Buffer.from(zipSync({ [standIn]: Buffer.from(content) })).toString("latin1");
  return Buffer.from(zip.replaceAll(standIn, name.toString("latin1")), "latin1");
}

describe("e-mail", () => {
  it.each([
    [
      "quoted-printable",
      "Content-Type: text/plain; charset=utf-8\r\nContent-Transfer-Encoding: quoted-printable\r\n\r\n=EC=83=81=ED=98=B8: =EB=98=\r\n=A0=EB=B0=A9",
    ],
    ["base64 in CP949", part("text/plain; charset=ks_c_5601-1987", iconv.encode("상호: 똠방", "cp949"))],
    ["HTML alone", part("text/html; charset=utf-8", "<p>상호: <s>여울</s> 똠방</p>")],
  ])("is decoded from %s, under any name", async (_, body) => {
    expect(await linesOf("mail.txt", `${HEAD}Subject: =?utf-8?b?7KCV67O0?=\r\n${body}`)).toEqual([
      '(A message. It is from Ada <ada@tea.example>, sent on 1 Mar 2027, about "정보".)',
      "상호: 똠방",
    ]);
  });

  it("gives what it quotes after what it says", async () => {
    const lines = await linesOf("a.eml", HEAD + part("text/plain", "> Phone: 555-0100\n\nPhone: 555-0199"));
    expect(lines.slice(1)).toEqual(["Phone: 555-0199", "# Quoted from an earlier message", "Phone: 555-0100"]);
  });

  it("brings its attachments, and those of a forwarded mail, as sources of their own", async () => {
    const attached = (name: string): string => `Content-Disposition: attachment; filename="${name}"\r\n`;
    const inner =
      HEAD + multipart("related", part("text/plain", "See."), part("text/plain", "Tax: 7", attached("t.txt")));
    const mail = multipart(
      "mixed",
      part("text/plain", "Attached."),
      part("text/csv", iconv.encode("비목,금액\n재료,5", "cp949"), attached("=?ks_c_5601-1987?b?v7m76i5jc3Y=?=")),
      `Content-Type: message/rfc822\r\n\r\n${inner}`,
    );
    const { texts, said } = await run({ "a.eml": HEAD + mail });
    expect(texts).toMatchObject({
      "a.eml/예산.csv": "비목 | 금액\n재료 | 5",
      "a.eml/attachment-2.eml/t.txt": "Tax: 7",
    });
    expect(said).toBe("");
  });

  it("is read from a mailbox, and is not seen in a typed note", async () => {
    const message = (text: string): string =>
      `From ada@tea.example Mon Mar  1 10:00:00 2027\n${HEAD}${part("text/plain", text)}\n`;
    const { texts } = await run({
      "a.mbox": message("One: 1") + message("Two: 2"),
      "b.txt": "From: Ada\nTo: Bo\n\nHello.",
    });
    expect(texts["a.mbox/message-2.eml"]).toContain("Two: 2");
    expect(texts["b.txt"]).toBe("From: Ada\nTo: Bo\nHello.");
  });
});

describe("ZIP archives", () => {
  it.each([
    ["자료/회사 소개.txt", iconv.encode("자료\\회사 소개.txt", "cp949")],
    ["자료/회사 소개.txt", Buffer.from("자료/회사 소개.txt".normalize("NFD"))],
    ["Résumé für Zoë.txt", iconv.encode("Résumé für Zoë.txt", "cp850")],
  ])("give the name %s from Windows and macOS", async (name, stored) => {
    expect(await run({ "a.zip": archiveOf(stored, "Name: Ada") })).toEqual({
      texts: { [`a.zip/${name}`]: "Name: Ada" },
      said: "",
    });
  });

  it("are read like folders: archives in them too, and no litter or workspace", async () => {
    const text = (content: string): Uint8Array => Buffer.from(content);
    const zip = zipSync({
      "Contents/a.txt": text("a"),
      "__MACOSX/._a.txt": text("b"),
      "in.zip": zipSync({ "../c.txt": text("c") }),
      "out/state.json": text('{\n  "version": 1,\n  "phase": 6\n}'),
      "out/sources/old.md": text("d"),
    });
    const { texts, said } = await run({ "a.zip": zip });
    expect(texts).toEqual({ "a.zip/Contents/a.txt": "a", "a.zip/in.zip/c.txt": "c" });
    expect(said).toMatch(/^a\.zip\/out was passed over/);
  });

  it("are named when locked, too deep or too large", async () => {
    const locked = Buffer.from(zipSync({ "a.txt": Buffer.from("a") }));
    locked.writeUInt8(1, locked.lastIndexOf("PK\x01\x02") + 8);
    const large = Buffer.from(zipSync({ "a.txt": randomBytes(2 ** 21) }));
    large.writeUInt32LE(2 ** 30, large.lastIndexOf("PK\x01\x02") + 24);
    const deep = [1, 2, 3].reduce((inner) => zipSync({ "in.zip": inner }), zipSync({ "a.txt": Buffer.from("a") }));
    const { said } = await run({ "deep.zip": deep, "large.zip": large, "locked.zip": locked });
    expect(said).toMatch(/deep\.zip.*limit of 3 .*\nlarge\.zip\/a\.txt.*200 MB.*\nlocked\.zip.*password/);
  });
});

describe("HEIC", () => {
  const heic = readFileSync("test/fixtures/red.heic");

  it("becomes a JPEG of the same size and colour", async () => {
    const picture = sharp((await read("IMG_1.HEIC", heic)).pictures[0]?.bytes);
    expect(await picture.metadata()).toMatchObject({ format: "jpeg", width: 96, height: 64 });
    expect((await picture.stats()).channels.map(({ mean }) => Math.round(mean / 25))).toEqual([8, 2, 1]);
  });

  it("is named when it is cut short", async () => {
    expect(await warningsOf("a.heic", heic.subarray(0, 100))).toMatch(/^a\.heic was skipped/);
  });
});

it.each([
  ["shift_jis", "会社名: 架空商事株式会社\n私たちは町の小さな店で余ったパンを近所の人に届けています。"],
  ["gbk", "公司名称: 虚构贸易有限公司\n我们的传感器在每天的夜里监听供水管道，并且把结果发给值班的工作人员。"],
  ["big5", "公司名稱: 虛構貿易有限公司\n我們的感測器在每天的夜裡監聽供水管道，並且把結果發給值班的工作人員。"],
  [
    "windows-1251",
    "Название: Вымышленная чайная\nМы продаём чай на остановке и помогаем тем, кто ждёт последний автобус.",
  ],
  ["macintosh", "Owner: Renée’s café\nCost: £40"],
  ["cp850", "Owner: Zoë Müller\nCity: Besançon"],
  ["windows-1252", "Owner: Zoë Müller – “Ça va”\nCost: €40"],
])("text in %s is decoded, with a word that it is a guess", async (encoding, text) => {
  const bytes = iconv.encode(text, encoding);
  expect(await linesOf("a.txt", bytes)).toEqual(text.split("\n"));
  expect(await warningsOf("a.txt", bytes)).toMatch(/encoding is unclear/);
});
