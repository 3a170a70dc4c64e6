import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { basename, dirname } from "node:path";
import { Package } from "../formats/package.js";
import type { Message } from "../support/message.js";
import { type Data, diskError, hashOf, toJson } from "./files.js";
import { currentRevision, type Revision } from "./revisions.js";
import type { Setup } from "./state.js";
import type { Workspace } from "./workspace.js";

export const ANALYSIS = "analysis.json";
export const REPORT = "report.html";
export const QUESTIONS = "questions.md";

export function documentName(revision: Revision): string {
  const { name } = revision.setup;
  return `${name}.hwpx` in revision.files ? `${name}.hwpx` : `${name}.docx`;
}

export function pdfName(revision: Revision): string | undefined {
  const name = `${revision.setup.name}.pdf`;
  return name in revision.files ? name : undefined;
}

/** All that Dokkit shows is also in `objects/`. So a file whose content is not there was changed by someone else. */
export function isEdited(workspace: Workspace, name: string): boolean {
  const bytes = workspace.read(name);
  return bytes !== undefined && !workspace.holds(hashOf(bytes));
}

/** Saves the user's version of a file that is about to be replaced. */
export function keep(workspace: Workspace, name: string, content: Uint8Array): Message {
  const kept = `kept/edited-${hashOf(content).slice(0, 8)}/${basename(name)}`;
  workspace.write(kept, content, true);
  return {
    en: `You edited ${basename(name)}. Your version is kept at ${workspace.path(kept)}; the new file is made without it.`,
    ko: `직접 고친 ${basename(name)} 파일은 ${workspace.path(kept)} 위치에 보관했습니다. 새 파일은 그 파일과 상관없이 만들었습니다.`,
  };
}

/** Puts a file where the user sees it, or takes it away, without losing what the user changed in the old one. */
export function show(workspace: Workspace, name: string, data: Data | undefined): Message[] {
  const present = workspace.read(name);
  if (data !== undefined) workspace.store(data);
  if (data === undefined ? !present : present?.equals(Buffer.from(data))) return [];
  const warnings = present && !workspace.holds(hashOf(present)) ? [keep(workspace, name, present)] : [];
  if (data === undefined) workspace.remove(name);
  else workspace.write(name, data);
  return warnings;
}

/**
 * Changes what is being filled. `analysis.json` is away while the state changes: a run that is killed here must not
 * leave one form's analysis to pass for the user's correction of another's.
 */
export function switchSetup(workspace: Workspace, setup: Setup): Message[] {
  const present = workspace.read(ANALYSIS);
  const shown = present !== undefined && hashOf(present) === setup.analysis;
  const warnings = shown ? [] : show(workspace, ANALYSIS, undefined);
  workspace.updateState({ setup });
  if (!shown) workspace.write(ANALYSIS, workspace.load(setup.analysis));
  return warnings;
}

function showImages(workspace: Workspace, revision: Revision): Message[] {
  const manifest = revision.figures.map(({ image: { object, type, width, height }, ...figure }) => ({
    file: `${object.slice(0, 12)}.${type}`,
    object,
    ...figure,
    pixels: { width, height },
  }));
  const wanted = new Set(["manifest.json", ...manifest.map(({ file }) => file)]);
  for (const name of workspace.list("images")) {
    const ours = /^[0-9a-f]{12}\.(png|jpeg)$/.test(name) && !isEdited(workspace, `images/${name}`);
    if (ours && !wanted.has(name)) workspace.remove(`images/${name}`);
  }
  workspace.write("images/manifest.json", toJson(manifest.map(({ object: _, ...entry }) => entry)));
  return manifest.flatMap(({ file, object }) => show(workspace, `images/${file}`, workspace.load(object)));
}

/** The unpacked result is only for reading, and is made anew by every run, so plain writes do. */
function unpack(workspace: Workspace, document: Uint8Array): void {
  workspace.remove("template_work");
  const parts = new Package(document);
  for (const name of parts.names()) {
    const path = workspace.path(`template_work/${name}`);
    try {
      if (!existsSync(dirname(path))) mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, parts.bytes(name) ?? "");
    } catch (error) {
      throw diskError(error, path);
    }
  }
}

/** Copies a revision's files to a folder of their own, before `undo` or another form replaces them. */
export function archive(workspace: Workspace, revision: Revision): Message {
  const folder = `kept/revision-${revision.number}`;
  for (const [name, digest] of Object.entries(revision.files))
    workspace.write(`${folder}/${name}`, workspace.load(digest));
  return {
    en: `Revision ${revision.number} of ${documentName(revision)} is kept in ${workspace.path(folder)}.`,
    ko: `${documentName(revision)}의 수정본 ${revision.number}번은 ${workspace.path(folder)} 폴더에 보관했습니다.`,
  };
}

/** Exports of the revision before would pass for the new one's. */
function staleExports(revision: Revision): string[] {
  const { name } = revision.setup;
  return [`${name}.pdf`, `${name}.hwp`, `${name}.redline.docx`].filter((file) => !(file in revision.files));
}

function waitingQuestions(revision: Revision): string {
  return `kept/typed-${revision.number}/${QUESTIONS}`;
}

/** A revision's `questions.md` with all that the user typed into it, even if another form was filled since. */
export function questionsOf(workspace: Workspace, revision: Revision): Buffer | undefined {
  const isShown = revision.number === workspace.state.revision;
  return workspace.read(isShown ? `output/${QUESTIONS}` : waitingQuestions(revision));
}

/** Answers that were typed and not yet taken wait for the user to come back to their form. */
function putQuestionsAside(workspace: Workspace, leaving: Revision | undefined, next: Revision): Message[] {
  const name = `output/${QUESTIONS}`;
  const typed = leaving && leaving.number !== next.number && isEdited(workspace, name) && workspace.read(name);
  const subject = ({ setup }: Revision): string => toJson([setup.original, setup.sources, setup.moreSources]);
  if (!typed || subject(leaving) === subject(next)) return [];
  const waiting = waitingQuestions(leaving);
  workspace.write(waiting, typed, true);
  workspace.remove(name);
  return [
    {
      en: `You edited ${QUESTIONS} of ${documentName(leaving)}. Your version is kept at ${workspace.path(waiting)}, and its answers are taken when you fill that form again.`,
      ko: `${documentName(leaving)}의 ${QUESTIONS}에 적은 답은 ${workspace.path(waiting)} 위치에 보관했습니다. 그 양식을 다시 작성하면 반영합니다.`,
    },
  ];
}

function leftAsEdited(file: string): Message {
  return {
    en: `Nothing changed, so ${file} stays as you edited it.`,
    ko: `바뀐 것이 없어 직접 고친 ${file} 파일을 그대로 두었습니다.`,
  };
}

/**
 * Makes a revision the current one. The document goes first, since it is the file that Word may be holding, and
 * `questions.md` last, after the state: until then it is the only record of what the user typed into it.
 * With `spareEdits`, a document that the user changed stays.
 */
export function publish(workspace: Workspace, revision: Revision, spareEdits = false): Message[] {
  const leaving = currentRevision(workspace);
  const name = documentName(revision);
  const output = (file: string): Message[] => {
    if (spareEdits && file !== QUESTIONS && isEdited(workspace, `output/${file}`)) return [leftAsEdited(file)];
    const digest = revision.files[file];
    return show(workspace, `output/${file}`, digest === undefined ? undefined : workspace.load(digest));
  };
  const changed =
    leaving?.files[name] !== revision.files[name] || (!spareEdits && isEdited(workspace, `output/${name}`));
  const others = Object.keys(revision.files).filter((file) => file !== name && file !== QUESTIONS);
  const warnings = [name, ...others, ...(changed ? staleExports(revision) : [])].flatMap(output);
  warnings.push(...show(workspace, "answers.json", toJson(revision.answers)), ...showImages(workspace, revision));
  unpack(workspace, workspace.load(revision.files[name] ?? ""));
  warnings.push(...switchSetup(workspace, revision.setup));
  warnings.push(...putQuestionsAside(workspace, leaving, revision));
  const waiting = leaving?.number === revision.number ? undefined : workspace.read(waitingQuestions(revision));
  workspace.updateState({ phase: 6, revision: revision.number });
  warnings.push(...output(QUESTIONS));
  if (waiting) workspace.write(`output/${QUESTIONS}`, waiting, true);
  return warnings;
}
