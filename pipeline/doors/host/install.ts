import { readdirSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { knowledgePath, packageRoot, readKnowledge } from "../../../support/knowledge.js";
import type { Message, WithWarnings } from "../../../support/message.js";
import { hashOf, readIfPresent, toJson, writeAtomically } from "../../../workspace/files.js";

const SKILL = "skills/dokkit";
/** The digest of each file as it was installed, which tells an old file from one that the user changed. */
const RECORD = `${SKILL}/.installed.json`;

/** `dokkit` may not be on the PATH, and `npx` outside the project would fetch some other package of that name. */
function withCommand(text: string): string {
  const command = `node "${join(packageRoot, "dist", "pipeline", "bin.js").replaceAll("\\", "/")}"`;
  return text
    .replace("Bash(dokkit *)", () => `Bash(${command.replaceAll("'", "''")} *)`)
    .replace("Run Dokkit as `dokkit`.", () => `Wherever this page or a brief says \`dokkit\`, run \`${command}\`.`);
}

function contents(): Map<string, string> {
  const folder = (name: string): [string, string][] =>
    readdirSync(knowledgePath(name)).map((file) => [file, readKnowledge(`${name}/${file}`)]);
  return new Map([
    [`${SKILL}/SKILL.md`, withCommand(readKnowledge("SKILL.md"))],
    ...folder("prompts").map(([file, text]): [string, string] => [`${SKILL}/guides/${file}`, text]),
    ...folder("agents").map(([file, text]): [string, string] => [`agents/${file}`, withCommand(text)]),
  ]);
}

function readRecord(path: string): Record<string, unknown> {
  try {
    return { ...JSON.parse(readIfPresent(path)?.toString("utf8") ?? "{}") };
  } catch {
    // Without a record, every file that differs counts as the user's.
    return {};
  }
}

function write(path: string, text: string): void {
  writeAtomically(path, text, dirname(path), false);
}

/** Puts the skill, its guides and its agents under `.claude/`. Returns the files that are now up to date. */
export async function installSkill(options: { user?: boolean; cwd?: string } = {}): Promise<WithWarnings<string[]>> {
  const personal = process.env.CLAUDE_CONFIG_DIR || join(homedir(), ".claude");
  const root = options.user ? personal : resolve(options.cwd ?? ".", ".claude");
  const record = readRecord(join(root, RECORD));
  const installed: string[] = [];
  const warnings: Message[] = [];
  for (const [name, text] of contents()) {
    const path = join(root, name);
    const present = readIfPresent(path);
    if (present && ![record[name], hashOf(text)].includes(hashOf(present))) {
      warnings.push({
        en: `${path} was changed, and is left as it is. To get Dokkit's version, delete it and install again.`,
        ko: `${path} 파일은 수정되어 있어 그대로 둡니다. Dokkit의 원본을 받으려면 파일을 지우고 다시 설치해 주세요.`,
      });
      continue;
    }
    write(path, text);
    record[name] = hashOf(text);
    installed.push(path);
  }
  write(join(root, RECORD), toJson(record));
  return { value: installed, warnings };
}
