import type { JSX } from "preact";
import { edit } from "./editing.js";
import { Icon, IconButton } from "./icons.js";
import { dismiss, type Notice, say, state, update } from "./state.js";
import { reload, report } from "./sync.js";

async function takeUp(notice: Notice): Promise<void> {
  if (notice.stale) await reload();
  dismiss(notice);
  if (notice.unsaved) edit({ ...notice.unsaved, walking: false });
}

export function Notices(): JSX.Element {
  const { notices, gone, behind } = state;
  return (
    <div class="notices" aria-live="polite">
      {gone && (
        <p class="notice error">
          <Icon name="alert" />
          <span>{say("gone")}</span>
        </p>
      )}
      {behind && state.editing && !notices.some(({ stale }) => stale) && (
        <p class="notice">
          <span>{say("stale")}</span>
          <button type="button" onClick={() => reload().catch(report)}>
            {say("reload")}
          </button>
        </p>
      )}
      {notices.map((notice, index) => (
        <p key={index} class={`notice ${notice.tone}`}>
          {notice.tone === "error" && <Icon name="alert" />}
          <span>{say(notice.message)}</span>
          {(notice.stale || notice.unsaved) && (
            <button type="button" onClick={() => takeUp(notice).catch(report)}>
              {say(notice.stale ? "reload" : "editAgain")}
            </button>
          )}
          {/* What the command line does with this flag is done on the first screen. */}
          {notice.message.en.includes("--writer") && !state.atDesk && (
            <button type="button" onClick={() => update({ atDesk: true })}>
              {say("chooseWriter")}
            </button>
          )}
          <IconButton icon="close" label={say("close")} onClick={() => dismiss(notice)} />
        </p>
      ))}
    </div>
  );
}
