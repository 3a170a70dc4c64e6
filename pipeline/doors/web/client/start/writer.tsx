import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { WriterChoice } from "../../protocol.js";
import { Icon } from "../icons.js";
import { say } from "../state.js";
import { changeDesk } from "../sync.js";

const WRITERS = ["offline", "gemini", "openai"] as const;

/** Where the sources will go, or what the writer still needs. */
export function Destination({
  writer: { name, model, hasKey, notice, problem },
}: {
  writer: WriterChoice;
}): JSX.Element {
  const need = name === "gemini" ? !hasKey && "needsKey" : !model ? "needsModel" : !hasKey && "needsKey";
  const text = say(problem ? need || problem : (notice ?? "staysHere"));
  return (
    <p class={`destination ${problem ? "lacking" : notice ? "leaves" : "stays"}`}>
      <Icon name={problem ? "alert" : notice ? "out" : "lock"} />
      <span title={text}>{text}</span>
    </p>
  );
}

let queue: Promise<void> = Promise.resolve();

/** In order, since each keystroke sends one. */
function choose(choice: { name: string; model?: string; key?: string }): void {
  queue = queue.then(() => changeDesk("writer", choice));
}

function Service({ writer: { name, hasKey, model: known } }: { writer: WriterChoice }): JSX.Element {
  const [model, setModel] = useState(known ?? "");
  return (
    <div class="service">
      <label>
        {say("key")}
        <input
          type="password"
          autocomplete="off"
          placeholder={hasKey ? say("keyHeld") : ""}
          onInput={({ currentTarget }) => choose({ name, model, key: currentTarget.value })}
        />
      </label>
      <label>
        {say("model")}
        <input
          type="text"
          spellcheck={false}
          value={model}
          placeholder={name === "gemini" ? say("usual") : ""}
          onInput={({ currentTarget: { value } }) => {
            setModel(value);
            choose({ name, model: value });
          }}
        />
      </label>
      <small>{say("keyNote")}</small>
    </div>
  );
}

export function Writer({ writer }: { writer: WriterChoice }): JSX.Element {
  const [chosen, setChosen] = useState(writer.name);
  return (
    <fieldset class="writers">
      <legend>{say("writer")}</legend>
      {WRITERS.map((name) => (
        <label key={name} class="option">
          <input
            type="radio"
            name="writer"
            checked={chosen === name}
            onChange={() => {
              setChosen(name);
              choose({ name });
            }}
          />
          <span>
            <b>{say(name)}</b>
            <small>{say(`${name}About`)}</small>
          </span>
        </label>
      ))}
      {writer.name !== "offline" && <Service key={writer.name} writer={writer} />}
    </fieldset>
  );
}
