import { accessSync, constants, readdirSync, statSync } from "node:fs";
import { homedir } from "node:os";
import { delimiter, join } from "node:path";
import type { Message } from "../../support/message.js";

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** The official Linux packages install to a folder with the version in its name. */
function versionedFolders(): string[] {
  try {
    const names = readdirSync("/opt").filter((name) => name.startsWith("libreoffice"));
    return names.sort((a, b) => b.localeCompare(a, "en", { numeric: true })).map((name) => `/opt/${name}/program`);
  } catch {
    return [];
  }
}

function usualFolders(env: NodeJS.ProcessEnv, platform: NodeJS.Platform): string[] {
  if (platform === "win32") {
    const roots = [env.ProgramFiles, env["ProgramFiles(x86)"], env.LOCALAPPDATA && join(env.LOCALAPPDATA, "Programs")];
    return roots.flatMap((root) => (root ? [join(root, "LibreOffice", "program")] : []));
  }
  if (platform === "darwin") {
    return ["/", env.HOME ?? homedir()].map((root) => join(root, "Applications/LibreOffice.app/Contents/MacOS"));
  }
  return ["/usr/bin", "/usr/local/bin", ...versionedFolders(), "/snap/bin"];
}

/** `DOKKIT_LIBREOFFICE` alone counts where it is set. Otherwise: `PATH`, then where the installers put it. */
export function findLibreOffice(
  env: NodeJS.ProcessEnv = process.env,
  platform: NodeJS.Platform = process.platform,
): string | undefined {
  if (env.DOKKIT_LIBREOFFICE) return [env.DOKKIT_LIBREOFFICE].find(isProgram);
  const names = platform === "win32" ? ["soffice.com", "soffice.exe"] : ["soffice", "libreoffice"];
  const folders = [...(env.PATH ?? "").split(delimiter).filter(Boolean), ...usualFolders(env, platform)];
  return folders.flatMap((folder) => names.map((name) => join(folder, name))).find(isProgram);
}

const INSTALL_COMMANDS: Partial<Record<NodeJS.Platform, string>> = {
  win32: "winget install TheDocumentFoundation.LibreOffice",
  darwin: "brew install --cask libreoffice",
};

export function installHint(): Message {
  const setting = process.env.DOKKIT_LIBREOFFICE;
  if (setting) {
    return {
      en: `LibreOffice was not found: DOKKIT_LIBREOFFICE is ${setting}, which is no program. Correct or unset it.`,
      ko: `LibreOffice를 찾지 못했습니다. DOKKIT_LIBREOFFICE(${setting})가 실행 파일이 아닙니다. 경로를 고치거나 설정을 지워 주세요.`,
    };
  }
  const command = INSTALL_COMMANDS[process.platform] ?? "sudo apt install libreoffice-writer";
  return {
    en: `LibreOffice was not found. Install it (\`${command}\`, or from libreoffice.org), or set DOKKIT_LIBREOFFICE to its soffice program.`,
    ko: `LibreOffice를 찾지 못했습니다. \`${command}\` 명령이나 libreoffice.org에서 설치하거나, DOKKIT_LIBREOFFICE에 soffice 경로를 지정해 주세요.`,
  };
}
