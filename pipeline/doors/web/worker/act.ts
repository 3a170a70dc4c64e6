import { DokkitError } from "../../../../support/errors.js";
import { replyCache } from "../../../../workspace/caches.js";
import { Workspace } from "../../../../workspace/workspace.js";
import { edit } from "../../../commands/edit.js";
import { fill } from "../../../commands/fill.js";
import { setFigure } from "../../../commands/improve/figure.js";
import { improve } from "../../../commands/improve/improve.js";
import { set } from "../../../commands/improve/set.js";
import { redo, undo } from "../../../commands/improve/undo.js";
import type { FillOptions, RunOptions, WriterName } from "../../../context/options.js";
import type { Result } from "../../../context/result.js";
import { createWriter } from "../../../context/writers.js";
import type { Action, Done, Language, WriterChoice } from "../protocol.js";
import { currentIn } from "./current.js";
import { editOfTyped, proseBelow } from "./typed-line.js";

/** How long a change waits for a command or the skill to leave the workspace. */
export const WAIT_MS = 60_000;

const KEY_VARIABLES = { gemini: "GEMINI_API_KEY", openai: "OPENAI_API_KEY", offline: undefined };
const STARTING_ENV = { ...process.env };

export type Setting = Required<Pick<RunOptions, "workspace" | "signal" | "onProgress">>;

export interface ChosenWriter {
  name: WriterName;
  model?: string;
  key?: string;
}

interface Request {
  action: Action;
  seen?: number;
  language: Language;
  writer: ChosenWriter;
  inputs?: Pick<FillOptions, "template" | "sources" | "call">;
}

/** The services read their keys from the environment. A pasted one lives only in this process's. */
function useKey({ name, key }: ChosenWriter): boolean {
  const variable = KEY_VARIABLES[name];
  if (!variable) return false;
  process.env[variable] = key ?? STARTING_ENV[variable] ?? "";
  return process.env[variable] !== "";
}

/** Makes the writer, which sends nothing, to learn where it would send the sources. */
export async function describeWriter(chosen: ChosenWriter, { workspace }: Setting): Promise<WriterChoice> {
  const { name, model } = chosen;
  const choice = { name, model, hasKey: useKey(chosen) };
  if (name === "offline") return choice;
  try {
    const { notice } = await createWriter(name, { model, cache: replyCache(new Workspace(workspace)) });
    return { ...choice, notice };
  } catch (error) {
    if (!(error instanceof DokkitError)) throw error;
    return { ...choice, problem: error.text };
  }
}

function commandFor({ action, writer: chosen, inputs }: Request, options: RunOptions): Promise<Result> {
  const writer = { writer: chosen.name, model: chosen.model };
  switch (action.do) {
    case "fill":
      return fill({ ...options, ...writer, template: "", sources: "", ...inputs, seen: undefined });
    case "improve":
      return improve({ ...options, ...writer, ...action });
    case "set":
      return set({ ...options, ...action });
    case "figure":
      return setFigure({
        ...options,
        ...action,
        picture: action.picture ? Buffer.from(action.picture, "base64") : undefined,
      });
    case "undo":
      return undo(options);
    case "redo":
      return redo(options);
    case "write": {
      const form = currentIn(options.workspace).form();
      return edit({ ...options, edits: [editOfTyped(form, action.at, action.shown, action.text)] });
    }
    case "add":
      return edit({ ...options, edits: [proseBelow(action.at, action.text)] });
    case "remove":
    case "restore":
      return edit({ ...options, edits: [action] });
  }
}

export async function act(request: Request, setting: Setting): Promise<Done> {
  const { action, seen, language, writer } = request;
  useKey(writer);
  const result = await commandFor(request, { ...setting, seen, language, waitMs: WAIT_MS });
  const [refused] = result.refused;
  if (refused && result.unchanged) {
    const { en, ko } = refused.reason;
    throw new DokkitError("usage", { en: `That was not changed: ${en}`, ko: `반영하지 못했습니다. ${ko}` });
  }
  // `undo` first says where it kept the later revision, which here is one press of Redo away.
  const warnings = [
    ...result.warnings.slice(action.do === "undo" ? 1 : 0),
    ...result.refused.map(({ reason }) => reason),
  ];
  return { revision: result.revision, unchanged: result.unchanged, warnings };
}
