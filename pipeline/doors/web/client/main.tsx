import { type JSX, render } from "preact";
import type { Desk, Language } from "../protocol.js";
import { get } from "./api.js";
import { Pages } from "./bench/pages.js";
import { Panel } from "./bench/panel.js";
import { closeEditor, leaveEditor, walk } from "./editing.js";
import { Notices } from "./notices.js";
import { addDropped } from "./start/adding.js";
import { Progress, Start } from "./start/start.js";
import { onChange, say, state, update } from "./state.js";
import { follow, report, run } from "./sync.js";
import { LANGUAGE_KEY, TopBar } from "./top-bar.js";

function isFilling(): boolean {
  return state.pulse?.task?.action === "fill" || state.pending.some((action) => action.do === "fill");
}

function showsDocument(): boolean {
  return state.view !== undefined && !state.atDesk && !isFilling();
}

function Screen(): JSX.Element {
  const { desk, pulse, view } = state;
  if (view && showsDocument()) {
    return (
      <main class="bench">
        <Pages view={view} />
        <Panel view={view} />
      </main>
    );
  }
  if (desk && isFilling()) return <Progress desk={desk} />;
  if (desk && pulse && (state.atDesk || pulse.revision === undefined)) return <Start desk={desk} />;
  return (
    <main class="waiting">
      <i class="spinner" /> {say("opening")}
    </main>
  );
}

function draw(): void {
  document.documentElement.lang = state.language;
  document.title = state.view ? `${state.view.name} · Dokkit` : "Dokkit";
  render(
    <>
      <TopBar view={showsDocument() ? state.view : undefined} />
      <Screen />
      <Notices />
    </>,
    document.body,
  );
}

/** Keys go by their place on the keyboard, so they also work while it types Hangul. */
function onKey(event: KeyboardEvent): void {
  const { code, target, altKey, shiftKey } = event;
  if (!showsDocument() || event.isComposing) return;
  const isTyping = (target as Element).closest("input, textarea, select, .editor") !== null;
  const command = event.ctrlKey || event.metaKey;
  const way = code === "KeyY" || shiftKey ? "redo" : "undo";
  if (code === "Escape" && state.editing) closeEditor();
  else if (altKey && (code === "ArrowDown" || code === "ArrowUp")) walk(code === "ArrowUp" ? -1 : 1);
  else if (!isTyping && !command && !altKey && code === "KeyN") walk();
  else if (!isTyping && command && (code === "KeyZ" || code === "KeyY")) {
    if (state.pending.length > 0 || state.view?.[way === "undo" ? "canUndo" : "canRedo"]) void run({ do: way });
  } else return;
  event.preventDefault();
}

/** A file that is dropped anywhere is added. Left to itself, the browser would leave the page for it. */
function onDrag(event: DragEvent): void {
  const { dataTransfer, type } = event;
  if (!dataTransfer?.types.includes("Files")) return;
  event.preventDefault();
  document.body.classList.toggle("dragging", type === "dragover");
  if (type !== "drop" || isFilling()) return;
  leaveEditor();
  update({ atDesk: state.view !== undefined });
  void addDropped(dataTransfer);
}

addEventListener("keydown", onKey);
for (const type of ["dragover", "dragleave", "drop"] as const) addEventListener(type, onDrag);
addEventListener("beforeunload", (event) => {
  // The first is with the server, and will be finished there.
  if (state.pending.length > 1 || state.notices.some(({ unsaved }) => unsaved)) event.preventDefault();
});

const remembered = localStorage.getItem(LANGUAGE_KEY) as Language | null;
onChange(draw);
update({ language: remembered ?? state.language });
get<Desk>("desk").then((desk) => update({ desk, language: remembered ?? desk.language ?? state.language }), report);
void follow();
