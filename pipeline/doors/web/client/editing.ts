import type { Action, Area } from "../protocol.js";
import { type Editing, type Point, state, update } from "./state.js";
import { run } from "./sync.js";

/** An editor hangs under a place up to this share of a page high, and inside a taller one. */
const LOW = 0.2;

/** What had the focus before the editor took it. */
let opener: HTMLElement | undefined;

/** What saving the open editor would do now. */
let typed: Action | undefined;

export function noteTyped(action: Action | undefined): void {
  typed = action;
}

/** Going on to something else saves what was typed. Only Escape and the close button throw it away. */
export function keepTyped(): void {
  const action = typed;
  typed = undefined;
  if (action && state.editing) void run(action, state.editing);
}

export function anchorIn(area: Area | undefined, click?: Point): Point | undefined {
  if (!area) return undefined;
  const y = area.bottom - area.top < LOW ? area.bottom : (click?.y ?? area.top + 0.03);
  return { page: area.page, x: area.left, y };
}

export function edit(editing: Editing): void {
  if (!document.activeElement?.closest(".editor")) opener = document.activeElement as HTMLElement;
  if (editing.kind !== state.editing?.kind || editing.id !== state.editing.id) keepTyped();
  update({ editing });
}

export function editItem(id: string, walking = false): void {
  const areas = state.places?.fields[id] ?? [];
  const [first] = areas;
  const beside = areas.filter(({ page, top }) => page === first?.page && top - first.top < LOW);
  const bottom = Math.max(...beside.map((area) => area.bottom));
  edit({ kind: "item", id, walking, anchor: anchorIn(first && { ...first, bottom }) });
}

export function closeEditor(): void {
  typed = undefined;
  update({ editing: undefined });
  const target = opener?.isConnected && opener !== document.body ? opener : document.getElementById("tab-questions");
  target?.focus({ preventScroll: true });
}

/** The open questions, without those whose answer is on its way. */
export function openQuestions(): string[] {
  const sent = new Set(state.pending.flatMap((action) => ("field" in action ? [action.field] : [])));
  return state.view?.questions.filter((id) => !sent.has(id)) ?? [];
}

/** Opens the question after or before the present one. Past the end, the walk is over. */
export function walk(step: 1 | -1 = 1): void {
  const all = state.view?.questions ?? [];
  const at = all.indexOf(state.editing?.id ?? "");
  const ahead = step > 0 ? all.slice(at + 1) : all.slice(0, Math.max(at, 0)).reverse();
  const open = openQuestions();
  const next = ahead.find((id) => open.includes(id));
  if (next !== undefined) editItem(next, true);
  else if (state.editing && step > 0) leaveEditor();
}

export function leaveEditor(): void {
  keepTyped();
  if (state.editing) closeEditor();
}

/** Ends the open editor with a change, or with none. */
export function finish(action?: Action): void {
  typed = action;
  if (state.editing?.walking) walk();
  else leaveEditor();
}
