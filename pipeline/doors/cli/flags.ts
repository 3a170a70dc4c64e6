import { InvalidArgumentError, Option } from "commander";
import type { Language, Message } from "../../../support/message.js";
import type { RunOptions, WriterName } from "../../context/options.js";

export interface Flags {
  workspace?: string;
  writer?: WriterName | "agent";
  model?: string;
  pdf?: boolean;
  images?: boolean;
  call?: string;
  panel?: boolean;
  strict?: boolean;
  complete?: boolean;
  json?: boolean;
  fresh?: boolean;
  maxImages?: number;
  minCharacters?: number;
  minSection?: number;
  minPictures?: number;
  template?: string;
  reading?: string;
  lang?: Language;
  sources?: string[];
  user?: boolean;
  port?: number;
  browser?: boolean;
}

function wholeNumber(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError("0, 1, 2, …");
  return Number(text);
}

const FLAGS = {
  workspace: ["--workspace <dir>", "where results are kept (default: .dokkit)", "결과를 둘 폴더 (기본값: .dokkit)"],
  writer: [
    "--writer <name>",
    "who writes; gemini if GEMINI_API_KEY is set, else offline",
    "작성기. GEMINI_API_KEY가 있으면 gemini, 없으면 offline",
  ],
  model: ["--model <name>", "the writer's model", "작성기가 쓸 모델"],
  pdf: ["--no-pdf", "make no PDF, and measure no pages", "PDF를 만들지 않고 쪽수도 재지 않음"],
  images: ["--no-images", "place no pictures", "그림을 넣지 않음"],
  call: [
    "--call <file>",
    "the call for applications, read as rules and never as facts",
    "공고문 파일. 사실이 아닌 규칙으로만 읽음",
  ],
  panel: [
    "--no-panel",
    "have no model score and mend a plan's draft",
    "계획서 초안을 모델이 평가하고 보완하는 단계를 생략",
  ],
  maxImages: ["--max-images <n>", "illustrations to generate at most (4)", "생성할 삽화의 최대 개수 (4)"],
  strict: ["--strict", "exit with 1 if a gate fails", "검토 항목이 실패하면 종료 코드 1"],
  complete: ["--complete", "fail on places that are still empty", "비어 있는 곳이 있으면 실패로 처리"],
  fresh: ["--fresh", "write again although nothing changed", "바뀐 것이 없어도 다시 작성"],
  minCharacters: [
    "--min-characters <n>",
    "characters that a long plan needs (7500)",
    "긴 계획서의 최소 글자 수 (7500)",
  ],
  minSection: [
    "--min-section <n>",
    "characters that each of its sections needs (500)",
    "섹션마다 필요한 글자 수 (500)",
  ],
  minPictures: ["--min-pictures <n>", "pictures that it needs (10)", "필요한 그림 수 (10)"],
  reading: [
    "--reading <file>",
    "use a reading of the form that `export reading` saved",
    "`export reading`으로 저장한 양식 분석 사용",
  ],
  template: ["--template <file>", "the blank form that it was made from", "문서의 원본인 빈 양식"],
  sources: [
    "--sources <path>",
    "a folder or file that its facts should come from; may be repeated",
    "근거가 되는 자료 폴더나 파일. 여러 번 쓸 수 있음",
  ],
  user: ["--user", "install for all your projects", "모든 프로젝트에서 쓰도록 설치"],
  port: [
    "--port <n>",
    "the port on 127.0.0.1 (default: 0, any free one)",
    "127.0.0.1에서 쓸 포트 (기본값: 0, 빈 포트)",
  ],
  browser: ["--no-browser", "only print the address", "브라우저를 열지 않고 주소만 표시"],
  json: ["--json", "print one JSON object", "JSON 객체 하나로 출력"],
  lang: ["--lang <code>", "the language of messages (default: the locale's)", "메시지 언어 (기본값: 시스템 언어)"],
} as const;

export type FlagName = keyof typeof FLAGS;

export function optionFor(name: FlagName, language: Language): Option {
  const [spelling, en, ko] = FLAGS[name];
  const option = new Option(spelling, ({ en, ko } satisfies Message)[language]);
  if (name === "writer") return option.choices(["offline", "gemini", "openai", "agent"]);
  if (name === "sources") return option.argParser((path, earlier: string[] = []) => [...earlier, path]);
  if (name === "lang") return option.choices(["ko", "en"]);
  return spelling.endsWith("<n>") ? option.argParser(wholeNumber) : option;
}

/** The flags as the library takes them. A flag that was not given stays undefined, so that the last run's choice holds. */
export function optionsOf(flags: Flags, language: Language): Omit<RunOptions, "writer"> {
  const limits = { characters: flags.minCharacters, sectionCharacters: flags.minSection, pictures: flags.minPictures };
  const given = Object.entries(limits).filter(([, limit]) => limit !== undefined);
  return {
    workspace: flags.workspace,
    model: flags.model,
    pdf: flags.pdf,
    images: flags.images === false ? false : undefined,
    call: flags.call,
    panel: flags.panel === false ? false : undefined,
    maxImages: flags.maxImages,
    thresholds: given.length > 0 ? Object.fromEntries(given) : undefined,
    language,
  };
}
