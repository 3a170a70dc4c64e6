import { reasonOf } from "../../../support/errors.js";
import { answerCard } from "./answer-card.js";
import { type Html, html } from "./html.js";
import type { ReportInput } from "./input.js";
import { locate } from "./locate.js";
import type { PagePicture } from "./page-pictures.js";
import type { Words } from "./words.js";

async function picturesOf({ printed }: ReportInput, words: Words): Promise<{ pictures: PagePicture[]; note: string }> {
  if (!printed) return { pictures: [], note: words.noPages };
  try {
    const { pagePictures } = await import("./page-pictures.js");
    return { pictures: await pagePictures(printed), note: words.estimate };
  } catch (error) {
    return { pictures: [], note: `${words.pagesFailed} (${reasonOf(error)})` };
  }
}

/** Each page as it prints, and beside it the answers that start on it. */
export async function pagesSection(input: ReportInput, words: Words): Promise<Html> {
  const answers = new Map(input.answers.map((answer) => [answer.field, answer]));
  const fields = input.analysis.fields.filter(
    ({ id }) => answers.has(id) || input.figures.some(({ field }) => field === id),
  );
  const { pictures, note } = await picturesOf(input, words);
  const places = locate(fields, answers, input.printed?.pages.slice(0, pictures.length) ?? []);
  const cardsOn = (page: number): Html[] =>
    fields
      .filter(({ id }) => places.get(id) === page)
      .map((field) => {
        const figures = input.figures.filter((figure) => figure.field === field.id);
        return answerCard(field, answers.get(field.id), figures, words);
      });
  const spreads = pictures.map(({ uri, width, height }, page) => {
    const cards = cardsOn(page);
    const name = `${words.page} ${page + 1} / ${pictures.length}`;
    return html`<div class="spread" id="page-${page + 1}">
<figure><figcaption>${name}</figcaption><img src="${uri}" width="${width}" height="${height}" alt="${name}"></figure>
<div class="cards">${cards.length > 0 ? cards : html`<p class="quiet">${words.nothingHere}</p>`}</div></div>`;
  });
  return html`<section id="answers"><h2>${words.answers}</h2><p class="quiet">${note}</p>
${spreads.length > 0 ? spreads : html`<div class="cards">${cardsOn(0)}</div>`}</section>`;
}
