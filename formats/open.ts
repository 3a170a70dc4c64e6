import { DokkitError, reasonOf } from "../support/errors.js";
import { byIdentity } from "../support/memo.js";
import { DocxDocument } from "./docx/document.js";
import { withRealTables } from "./docx/drawn-tables.js";
import { mainPart } from "./docx/parts.js";
import { HwpxDocument } from "./hwpx/document.js";
import { HEADER } from "./hwpx/parts.js";
import type { FormDocument } from "./model.js";
import { damaged, Package } from "./package.js";
import { Registry } from "./registry.js";
import { withHwpEngine } from "./rhwp.js";

export type Container = "zip" | "hwp" | "doc" | "encrypted" | "empty" | "other";

/** While a converted HWP has this part, the layout engine draws no picture that was added to its text later. */
export const CONVERSION_MARK = "META-INF/rhwp-hwp5-origin";

const COMPOUND_FILE = "d0cf11e0a1b11ae1";
const HWP_SIGNATURE = "HWP Document File";
const HWP_FLAGS_OFFSET = 36;
const HWP_PASSWORD_FLAG = 2;

/** Tells a file's kind from its content. Extensions lie in both directions. */
export function sniff(bytes: Uint8Array): Container {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  if (buffer.length === 0) return "empty";
  if (buffer.toString("latin1", 0, 2) === "PK") return "zip";
  if (buffer.toString("latin1", 0, HWP_SIGNATURE.length) === HWP_SIGNATURE) return "hwp";
  if (buffer.toString("hex", 0, 8) !== COMPOUND_FILE) return "other";
  if (buffer.includes("EncryptedPackage", 0, "utf16le")) return "encrypted";
  if (buffer.includes("WordDocument", 0, "utf16le")) return "doc";
  const header = buffer.indexOf(HWP_SIGNATURE);
  if (header < 0) return "other";
  return (buffer[header + HWP_FLAGS_OFFSET] ?? 0) & HWP_PASSWORD_FLAG ? "encrypted" : "hwp";
}

function refusal(kind: Container): DokkitError {
  if (kind === "encrypted") {
    return new DokkitError("template", {
      en: "The file is protected by a password. Open it, save a copy without the password, and use that copy.",
      ko: "암호로 보호된 파일입니다. 파일을 열어 암호 없이 사본을 저장한 뒤 그 사본을 사용해 주세요.",
    });
  }
  if (kind === "empty") {
    return new DokkitError("template", {
      en: "The file is empty. Download it again.",
      ko: "빈 파일입니다. 다시 내려받아 주세요.",
    });
  }
  return new DokkitError("template", {
    en: "The file is not a DOCX, HWPX or HWP document, whatever its name says. Open it and save it as one of these.",
    ko: "이름과 달리 DOCX, HWPX, HWP 문서가 아닙니다. 파일을 열어 이 형식 가운데 하나로 저장해 주세요.",
  });
}

/** The ids that the nodes of a file made by `withCopies` go by, for the ids that counting gives them. */
export const nodeNames = new WeakMap<Uint8Array, Map<string, string>>();

function packageOf(bytes: Uint8Array): Package {
  const kind = sniff(bytes);
  if (kind !== "zip") throw refusal(kind);
  const files = new Package(bytes);
  if (Buffer.from(files.bytes("META-INF/manifest.xml") ?? []).includes("encryption-data")) throw refusal("encrypted");
  return files;
}

/** Opens a DOCX, DOTX or HWPX. Pass anything else through `toEditable` first. */
export function openDocument(bytes: Uint8Array): FormDocument {
  return documentOf(packageOf(bytes), new Registry(nodeNames.get(bytes)));
}

export function documentOf(files: Package, registry: Registry): FormDocument {
  if (files.has(HEADER)) return new HwpxDocument(files, registry);
  if (files.has(mainPart(files)) && mainPart(files).startsWith("word/")) return new DocxDocument(files, registry);
  throw refusal("other");
}

/** One shared copy of a file that is only read, such as the blank form. Never edit it. */
export const viewDocument = byIdentity((bytes: Uint8Array): FormDocument => {
  const files = packageOf(bytes);
  // Opening a DOCX edits it, since that takes its macros out.
  files.isViewed = files.has(HEADER);
  return documentOf(files, new Registry(nodeNames.get(bytes)));
});

/** Converts an HWP to HWPX, a DOC to DOCX, and a table that is only drawn to a real one. Other bytes come back as they are. */
export async function toEditable(bytes: Uint8Array): Promise<Uint8Array> {
  const kind = sniff(bytes);
  if (kind === "doc") return (await import("./libreoffice.js")).convertWithLibreOffice(bytes, "docx");
  if (kind === "zip") return withRealTables(bytes);
  if (kind !== "hwp") return bytes;
  try {
    const files = new Package(await withHwpEngine(bytes, (document) => document.exportHwpx()));
    files.delete(CONVERSION_MARK);
    return files.save();
  } catch (error) {
    throw damaged(reasonOf(error), error);
  }
}
