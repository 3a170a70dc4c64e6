import type { WithWarnings } from "../../../support/message.js";
import { isMail, isMailbox } from "../detect.js";
import { freeName } from "../folder.js";
import { MAX_FILES, MAX_PACKING } from "../limits.js";
import { skipped, tooLarge } from "../problems.js";
import { type Allowance, isArchive, unpackArchive } from "./archive.js";

export interface NamedFile {
  name: string;
  bytes: Uint8Array;
}

async function membersOf(file: NamedFile, allowance: Allowance): Promise<WithWarnings<NamedFile[]>> {
  if (isArchive(file.bytes)) return unpackArchive(file, allowance);
  const { attachmentsOf, messagesIn } = await import("./mail.js");
  return { value: isMailbox(file.bytes) ? messagesIn(file.bytes) : await attachmentsOf(file.bytes), warnings: [] };
}

/**
 * The files that a file stands for: itself, a mail with its attachments, or what an archive holds. Each is named as if
 * its container were a folder. Nothing is written to the disk. One `allowance` serves all the sources of a run.
 */
export async function unpacked(file: NamedFile, allowance: Allowance, depth = 0): Promise<WithWarnings<NamedFile[]>> {
  const mail = isMail(file.bytes);
  if (!mail && !isMailbox(file.bytes) && !isArchive(file.bytes)) return { value: [file], warnings: [] };
  const files = mail ? [file] : [];
  try {
    if (depth >= MAX_PACKING) {
      throw tooLarge({
        en: `${MAX_PACKING} archives or mails inside each other`,
        ko: `압축 파일과 메일 ${MAX_PACKING}겹`,
      });
    }
    const { value: members, warnings } = await membersOf(file, allowance);
    if (members.length > allowance.files)
      throw tooLarge({ en: `${MAX_FILES} packed files`, ko: `압축·첨부 파일 ${MAX_FILES}개` });
    allowance.files -= members.length;
    const taken = new Set<string>();
    for (const { name, bytes } of members) {
      const inner = await unpacked(
        { name: `${file.name}/${freeName(name.normalize("NFC"), taken)}`, bytes },
        allowance,
        depth + 1,
      );
      files.push(...inner.value);
      warnings.push(...inner.warnings);
    }
    return { value: files, warnings };
  } catch (error) {
    return { value: [], warnings: [skipped(file.name, error)] };
  }
}
