import type { Action, Desk, Language, Message, Places, Pulse, View } from "../protocol.js";
import { messageOf, type Word } from "./words.js";

/** A place on a page, in shares of its width and height. */
export interface Point {
  page: number;
  x: number;
  y: number;
}

/** What an editor is open for. `id` is a field's, a figure's, or a line's in the form. */
export interface Editing {
  kind: "item" | "figure" | "spot";
  id: string;
  /** Where the editor hangs. With none, it floats. */
  anchor?: Point;
  caret?: number;
  /** Saving goes on to the next question. */
  walking?: boolean;
  /** What was typed before, and could not be saved. */
  draft?: Action;
}

export interface Notice {
  tone: "error" | "note";
  message: Message;
  /** The document must be loaded again first. */
  stale?: boolean;
  unsaved?: Editing;
}

export type Tab = "questions" | "answers" | "checks" | "changes";

export interface State {
  language: Language;
  desk?: Desk;
  pulse?: Pulse;
  view?: View;
  /** It comes after its view, and the earlier one serves until then. */
  places?: Places & { revision: number };
  /** The files and the writer are shown, although there is a document. */
  atDesk: boolean;
  tab: Tab;
  editing?: Editing;
  /** Changes that were sent or wait to be, oldest first. */
  pending: Action[];
  /** Lines that were changed since `places` was made, so that it has their old text. */
  outdated: string[];
  notices: Notice[];
  adding?: { done: number; total: number };
  /** The server does not answer. */
  gone: boolean;
  /** The workspace has moved on while an editor was open. */
  behind: boolean;
}

export const state: State = {
  language: navigator.language.startsWith("ko") ? "ko" : "en",
  atDesk: false,
  tab: "questions",
  pending: [],
  outdated: [],
  notices: [],
  gone: false,
  behind: false,
};

let draw = (): void => {};

export function onChange(listener: () => void): void {
  draw = listener;
}

export function update(change: Partial<State>): void {
  Object.assign(state, change);
  draw();
}

export function tell(notice: Notice): void {
  const others = state.notices.filter(({ message, unsaved }) => unsaved || message.en !== notice.message.en);
  update({ notices: [...others, notice] });
}

export function dismiss(notice: Notice): void {
  update({ notices: state.notices.filter((other) => other !== notice) });
}

export function say(word: Word | Message, ...values: (string | number)[]): string {
  return (typeof word === "string" ? messageOf(word, ...values) : word)[state.language];
}
