import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { Item, View } from "../../protocol.js";
import { editItem, openQuestions } from "../editing.js";
import { Icon } from "../icons.js";
import { say, state } from "../state.js";
import { Title } from "../title.js";

const PREVIEW_LENGTH = 160;

function previewOf({ id, value }: Item): string {
  const captions = state.view?.figures.filter(({ field }) => field === id).map(({ caption }) => caption);
  const text = typeof value === "string" ? value.replace(/^\s*(#+|-) |\*\*/gm, "") : value.flat().join(" · ");
  return text || (captions?.join(" · ") ?? "");
}

function Rows({ items, asks }: { items: Item[]; asks?: boolean }): JSX.Element {
  return (
    <ul class="rows">
      {items.map((item) => (
        <li key={item.id}>
          <button
            type="button"
            class={item.state}
            aria-current={state.editing?.id === item.id}
            onClick={() => editItem(item.id, asks)}
          >
            <Title text={item.title} />
            <small>
              {(asks ? (item.question ? say(item.question) : item.guide) : previewOf(item)).slice(0, PREVIEW_LENGTH)}
            </small>
          </button>
        </li>
      ))}
    </ul>
  );
}

export function Questions({ view: { items } }: { view: View }): JSX.Element {
  const open = openQuestions().flatMap((id) => items.find((item) => item.id === id) ?? []);
  const signs = items.filter((item) => item.state === "sign");
  const asked = items.filter((item) => item.state === "answered" || item.state === "open").length;
  return (
    <>
      <div class="summary">
        <label>
          {say("progress", asked - open.length, asked)}
          <progress value={asked - open.length} max={asked || 1} />
        </label>
        {open.length > 0 && (
          <button type="button" class="tonal" aria-keyshortcuts="N" onClick={() => editItem(open[0]?.id ?? "", true)}>
            {say("walk")} <kbd>N</kbd>
          </button>
        )}
      </div>
      {open.length === 0 && (
        <p class="empty">
          <Icon name="check" />
          <b>{say("noQuestions")}</b>
          {say("readOnce")}
        </p>
      )}
      <Rows items={open} asks />
      {signs.length > 0 && <h2>{say("sign")}</h2>}
      <Rows items={signs} />
    </>
  );
}

export function Answers({ view }: { view: View }): JSX.Element {
  const [search, setSearch] = useState("");
  const plain = (text: string): string => text.replace(/\s/g, "").toLowerCase();
  const items = view.items.filter((item) => plain(item.title + previewOf(item)).includes(plain(search)));
  return (
    <>
      <div class="summary">
        <input
          type="search"
          aria-label={say("search")}
          placeholder={say("search")}
          value={search}
          onInput={({ currentTarget }) => setSearch(currentTarget.value)}
        />
      </div>
      {items.length === 0 && <p class="empty">{say("nothingFound")}</p>}
      <Rows items={items} />
    </>
  );
}
