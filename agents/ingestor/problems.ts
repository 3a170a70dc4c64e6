import { DokkitError, reasonOf } from "../../support/errors.js";
import type { Message } from "../../support/message.js";
import { MAX_NESTING } from "./limits.js";

export function unreadable(text: Message): DokkitError {
  return new DokkitError("sources", text);
}

export function passwordProtected(): DokkitError {
  return unreadable({
    en: "It is protected by a password. Save a copy without the password into the folder.",
    ko: "암호로 보호된 파일입니다. 암호 없이 저장한 사본을 폴더에 넣어 주세요.",
  });
}

export function tooLarge(limit: Message): DokkitError {
  return unreadable({
    en: `It is over the limit of ${limit.en}. Save the part that matters as a smaller file.`,
    ko: `한도(${limit.ko})를 넘습니다. 필요한 부분만 작은 파일로 저장해 주세요.`,
  });
}

export function tooDeep(): DokkitError {
  return tooLarge({ en: `${MAX_NESTING} levels of nesting`, ko: `중첩 ${MAX_NESTING}단계` });
}

export function about(name: string, message: Message): Message {
  return { en: `${name}: ${message.en}`, ko: `${name}: ${message.ko}` };
}

/** The warning for a file that the run goes on without. */
export function skipped(name: string, error: unknown): Message {
  const why =
    error instanceof DokkitError
      ? error.text
      : {
          en: `It cannot be read (${reasonOf(error)}). Check that it opens, and save a new copy.`,
          ko: `읽을 수 없습니다(${reasonOf(error)}). 파일이 열리는지 확인하고 새로 저장해 주세요.`,
        };
  return { en: `${name} was skipped. ${why.en}`, ko: `${name} 파일을 건너뛰었습니다. ${why.ko}` };
}
