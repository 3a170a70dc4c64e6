import { once } from "node:events";
import { text as readAll } from "node:stream/consumers";
import type { GateResult } from "../../../agents/reviewer/gates/gate.js";
import { DokkitError } from "../../../support/errors.js";
import type { Language, Message } from "../../../support/message.js";
import type { RunOptions } from "../../context/options.js";
import type { Result } from "../../context/result.js";
import type { HostReply } from "../host/index.js";
import { fillOrBrief, improveOrBrief } from "../host/start.js";
import type { FlagName, Flags } from "./flags.js";
import { gateLines, shortPath, statusText, summaryOf } from "./summary.js";

export interface Call {
  args: string[];
  flags: Flags;
  options: Omit<RunOptions, "writer">;
  language: Language;
  /** Prints an outcome now, for a command that goes on running. */
  show(outcome: Outcome): void;
}

/** `data` is printed under `--json`, and `text` otherwise. */
export interface Outcome {
  data: object;
  text: string;
  /** Where it is not the command line's. */
  language?: Language;
  warnings?: Message[];
  failed?: boolean;
}

export interface CommandSpec {
  /** The name and its arguments, as commander spells them. */
  usage: string;
  about: Message;
  flags: FlagName[];
  example: string;
  run(call: Call): Promise<Outcome | undefined>;
}

const THRESHOLDS: FlagName[] = ["minCharacters", "minSection", "minPictures"];
const WRITING: FlagName[] = [
  "workspace",
  "writer",
  "model",
  "call",
  "panel",
  "pdf",
  "images",
  "maxImages",
  "strict",
  ...THRESHOLDS,
];

const anyFailed = (gates: GateResult[] = []): boolean => gates.some(({ status }) => status === "fail");

function outcomeOf(reply: Result | HostReply, { flags, ...call }: Call): Outcome {
  const language = flags.lang ?? ("language" in reply ? reply.language : undefined) ?? call.language;
  const result = "document" in reply ? reply : reply.result;
  const text = ["text" in reply && reply.text, result && summaryOf(result, language)].filter(Boolean).join("\n\n");
  return { data: reply, language, text, warnings: result?.warnings, failed: flags.strict && anyFailed(result?.gates) };
}

async function textIn(file = ""): Promise<string> {
  if (file === "-") return readAll(process.stdin);
  return new TextDecoder().decode((await import("../../context/inputs.js")).readInput(file));
}

function oneOf<T extends string>(given: string | undefined, allowed: readonly T[]): T {
  const found = allowed.find((one) => one === given);
  if (found) return found;
  const list = allowed.join(", ");
  throw new DokkitError("usage", {
    en: `"${given}" is not one of: ${list}.`,
    ko: `"${given}" 대신 다음 가운데 하나를 적어 주세요: ${list}`,
  });
}

/** Each command loads its own code when it runs. */
export const COMMANDS: CommandSpec[] = [
  {
    usage: "fill <template> <sources...>",
    about: { en: "fill a form from folders or files (the default)", ko: "자료 폴더나 파일로 양식 작성 (기본 명령)" },
    flags: [...WRITING, "fresh", "reading"],
    example: "dokkit form.hwp ./sources",
    async run(call) {
      const [template = "", ...sources] = call.args;
      const { writer, fresh, reading } = call.flags;
      return outcomeOf(await fillOrBrief({ ...call.options, template, sources, writer, fresh, reading }), call);
    },
  },
  {
    usage: "open",
    about: { en: "see, fill and fix the form in the browser", ko: "브라우저에서 양식을 보며 채우고 고치기" },
    flags: ["workspace", "port", "browser"],
    example: "dokkit open",
    async run({ flags: { workspace, port, browser, lang }, options: { signal }, language, show }) {
      const { openWorkbench, showInBrowser } = await import("../web/open.js");
      const { close, ...data } = await openWorkbench({ workspace, port, language: lang });
      const text = {
        en: `Dokkit is open at ${data.url}\nKeep this window open while you work. Ctrl-C ends it.`,
        ko: `Dokkit을 열었습니다: ${data.url}\n작업하는 동안 이 창을 닫지 마세요. 끝내려면 Ctrl-C를 누르세요.`,
      };
      show({ data, text: text[language] });
      if (browser) showInBrowser(data.url);
      if (signal && !signal.aborted) await once(signal, "abort");
      await close();
      return undefined;
    },
  },
  {
    usage: "improve [instruction]",
    about: { en: "make a better revision of the last result", ko: "마지막 결과를 더 낫게 고침" },
    flags: WRITING,
    example: 'dokkit improve "Add more figures"',
    run: async (call) =>
      outcomeOf(await improveOrBrief({ ...call.options, instruction: call.args[0], writer: call.flags.writer }), call),
  },
  {
    usage: "set <field> <value>",
    about: { en: "give one field your own answer", ko: "한 항목에 직접 답 입력" },
    flags: ["workspace", "pdf", "strict"],
    example: 'dokkit set "Phone" "010-0000-1234"',
    async run(call) {
      const [field = "", value = ""] = call.args;
      return outcomeOf(
        await (await import("../../commands/improve/set.js")).set({ ...call.options, field, value }),
        call,
      );
    },
  },
  {
    usage: "edit <edits>",
    about: {
      en: "change any place of the form: a JSON file of edits",
      ko: "양식의 아무 자리나 고침: 편집 내용을 담은 JSON 파일",
    },
    flags: ["workspace", "pdf", "strict"],
    example: "dokkit edit edits.json",
    async run(call) {
      const { edit, parseEdits } = await import("../../commands/edit.js");
      const result = await edit({ ...call.options, ...parseEdits(await textIn(call.args[0])) });
      const outcome = outcomeOf(result, call);
      return { ...outcome, failed: outcome.failed || result.refused.length > 0 };
    },
  },
  {
    usage: "transcript [template]",
    about: {
      en: "show a form, or the current one, with the address of every place",
      ko: "양식의 모든 자리를 주소와 함께 보기",
    },
    flags: ["workspace"],
    example: "dokkit transcript form.hwp",
    async run({ args: [template], options }) {
      const data = await (await import("../../commands/transcript.js")).transcript({ ...options, template });
      return { data, text: data.text };
    },
  },
  {
    usage: "undo",
    about: { en: "bring back the revision before", ko: "이전 수정본으로 되돌림" },
    flags: ["workspace"],
    example: "dokkit undo",
    run: async (call) => outcomeOf(await (await import("../../commands/improve/undo.js")).undo(call.options), call),
  },
  {
    usage: "redo",
    about: { en: "bring back the revision that undo left", ko: "되돌린 수정본을 다시 적용" },
    flags: ["workspace"],
    example: "dokkit redo",
    run: async (call) => outcomeOf(await (await import("../../commands/improve/undo.js")).redo(call.options), call),
  },
  {
    usage: "status",
    about: { en: "show the last result and its revisions", ko: "마지막 결과와 수정 이력 보기" },
    flags: ["workspace"],
    example: "dokkit status",
    async run({ options, language }) {
      const data = (await import("../../commands/status.js")).status(options);
      return { data, text: statusText(data, language) };
    },
  },
  {
    usage: "analyze <template>",
    about: { en: "show what a form asks for", ko: "양식이 요구하는 항목 보기" },
    flags: [],
    example: "dokkit analyze form.hwp",
    async run({ args: [template = ""], language }) {
      const data = await (await import("../../commands/analyze.js")).analyze({ template });
      return { data, text: (await import("./analysis-text.js")).analysisText(data, language) };
    },
  },
  {
    usage: "check <document>",
    about: { en: "run the gates on any document", ko: "어떤 문서든 품질 검토" },
    flags: ["template", "sources", "call", "complete", "pdf", ...THRESHOLDS],
    example: "dokkit check plan.docx --template form.docx --sources ./sources",
    async run({ args: [document = ""], flags: { template, sources, complete }, options, language }) {
      const { check } = await import("../../commands/check.js");
      const data = await check({ ...options, document, template, sources, complete });
      return { data, text: gateLines(data.gates, language), warnings: data.warnings, failed: anyFailed(data.gates) };
    },
  },
  {
    usage: "export <format>",
    about: {
      en: "export the result as pdf, hwp or redline, or its facts or reading",
      ko: "결과를 pdf, hwp, redline으로, 확정된 정보를 facts로, 양식 분석을 reading으로 내보냄",
    },
    flags: ["workspace"],
    example: "dokkit export hwp",
    async run({ args, options }) {
      const format = oneOf(args[0], ["pdf", "hwp", "redline", "facts", "reading"]);
      const data = await (await import("../../commands/export.js")).exportAs({ ...options, format });
      return { data, text: shortPath(data.file), warnings: data.warnings };
    },
  },
  {
    usage: "batch <template> <applicants> [sources...]",
    about: { en: "fill one form for each folder, or each row of a table", ko: "폴더나 표의 행마다 양식 하나씩 작성" },
    flags: [...WRITING, "reading"],
    example: "dokkit batch form.docx applicants.csv",
    async run({ args: [template = "", applicants = "", ...sources], flags, options, language }) {
      const writer = flags.writer && oneOf(flags.writer, ["offline", "gemini", "openai"]);
      const data = await (await import("../../commands/batch/batch.js")).batch({
        ...options,
        writer,
        template,
        applicants,
        reading: flags.reading,
        sources,
      });
      const failed =
        data.failed > 0 || (flags.strict && data.documents.some(({ failedGates }) => failedGates.length > 0));
      return {
        data,
        text: (await import("./batch-text.js")).batchText(data, language),
        warnings: data.warnings,
        failed,
      };
    },
  },
  {
    usage: "brief [task]",
    about: { en: "hand a host model its next task", ko: "호스트 모델에 다음 작업 전달" },
    flags: ["workspace"],
    example: "dokkit brief",
    async run(call) {
      const { brief } = await import("../host/index.js");
      return outcomeOf(await brief({ ...call.options, task: call.args[0] }), call);
    },
  },
  {
    usage: "submit <answers>",
    about: {
      en: "take a host model's answers: a JSON file, or - for stdin",
      ko: "호스트 모델의 답 받기: JSON 파일, 또는 표준 입력은 -",
    },
    flags: ["workspace", "strict"],
    example: "dokkit submit answers.json",
    async run(call) {
      const [{ submit }, answers] = await Promise.all([import("../host/index.js"), textIn(call.args[0])]);
      return outcomeOf(await submit({ ...call.options, answers }), call);
    },
  },
  {
    usage: "pages <range>",
    about: { en: "hand a host model pictures of later pages", ko: "호스트 모델에 뒤쪽의 그림 전달" },
    flags: ["workspace"],
    example: "dokkit pages 25-40",
    async run({ args: [range = ""], options }) {
      const data = await (await import("../host/index.js")).pages({ ...options, range });
      return { data, text: data.text };
    },
  },
  {
    usage: "skill <install>",
    about: { en: "install the Claude skill", ko: "Claude 스킬 설치" },
    flags: ["user"],
    example: "dokkit skill install --user",
    async run({ args, flags: { user } }) {
      oneOf(args[0], ["install"]);
      const { value: files, warnings } = await (await import("../host/index.js")).installSkill({ user });
      return { data: { files, warnings }, text: files.map(shortPath).join("\n"), warnings };
    },
  },
  {
    usage: "mcp [folders...]",
    about: { en: "serve MCP over stdio, confined to these folders", ko: "이 폴더들 안에서만 MCP 서버 실행" },
    flags: [],
    example: "dokkit mcp ./grants",
    async run({ args, language, options }) {
      await (await import("../mcp/server.js")).serve(args.length > 0 ? args : ["."], language, options.signal);
      return undefined;
    },
  },
  {
    usage: "doctor",
    about: { en: "show what is installed, and how to get the rest", ko: "설치 상태와 빠진 것의 설치 방법 보기" },
    flags: [],
    example: "dokkit doctor",
    async run({ language }) {
      const { doctor, doctorText } = await import("../../commands/doctor.js");
      const data = await doctor();
      return { data, text: doctorText(data, language), failed: data.checks.some(({ ok, needed }) => needed && !ok) };
    },
  },
];
