import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import type { Removed, View } from "../../protocol.js";
import { Icon } from "../icons.js";
import { say, state } from "../state.js";
import { run } from "../sync.js";
import type { Word } from "../words.js";

function Gate({ id, detail, places }: View["failed"][number]): JSX.Element {
  const shown = useRef(0);
  const isPlaced = places.some((at) => (state.places?.nodes[at] ?? state.places?.fields[at])?.length);
  const showNext = (): void => {
    const flags = document.querySelectorAll(`.flag[data-gate="${CSS.escape(id)}"]`);
    const flag = flags[shown.current++ % flags.length];
    flag?.scrollIntoView({ block: "center" });
    flag?.animate({ boxShadow: ["0 0 0 12px #b3261e40", "0 0 0 0 #b3261e00"] }, 900);
  };
  return (
    <li class="failed">
      <p>{say(detail)}</p>
      {isPlaced && (
        <button type="button" class="link" onClick={showNext}>
          {say("showPlace")}
        </button>
      )}
    </li>
  );
}

function Wording({ removed }: { removed: Removed[] }): JSX.Element {
  return (
    <ul class="notes">
      {removed.map(({ at, span, text, now }) => (
        <li key={`${at} ${span}`}>
          <p class="clamped">
            <del>{text || say("wordless")}</del> {now && <ins>{now}</ins>}
          </p>
          <button type="button" class="link" onClick={() => run({ do: "restore", at, span })}>
            {say("restore")}
          </button>
        </li>
      ))}
    </ul>
  );
}

function Notes({ title, lines = [] }: { title: Word; lines?: string[] }): JSX.Element | null {
  if (lines.length === 0) return null;
  return (
    <>
      <h2>{say(title)}</h2>
      <ul class="notes">
        {lines.map((line) => (
          <li key={line}>{line}</li>
        ))}
      </ul>
    </>
  );
}

export function Checks({ view: { failed, passed, warnings, removed, call } }: { view: View }): JSX.Element {
  const [guides, wording] = [removed.filter(({ guide }) => guide), removed.filter(({ guide }) => !guide)];
  return (
    <>
      <p class="summary passed">
        <Icon name="check" /> {say("passed", passed)}
      </p>
      {failed.length > 0 && <h2>{say("failed")}</h2>}
      <ul class="notes">
        {failed.map((gate) => (
          <Gate key={gate.id} {...gate} />
        ))}
      </ul>
      {wording.length > 0 && <h2>{say("removed")}</h2>}
      <Wording removed={wording} />
      <Notes title="notices" lines={warnings.map((warning) => say(warning))} />
      <Notes title="deadline" lines={call?.deadline ? [call.deadline] : []} />
      <Notes title="eligibility" lines={call?.eligibility} />
      <Notes title="attachments" lines={call?.attachments} />
      {guides.length > 0 && (
        <details>
          <summary>{say("guides", guides.length)}</summary>
          <Wording removed={guides} />
        </details>
      )}
    </>
  );
}
