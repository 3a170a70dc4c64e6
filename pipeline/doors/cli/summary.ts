import { isAbsolute, relative } from "node:path";
import { TOP_SCORE } from "../../../agents/evidence/opinion.js";
import type { GateResult } from "../../../agents/reviewer/gates/gate.js";
import type { Language, Message } from "../../../support/message.js";
import { emsOf, shorten, tidy } from "../../../support/text.js";
import type { Status } from "../../commands/status.js";
import type { Result } from "../../context/result.js";

const SHOWN = 5;
const SHOWN_CHANGES = 20;

type Row = [label: Message, value: string, details?: string[]];

export function shortPath(path: string): string {
  const near = relative(process.cwd(), path);
  return near.startsWith("..") || isAbsolute(near) ? path : near;
}

export function some(lines: string[], most: number, language: Language): string[] {
  const rest = lines.length - most;
  return rest > 1 ? [...lines.slice(0, most), { en: `and ${rest} more`, ko: `외 ${rest}개` }[language]] : lines;
}

export function table(rows: Row[], language: Language): string {
  const columnsOf = (text: string): number => [...text].reduce((sum, one) => sum + (emsOf(one) === 1 ? 2 : 1), 0);
  const width = Math.max(...rows.map(([label]) => columnsOf(label[language]))) + 2;
  const lines = rows.flatMap(([label, value, details = []]) => [
    label[language] + " ".repeat(width - columnsOf(label[language])) + value,
    ...details.map((detail) => `${" ".repeat(width)}- ${detail}`),
  ]);
  return lines.join("\n");
}

export function gateCounts(gates: GateResult[], language: Language): string {
  const [pass, fail, other] = ["pass", "fail", "not-applicable"].map(
    (one) => gates.filter(({ status }) => status === one).length,
  );
  return {
    en: `${pass} pass, ${fail} fail, ${other} not applicable`,
    ko: `통과 ${pass}, 실패 ${fail}, 해당 없음 ${other}`,
  }[language];
}

export function gateLines(gates: GateResult[], language: Language): string {
  const words = {
    pass: { en: "pass", ko: "통과" },
    fail: { en: "FAIL", ko: "실패" },
    "not-applicable": { en: "n/a ", ko: "제외" },
  };
  const lines = gates.map(({ id, status, detail }) => `${id.padEnd(5)}${words[status][language]}  ${detail[language]}`);
  return [...lines, "", gateCounts(gates, language)].join("\n");
}

export function usageRows(usage: Result["usage"], language: Language): Row[] {
  if (!usage) return [];
  const text = {
    en: `${usage.requests} requests, ${usage.inputTokens} tokens in, ${usage.outputTokens} out`,
    ko: `요청 ${usage.requests}회, 입력 ${usage.inputTokens} 토큰, 출력 ${usage.outputTokens} 토큰`,
  };
  return [[{ en: "Model", ko: "모델" }, text[language]]];
}

function nextStep(result: Result): Message {
  const [questions, report] = [shortPath(result.questionsFile), shortPath(result.report)];
  if (result.questions.length > 0) {
    return {
      en: `Answer the questions in ${questions}, then run \`dokkit improve\`.`,
      ko: `${questions} 파일의 질문에 답한 뒤 \`dokkit improve\`를 실행하세요.`,
    };
  }
  if (result.gates.some(({ status }) => status === "fail")) {
    return {
      en: "Add sources for what the failed gates name, then run `dokkit improve`.",
      ko: "실패한 항목에 필요한 자료를 보탠 뒤 `dokkit improve`를 실행하세요.",
    };
  }
  return {
    en: `Check each answer in ${report} before you hand the form in.`,
    ko: `제출하기 전에 ${report} 파일에서 답과 근거를 확인하세요.`,
  };
}

function rowsOf(result: Result, language: Language): Row[] {
  const { filled, gates, questions, reserved, changes, usage, revision, writer, call, opinion } = result;
  const say = (en: string, ko: string): string => ({ en, ko })[language];
  const labels = (items: { label: string }[]): string[] =>
    some([...new Set(items.map(({ label }) => label))], SHOWN, language);
  const rows: (Row | false)[] = [
    [{ en: "Document", ko: "문서" }, shortPath(result.document)],
    result.pdf !== null && [{ en: "PDF", ko: "PDF" }, shortPath(result.pdf)],
    [{ en: "Report", ko: "보고서" }, shortPath(result.report)],
    [
      { en: "Filled", ko: "작성" },
      say(
        `${filled.answered} of ${filled.fields} fields, ${filled.figures} ${filled.figures === 1 ? "figure" : "figures"} (revision ${revision}, ${writer} writer)`,
        `${filled.fields}개 항목 중 ${filled.answered}개, 그림 ${filled.figures}개 (수정본 ${revision}, ${writer} 작성기)`,
      ),
    ],
    result.unchanged && [{ en: "Changes", ko: "변경" }, say("none", "없음")],
    changes.length > 0 && [
      { en: "Changes", ko: "변경" },
      `${changes.length}`,
      some(
        changes.map((change) => change[language]),
        SHOWN_CHANGES,
        language,
      ),
    ],
    result.reworded.length > 0 && [
      { en: "Reworded", ko: "문구" },
      say(
        `${result.reworded.length} of the form's own texts replaced or removed`,
        `바꾸거나 지운 양식 문구 ${result.reworded.length}개`,
      ),
      labels(
        result.reworded.map(({ before, after }) => ({
          label: `"${shorten(before, 40)}" → "${shorten(tidy(after), 30)}"`,
        })),
      ),
    ],
    ...usageRows(usage, language),
    [
      { en: "Gates", ko: "검토" },
      gateCounts(gates, language),
      gates.filter(({ status }) => status === "fail").map(({ id, detail }) => `${id}: ${detail[language]}`),
    ],
    opinion !== undefined && [
      { en: "Panel", ko: "평가" },
      say("a model's opinion", "모델의 의견"),
      opinion.scores.map(({ criterion, score, gap }) => `${criterion} ${score}/${TOP_SCORE}${gap && `: ${gap}`}`),
    ],
    call?.deadline !== undefined && [{ en: "Deadline", ko: "마감" }, call.deadline],
    [{ en: "Questions", ko: "질문" }, say(`${questions.length} open`, `${questions.length}개`), labels(questions)],
    reserved.length > 0 && [
      { en: "For you", ko: "직접" },
      say(`${reserved.length} to sign or tick`, `서명하거나 체크할 곳 ${reserved.length}개`),
      labels(reserved),
    ],
  ];
  return rows.filter((row) => row !== false);
}

export function summaryOf(result: Result, language: Language): string {
  return table([...rowsOf(result, language), [{ en: "Next", ko: "다음" }, nextStep(result)[language]]], language);
}

export function statusText(status: Status, language: Language): string {
  const rows = rowsOf(status, language);
  const history = status.history.map(({ number, time, action, form, instruction }) =>
    [number, `${time.slice(0, 16).replace("T", " ")} UTC`, action, instruction ?? form].join("  "),
  );
  rows.push([{ en: "Revisions", ko: "수정본" }, `${history.length}`, some(history, SHOWN_CHANGES, language)]);
  if (status.edited.length > 0) rows.push([{ en: "You edited", ko: "직접 고침" }, status.edited.join(", ")]);
  if (status.phase < 6) {
    const text = { en: `has not got past phase ${status.phase}`, ko: `${status.phase}단계까지만 끝났습니다` };
    rows.push([{ en: "Latest run", ko: "최근 실행" }, text[language]]);
  }
  return table([...rows, [{ en: "Next", ko: "다음" }, nextStep(status)[language]]], language);
}
