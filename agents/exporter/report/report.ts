import { USER } from "../../evidence/answers.js";
import { type Html, html } from "./html.js";
import type { ReportInput } from "./input.js";
import { pagesSection } from "./pages-section.js";
import { callSection, panelSection } from "./panel-section.js";
import { changesSection, gatesSection, questionsSection, removedSection } from "./sections.js";
import { STYLE } from "./style.js";
import { type Words, wordsIn } from "./words.js";

export type { ReportInput };

/** The report runs no script and loads nothing, whatever a source holds. */
const POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'";

function overview({ questions, gates, answers }: ReportInput, words: Words): Html {
  const tile = (target: string, name: string, count: number, attention = count > 0): Html =>
    html`<a href="#${target}" class="${attention && "attention"}"><b>${count}</b>${name}</a>`;
  const unsure = answers.filter(({ confidence, author }) => confidence === "low" && author !== USER);
  return html`<nav>${[
    tile("questions", words.questions, questions.length),
    tile("gates", words.failedGates, gates.filter(({ status }) => status === "fail").length),
    tile("answers", words.unsure, unsure.length),
    tile("answers", words.answerCount, answers.length, false),
  ]}</nav>`;
}

/** One HTML file with all that the person who signs the form should see, most urgent first. */
export async function buildReport(input: ReportInput): Promise<Buffer> {
  const { language, documentName, analysis, revision, writer } = input;
  const words = wordsIn(language);
  const facts = [documentName, revision !== undefined && `${words.revision} ${revision}`, `${words.writer}: ${writer}`];
  return html`<!doctype html>
<html lang="${language}">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${words.title}: ${documentName}</title>
<style>${STYLE}</style>
</head>
<body>
<header>
<p class="quiet">${words.title}</p>
<h1>${analysis.title || documentName}</h1>
<p class="quiet">${facts.filter(Boolean).join(" · ")}</p>
${overview(input, words)}
<p class="quiet">${words.private}</p>
</header>
<main>
${questionsSection(input, words)}
${panelSection(input, words)}
${callSection(input, words)}
${changesSection(input, words)}
${gatesSection(input, words)}
${await pagesSection(input, words)}
${removedSection(input, words)}
</main>
</body>
</html>
`.toBytes();
}
