import type { Field } from "../../analyzer/analysis.js";
import { BLANKS } from "../../analyzer/vocabulary.js";
import type { Answer, Question } from "../../evidence/answers.js";
import { type DateReadings, dateReadingsOf, openDatesIn, withDatesSpelled } from "../../ingestor/meaning/dates.js";
import type { Source } from "../../ingestor/source.js";

function whichDay(field: Field, date: string, source: string): Question {
  const text = {
    en: `"${field.label}": is the day or the month first in ${date} (${source})? Give it as year-month-day.`,
    ko: `"${field.label}": ${date}(${source})에서 일과 월 가운데 무엇이 먼저입니까? 연-월-일 순서로 적어 주세요.`,
  };
  return { field: field.id, text };
}

/** A form that shows how it writes dates, or is Korean, would read `05/04/2027` in its own order. Another gets it as typed. */
function forBlank(text: string, shown: string[], readings: DateReadings): string {
  const hasOwnOrder = shown.some((one) => /yy|[가-힣]/i.test(one) || BLANKS.date.test(one));
  return hasOwnOrder ? withDatesSpelled(text, readings) : text;
}

/** Settles the dates with the year last by their files. A value that stays open gives way to a question; a list gets one. */
export function withDaysSettled(
  answers: Answer[],
  fields: Field[],
  sources: Source[],
): { answers: Answer[]; questions: Question[] } {
  const bySource = new Map(sources.map(({ name, blocks }) => [name, dateReadingsOf(blocks)]));
  const questions: Question[] = [];
  const settled = answers.flatMap((answer): Answer[] => {
    const source = answer.evidence[0]?.source ?? "";
    const readings = bySource.get(source);
    const field = readings?.size ? fields.find(({ id }) => id === answer.field) : undefined;
    if (!readings || !field || (answer.kind !== "value" && answer.kind !== "list")) return [answer];
    const [open] = openDatesIn(answer.kind === "value" ? answer.text : answer.rows.flat().join("\n"), readings);
    if (open) questions.push(whichDay(field, open, source));
    if (answer.kind === "value") {
      const blanks = field.kind === "value" ? field.slots.map((slot) => ("blank" in slot ? slot.blank : "yy")) : [];
      return open ? [] : [{ ...answer, text: forBlank(answer.text, [field.label, ...blanks], readings) }];
    }
    const columns = field.kind === "list" ? field.columns.map(({ label, sample }) => [label, sample]) : [];
    return [
      { ...answer, rows: answer.rows.map((row) => row.map((cell, at) => forBlank(cell, columns[at] ?? [], readings))) },
    ];
  });
  return { answers: settled, questions };
}
