import { shorten, tidy } from "../../../support/text.js";
import type { Field } from "../../analyzer/analysis.js";
import { type Answer, type Evidence, USER } from "../../evidence/answers.js";
import { parseSection } from "../../renderer/markdown.js";
import { type Html, html, type Part } from "./html.js";
import type { ReportFigure } from "./input.js";
import type { Words } from "./words.js";

const QUOTES_SHOWN = 2;

function withBold(text: string): Part {
  return text.split(/\*\*(.+?)\*\*/).map((part, index) => (index % 2 ? html`<b>${part}</b>` : part));
}

function table([header = [], ...rows]: string[][], show: (text: string) => Part = (text) => text): Html {
  const body = rows.map((row) => html`<tr>${row.map((cell) => html`<td>${show(cell)}</td>`)}</tr>`);
  return html`<div class="wide"><table><tr>${header.map((cell) => html`<th>${show(cell)}</th>`)}</tr>${body}</table></div>`;
}

function section(markdown: string): Html[] {
  return parseSection(markdown).map((block) => {
    if (block.kind === "table") return table(block.rows, withBold);
    if (block.kind === "item")
      return html`<p class="item depth${Math.min(block.depth, 2)}">${withBold(block.text)}</p>`;
    return html`<p class="${block.kind}">${withBold(block.text)}</p>`;
  });
}

function content(field: Field, answer: Answer, words: Words): Html {
  switch (answer.kind) {
    case "value":
      return html`<p class="value">${answer.text}</p>`;
    case "choice":
      return html`<p class="value">${answer.selected.join(", ")}</p>`;
    case "list": {
      const rows = [field.kind === "list" ? field.columns.map(({ label }) => label) : [], ...answer.rows];
      return table(rows.map((row) => row.filter((_, column) => answer.rows.some((other) => other[column]))));
    }
    case "section":
      return html`<details class="prose"><summary>${words.fullText}</summary>${section(answer.markdown)}</details>`;
  }
}

function quotes(evidence: Evidence[], shown: number, words: Words): Html {
  const all = evidence.map(
    ({ source, place, quote }) =>
      html`<blockquote>${quote}<cite>${source}${place && ` · ${place}`}</cite></blockquote>`,
  );
  const rest = all.slice(shown);
  const more = html`<details><summary>${words.moreEvidence} (${rest.length})</summary>${rest}</details>`;
  return html`${all.slice(0, shown)}${rest.length > 0 && more}`;
}

/** The heading that tells one `Name` from another. */
export function fieldName({ label, context, id }: Field): Html {
  const [above] = context;
  return html`${tidy(label) || id}${above && html` <small>${shorten(tidy(above), 40)}</small>`}`;
}

/** One field's answer and figures, each with the source text behind it. */
export function answerCard(field: Field, answer: Answer | undefined, figures: ReportFigure[], words: Words): Html {
  const level = answer && (answer.author === USER ? "user" : answer.confidence);
  const unquoted = answer?.evidence.length === 0 && level !== "user";
  const pictures = figures.map(
    ({ caption, origin, evidence }) =>
      html`<div class="figure"><span class="tag ${origin}">${words[origin]}</span> ${caption}${quotes(evidence, 0, words)}</div>`,
  );
  return html`<article class="card" data-level="${level}">
<header><h4>${fieldName(field)}</h4>${level && html`<span class="tag ${level}">${words[level]}</span>`}</header>
${answer && [content(field, answer, words), quotes(answer.evidence, QUOTES_SHOWN, words)]}
${unquoted && html`<p class="quiet">${words.noEvidence}</p>`}${pictures}</article>`;
}
