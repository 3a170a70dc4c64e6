import type { JSX } from "preact";
import type { ShownChange, View } from "../../protocol.js";
import { editItem } from "../editing.js";
import { say, state } from "../state.js";

/** How much unchanged text is shown on each side of a change. */
const CONTEXT = 40;

function Part({ text, change }: ShownChange["parts"][number]): JSX.Element {
  if (change) return change === "added" ? <ins>{text}</ins> : <del>{text}</del>;
  return <span>{text.length > 3 * CONTEXT ? `${text.slice(0, CONTEXT)} … ${text.slice(-CONTEXT)}` : text}</span>;
}

export function Changes({ view: { changes, history, items } }: { view: View }): JSX.Element {
  const time = new Intl.DateTimeFormat(state.language, {
    month: "short",
    day: "numeric",
    hour: "numeric",
    minute: "2-digit",
  });
  return (
    <>
      <h2>{say("lastChange")}</h2>
      <ul class="notes">
        {changes.length === 0 && <li class="muted">{say("noChanges")}</li>}
        {changes.map(({ field, summary, parts }) => {
          const item = items.find(({ id }) => id === field);
          const isShort = item?.kind === "value" || item?.kind === "choice";
          return (
            <li key={field}>
              <button type="button" class="link" disabled={!item} onClick={() => editItem(field)}>
                {isShort ? item.title : say(summary)}
              </button>
              <p class="comparison">
                {parts.some(({ change }) => change) && parts.map((part, index) => <Part key={index} {...part} />)}
              </p>
            </li>
          );
        })}
      </ul>
      <h2>{say("history")}</h2>
      <ol class="history">
        {history.map(({ number, action, instruction, time: when }) => (
          <li key={number}>
            <small>{number}</small>
            <span>
              {instruction ?? say(action === "fill" ? "didFill" : action === "improve" ? "didImprove" : "didEdit")}
            </span>
            <small>{time.format(new Date(when))}</small>
          </li>
        ))}
      </ol>
    </>
  );
}
