import { isDeepStrictEqual } from "node:util";
import { type Edits, isEditing } from "../../../agents/filler/editing/take.js";
import { titled } from "../../../agents/filler/editing/view.js";
import { HOST } from "../../../agents/filler/model/desk.js";
import { DokkitError, reasonOf } from "../../../support/errors.js";
import type { Language } from "../../../support/message.js";
import { acquireLock } from "../../../workspace/lock.js";
import { Workspace } from "../../../workspace/workspace.js";
import { edit } from "../../commands/edit.js";
import type { Result } from "../../context/result.js";
import { briefing } from "./briefing.js";
import { LOOK, lookAt } from "./look.js";
import { Mailbox, MOST_RETURNS } from "./mailbox.js";
import { replay, type Watch } from "./replay.js";
import {
  EDITION,
  FOLDER,
  type HostJob,
  type HostState,
  LOCK_WAIT_MS,
  readState,
  requireState,
  writeFiles,
} from "./state.js";

/** `text` is for the host model, and so always in English. */
export interface HostReply {
  status: "tasks" | "mend" | "done";
  /** The ids of the open tasks. */
  tasks: string[];
  text: string;
  result?: Result;
  /** The language that the job was started with. */
  language?: Language;
  /** The paths of PNG pictures of the pages that the text is about. */
  pictures?: string[];
}

interface DoorOptions extends Watch {
  workspace?: string;
  /** The host has no files: all of the brief is in the text. */
  inline?: boolean;
}

const DONE = "Done. No task is open.";

function mendText(mailbox: Mailbox, { returns }: HostState): string[] {
  return mailbox.open.flatMap(({ id, key }) => {
    const problems = mailbox.problems.get(id);
    const last = (returns[key] ?? 0) >= MOST_RETURNS ? " Next time, whatever still fails is left out." : "";
    return problems ? [`Mend ${id}, and submit it again.${last}\n${problems.map((one) => `- ${one}`).join("\n")}`] : [];
  });
}

async function advance(
  workspace: Workspace,
  state: HostState,
  offers: Map<string, string>,
  options: DoorOptions,
): Promise<HostReply> {
  const { signal, onProgress, inline } = options;
  // A host that only corrects the draft expects the sources with its first writing task.
  const keepsDraft = state.open.some(
    ({ key, prompts }) =>
      prompts.includes("reading") && offers.has(key) && !isEditing({ ...JSON.parse(offers.get(key) ?? "") }),
  );
  const seen = keepsDraft ? [] : state.shown;
  const mailbox = new Mailbox(workspace, state, offers);
  const result = await replay(workspace.root, state.job, mailbox, { signal, onProgress }).catch(
    async (error: unknown) => {
      // What the host wrote is kept, though a later phase failed.
      if (mailbox.taken.length > 0) await writeFiles(workspace, new Map(), state);
      throw error;
    },
  );
  const tasks = mailbox.open.map(({ id }) => id);
  const fresh = mailbox.open.filter(({ key }) => !state.open.some((earlier) => earlier.key === key));
  const next = fresh.length > 0 ? briefing(workspace, fresh, seen, inline) : undefined;
  const shown = [...new Set([...seen, ...(next?.digests ?? [])])];
  const look = result && (await lookAt(workspace, result, options));
  const files = new Map([...mailbox.files, ...(next?.files ?? []), ...(look?.files ?? [])]);
  await writeFiles(workspace, files, {
    ...state,
    open: mailbox.open,
    shown,
    done: result !== undefined,
    edition: EDITION,
  });

  const lines = [
    mailbox.taken.length > 0 ? `Taken: ${mailbox.taken.join(", ")}.` : "",
    titled(
      "Left out, since it still did not hold:",
      mailbox.leftOut.map((one) => `- ${one}`),
    ),
    offers.size > 0 && !result
      ? "The form, the sources or the answers changed since the brief, so some tasks are new."
      : "",
    ...mendText(mailbox, state),
    result ? DONE : `Open: ${tasks.join(", ")}.`,
    next?.text,
    look?.text,
  ];
  const status = result ? "done" : mailbox.problems.size > 0 ? "mend" : "tasks";
  const pictures = look ? [...look.files.keys()] : fresh.flatMap((task) => task.pictures ?? []);
  return {
    status,
    tasks,
    text: lines.filter(Boolean).join("\n\n"),
    result: look?.result,
    ...shownWith(workspace, state, pictures),
  };
}

function shownWith(
  workspace: Workspace,
  { job }: HostState,
  pictures: string[],
): Pick<HostReply, "pictures" | "language"> {
  return { pictures: pictures.map((name) => workspace.path(name)), language: job.options.language };
}

/** Takes the host's corrections to a finished result, and shows it the new one. */
async function correct(workspace: Workspace, state: HostState, reply: Edits, options: DoorOptions): Promise<HostReply> {
  const { signal, onProgress } = options;
  const { pdf, language } = state.job.options;
  const common = { workspace: workspace.root, pdf, language, signal, onProgress, waitMs: LOCK_WAIT_MS };
  if (Object.values(reply).every((part) => Array.isArray(part) && part.length === 0))
    return { status: "done", tasks: [], text: DONE };
  const { lines, edits, working, notes } = reply;
  const result = await edit({ ...common, lines, edits, working, notes, author: HOST });
  const look = await lookAt(workspace, result, options);
  await writeFiles(workspace, look.files);
  const shown = shownWith(workspace, state, [...look.files.keys()]);
  return {
    status: "done",
    tasks: [],
    text: `Taken: ${LOOK}.\n\n${DONE}\n\n${look.text}`,
    result: look.result,
    ...shown,
  };
}

/** Begins a fill or an improvement whose writer is the host. The same job, if it is unfinished, goes on. */
export async function startAgent({ inline, ...given }: HostJob & { inline?: boolean }): Promise<HostReply> {
  const { signal, onProgress, waitMs: _, workspace: folder, ...options } = given.options;
  const job = JSON.parse(JSON.stringify({ kind: given.kind, options })) as HostJob;
  const workspace = new Workspace(folder);
  const earlier = readState(workspace);
  const replies = earlier && !earlier.done && isDeepStrictEqual(earlier.job, job) ? earlier.replies : {};
  const state = { job, open: [], replies, returns: {}, shown: [], done: false };
  return advance(workspace, state, new Map(), { signal, onProgress, inline });
}

function noSuchTask(ids: string[], { open }: HostState): DokkitError {
  const list = open.map(({ id }) => id).join(", ");
  return new DokkitError("usage", {
    en: `"${ids.join('", "')}" is no open task. ${list ? `Open: ${list}. Name each reply by its task: {"${open[0]?.id}": <reply>}.` : "The form is finished; use `dokkit improve` to change it."}`,
    ko: `"${ids.join('", "')}"은(는) 열려 있는 작업이 아닙니다. ${list ? `열린 작업: ${list}. 답마다 작업 이름을 붙여 주세요: {"${open[0]?.id}": <답>}.` : "작성이 끝났습니다. 고치려면 `dokkit improve`를 사용해 주세요."}`,
  });
}

/** Opens the tasks of a job that an earlier release began as this one puts them. */
async function reopened(workspace: Workspace, options: DoorOptions): Promise<HostReply | undefined> {
  const state = requireState(workspace);
  if (state.done || state.edition === EDITION) return undefined;
  return advance(workspace, { ...state, open: [], shown: [] }, new Map(), options);
}

/** All open tasks, or one of them, with everything that is needed to answer. */
export async function brief({ task, inline, ...options }: DoorOptions & { task?: string }): Promise<HostReply> {
  const workspace = new Workspace(options.workspace);
  await reopened(workspace, options);
  const state = requireState(workspace);
  const tasks = state.open.map(({ id }) => id);
  if (task !== undefined && !tasks.includes(task)) throw noSuchTask([task], state);
  if (state.done) return { status: "done", tasks, text: DONE };
  const wanted = state.open.filter(({ id }) => task === undefined || id === task);
  const { text, files } = briefing(workspace, wanted, [], inline);
  if (files.size > 0) await writeFiles(workspace, files);
  return {
    status: "tasks",
    tasks,
    text: task ? text : `Open: ${tasks.join(", ")}.\n\n${text}`,
    ...shownWith(
      workspace,
      state,
      wanted.flatMap(({ pictures = [] }) => pictures),
    ),
  };
}

function parseReplies(json: string): Record<string, unknown> {
  try {
    const replies: unknown = JSON.parse(json.replace(/^\uFEFF/, ""));
    if (typeof replies === "object" && replies && !Array.isArray(replies)) return replies as Record<string, unknown>;
    throw new Error("it is no object");
  } catch (error) {
    throw new DokkitError("usage", {
      en: `The answers are not a JSON object (${reasonOf(error)}). Mend them and submit again; nothing was taken.`,
      ko: `답이 JSON 객체가 아닙니다(${reasonOf(error)}). 고쳐서 다시 제출해 주세요. 반영된 내용은 없습니다.`,
    });
  }
}

/** Checks the host's replies, and says what to mend or what comes next. Submits that run side by side take turns. */
export async function submit({ answers, ...options }: DoorOptions & { answers: string }): Promise<HostReply> {
  const workspace = new Workspace(options.workspace);
  const replies = parseReplies(answers);
  requireState(workspace);
  const release = await acquireLock(workspace.path(`${FOLDER}/locks`), LOCK_WAIT_MS * 5, options.signal);
  try {
    const anew = await reopened(workspace, options);
    const state = requireState(workspace);
    if (state.done && Object.hasOwn(replies, LOOK))
      return await correct(workspace, state, { ...(replies[LOOK] as Edits) }, options);
    // A mended file still holds the replies that were taken from it. Those are passed over.
    const answered = state.open.filter(({ id }) => Object.hasOwn(replies, id));
    if (answered.length === 0 && anew) return anew;
    if (answered.length === 0) throw noSuchTask(Object.keys(replies), state);
    const offers = new Map(answered.map(({ id, key }) => [key, JSON.stringify(replies[id])]));
    return await advance(workspace, state, offers, options);
  } finally {
    release();
  }
}
