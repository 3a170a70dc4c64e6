import { isMarkedResult } from "../../formats/result-mark.js";
import type { Message } from "../../support/message.js";
import { bufferOf } from "./decode.js";

export const WORKSPACE_STATE = "state.json";

const STATE = /^\{\s*"version": ?\d+,\s*"phase": ?\d/;
const QUESTIONS = /^(\xef\xbb\xbf)?<!-- form: [0-9a-f]{12} -->/;
const REPORT = /img-src data:; style-src[^>]*>\s*<meta name="viewport"[^>]*>\s*<title>[^<]*\.(docx|hwpx)<\/title>/;

/** `names` are what a folder holds, and `state` is its `state.json`, which a user may have deleted. */
export function isWorkspace(names: string[], state: Uint8Array | undefined): boolean {
  if (state) return STATE.test(bufferOf(state).toString("latin1", 0, 100));
  return ["objects", "revisions", "output"].every((name) => names.includes(name));
}

/** A document, a PDF, a report or a list of questions that shows by its content that Dokkit wrote it. */
export function isOwnResult(bytes: Uint8Array): boolean {
  const start = bufferOf(bytes).toString("latin1", 0, 1024);
  return isMarkedResult(bytes) || QUESTIONS.test(start) || REPORT.test(start);
}

export function workspacePassedOver(name: string): Message {
  return {
    en: `${name} was passed over: it is a Dokkit workspace, and its results may be out of date. To use its answers again, run \`dokkit export facts\` there and add that file.`,
    ko: `${name} 폴더는 Dokkit 작업 폴더여서 읽지 않았습니다. 그 안의 결과는 예전 내용일 수 있습니다. 그 답을 다시 쓰려면 거기서 \`dokkit export facts\`를 실행해 나온 파일을 자료에 넣어 주세요.`,
  };
}

export function resultPassedOver(name: string): Message {
  return {
    en: `${name} was passed over: it is a copy of Dokkit's own result, which would outvote facts that you corrected since. To use its answers again, add the file from \`dokkit export facts\`.`,
    ko: `${name} 파일은 Dokkit이 만든 결과의 사본이어서 읽지 않았습니다. 그 뒤에 고친 내용을 예전 값으로 덮을 수 있기 때문입니다. 그 답을 다시 쓰려면 \`dokkit export facts\`로 만든 파일을 자료에 넣어 주세요.`,
  };
}
