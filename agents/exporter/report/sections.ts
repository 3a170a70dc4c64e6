import { diffLines, diffWordsWithSpace } from "diff";
import { shorten } from "../../../support/text.js";
import { shapeChanges } from "../../analyzer/shape-words.js";
import { contentText } from "../../evidence/answers.js";
import { rewordedIn } from "../../evidence/reworded.js";
import { type Change, describeChange } from "../changes.js";
import { fieldName } from "./answer-card.js";
import { type Html, html, type Part } from "./html.js";
import type { ReportGate, ReportInput } from "./input.js";
import type { Words } from "./words.js";

/** Past this many changed words, a comparison word by word is confetti. Whole lines read better. */
const MOST_WORD_EDITS = 40;

export function nameOf({ analysis }: ReportInput, id: string): Part {
  const field = analysis.fields.find((one) => one.id === id);
  return field ? fieldName(field) : id;
}

export function list(items: Part[]): Html {
  return html`<ul>${items.map((item) => html`<li>${item}</li>`)}</ul>`;
}

function folded(title: string, items: Part[]): Part {
  return items.length > 0 && html`<details><summary>${title} (${items.length})</summary>${list(items)}</details>`;
}

export function questionsSection(input: ReportInput, words: Words): Html {
  const { questions, analysis, answers, language } = input;
  const asked = questions.map(({ field, text }) => html`<b>${nameOf(input, field)}</b><br>${text[language]}`);
  const reserved = analysis.fields.filter(
    ({ id, reserved }) => reserved && reserved !== "office" && !answers.some(({ field }) => field === id),
  );
  const open = html`<p>${words.howToAnswer} <code>dokkit improve</code></p>${list(asked)}`;
  return html`<section id="questions"><h2>${words.questions}</h2>
${asked.length > 0 ? open : html`<p class="quiet">${words.noQuestions}</p>`}
${reserved.length > 0 && html`<h3>${words.yours}</h3>${list(reserved.map(fieldName))}`}</section>`;
}

function comparison({ before, after }: Change): Part {
  const [old = "", now = ""] = [before, after].map((side) =>
    side ? `${contentText(side).replaceAll("**", "")}\n` : "",
  );
  if (old === now) return undefined;
  const parts = diffWordsWithSpace(old, now, { maxEditLength: MOST_WORD_EDITS }) ?? diffLines(old, now);
  const marked = parts.map(({ added, removed, value }) =>
    added ? html`<ins>${value}</ins>` : removed ? html`<del>${value}</del>` : value,
  );
  return html`<p class="comparison">${marked}</p>`;
}

export function changesSection({ changes, language }: ReportInput, words: Words): Part {
  if (!changes) return undefined;
  const items = changes.map((change) => {
    const [line, compared] = [describeChange(change)[language], comparison(change)];
    return compared ? html`<details><summary>${line}</summary>${compared}</details>` : line;
  });
  return html`<section id="changes"><h2>${words.changes}</h2>
${items.length > 0 ? list(items) : html`<p class="quiet">${words.noChanges}</p>`}</section>`;
}

export function gatesSection({ gates, warnings, language }: ReportInput, words: Words): Html {
  const line = ({ id, status, detail }: ReportGate): Html =>
    html`<div class="gate"><span class="tag ${status}">${words[status]}</span><b>${id}</b><span>${detail[language]}</span></div>`;
  const failed = gates.filter(({ status }) => status === "fail");
  const others = gates.filter(({ status }) => status !== "fail");
  return html`<section id="gates"><h2>${words.gates}</h2>
${failed.length > 0 && list(failed.map(line))}${folded(words.otherGates, others.map(line))}
${warnings.length > 0 && html`<h3>${words.warnings}</h3>${list(warnings.map((warning) => warning[language]))}`}</section>`;
}

export function removedSection(input: ReportInput, words: Words): Part {
  const texts = (items: { text: string }[]): string[] => items.map(({ text }) => text.trim()).filter(Boolean);
  const dropped = (input.dropped ?? []).map(({ field, text }) => html`<b>${nameOf(input, field)}</b><br>${text}`);
  const reworded = rewordedIn(input.analysis, input.answers).map(
    ({ before, after, why }) =>
      html`<del>${before}</del>${after && html` → ${shorten(after, 200)}`}${why && html` (${why})`}`,
  );
  const groups = [
    folded(words.dropped, dropped),
    folded(words.reworded, reworded),
    folded(
      words.shaped,
      shapeChanges(input.analysis).map((line) => line[input.language]),
    ),
    folded(words.guides, texts(input.analysis.removals.filter(({ was }) => !was))),
    folded(words.doubts, texts(input.analysis.doubts)),
  ];
  return groups.some(Boolean) && html`<section id="removed"><h2>${words.removed}</h2>${groups}</section>`;
}
