import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { Action, Item } from "../../protocol.js";
import { Instruction } from "../bench/instruction.js";
import { finish } from "../editing.js";
import { FileButton } from "../file-button.js";
import { type Editing, say, state } from "../state.js";
import { ChoiceInput, RowsInput, TextInput } from "./inputs.js";
import { base64Of, EditorForm } from "./parts.js";
import { Quotes } from "./quotes.js";

/** A value, a choice, rows or a section. */
export function ItemEditor({ item, editing }: { item: Item; editing: Editing }): JSX.Element {
  const { id, kind, answer, question, guide } = item;
  const sent = state.pending.findLast((action) => action.do === "set" && action.field === id);
  const latest = sent?.do === "set" ? sent.value : item.value;
  const [typed, setTyped] = useState(editing.draft?.do === "set" ? editing.draft.value : undefined);
  const value = typed ?? latest;
  const isChanged = JSON.stringify(value) !== JSON.stringify(latest);
  const setTo = (to: Item["value"]): Action => ({ do: "set", field: id, value: to });
  const addPicture = async ([file]: File[]): Promise<void> =>
    finish(
      file && { do: "figure", field: id, caption: file.name.replace(/\.\w+$/, ""), picture: await base64Of(file) },
    );
  const isOwn = answer?.author === "user";
  const Grid = kind === "list" ? RowsInput : ChoiceInput;
  const others = (
    <>
      {kind === "section" && answer && !isChanged && (
        <FileButton takes="picture" look="quiet" label={say("addPicture")} onFiles={addPicture} />
      )}
      {question && answer && !isChanged && (
        <button type="button" class="quiet" onClick={() => finish(setTo(value))}>
          {say("confirm")}
        </button>
      )}
      {(item.state === "open" || item.state === "answered") && (
        <button type="button" class="quiet" onClick={() => finish(setTo(""))}>
          {say("leaveBlank")}
        </button>
      )}
    </>
  );
  return (
    <>
      {question && <p class="asked">{say(question)}</p>}
      {item.state === "sign" && <p class="asked">{say("signNote")}</p>}
      {!question && !isOwn && answer?.confidence === "low" && <p class="asked">{say("unsure")}</p>}
      {guide && <p class="guide">{say("formSays", guide)}</p>}
      <EditorForm action={isChanged ? setTo(value) : undefined} others={others}>
        {typeof value === "string" && (kind === "value" || kind === "section") ? (
          <TextInput item={item} value={value} onChange={setTyped} />
        ) : (
          <Grid item={item} value={typeof value === "string" ? [] : value} onChange={setTyped} />
        )}
      </EditorForm>
      {kind === "section" && !isOwn && !isChanged && <Instruction field={id} />}
      {answer && (isOwn ? <small class="evidence">{say("yours")}</small> : <Quotes evidence={answer.evidence} />)}
    </>
  );
}
