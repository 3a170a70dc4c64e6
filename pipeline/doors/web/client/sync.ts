import type { Action, Desk, Done, Download, Message, Pulse, View } from "../protocol.js";
import { failureIn, GONE, get, post } from "./api.js";
import { dismiss, type Editing, type Notice, type State, state, tell, update } from "./state.js";
import { messageOf } from "./words.js";

const QUIET_PULSE_MS = 1000;
const BUSY_PULSE_MS = 250;
/** Finding the places takes the worker from drawing, so the new page is fetched first. */
const PLACES_DELAY_MS = 60;

const SKILL: Notice = { tone: "note", message: messageOf("skill") };

/** The revision that this tab's next change builds on: the one that it shows, or the one that it made last. */
let seen: number | undefined;
let queue: Promise<unknown> = Promise.resolve();
/** Counts this tab's changes, so that a pulse from before one is not taken for someone else's. */
let changes = 0;

/** Many warnings come again with every run. */
const told = new Set<string>();

export function report(error: unknown): void {
  const { code, message } = failureIn(error);
  if (code === GONE.code) update({ gone: true });
  else tell({ tone: "error", message, stale: code === "stale" });
}

async function loadPlaces(): Promise<void> {
  if (state.pending.length > 0 || !state.view?.pages.length || state.places?.revision === state.view.revision) return;
  const places = await get<NonNullable<State["places"]>>("places");
  if (places.revision === state.view.revision) update({ places, ...(state.pending.length === 0 && { outdated: [] }) });
}

function show(view: View): void {
  const isSameForm = view.name === state.view?.name;
  update({ view, behind: false, ...(!isSameForm && { places: undefined, editing: undefined }) });
}

function findPlacesSoon(): void {
  if (state.places?.revision === state.view?.revision && state.pending.length === 0) update({ outdated: [] });
  setTimeout(() => loadPlaces().catch(report), PLACES_DELAY_MS);
}

/** Takes the workspace as it is now. */
export async function reload(): Promise<void> {
  const view = await get<View>("view");
  seen = view.revision;
  show(view);
  findPlacesSoon();
}

async function send(action: Action, from: Editing | undefined): Promise<boolean> {
  let done: Done;
  try {
    done = await post<Done>("run", { action, seen, language: state.language });
  } catch (error) {
    const { code, message } = failureIn(error);
    const unsaved = from && { ...from, draft: action };
    if (code === "aborted") tell({ tone: "note", message: messageOf("cancelled") });
    // A fill's failure comes with the pulse, so that a tab which was opened later sees it too.
    else if (action.do !== "fill") tell({ tone: "error", message, stale: code === "stale", unsaved });
    return false;
  }
  seen = done.revision;
  const view = await get<View>("view").catch(report);
  // Someone else may have come in between. The next pulse deals with that.
  if (view?.revision === seen) show(view);
  if (action.do === "fill") update({ atDesk: false, tab: "questions" });
  if (action.do === "improve" && !done.unchanged) update({ tab: "changes" });
  const isListed = (warning: Message): boolean => !!view?.warnings.some(({ en }) => en === warning.en);
  const isNews = (warning: Message): boolean =>
    !told.has(warning.en) && (action.do === "improve" || !isListed(warning));
  const notes = done.warnings.filter((warning) => isNews(warning) || (done.unchanged && !isListed(warning)));
  for (const { en } of done.warnings) told.add(en);
  if (done.unchanged && action.do !== "fill" && notes.length === 0) notes.push(messageOf("unchanged"));
  for (const message of notes) tell({ tone: "note", message });
  return true;
}

/** Makes a change once those before it are made, so that the user can type on. If it fails, `from` can be reopened. */
export function run(action: Action, from?: Editing): Promise<boolean> {
  update({
    pending: [...state.pending, action],
    outdated: "at" in action ? [...state.outdated, action.at] : state.outdated,
    notices: state.notices.filter(({ unsaved }) => unsaved),
  });
  const done = queue.then(async () => {
    const made = await send(action, from);
    changes++;
    update({ pending: state.pending.slice(1), pulse: state.pulse && { ...state.pulse, task: undefined } });
    findPlacesSoon();
    return made;
  });
  queue = done;
  return done;
}

export function cancel(): void {
  post("cancel", {}).catch(report);
}

export async function changeDesk(path: string, body: object): Promise<void> {
  await post<Desk>(path, body).then((desk) => update({ desk }), report);
}

export async function download(what: Download): Promise<void> {
  await queue;
  const file = await post<{ name: string; base64: string; warnings: Message[] }>("download", { what, seen });
  const bytes = Uint8Array.from(atob(file.base64), (character) => character.charCodeAt(0));
  const href = URL.createObjectURL(new Blob([bytes], { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href, download: file.name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
  for (const message of file.warnings) tell({ tone: "note", message });
}

async function beat(): Promise<void> {
  const before = changes;
  const pulse = await get<Pulse>("pulse");
  if (before !== changes) return;
  if (pulse.skill !== (state.pulse?.skill ?? false)) (pulse.skill ? tell : dismiss)(SKILL);
  if (state.gone || JSON.stringify(pulse) !== JSON.stringify(state.pulse)) update({ pulse, gone: false });
  if (state.pending.length > 0 || pulse.revision === undefined || pulse.revision === state.view?.revision) return;
  if (!state.editing) await reload();
  else if (!state.behind) update({ behind: true });
}

/** Follows the workspace for as long as the page is open. */
export async function follow(): Promise<void> {
  let last = "";
  for (;;) {
    await beat().catch((error: unknown) => {
      if (failureIn(error) === GONE || String(error) !== last) report(error);
      last = String(error);
    });
    const isBusy = state.pulse?.task !== undefined || state.pending.length > 0;
    await new Promise((resolve) => setTimeout(resolve, isBusy ? BUSY_PULSE_MS : QUIET_PULSE_MS));
  }
}
