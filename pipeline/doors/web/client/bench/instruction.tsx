import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { closeEditor } from "../editing.js";
import { say, state } from "../state.js";
import { run } from "../sync.js";

/** For one section, or with no `field` for the whole document. */
export function Instruction({ field }: { field?: string }): JSX.Element {
  const draft = field ? state.editing?.draft : undefined;
  const [instruction, setInstruction] = useState(draft?.do === "improve" ? draft.instruction : "");
  const { desk, editing } = state;
  const isBusy = state.pending.some((action) => action.do === "improve");
  const example = field ? "exampleSection" : desk?.writer.name === "offline" ? "exampleOffline" : "exampleModel";
  const send = async (event: Event): Promise<void> => {
    event.preventDefault();
    if (field) closeEditor();
    if (await run({ do: "improve", instruction, field }, field ? editing : undefined)) setInstruction("");
  };
  return (
    <form class="instruction" onSubmit={send}>
      <input
        type="text"
        aria-label={say(field ? "instructSection" : "instruct")}
        placeholder={say(example)}
        value={instruction}
        onInput={({ currentTarget }) => setInstruction(currentTarget.value)}
      />
      <button type="submit" disabled={!instruction.trim() || isBusy}>
        {say("apply")}
      </button>
    </form>
  );
}
