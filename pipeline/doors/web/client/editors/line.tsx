import type { JSX } from "preact";
import { useRef, useState } from "preact/hooks";
import type { Action, Spot } from "../../protocol.js";
import { finish } from "../editing.js";
import { type Editing, say } from "../state.js";
import type { Word } from "../words.js";
import { EditorForm } from "./parts.js";

/** Any line or empty cell of the form, whether or not a field was found there. */
export function LineEditor({ spot, editing: { draft, caret = 0 } }: { spot: Spot; editing: Editing }): JSX.Element {
  const { at, cell } = spot;
  const [shown] = useState(spot.text);
  const [line, setLine] = useState(draft?.do === "write" ? draft.text : shown.padEnd(caret));
  const [below, setBelow] = useState(draft?.do === "add" ? draft.text : undefined);
  const input = useRef<HTMLTextAreaElement>(null);
  const isBelow = below !== undefined;
  const [text, isChanged] = isBelow ? [below, below.trim() !== ""] : [line, line.trimEnd() !== shown.trimEnd()];
  const action: Action = isBelow ? { do: "add", at, text } : { do: "write", at, shown, text };
  const turn = (): void => {
    setBelow(isBelow ? undefined : "");
    input.current?.focus();
  };
  const remover = (word: Word, address: string): JSX.Element => (
    <button type="button" class="quiet danger" onClick={() => finish({ do: "remove", at: address })}>
      {say(word)}
    </button>
  );
  const others = !isChanged && (
    <>
      {at !== cell && (
        <button type="button" class="quiet" onClick={turn}>
          {say(isBelow ? "thisLine" : "addBelow")}
        </button>
      )}
      {cell && remover("removeTableRow", `rows ${cell}`)}
      {at !== cell && remover("removeLine", at)}
    </>
  );
  return (
    <>
      {(isBelow || shown.trim()) && <p class="guide">{say(isBelow ? "belowNote" : "lineNote")}</p>}
      <EditorForm action={isChanged ? action : undefined} others={others}>
        <textarea
          ref={input}
          class={isBelow ? "prose" : "line"}
          rows={isBelow ? 5 : 1}
          aria-label={say("writeHere")}
          spellcheck={false}
          value={text}
          onInput={({ currentTarget }) => (isBelow ? setBelow : setLine)(currentTarget.value)}
        />
      </EditorForm>
    </>
  );
}
