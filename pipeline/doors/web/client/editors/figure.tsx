import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { ShownFigure } from "../../protocol.js";
import { finish } from "../editing.js";
import { FileButton } from "../file-button.js";
import { type Editing, say } from "../state.js";
import { base64Of, EditorForm } from "./parts.js";
import { Quotes } from "./quotes.js";

interface Props {
  field: string;
  /** Left out, the field is a picture's cell that is still empty. */
  figure?: ShownFigure;
  editing: Editing;
}

export function FigureEditor({ field, figure, editing: { draft } }: Props): JSX.Element {
  const earlier = draft?.do === "figure" ? draft : undefined;
  const [caption, setCaption] = useState(earlier?.caption ?? figure?.caption);
  const [texts, setTexts] = useState(earlier?.texts ?? figure?.texts ?? []);
  const action = { do: "figure", field, figure: figure?.id, caption } as const;
  const isRedrawn = texts.some((text, index) => text !== figure?.texts[index]);
  const usePicture = async ([file]: File[]): Promise<void> =>
    finish(file && { ...action, picture: await base64Of(file) });
  if (!figure) {
    return (
      <EditorForm action={undefined}>
        <FileButton takes="picture" look="tonal" label={say("choosePicture")} onFiles={usePicture} />
      </EditorForm>
    );
  }
  const others = (
    <>
      <FileButton takes="picture" look="quiet" label={say("replacePicture")} onFiles={usePicture} />
      <button type="button" class="quiet danger" onClick={() => finish({ ...action, remove: true })}>
        {say("remove")}
      </button>
    </>
  );
  return (
    <>
      <EditorForm
        action={isRedrawn ? { ...action, texts } : caption === figure.caption ? undefined : action}
        others={others}
      >
        <label>
          {say("caption")}
          <input type="text" value={caption} onInput={({ currentTarget }) => setCaption(currentTarget.value)} />
        </label>
        {texts.length > 0 && (
          <fieldset class="texts">
            <legend>{say("figureTexts")}</legend>
            {texts.map((text, index) => (
              <input
                key={index}
                type="text"
                aria-label={figure.texts[index]}
                value={text}
                onInput={({ currentTarget }) => setTexts(texts.with(index, currentTarget.value))}
              />
            ))}
          </fieldset>
        )}
      </EditorForm>
      {figure.evidence.length > 0 && <Quotes evidence={figure.evidence} />}
    </>
  );
}
