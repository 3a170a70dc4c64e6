import { shorten } from "../../../support/text.js";
import { MAX_PDF_PAGES, MAX_SCANNED_PAGES } from "../limits.js";
import { type Drawing, readDrawing } from "../pdf/drawing.js";
import { flow, isRun, type Shown, type ShownPage } from "../pdf/flow.js";
import { imageBytes } from "../pdf/images.js";
import { withoutMargins } from "../pdf/margins.js";
import { openPdf, type PdfPage } from "../pdf/open.js";
import { withRuledTables } from "../pdf/ruled.js";
import { joinRuns, type Run, readRuns } from "../pdf/runs.js";
import { withDrawnSpaces } from "../pdf/spaces.js";
import { withUnruledTables } from "../pdf/unruled.js";
import { createUnwrap } from "../pdf/wraps.js";
import { tooLarge } from "../problems.js";
import type { FoundPicture, Reading, SourceFile } from "../reader.js";
import { Scanner } from "../scans.js";

interface Page {
  place: string;
  height: number;
  runs: Run[];
  drawing: Drawing;
  pictures: { top: number; picture: FoundPicture }[];
  /** The picture that the page consists of, where it has no text. */
  scan?: Uint8Array;
}

/** A scanner may stamp a few words on a page. */
const LEAST_TEXT = 30;
/** The share of a page that a scan or a slide's background covers. */
const WHOLE_PAGE = 0.5;

async function readPage(page: PdfPage): Promise<Page> {
  const place = `page ${page.pageNumber}`;
  const { width, height } = page.getViewport({ scale: 1 });
  // Fonts are known by name only once the drawing has been read.
  const drawing = await readDrawing(page);
  const read: Page = {
    place,
    height,
    drawing,
    runs: withDrawnSpaces(await readRuns(page), drawing.glyphs),
    pictures: [],
  };
  const textless = read.runs.reduce((length, run) => length + run.text.length, 0) < LEAST_TEXT;
  for (const image of drawing.images) {
    const share = ((image.right - image.left) * (image.bottom - image.top)) / (width * height);
    const content = share > 0.9 && !textless ? undefined : await imageBytes(page, image);
    if (content && textless && share > WHOLE_PAGE) read.scan = content;
    else if (content) read.pictures.push({ top: image.top, picture: { kind: "picture", place, alt: "", content } });
  }
  page.cleanup();
  return read;
}

async function readPages(file: SourceFile): Promise<Page[]> {
  const pdf = await openPdf(file.bytes);
  try {
    if (pdf.numPages > MAX_PDF_PAGES) throw tooLarge({ en: `${MAX_PDF_PAGES} pages`, ko: `${MAX_PDF_PAGES}쪽` });
    const pages: Page[] = [];
    for (let number = 1; number <= pdf.numPages; number++) {
      file.signal?.throwIfAborted();
      pages.push(await readPage(await pdf.getPage(number)));
    }
    return pages;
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
  const pages = await readPages(file);
  const bodies = withoutMargins(pages);
  const scanner = new Scanner(file);
  const shownPages: ShownPage[] = [];
  const unread: string[] = [];
  try {
    // Text that was turned into outlines, or whose font hides its characters, leaves only the whole file to look at.
    const blind = pages.every(({ runs, scan }) => runs.length === 0 && !scan);
    const seen = blind ? await scanner.ask(file.bytes, "application/pdf", "scan") : undefined;
    if (seen) return { parts: seen };
    let scans = 0;
    for (const [index, page] of pages.entries()) {
      const { place, scan } = page;
      const text = scan && ++scans <= MAX_SCANNED_PAGES ? await scanner.read(scan, place) : undefined;
      const hidden = page.runs.length === 0 && (blind || page.drawing.images.length > page.pictures.length);
      if (!text && (scan || hidden)) unread.push(place);
      const picture: Shown[] = scan && !text ? [{ kind: "picture", place, alt: "", content: scan }] : [];
      shownPages.push({ place, shown: text ?? [...picture, ...layOut(page, bodies[index] ?? [])] });
    }
  } finally {
    await scanner.close();
  }
  if (unread.length > 0) scanner.warnUnread(shorten(unread.join(", "), 80));
  const parts = flow(shownPages, createUnwrap(bodies.flatMap((runs) => joinRuns(runs))));
  return { parts, scanned: scanner.wantedModel };
}
