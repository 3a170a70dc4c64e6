import type { JSX } from "preact";
import type { Item } from "../../protocol.js";
import { Icon, IconButton } from "../icons.js";
import { say } from "../state.js";

interface Props<Value> {
  item: Item;
  value: Value;
  onChange(value: Value): void;
}

export function TextInput({ item, value, onChange }: Props<string>): JSX.Element {
  const { kind, title, unit, limit } = item;
  const counted = limit?.unit ?? "characters";
  const length = counted === "words" ? (value.match(/\S+/g)?.length ?? 0) : [...value].length;
  const count = [length, limit?.max].flatMap((number) => number?.toLocaleString() ?? []).join(" / ");
  return (
    <>
      <div class="row">
        <textarea
          class={kind === "section" ? "prose" : "value"}
          rows={kind === "section" ? 10 : 1}
          aria-label={title}
          spellcheck={false}
          value={value}
          onInput={({ currentTarget }) => onChange(currentTarget.value)}
        />
        {unit && <span class="unit">{unit}</span>}
      </div>
      {(kind === "section" || limit) && (
        <small class="under">
          <span>{kind === "section" && say("markup")}</span>
          <span class={limit && length > limit.max ? "over" : ""}>{say(counted, count)}</span>
        </small>
      )}
    </>
  );
}

/** The arrows move among check boxes as they do among radio buttons. */
function stepAmongBoxes(event: KeyboardEvent): void {
  const { key, altKey, currentTarget } = event;
  const own = (currentTarget as Element).closest("label");
  const next = key === "ArrowDown" ? own?.nextElementSibling : key === "ArrowUp" ? own?.previousElementSibling : null;
  if (altKey || !next) return;
  event.preventDefault();
  next.querySelector("input")?.focus();
}

export function ChoiceInput({ item: { names, most }, value, onChange }: Props<string[][]>): JSX.Element {
  const chosen = value.flat();
  const toggle = (name: string, on: boolean): void =>
    onChange(names.filter((one) => (one === name ? on : most !== 1 && chosen.includes(one))).map((one) => [one]));
  return (
    <div class="options">
      {names.map((name, index) => (
        <label key={index} class="option">
          <input
            type={most === 1 ? "radio" : "checkbox"}
            name="option"
            onKeyDown={most === 1 ? undefined : stepAmongBoxes}
            checked={chosen.includes(name)}
            onChange={({ currentTarget }) => toggle(name, currentTarget.checked)}
          />
          {name}
        </label>
      ))}
    </div>
  );
}

export function RowsInput({ item: { names, most }, value, onChange }: Props<string[][]>): JSX.Element {
  const blank = names.map(() => "");
  const rows = value.length > 0 ? value : [blank];
  const put = (row: number, column: number, text: string): void =>
    onChange(
      rows.with(
        row,
        names.map((_, at) => (at === column ? text : (rows[row]?.[at] ?? ""))),
      ),
    );
  const addRow = ({ currentTarget }: Event): void => {
    const form = (currentTarget as Element).closest("form");
    onChange([...rows, blank]);
    setTimeout(() => form?.querySelector<HTMLElement>("tbody tr:last-child textarea")?.focus());
  };
  return (
    <>
      <div class="grid">
        <table>
          <thead>
            <tr>
              {names.map((name, column) => (
                <th key={column}>{name}</th>
              ))}
              <td />
            </tr>
          </thead>
          <tbody>
            {rows.map((cells, row) => (
              <tr key={row}>
                {names.map((name, column) => (
                  <td key={column}>
                    <textarea
                      rows={1}
                      spellcheck={false}
                      aria-label={`${name} ${row + 1}`}
                      value={cells[column] ?? ""}
                      onInput={({ currentTarget }) => put(row, column, currentTarget.value)}
                    />
                  </td>
                ))}
                <td>
                  <IconButton
                    icon="close"
                    label={say("removeRow", row + 1)}
                    onClick={() => onChange(rows.toSpliced(row, 1))}
                  />
                </td>
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <button type="button" class="link" disabled={rows.length >= (most ?? Infinity)} onClick={addRow}>
        <Icon name="plus" /> {say("addRow")}
      </button>
    </>
  );
}
