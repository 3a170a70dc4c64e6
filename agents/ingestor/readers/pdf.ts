import { MAX_PDF_PAGES } from "../limits.js";
import { count } from "../lines.js";
import { readDrawing } from "../pdf/drawing.js";
import { withFieldValues } from "../pdf/fields.js";
import { flow, isRun, type Shown, type ShownPage } from "../pdf/flow.js";
import { imageBytes } from "../pdf/images.js";
import { withoutMargins } from "../pdf/margins.js";
import { openPdf, type PdfPage } from "../pdf/open.js";
import { withRuledTables } from "../pdf/ruled.js";
import { joinRuns, type Run, readRuns, withBulletsInPlace } from "../pdf/runs.js";
import { withDrawnSpaces } from "../pdf/spaces.js";
import { withoutStruck } from "../pdf/struck.js";
import { type Page, readUncovered, shareOf } from "../pdf/uncovered.js";
import { withUnruledTables } from "../pdf/unruled.js";
import { createUnwrap } from "../pdf/wraps.js";
import { tooLarge } from "../problems.js";
import type { Reading, SourceFile } from "../reader.js";

/** A scanner may stamp a few words on a page. */
const LEAST_TEXT = 30;
/** The share of a page that a scan or a slide's background covers. */
const WHOLE_PAGE = 0.5;
const SLIDE_PROGRAM = /PowerPoint|Keynote|Impress/;
/** What a font gives for letters that it has no codes for. */
const NO_LETTER = /[\p{Co}\p{Cc}\ufffd]/gu;

function isGarbled(runs: Run[]): boolean {
  const text = runs.map((run) => (run.text.trim().length > 1 ? run.text : "")).join("");
  return text.length >= LEAST_TEXT && count(text, NO_LETTER) > 0.25 * text.length;
}

async function readPage(page: PdfPage): Promise<Page> {
  const place = `page ${page.pageNumber}`;
  const { width, height } = page.getViewport({ scale: 1 });
  // Fonts are known by name only once the drawing has been read.
  const drawing = await readDrawing(page);
  const printed = withoutStruck(withDrawnSpaces(await readRuns(page), drawing.glyphs), drawing.rules);
  const garbled = isGarbled(printed);
  const runs = garbled ? [] : await withFieldValues(page, withBulletsInPlace(printed));
  const read: Page = { place, width, height, drawing, runs, garbled, pictures: [] };
  const textless = runs.reduce((length, run) => length + run.text.length, 0) < LEAST_TEXT;
  for (const image of drawing.images) {
    const share = shareOf(image, read);
    const content = share > 0.9 && !textless ? undefined : await imageBytes(page, image);
    const alone = drawing.images.length === 1 && drawing.curves + drawing.stencils === 0 && !garbled;
    if (content && runs.length === 0 && alone && share > WHOLE_PAGE) read.scan = content;
    else if (content)
      read.pictures.push({ top: image.top, share, picture: { kind: "picture", place, alt: "", content } });
  }
  page.cleanup();
  return read;
}

async function readPages(file: SourceFile): Promise<{ pages: Page[]; slides: boolean }> {
  const pdf = await openPdf(file.bytes);
  try {
    if (pdf.numPages > MAX_PDF_PAGES) throw tooLarge({ en: `${MAX_PDF_PAGES} pages`, ko: `${MAX_PDF_PAGES}쪽` });
    const pages: Page[] = [];
    for (let number = 1; number <= pdf.numPages; number++) {
      file.signal?.throwIfAborted();
      pages.push(await readPage(await pdf.getPage(number)));
    }
    const { Creator, Producer } = (await pdf.getMetadata()).info as Record<string, string | undefined>;
    const isScreen = ({ width, height }: Page): boolean =>
      [4 / 3, 16 / 10, 16 / 9].some((shape) => Math.abs(width / height - shape) < 0.01);
    return { pages, slides: SLIDE_PROGRAM.test(`${Creator} ${Producer}`) || pages.every(isScreen) };
  } finally {
    await pdf.loadingTask.destroy();
  }
}

function layOut({ drawing, pictures }: Page, runs: Run[]): Shown[] {
  const shown: Shown[] = [];
  let loose: Run[] = [];
  for (const entry of [...withRuledTables(runs, drawing), undefined]) {
    if (isRun(entry)) loose.push(entry);
    else {
      shown.push(...withUnruledTables(loose), ...(entry ? [entry] : []));
      loose = [];
    }
  }
  for (const { top, picture } of pictures) {
    const below = shown.findIndex((entry) => (isRun(entry) ? entry.baseline > top : "top" in entry && entry.top > top));
    shown.splice(below < 0 ? shown.length : below, 0, picture);
  }
  return shown;
}

export async function readPdf(file: SourceFile): Promise<Reading> {
  const { pages, slides } = await readPages(file);
  const bodies = withoutMargins(pages);
  const { seen, wantsModel } = await readUncovered(pages, file);
  const shownPages = pages.map((page, index): ShownPage => {
    const { place, scan } = page;
    const text = seen.get(page) ?? [];
    const picture: Shown[] = scan && text.length === 0 ? [{ kind: "picture", place, alt: "", content: scan }] : [];
    // A page of text is no picture to show in a form.
    const pictures = page.pictures.filter(({ share }) => share <= 0.9 || text.length === 0);
    return { place, shown: [...picture, ...layOut({ ...page, pictures }, bodies[index] ?? []), ...text] };
  });
  const parts = flow(
    shownPages,
    createUnwrap(
      bodies.flatMap((runs) => joinRuns(runs)),
      slides,
    ),
  );
  return { parts, scanned: wantsModel };
}
