import { createHash } from "node:crypto";
import { mkdir, mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { extname, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { readVocabulary } from "../../support/knowledge.js";
import { bundledFontPath } from "../fonts.js";
import { element } from "../xml.js";
import type { StandIn } from "./stand-in-font.js";

/** A form comes from outside: it runs no macro and fetches no linked file. */
const SETTINGS: [path: string, name: string, value: string][] = [
  ["/org.openoffice.Office.Common/Security/Scripting", "DisableMacrosExecution", "true"],
  ["/org.openoffice.Office.Common/Security/Scripting", "BlockUntrustedRefererLinks", "true"],
  ["/org.openoffice.Office.Common/Misc", "UseLocking", "false"],
  ["/org.openoffice.Setup/Office", "ooSetupInstCompleted", "true"],
  // A LibreOffice that thinks it was just upgraded runs its graphics tests first, for a second or so.
  ["/org.openoffice.Setup/Product", "ooSetupLastVersion", "999.9"],
];

/** A profile of its own keeps a conversion apart from the user's settings and from a LibreOffice that is open. */
async function writeProfile(folder: string): Promise<void> {
  const items = SETTINGS.map(([path, name, value]) =>
    element("item", { "oor:path": path }, element("prop", { "oor:name": name }, element("value", {}, value))),
  );
  const root = element("oor:items", { "xmlns:oor": "http://openoffice.org/2001/registry" }, ...items);
  await mkdir(join(folder, "user"), { recursive: true });
  await writeFile(join(folder, "user", "registrymodifications.xcu"), root.toString());
}

/** The Korean fonts among `names`. Only where fonts come from Fontconfig: Windows and macOS have their own. */
export function standInsFor(names: string[]): { name: string; standIn: StandIn }[] {
  if (process.platform === "win32" || process.platform === "darwin") return [];
  const { standIns } = readVocabulary<{ standIns: StandIn[] }>("fonts");
  return [...new Set(names)].sort().flatMap((name) => {
    const standIn = standIns.find((one) => new RegExp(one.for, "iu").test(name));
    return standIn ? [{ name, standIn }] : [];
  });
}

/** Writes stand-ins, and returns the variables that make LibreOffice use them. An installed font still wins. */
async function writeStandIns(folder: string, names: string[]): Promise<NodeJS.ProcessEnv> {
  const pairs = standInsFor(names);
  if (pairs.length === 0) return {};

  const { familyOf, standInFont } = await import("./stand-in-font.js");
  const fonts = join(folder, "files");
  await mkdir(fonts, { recursive: true });
  for (const standIn of new Set(pairs.map((pair) => pair.standIn))) {
    for (const bold of standIn.heavy ? [true] : [false, true]) {
      const name = `${standIn.name}${bold ? "-Bold" : ""}${extname(bundledFontPath(standIn.font, bold))}`;
      await writeFile(join(fonts, name), await standInFont(standIn, bold));
    }
  }
  const aliases = pairs.map(({ name, standIn }) =>
    element(
      "alias",
      { binding: "same" },
      element("family", {}, name),
      element(standIn.always ? "prefer" : "accept", {}, element("family", {}, familyOf(standIn))),
    ),
  );
  // The first cache folder takes new entries. The last alias for a name comes first in its list of substitutes.
  const config = element(
    "fontconfig",
    {},
    element("cachedir", {}, join(folder, "cache")),
    element("include", { ignore_missing: "yes" }, process.env.FONTCONFIG_FILE ?? "fonts.conf"),
    element("dir", {}, fonts),
    ...aliases,
  );
  const path = join(folder, "stand-ins.conf");
  await writeFile(path, config.toString());
  return { FONTCONFIG_FILE: path };
}

/** A temporary folder with a profile and fonts, and how to start LibreOffice in it. */
export interface Home {
  folder: string;
  flags: string[];
  env: NodeJS.ProcessEnv;
  /** The Unix socket on which it takes the arguments of later starts. */
  socket: string;
}

export function removeHome({ folder }: Pick<Home, "folder">): Promise<void> {
  return rm(folder, { recursive: true, force: true, maxRetries: 5 });
}

/** LibreOffice names it by a digest of the profile's address, with no leading zero in a byte. */
function socketOf(profile: string): string {
  const digest = [...createHash("md5").update(profile, "utf16le").digest()].map((byte) => byte.toString(16));
  return `/tmp/OSL_PIPE_${process.getuid?.()}_SingleOfficeIPC_${digest.join("")}`;
}

export async function makeHome(fonts: string[]): Promise<Home> {
  const folder = await mkdtemp(join(resolve(tmpdir()), "dokkit-office-"));
  try {
    await writeProfile(join(folder, "profile"));
    const profile = pathToFileURL(join(folder, "profile")).href;
    return {
      folder,
      flags: [`-env:UserInstallation=${profile}`, "--headless", "--norestore"],
      env: { ...process.env, TMPDIR: folder, ...(await writeStandIns(join(folder, "fonts"), fonts)) },
      socket: socketOf(profile),
    };
  } catch (error) {
    await removeHome({ folder });
    throw error;
  }
}
