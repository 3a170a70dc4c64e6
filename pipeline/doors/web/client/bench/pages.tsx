import type { JSX } from "preact";
import { useMemo, useRef, useState } from "preact/hooks";
import type { Area, View } from "../../protocol.js";
import { anchorIn, edit, leaveEditor } from "../editing.js";
import { Editor } from "../editors/editor.js";
import { type Point, say, state, update } from "../state.js";
import { caretAt, nearest, neighbour, sizeOf, type Target, targetsOf } from "./targets.js";

/** A place that takes more of a page than this gets a bar beside it, and no tint. */
const LARGE = 0.05;

function boxOf({ left, top, right, bottom }: Area): Record<string, string> {
  const share = (length: number): string => `${length * 100}%`;
  return { left: share(left), top: share(top), width: share(right - left), height: share(bottom - top) };
}

function open({ kind, id, area, spot }: Target, click?: Point): void {
  if (spot && state.outdated.includes(id)) return;
  edit({ kind, id, anchor: anchorIn(area, click), caret: spot && click && caretAt(spot, click) });
}

function pointOf(event: MouseEvent, page: number): Point | undefined {
  const sheet = (event.currentTarget as Element).closest(".sheet")?.getBoundingClientRect();
  // A click that came from the keyboard has no place.
  if (!sheet || event.detail === 0) return undefined;
  return { page, x: (event.clientX - sheet.left) / sheet.width, y: (event.clientY - sheet.top) / sheet.height };
}

function looksOf({ kind, id, state: standing, area }: Target, view: View): string {
  const isSaving =
    state.outdated.includes(id) ||
    state.pending.some((action) => "field" in action && (("figure" in action && action.figure) || action.field) === id);
  return [
    "mark",
    standing ?? kind,
    sizeOf(area) > LARGE && "large",
    isSaving && "saving",
    state.editing?.kind === kind && state.editing.id === id && "active",
    state.tab === "changes" && kind === "item" && view.changes.some(({ field }) => field === id) && "changed",
  ]
    .filter(Boolean)
    .join(" ");
}

function Flags({ view, page }: { view: View; page: number }): JSX.Element[] {
  const { nodes = {}, fields = {} } = state.places ?? {};
  return view.failed.flatMap(({ id, detail, places }) =>
    places
      .flatMap((at) => nodes[at] ?? fields[at] ?? [])
      .filter((area) => area.page === page)
      .map((area, index) => (
        <div key={`${id} ${index}`} class="flag" data-gate={id} style={boxOf(area)}>
          <button type="button" tabindex={-1} title={say(detail)} onClick={() => update({ tab: "checks" })}>
            !
          </button>
        </div>
      )),
  );
}

/** On a dense screen a sharper picture is laid over a page in sight, once the worker has nothing better to do. */
function Sharp({ picture }: { picture: string }): JSX.Element | null {
  const isDue = useRef(false);
  isDue.current ||=
    devicePixelRatio > 1.2 && state.pending.length === 0 && state.places?.revision === state.view?.revision;
  return isDue.current ? <img class="sharp" loading="lazy" src={`api/pages/${picture}/sharp`} alt="" /> : null;
}

/** All the pages are one stop for Tab. Inside them, the arrows move. */
export function Pages({ view }: { view: View }): JSX.Element {
  const { places, editing } = state;
  const targets = useMemo(() => targetsOf(view, places), [view, places]);
  const [focused, setFocused] = useState<string>();
  const current = targets.find(({ key }) => key === focused) ?? targets[0];

  const move = (event: KeyboardEvent, from: Target): void => {
    const next = event.altKey ? undefined : neighbour(targets, from, event.key);
    if (!next) return;
    event.preventDefault();
    document.getElementById(next.key)?.focus();
  };
  const clickBeside = (event: MouseEvent, page: number): void => {
    const point = pointOf(event, page);
    const target = point && nearest(targets, ({ area }) => area, point);
    if (editing) leaveEditor();
    else if (target) open(target, point);
  };

  return (
    <section class="canvas" aria-label={say("pages")}>
      {view.pages.length === 0 && <p class="empty">{say("noPages")}</p>}
      {view.pages.length > 0 && (
        <p class="legend">
          <span class="answered">{say("answered")}</span>
          <span class="open">{say("open")}</span>
          <span class="sign">{say("signShort")}</span>
          <small>{say("clickAnywhere")}</small>
        </p>
      )}
      <div class="sheets" aria-busy={view.pages.length > 0 && places?.revision !== view.revision}>
        {view.pages.map(({ key, width, height }, page) => (
          <div key={page} class="sheet">
            {/* biome-ignore lint/a11y/useKeyWithClickEvents: the arrows reach every place that this click can pick */}
            <img
              src={`api/pages/${key}`}
              alt={say("page", page + 1)}
              width={width}
              height={height}
              draggable={false}
              onClick={(event) => clickBeside(event, page)}
            />
            <Sharp key={key} picture={key} />
            {targets
              .filter(({ area }) => area.page === page)
              .sort((a, b) => sizeOf(b.area) - sizeOf(a.area))
              .map((target) => (
                <button
                  key={target.key}
                  id={target.key}
                  type="button"
                  class={looksOf(target, view)}
                  style={boxOf(target.area)}
                  tabindex={target === current ? 0 : -1}
                  aria-label={
                    target.state ? `${say(target.state)}: ${target.label}` : target.label || say("emptyPlace")
                  }
                  onFocus={() => setFocused(target.key)}
                  onKeyDown={(event) => move(event, target)}
                  onClick={(event) => open(target, pointOf(event, page))}
                />
              ))}
            <Flags view={view} page={page} />
          </div>
        ))}
        {editing && <Editor key={`${editing.kind} ${editing.id}`} view={view} editing={editing} />}
      </div>
    </section>
  );
}
