import { atStake, type Score, TOP_SCORE } from "../../evidence/opinion.js";
import { html, type Part } from "./html.js";
import type { ReportInput } from "./input.js";
import { list, nameOf } from "./sections.js";
import type { Words } from "./words.js";

function titled(title: string, items: Part[]): Part {
  return items.length > 0 && html`<h3>${title}</h3>${list(items)}`;
}

/** The criteria that lose the most come first. */
export function panelSection(input: ReportInput, words: Words): Part {
  const { opinion, call } = input;
  if (!opinion) return undefined;
  const row = ({ criterion, weight, score, evidence, gap }: Score): Part =>
    html`<tr><th>${criterion}</th><td>${weight ?? "–"}</td><td>${score}/${TOP_SCORE}</td><td>${evidence}</td><td>${gap}</td></tr>`;
  const header = [words.criterion, words.weight, words.score, words.earned, words.gap].map(
    (name) => html`<th>${name}</th>`,
  );
  const rows = opinion.scores.toSorted((one, other) => atStake(other) - atStake(one)).map(row);
  return html`<section id="panel"><h2>${words.panel}</h2>
<p class="quiet">${words.onlyOpinion} ${call?.criteria.length ? words.fromCall : words.fromForm}</p>
<div class="wide"><table class="scores"><tr>${header}</tr>${rows}</table></div>
${titled(
  words.mended,
  opinion.mended.map((id) => nameOf(input, id)),
)}</section>`;
}

export function callSection({ call, opinion, documentName }: ReportInput, words: Words): Part {
  const ticks = (items: string[] = []): Part[] => items.map((item) => `☐ ${item}`);
  const criteria = opinion ? [] : (call?.criteria ?? []);
  const groups = [
    titled(words.deadline, call?.deadline ? [call.deadline] : []),
    titled(words.eligibility, ticks(call?.eligibility)),
    titled(words.attachments, ticks(call?.attachments.length ? call.attachments : opinion?.attachments)),
    titled(
      words.criterion,
      criteria.map(({ name, weight, asks }) => html`<b>${name} ${weight}</b><br>${asks}`),
    ),
  ];
  if (!groups.some(Boolean)) return undefined;
  return html`<section id="call"><h2>${words.beforeSending}</h2>
<p class="quiet">${words.readByModel} ${call?.files.join(", ") ?? documentName}</p>${groups}</section>`;
}
