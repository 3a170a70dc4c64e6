import { accessSync } from "node:fs";
import { hasOcr } from "../../agents/ingestor/ocr.js";
import { bundledFontPath } from "../../formats/fonts.js";
import { findLibreOffice, installHint } from "../../formats/libreoffice.js";
import { reasonOf } from "../../support/errors.js";
import { knowledgePath } from "../../support/knowledge.js";
import type { Language, Message } from "../../support/message.js";
import { VERSION } from "../../support/version.js";
import { type HostConfig, hostConfig, hostConfigText } from "./host-config.js";

export interface Check {
  name: string;
  ok: boolean;
  /** Dokkit is broken without it. The others only add something. */
  needed: boolean;
  detail: Message;
}

export interface Diagnosis {
  version: string;
  checks: Check[];
  mcp: HostConfig;
}

const LEAST_NODE = 20;

/** A part that comes with the package. It is tried, since a native module can be present and still not load. */
async function bundled(name: string, purpose: Message, attempt: () => unknown): Promise<Check> {
  try {
    await attempt();
    return { name, ok: true, needed: true, detail: purpose };
  } catch (error) {
    const reason = reasonOf(error).split("\n")[0];
    const detail = {
      en: `${reason}. Install Dokkit again on this machine.`,
      ko: `${reason}. 이 컴퓨터에 Dokkit을 다시 설치해 주세요.`,
    };
    return { name, ok: false, needed: true, detail };
  }
}

function optional(name: string, ok: boolean, present: Message, absent: Message): Check {
  return { name, ok, needed: false, detail: ok ? present : absent };
}

function key(variable: string, writer: string, from: string): Check {
  return optional(
    variable,
    Boolean(process.env[variable]),
    {
      en: `set, for --writer ${writer} (not tried here)`,
      ko: `설정됨, --writer ${writer}에 사용 (여기서 시험하지는 않음)`,
    },
    {
      en: `Only --writer ${writer} needs it. Get a key from ${from}.`,
      ko: `--writer ${writer}에만 필요합니다. ${from}에서 키를 받으세요.`,
    },
  );
}

/** Says what is present. It sends nothing, and shows no key. */
export async function doctor(): Promise<Diagnosis> {
  const node = Number.parseInt(process.versions.node, 10) >= LEAST_NODE;
  const update = { en: `Install Node ${LEAST_NODE} or later.`, ko: `Node ${LEAST_NODE} 이상을 설치해 주세요.` };
  const office = findLibreOffice();
  const hint = installHint();
  const checks = [
    { name: "Node", ok: node, needed: true, detail: node ? { en: process.version, ko: process.version } : update },
    await bundled("Fonts", { en: "bundled, for PDFs and figures", ko: "PDF와 그림에 쓰는 내장 글꼴" }, () => {
      for (const font of ["sans", "serif", "symbols"] as const) accessSync(bundledFontPath(font, false));
    }),
    await bundled(
      "HWP engine",
      { en: "converts HWP and prints HWPX", ko: "HWP 변환과 HWPX 인쇄" },
      () => import("@rhwp/core"),
    ),
    await bundled("Pictures", { en: "measures and draws figures", ko: "그림 측정과 그리기" }, () =>
      Promise.all([import("sharp"), import("@resvg/resvg-js")]),
    ),
    await bundled(
      "Skill",
      { en: "add it to Claude Code with `dokkit skill install`", ko: "`dokkit skill install`로 Claude Code에 추가" },
      () => accessSync(knowledgePath("SKILL.md")),
    ),
    optional(
      "LibreOffice",
      office !== undefined,
      { en: office ?? "", ko: office ?? "" },
      { en: `Needed for the PDF of a DOCX. ${hint.en}`, ko: `DOCX의 PDF를 만들 때 필요합니다. ${hint.ko}` },
    ),
    optional(
      "OCR",
      hasOcr(),
      { en: "reads scans without a model", ko: "모델 없이 스캔 문서 읽기" },
      {
        en: "To read scans offline, install Dokkit again.",
        ko: "오프라인으로 스캔을 읽으려면 Dokkit을 다시 설치하세요.",
      },
    ),
    key("GEMINI_API_KEY", "gemini", "Google AI Studio"),
    ...(process.env.GOOGLE_API_KEY ? [key("GOOGLE_API_KEY", "gemini", "Google AI Studio")] : []),
    key("OPENAI_API_KEY", "openai", "OpenAI"),
  ];
  return { version: VERSION, checks, mcp: hostConfig(office) };
}

export function doctorText({ version, checks, mcp }: Diagnosis, language: Language): string {
  const lines = checks.map(({ name, ok, needed, detail }) => {
    const state = ok
      ? { en: "ok     ", ko: "있음" }
      : needed
        ? { en: "BROKEN ", ko: "고장" }
        : { en: "absent ", ko: "없음" };
    return `${state[language]} ${name.padEnd(15)} ${detail[language]}`;
  });
  return [`Dokkit ${version}`, ...lines, "", hostConfigText(mcp)[language]].join("\n");
}
