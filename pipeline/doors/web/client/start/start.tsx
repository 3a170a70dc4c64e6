import type { JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import type { Desk } from "../../protocol.js";
import { Icon } from "../icons.js";
import { say, state } from "../state.js";
import { cancel, run } from "../sync.js";
import { Files } from "./files.js";
import { Destination, Writer } from "./writer.js";

export function Progress({ desk }: { desk: Desk }): JSX.Element {
  const { phase = 0, done, total } = state.pulse?.task ?? {};
  const button = useRef<HTMLButtonElement>(null);
  useEffect(() => button.current?.focus(), []);
  // Once the run is over, its pages are still on their way.
  const furthest = useRef(1);
  furthest.current = Math.max(furthest.current, phase);
  const now = furthest.current - 1;
  return (
    <main class="start">
      <section class="card progress">
        <h1>{say("filling")}</h1>
        <p class="muted">
          {desk.files
            .find(({ role }) => role === "form")
            ?.name.split("/")
            .at(-1)}
        </p>
        <ol aria-live="polite">
          {desk.phases.map((name, index) => (
            <li key={name.en} class={index < now ? "done" : ""} aria-current={index === now ? "step" : undefined}>
              <span class="step">
                {index < now ? <Icon name="check" /> : index === now ? <i class="spinner" /> : index + 1}
              </span>
              {say(name)}
              {index === now && total !== undefined && <small>{`${done} / ${total}`}</small>}
            </li>
          ))}
        </ol>
        <Destination writer={desk.writer} />
        <button ref={button} type="button" onClick={cancel}>
          {say("cancel")}
        </button>
      </section>
    </main>
  );
}

export function Start({ desk }: { desk: Desk }): JSX.Element {
  const has = (role: string): boolean => desk.files.some((file) => file.role === role);
  const failure = state.pulse?.failure;
  return (
    <main class="start">
      <h1>{say("headline")}</h1>
      <p class="lead">{say("lead")}</p>
      {failure && (
        <p class="notice error" role="alert">
          <Icon name="alert" />
          <span>{say(failure.message)}</span>
        </p>
      )}
      <div class="desk">
        <Files desk={desk} />
        <section class="card">
          <Writer writer={desk.writer} />
        </section>
        <section class="card go">
          <Destination writer={desk.writer} />
          {!(has("form") && has("sources")) && <small>{say(has("form") ? "noSources" : "needsForm")}</small>}
          <button
            type="button"
            class="primary large"
            disabled={!has("form") || !!desk.writer.problem || !!state.adding}
            onClick={() => run({ do: "fill" })}
          >
            {say("fill")}
          </button>
        </section>
      </div>
      <small class="folder">{say("keptIn", desk.folder)}</small>
    </main>
  );
}
