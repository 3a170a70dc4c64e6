import { mapText } from "../../agents/evidence/answers.js";
import type { Printed } from "../../agents/exporter/pages.js";
import type { LookRequest } from "../../agents/filler/editing/correct.js";
import type { Built } from "../../agents/filler/editing/view.js";
import type { Attachment } from "../../agents/models/services/service.js";
import { viewDocument } from "../../formats/open.js";
import { paragraphsIn, tablesIn, textOf } from "../../formats/walk.js";
import { type Job, shownAnswers, type Work } from "../context/job.js";
import { standingOf, withTaken } from "./edit.js";
import { illustrate } from "./images.js";
import type { Session } from "./plan.js";
import { type Reviewed, reviewWork } from "./review.js";

const PAGE_WIDTH = 1000;
export const MOST_PAGES = 24;

/** Counted from 1, both ends included. */
export interface PageRange {
  first: number;
  last: number;
}

/** The digits of the private numbers that a form itself holds, as a partly filled one may. A row may spell one in boxes. */
async function printedSecrets(template: Uint8Array): Promise<string[]> {
  const vault = new (await import("../../agents/models/vault.js")).Vault();
  const { body } = viewDocument(template);
  const rows = tablesIn(body).flatMap((table) =>
    table.rows.map((row) => row.map(({ blocks }) => textOf(blocks).trim())),
  );
  const texts = [
    ...paragraphsIn(body).map(({ text }) => text),
    ...rows.map((row) => row.map((text) => (text.length === 1 ? text : ` ${text} `)).join("")),
  ];
  const tokens = texts.flatMap((text) => vault.hide(text).match(/\[\[(?:RRN|CARD|ACCOUNT)-\d+]]/g) ?? []);
  return tokens.map((token) => vault.restore(token).replace(/\D/g, "")).filter((digits) => new Set(digits).size > 2);
}

/** A picture cannot be masked, so a page on which the form itself shows a private number is left out. */
export async function pagesOf(
  printed: Printed | undefined,
  template: Uint8Array,
  signal?: AbortSignal,
  { first, last }: PageRange = { first: 1, last: Number.POSITIVE_INFINITY },
): Promise<Attachment[]> {
  if (!printed) return [];
  const secrets = await printedSecrets(template);
  const isPrivate = (text: string): boolean => secrets.some((digits) => text.replace(/\D/g, "").includes(digits));
  const wanted = printed.pages.flatMap((text, page) =>
    page < first - 1 || page >= last || isPrivate(text) ? [] : [page],
  );
  const pages = wanted.slice(0, MOST_PAGES);
  const cutAt = wanted.length > pages.length ? pages.at(-1) : undefined;
  const { value } = await (await import("../../agents/exporter/page-images.js")).pageImages(printed, {
    width: PAGE_WIDTH,
    pages,
    signal,
  });
  return value.map(({ bytes, page }) => ({
    bytes,
    mimeType: "image/png",
    page,
    ...(page === cutAt && { cutOf: printed.pages.length }),
  }));
}

/** The result's pages for a model. Where they show a private number, they are printed again with its digits covered. */
export async function shownPages(
  job: Pick<Job, "template" | "analysis" | "sources" | "print" | "signal">,
  work: Pick<Work, "answers" | "figures">,
  bytes: Uint8Array,
  range?: PageRange,
): Promise<Attachment[]> {
  const [{ Vault }, { render }] = await Promise.all([
    import("../../agents/models/vault.js"),
    import("../../agents/renderer/render.js"),
  ]);
  const { template, analysis } = job;
  const vault = new Vault(job.sources);
  const papers = analysis.fields.filter((field) => field.kind === "image" && field.purpose === "document");
  // A scanned bankbook or card shows its numbers too.
  const pictures = work.figures.filter(
    ({ field, alt }) => vault.hide(alt) === alt && !papers.some(({ id }) => id === field),
  );
  const shown = shownAnswers(analysis, work.answers);
  const answers = shown.map((answer) => mapText(answer, (text) => vault.cover(text)));
  const isPrivate = pictures.length < work.figures.length || JSON.stringify(answers) !== JSON.stringify(shown);
  const covered = isPrivate ? render({ template, analysis, answers, pictures }).value.bytes : bytes;
  return pagesOf((await job.print?.(covered))?.value, template, job.signal, range);
}

export async function pageCounts(
  { print, template }: Pick<Job, "print" | "template">,
  bytes: Uint8Array,
): Promise<Built["pageCounts"]> {
  const [blank, now] = [(await print?.(template))?.value, (await print?.(bytes))?.value];
  return blank && now && { blank: blank.pages.length, now: now.pages.length };
}

export async function lookRequest(
  job: Job,
  work: Work,
  result: Pick<Reviewed, "bytes" | "gates">,
): Promise<LookRequest> {
  return {
    ...(await standingOf(job, work)),
    figures: work.figures,
    gates: result.gates,
    refused: work.refused ?? [],
    pageCounts: await pageCounts(job, result.bytes),
    language: job.language ?? job.analysis.language,
    pages: () => shownPages(job, work, result.bytes),
    signal: job.signal,
  };
}

/** The end of phase 5: the model that read the form sees its pages, and may correct anything once. */
export async function lookOver({ job, plan }: Session, reviewed: Reviewed): Promise<Reviewed> {
  const { work } = reviewed;
  if (!job.writer?.look || !job.analysis.read || plan.action !== "fill" || work.open.size === 0) return reviewed;
  const before = JSON.stringify(job.analysis);
  const taken = await job.writer.look(await lookRequest(job, work, reviewed));
  // What was refused and then tried again is judged by the second try.
  const refused = work.refused?.filter(({ edit }) => !taken.made.includes(edit));
  const corrected = withTaken(job, { ...work, refused, open: new Set(), draw: { fields: new Set(), most: 0 } }, taken);
  if (taken.settled.length === 0 && before === JSON.stringify(job.analysis)) return { ...reviewed, work: corrected };
  const again = await reviewWork(job, await illustrate(job, corrected));
  return { ...again, dropped: [...reviewed.dropped, ...again.dropped] };
}
