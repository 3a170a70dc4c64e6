import type { Block } from "../../../formats/model.js";
import { paragraphsIn, textOf } from "../../../formats/walk.js";
import { matchesOf } from "../../../support/knowledge.js";
import { squeeze } from "../../../support/text.js";
import type { Survey } from "../survey.js";
import { GUIDES } from "../vocabulary.js";

/** More text than this between two page breaks is several pages, and a note about one page cannot mean them all. */
const MOST_ON_A_PAGE = 3000;

function pagesOf(body: Block[]): Block[][] {
  const pages: Block[][] = [];
  body.forEach((block, index) => {
    if (index === 0 || block.breakBefore || body[index - 1]?.breakAfter) pages.push([]);
    pages.at(-1)?.push(block);
  });
  return pages;
}

/** The note means its own page, or names the page that it stands on by that page's title. */
function ordersItsDeletion(page: Block[]): boolean {
  const texts = paragraphsIn(page)
    .map(({ text }) => text)
    .filter((text) => text.trim());
  return texts.some((note) => {
    const [order] = matchesOf(GUIDES.deletePage, note);
    if (!order) return false;
    const clause = note.slice(Math.max(0, order.index - 20), order.index + order[0].length);
    const name = squeeze(GUIDES.pageName.exec(clause)?.[0] ?? "").toLowerCase();
    const titles = texts.filter((text) => text !== note && text.length < 60).slice(0, 2);
    return (
      GUIDES.thisPage.test(clause) ||
      (name !== "" && titles.some((title) => squeeze(title).toLowerCase().includes(name)))
    );
  });
}

export function detectPagesToDelete(survey: Survey): void {
  const pages = pagesOf(survey.document.body);
  const doomed = pages.filter((page) => squeeze(textOf(page)).length <= MOST_ON_A_PAGE && ordersItsDeletion(page));
  if (doomed.length === pages.length) return;
  for (const page of doomed) {
    survey.claim(...page);
    survey.removals.push({
      kind: "pages",
      blocks: page.map(({ id }) => id),
      text: textOf(page)
        .replace(/\n\s*\n/g, "\n")
        .trim(),
    });
  }
}

/** A box of guide text with a worked example in it holds no fields, however much it looks like a table to fill. */
export function detectWorkedExamples(survey: Survey): void {
  for (const table of survey.tables) {
    const [cell, ...others] = table.rows.flat();
    const holdsTable = others.length > 0 || cell?.blocks.some((block) => block.kind === "table");
    if (!survey.isFree(table) || !holdsTable || !survey.guides.covers(table)) continue;
    survey.claim(table);
    survey.removals.push({ kind: "guide", blocks: [table.id], text: textOf([table]).trim() });
  }
}
