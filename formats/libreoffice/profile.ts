import { mkdir, writeFile } from "node:fs/promises";
import { extname, join } from "node:path";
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
];

/** A profile of its own keeps a conversion apart from the user's settings and from a LibreOffice that is open. */
export async function writeProfile(folder: string): Promise<void> {
  const items = SETTINGS.map(([path, name, value]) =>
    element("item", { "oor:path": path }, element("prop", { "oor:name": name }, element("value", {}, value))),
  );
  const root = element("oor:items", { "xmlns:oor": "http://openoffice.org/2001/registry" }, ...items);
  await mkdir(join(folder, "user"), { recursive: true });
  await writeFile(join(folder, "user", "registrymodifications.xcu"), root.toString());
}

/**
 * Writes stand-ins for the Korean fonts among `names`, and returns the variables that make LibreOffice use them.
 * An installed font still wins. Only where fonts come from Fontconfig: Windows and macOS have their own.
 */
export async function writeStandIns(folder: string, names: string[]): Promise<NodeJS.ProcessEnv> {
  if (process.platform === "win32" || process.platform === "darwin") return {};
  const { standIns } = readVocabulary<{ standIns: StandIn[] }>("fonts");
  const pairs = [...new Set(names)].flatMap((name) => {
    const standIn = standIns.find((one) => new RegExp(one.for, "iu").test(name));
    return standIn ? [{ name, standIn }] : [];
  });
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
