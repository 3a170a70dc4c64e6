import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { View } from "../../protocol.js";
import { closeEditor } from "../editing.js";
import { IconButton } from "../icons.js";
import { type Editing, type Point, say, state } from "../state.js";
import { Title } from "../title.js";
import { FigureEditor } from "./figure.js";
import { ItemEditor } from "./item.js";
import { LineEditor } from "./line.js";

/** Pages are as wide as their column, so a place down the column is a multiple of its width. */
function positionOf({ page, x, y }: Point, { pages }: View): Record<string, string> {
  const above = pages.slice(0, page + 1).map(({ width, height }, index) => (height / width) * (index < page ? 1 : y));
  const widths = above.reduce((sum, height) => sum + height, 0);
  return { "--x": `${x * 100}cqw`, "--y": `calc(${widths * 100}cqw + ${above.length - 1} * var(--page-gap))` };
}

function contentOf(view: View, editing: Editing): { title: string; wide?: boolean; body?: JSX.Element } {
  const { kind, id } = editing;
  const item = view.items.find((one) => kind === "item" && one.id === id);
  if (item && item.kind !== "image") {
    const wide = item.kind === "section" || item.kind === "list";
    return { title: item.title, wide, body: <ItemEditor item={item} editing={editing} /> };
  }
  const figure = view.figures.find((one) => (kind === "figure" ? one.id === id : one.field === item?.id));
  const field = figure?.field ?? item?.id;
  if (field !== undefined)
    return {
      title: item?.title ?? say("figure"),
      body: <FigureEditor field={field} figure={figure} editing={editing} />,
    };
  const spot = state.places?.spots.find(({ at }) => kind === "spot" && at === id);
  const wide = (spot?.text.length ?? 0) > 40;
  return { title: say("writeHere"), wide, body: spot && <LineEditor spot={spot} editing={editing} /> };
}

export function Editor({ view, editing }: { view: View; editing: Editing }): JSX.Element | null {
  const box = useRef<HTMLDivElement>(null);
  const { title, wide, body } = contentOf(view, editing);
  const isLost = !body;
  useLayoutEffect(() => {
    if (isLost) closeEditor();
  }, [isLost]);
  useLayoutEffect(() => {
    const find = (selector: string): HTMLInputElement | null | undefined => box.current?.querySelector(selector);
    const first = find(":checked") ?? find("form input:not([hidden]), form textarea") ?? find("form button");
    first?.focus({ preventScroll: true });
    if (editing.caret !== undefined) first?.setSelectionRange(editing.caret, editing.caret);
    else if (first?.matches(".line")) first.setSelectionRange(first.value.length, first.value.length);
    else if (first?.matches(".value")) first.select();
    else if (first?.matches(".prose")) first.setSelectionRange(0, 0);
    box.current?.scrollIntoView({ block: "nearest" });
  }, [editing]);
  if (!body) return null;
  const { anchor, walking, id } = editing;
  return (
    <div
      ref={box}
      class={`editor ${wide ? "wide" : ""} ${anchor ? "" : "floating"}`}
      style={anchor && positionOf(anchor, view)}
      role="dialog"
      aria-label={title}
    >
      <header>
        <h2>
          <Title text={title} />
        </h2>
        {walking && <small>{say("position", view.questions.indexOf(id) + 1, view.questions.length)}</small>}
        <IconButton icon="close" label={say("close")} onClick={closeEditor} />
      </header>
      {body}
    </div>
  );
}
