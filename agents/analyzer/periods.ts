import { languageOf } from "../../support/message.js";
import type { Field, ValueField } from "./analysis.js";
import { PERIOD_ENDS } from "./labels.js";
import { termsOf } from "./lexicon.js";
import { BLANKS } from "./vocabulary.js";

function takesOneDay(field: Pick<Field, "kind"> | undefined): field is ValueField {
  const [slot] = field?.kind === "value" ? (field as ValueField).slots : [];
  if (!slot || slot.kind === "digits") return false;
  return (
    !/[~∼～]/.test(slot.blank) &&
    (BLANKS.date.test(slot.blank) || !/\p{L}{2}|[\d가-힣]/u.test(slot.blank) || slot.kind === "control")
  );
}

/** Two blanks in a row under one label for a period are its first and its last day. */
export function nameEndsOfPeriods(drafts: Pick<Field, "kind" | "label">[]): void {
  drafts.forEach((first, index) => {
    const last = drafts[index + 1];
    const [period] = (first as ValueField).context ?? [];
    if (period && last && BLANKS.from.test(first.label) && last.label.length <= 5) {
      Object.assign(first, { label: period, context: (first as ValueField).context.slice(1) });
      Object.assign(last, { label: period, context: (first as ValueField).context });
    }
    const { label } = first;
    if (last?.label !== label || drafts[index - 1]?.label === label || !termsOf(label).includes("#period")) return;
    if (
      !takesOneDay(first) ||
      !takesOneDay(last) ||
      (first.slots[0]?.kind !== "span" && first.context?.join() !== last.context?.join())
    )
      return;
    const [start, end] = PERIOD_ENDS[languageOf(label)];
    Object.assign(first, { label: `${label} ${start}`, aliases: [start] });
    Object.assign(last, { label: `${label} ${end}`, aliases: [end] });
  });
}
