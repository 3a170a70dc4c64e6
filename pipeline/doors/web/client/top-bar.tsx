import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { Download, View } from "../protocol.js";
import { leaveEditor } from "./editing.js";
import { Icon, IconButton } from "./icons.js";
import { say, state, update } from "./state.js";
import { cancel, download, report, run } from "./sync.js";

export const LANGUAGE_KEY = "dokkit-language";

function Downloads({ view }: { view: View }): JSX.Element {
  const [busy, setBusy] = useState(false);
  const endings: [Download, string][] = [
    ["document", view.format],
    ["pdf", "pdf"],
    view.format === "hwpx" ? ["hwp", "hwp"] : ["redline", "docx"],
    ["facts", "md"],
  ];
  const fetchFile = async (what: Download): Promise<void> => {
    document.getElementById("downloads")?.hidePopover();
    leaveEditor();
    setBusy(true);
    await download(what).catch(report);
    setBusy(false);
  };
  return (
    <>
      <button type="button" class="primary" popovertarget="downloads">
        {busy ? <i class="spinner" /> : <Icon name="download" />}
        {say(busy ? "preparing" : "download")}
      </button>
      <div id="downloads" class="menu" popover="auto">
        {endings.map(([what, ending]) => (
          <button key={what} type="button" class={what} onClick={() => fetchFile(what)}>
            {say(what)}
            <small>.{ending}</small>
          </button>
        ))}
      </div>
    </>
  );
}

function Status(): JSX.Element {
  const { pending, pulse, notices, desk } = state;
  const task = pulse?.task;
  const isLong = task?.action === "improve";
  const isBusy = pending.length > 0 || isLong;
  const isLost = notices.some(({ unsaved }) => unsaved);
  const phase = isLong ? desk?.phases[task.phase - 1] : undefined;
  return (
    <>
      <span class={`status ${isLost ? "lost" : ""}`} role="status">
        {isBusy ? <i class="spinner" /> : <Icon name={isLost ? "alert" : "check"} />}
        {say(phase ?? (isBusy ? "saving" : isLost ? "notSaved" : "saved"))}
      </span>
      {isLong && (
        <button type="button" class="link" onClick={cancel}>
          {say("cancel")}
        </button>
      )}
    </>
  );
}

function switchScreen(): void {
  leaveEditor();
  update({ atDesk: !state.atDesk });
}

function switchLanguage(): void {
  update({ language: state.language === "ko" ? "en" : "ko" });
  localStorage.setItem(LANGUAGE_KEY, state.language);
}

/** `view` is given while the document is shown. */
export function TopBar({ view }: { view?: View }): JSX.Element {
  return (
    <header class="top">
      <img src="icon.svg" alt="" width="26" height="26" />
      {view ? <h1 title={view.name}>{view.name}</h1> : <b>Dokkit</b>}
      {view && <Status />}
      <span class="grow" />
      {view && (
        <>
          <IconButton icon="undo" label={say("undo")} disabled={!view.canUndo} onClick={() => run({ do: "undo" })} />
          <IconButton icon="redo" label={say("redo")} disabled={!view.canRedo} onClick={() => run({ do: "redo" })} />
          <span class="divider" />
        </>
      )}
      {state.view && (
        <button type="button" class="quiet" onClick={switchScreen}>
          {say(state.atDesk ? "back" : "setup")}
        </button>
      )}
      <button type="button" class="quiet" lang={state.language === "ko" ? "en" : "ko"} onClick={switchLanguage}>
        {say("otherLanguage")}
      </button>
      {view && <Downloads view={view} />}
    </header>
  );
}
