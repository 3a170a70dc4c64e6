import type { JSX } from "preact";
import type { View } from "../../protocol.js";
import { openQuestions } from "../editing.js";
import { Destination } from "../start/writer.js";
import { say, state, type Tab, update } from "../state.js";
import { Changes } from "./changes.js";
import { Checks } from "./checks.js";
import { Instruction } from "./instruction.js";
import { Answers, Questions } from "./items.js";

const TABS = { questions: Questions, answers: Answers, checks: Checks, changes: Changes };
const NAMES = Object.keys(TABS) as Tab[];

function turn({ key }: KeyboardEvent): void {
  const step = key === "ArrowRight" ? 1 : key === "ArrowLeft" ? -1 : 0;
  if (step === 0) return;
  update({ tab: NAMES.at((NAMES.indexOf(state.tab) + step) % NAMES.length) });
  document.getElementById(`tab-${state.tab}`)?.focus();
}

export function Panel({ view }: { view: View }): JSX.Element {
  const counts: Partial<Record<Tab, number>> = { questions: openQuestions().length, checks: view.failed.length };
  const Content = TABS[state.tab];
  return (
    <aside class="panel">
      <div role="tablist" onKeyDown={turn}>
        {NAMES.map((tab) => (
          <button
            key={tab}
            id={`tab-${tab}`}
            type="button"
            role="tab"
            aria-selected={tab === state.tab}
            tabindex={tab === state.tab ? 0 : -1}
            onClick={() => update({ tab })}
          >
            {say(tab)}
            {!!counts[tab] && <span class={`count ${tab}`}>{counts[tab]}</span>}
          </button>
        ))}
      </div>
      <div key={state.tab} role="tabpanel" aria-labelledby={`tab-${state.tab}`}>
        <Content view={view} />
      </div>
      <footer>
        <h2>{say("instruct")}</h2>
        <Instruction />
        {state.desk && <Destination writer={state.desk.writer} />}
      </footer>
    </aside>
  );
}
