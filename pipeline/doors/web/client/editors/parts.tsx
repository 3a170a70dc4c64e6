import type { ComponentChildren, JSX } from "preact";
import type { Action } from "../../protocol.js";
import { finish, noteTyped } from "../editing.js";
import { say, state } from "../state.js";

interface FormProps {
  /** What saving does. Undefined while nothing has been changed. */
  action: Action | undefined;
  /** Buttons at the left of the last row. */
  others?: ComponentChildren;
  children: ComponentChildren;
}

/** Enter saves, except in running text, where Ctrl+Enter does. Shift+Enter breaks a line. */
export function EditorForm({ action, others, children }: FormProps): JSX.Element {
  noteTyped(action);
  const walking = state.editing?.walking;
  const save = (event: Event): void => {
    event.preventDefault();
    finish(action);
  };
  const onKey = (event: KeyboardEvent): void => {
    const target = event.target as Element;
    if (event.key !== "Enter" || event.isComposing || event.shiftKey || target.matches("button")) return;
    if (event.ctrlKey || event.metaKey || !target.matches(".prose")) save(event);
  };
  return (
    <form onSubmit={save} onKeyDown={onKey}>
      {children}
      <div class="buttons">
        <button type="submit" class="primary">
          {say(walking ? (action ? "saveNext" : "skip") : "save")}
        </button>
        <span class="grow" />
        {others}
      </div>
    </form>
  );
}

export function base64Of(file: File): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(String(reader.result).replace(/^[^,]*,?/, ""));
    reader.onerror = reject;
    reader.readAsDataURL(file);
  });
}
