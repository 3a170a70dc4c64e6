import { readFileSync, statSync } from "node:fs";
import { basename, parse } from "node:path";
import type { FormDocument } from "../../formats/model.js";
import { sniff, toEditable, viewDocument } from "../../formats/open.js";
import { DokkitError, reasonOf } from "../../support/errors.js";
import { codeOf } from "../../workspace/files.js";
import { requireAllowed } from "./confinement.js";

export const MAX_DOCUMENT_BYTES = 256 * 2 ** 20;

export function stemOf(path: string): string {
  return parse(path).name;
}

export function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}

/** Reads a file that the user named. */
export function readInput(path: string): Buffer {
  requireAllowed(path);
  const refuse = (en: string, ko: string): DokkitError => new DokkitError("template", { en, ko });
  try {
    const stats = statSync(path);
    if (!stats.isFile()) {
      throw refuse(
        `${path} is not a file. Name the file first, then the folder.`,
        `${path}은(는) 파일이 아닙니다. 파일을 먼저, 폴더를 그다음에 적어 주세요.`,
      );
    }
    if (stats.size > MAX_DOCUMENT_BYTES) {
      const limit = MAX_DOCUMENT_BYTES / 2 ** 20;
      throw refuse(
        `${path} is over ${limit} MB. Save a copy with smaller pictures.`,
        `${path} 파일이 ${limit} MB를 넘습니다. 그림을 줄여 사본을 저장해 주세요.`,
      );
    }
    return readFileSync(path);
  } catch (error) {
    if (error instanceof DokkitError) throw error;
    throw codeOf(error) === "ENOENT"
      ? refuse(
          `There is no file ${path}. Check the path, and put quotes around one with spaces.`,
          `${path} 파일이 없습니다. 경로를 확인하고, 공백이 있으면 따옴표로 감싸 주세요.`,
        )
      : refuse(
          `${path} cannot be read (${reasonOf(error)}). Close it in other programs, and check its permissions.`,
          `${path} 파일을 읽을 수 없습니다(${reasonOf(error)}). 다른 프로그램에서 닫고 권한을 확인해 주세요.`,
        );
  }
}

export function requireFolder(path: string): void {
  requireAllowed(path);
  if (isFolder(path)) return;
  throw new DokkitError("sources", {
    en: `There is no folder ${path}. Put the sources in a folder, and run \`dokkit <template> <folder>\`.`,
    ko: `${path} 폴더가 없습니다. 자료를 한 폴더에 모은 뒤 \`dokkit <양식> <폴더>\`를 실행해 주세요.`,
  });
}

export interface Opened {
  /** A DOCX or HWPX. */
  bytes: Uint8Array;
  document: FormDocument;
  /** It was a DOCX already, and a table that was only drawn in it has been made a real one. */
  rebuilt?: boolean;
}

/** Converts and opens a document. A refusal names the file. */
export async function openInput(path: string, original: Uint8Array = readInput(path)): Promise<Opened> {
  try {
    const bytes = await toEditable(original);
    return { bytes, document: viewDocument(bytes), rebuilt: bytes !== original && sniff(original) === "zip" };
  } catch (error) {
    if (!(error instanceof DokkitError)) throw error;
    const text = { en: `${basename(path)}: ${error.text.en}`, ko: `${basename(path)}: ${error.text.ko}` };
    throw new DokkitError(error.code, text, { cause: error });
  }
}
