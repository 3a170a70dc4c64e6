import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";
import { openDocument } from "../../formats/open.js";
import { textOf } from "../../formats/walk.js";
import { main } from "../../pipeline/doors/cli/main.js";
import type { FillOptions, WriteRequest, Writer } from "../../pipeline/doors/index.js";
import { buildForm, type FormBlock } from "./forms.js";

/** `npm test` builds it first. */
export const BUILT_CLI = fileURLToPath(new URL("../../dist/pipeline/bin.js", import.meta.url));

export const SHORT_FORM: FormBlock[] = [
  "**참가 신청서**",
  [
    ["#기업명", ""],
    ["#연락처", ""],
    ["#주소", ""],
    ["#홈페이지", ""],
    ["#기업 형태", "□ 개인사업자   □ 법인사업자"],
    ["#서명", ""],
  ],
];

export const FACTS = "- 기업명: 물결상회\n- 연락처: 02-555-0100\n";

/** A temporary folder with a blank form and its sources. Its paths have spaces and Hangul. */
export class Project {
  readonly root = realpathSync(mkdtempSync(join(tmpdir(), "dokkit 시험 ")));
  readonly workspace = this.path(".dokkit");
  readonly sources = this.path("내 자료");
  readonly template: string;

  constructor(format: "docx" | "hwpx" = "docx", form = SHORT_FORM, facts = FACTS) {
    onTestFinished(() => rmSync(this.root, { recursive: true, force: true }));
    this.template = this.write(`신청 서식.${format}`, buildForm(format, form));
    this.write("내 자료/회사.md", facts);
  }

  get options(): FillOptions {
    const { template, sources, workspace } = this;
    return { template, sources, workspace, writer: "offline", pdf: false, language: "en" };
  }

  /** For commands that build on the last run. */
  get again(): Pick<FillOptions, "workspace" | "pdf" | "language"> {
    return { workspace: this.workspace, pdf: false, language: "en" };
  }

  get flags(): string[] {
    return ["--workspace", this.workspace, "--writer", "offline", "--no-pdf", "--lang", "en"];
  }

  path(name: string): string {
    return join(this.root, name);
  }

  write(name: string, data: string | Uint8Array): string {
    mkdirSync(dirname(this.path(name)), { recursive: true });
    writeFileSync(this.path(name), data);
    return this.path(name);
  }

  read(name: string): string {
    return readFileSync(this.path(name), "utf8");
  }
}

export function documentText(path: string): string {
  return textOf(openDocument(readFileSync(path)).body);
}

/** Types an answer under a field's question, as a user would. */
export function typeAnswer(file: string, field: string, answer: string): void {
  const text = readFileSync(file, "utf8");
  const from = text.indexOf(`<!-- field: ${field} -->`);
  if (from < 0) throw new Error(`${field} is not asked for`);
  const at = text.indexOf(":** ", from) + 4;
  writeFileSync(file, text.slice(0, at) + answer + text.slice(at));
}

/** The offline writer under another name, which notes what it is asked. */
export async function spyWriter(): Promise<Writer & { requests: WriteRequest[] }> {
  const { offlineWriter } = await import("../../agents/filler/offline/writer.js");
  const requests: WriteRequest[] = [];
  return {
    name: "spy",
    requests,
    write(request) {
      requests.push(request);
      return offlineWriter.write(request);
    },
  };
}

export interface Exit {
  code: number | null;
  stdout: string;
  stderr: string;
}

/** Runs a command line in this process. */
export async function cli(...argv: string[]): Promise<Exit> {
  const seen = { stdout: "", stderr: "" };
  const into = (name: keyof typeof seen) => ({ write: (text: string) => (seen[name] += text) });
  return { code: await main(argv, { stdout: into("stdout"), stderr: into("stderr") }), ...seen };
}

export function exitOf(child: ChildProcessWithoutNullStreams): Promise<Exit> {
  const seen = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"] as const)
    child[name].setEncoding("utf8").on("data", (text) => (seen[name] += text));
  return new Promise((resolve) => child.on("close", (code) => resolve({ code, ...seen })));
}

/** Starts the built command, under a cap on memory and time. */
export function start(argv: string[], env: NodeJS.ProcessEnv = {}): ChildProcessWithoutNullStreams {
  const options = { env: { ...process.env, ...env }, timeout: 60_000, killSignal: "SIGKILL" as const };
  return spawn(process.execPath, ["--max-old-space-size=300", BUILT_CLI, ...argv], options);
}
