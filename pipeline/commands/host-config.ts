import { join } from "node:path";
import { packageRoot } from "../../support/knowledge.js";
import type { Message } from "../../support/message.js";

export interface HostConfig {
  /** To paste into an MCP host's settings. */
  config: { mcpServers: { dokkit: { command: string; args: string[]; env: Record<string, string> } } };
  /** Variables that are set here and hold a secret. The user adds them. */
  secrets: string[];
}

const CARRIED =
  /^(?:DOKKIT_\w+|(?:GOOGLE_GEMINI|OPENAI)_BASE_URL|(?:HTTPS?|ALL|NO)_PROXY|NODE_EXTRA_CA_CERTS|(?:GEMINI|GOOGLE|OPENAI)_API_KEY)$/i;

/** A desktop host starts its servers without the shell's PATH and variables, so all of that is spelled out. */
export function hostConfig(libreOffice: string | undefined): HostConfig {
  const set = Object.entries(process.env).flatMap(([name, value]) =>
    value && CARRIED.test(name) ? [{ name, value }] : [],
  );
  const secrets = set
    .filter(({ name, value }) => /_KEY$/i.test(name) || (/_(?:URL|PROXY)$/i.test(name) && /[@?]/.test(value)))
    .map(({ name }) => name);
  const env = {
    DOKKIT_MCP_WAIT: "45",
    ...Object.fromEntries(set.filter(({ name }) => !secrets.includes(name)).map(({ name, value }) => [name, value])),
    ...(libreOffice && { DOKKIT_LIBREOFFICE: libreOffice }),
  };
  const args = [join(packageRoot, "dist", "pipeline", "bin.js"), "mcp", process.cwd()];
  return { config: { mcpServers: { dokkit: { command: process.execPath, args, env } } }, secrets };
}

export function hostConfigText({ config, secrets }: HostConfig): Message {
  const [json, names] = [JSON.stringify(config, undefined, 2), secrets.join(", ")];
  return {
    en: `For an MCP host such as Claude Desktop. The last argument is the folder that it may use:\n${json}${names && `\nSecrets are not shown. Add these to "env" yourself: ${names}.`}`,
    ko: `Claude Desktop 같은 MCP 호스트에 넣을 설정입니다. 마지막 인수는 사용할 수 있는 폴더입니다.\n${json}${names && `\n비밀 값은 표시하지 않습니다. 다음 변수는 "env"에 직접 추가해 주세요: ${names}`}`,
  };
}
