import { shorten } from "../../../support/text.js";
import { MAX_SCANNED_PAGES } from "../limits.js";
import type { FoundPicture, Part, SourceFile } from "../reader.js";
import { Scanner } from "../scans.js";
import { FEW_LETTERS, showsWriting } from "../strokes.js";
import type { Area, Drawing } from "./drawing.js";
import { PageLooks } from "./look.js";
import { isInMargin } from "./margins.js";
import type { Run } from "./runs.js";

export interface Page {
  place: string;
  width: number;
  height: number;
  runs: Run[];
  drawing: Drawing;
  pictures: { top: number; share: number; picture: FoundPicture }[];
  /** The picture that the page consists of, where it has no text. */
  scan?: Uint8Array;
  /** Its fonts give signs that are not the letters shown, so `runs` was emptied. */
  garbled?: boolean;
}

/** How much of a page its text may leave unsaid: all, all but a title, or what a picture among the text says. */
type Gap = "all" | "most" | "some";

/** From here on, a picture of the whole page is a background, or a scan that has its text under it. */
const MANY_LETTERS = 200;
const LARGE_PICTURE = 0.1;
/** PowerPoint turns text in a font that may not be embedded into outlines, or into a picture for each line. */
const OUTLINED = { curves: 60, strips: 3 };
const AT_ONCE = 4;

export function shareOf({ left, top, right, bottom }: Area, { width, height }: Pick<Page, "width" | "height">): number {
  return ((right - left) * (bottom - top)) / (width * height);
}

function lettersOn(page: Page): number {
  return page.runs.reduce(
    (sum, run) => sum + (isInMargin(run, page.height) ? 0 : run.text.replace(/[^\p{L}]/gu, "").length),
    0,
  );
}

async function gapOf(page: Page): Promise<Gap | undefined> {
  const { images, curves, stencils } = page.drawing;
  const letters = lettersOn(page);
  if (page.scan || page.garbled || page.runs.length === 0) return "all";
  const isStrip = (image: Area): boolean => image.right - image.left > 3 * (image.bottom - image.top);
  const outlined =
    curves >= Math.max(OUTLINED.curves, letters) || stencils + images.filter(isStrip).length >= OUTLINED.strips;
  const covered = images.reduce((sum, image) => sum + shareOf(image, page), 0);
  if (letters < FEW_LETTERS) return outlined || covered > LARGE_PICTURE ? "most" : undefined;
  if (outlined || (letters < MANY_LETTERS && covered > 0.9)) return "some";
  for (const { share, picture } of page.pictures) {
    if (share > LARGE_PICTURE && (await showsWriting(picture.content as Uint8Array))) return "some";
  }
  return undefined;
}

function warnOfPictures(file: SourceFile, places: string): void {
  file.warn({
    en: `Pictures among its text seem to hold writing, which was not read (${places}). A model with vision reads up to ${MAX_SCANNED_PAGES} such pages of a file. Otherwise type what matters into a text file.`,
    ko: `본문 사이의 그림에 글이 있는 것 같으나 읽지 않았습니다(${places}). 그림을 보는 모델은 이런 쪽을 파일마다 ${MAX_SCANNED_PAGES}쪽까지 읽습니다. 아니면 필요한 내용을 텍스트 파일에 적어 주세요.`,
  });
}

/**
 * Reads by eye what the text of each page does not cover: scans, slides that are pictures, tables pasted as pictures.
 * OCR is slow and errs, so without a model it gets only the pages that would otherwise be lost.
 */
export async function readUncovered(
  pages: Page[],
  file: SourceFile,
): Promise<{ seen: Map<Page, Part[]>; wantsModel: boolean }> {
  const gaps: { page: Page; index: number; gap: Gap }[] = [];
  for (const [index, page] of pages.entries()) {
    const gap = await gapOf(page);
    if (gap) gaps.push({ page, index, gap });
  }
  const queue = (["all", "most", "some"] as const).flatMap((kind) => gaps.filter(({ gap }) => gap === kind));
  const [scanner, looks] = [new Scanner(file), new PageLooks(file.bytes)];
  const seen = new Map<Page, Part[]>();
  const settled = new Set<Page>();
  let left = MAX_SCANNED_PAGES;

  async function read({ page, index, gap }: (typeof gaps)[number]): Promise<void> {
    if (left <= 0 || (gap === "some" && !file.readScan)) return;
    const picture = page.scan ?? (await looks.of(index, page.runs));
    if (!picture || (gap !== "all" && !(await showsWriting(picture)))) return void settled.add(page);
    if (left-- <= 0) return;
    const told = await scanner.ask(picture, page.place);
    const parts = told ?? (gap === "some" ? undefined : await scanner.recognize(picture, page.place));
    if (parts?.length) seen.set(page, parts);
    // A model may find that a picture among the text says nothing. A whole page that says nothing is worth a warning.
    if (parts?.length || (told && gap !== "all")) settled.add(page);
  }

  try {
    while (queue.length > 0) {
      file.signal?.throwIfAborted();
      // All must have ended before the first failure closes what they share.
      const outcomes = await Promise.allSettled(queue.splice(0, file.readScan ? AT_ONCE : 1).map(read));
      for (const outcome of outcomes) if (outcome.status === "rejected") throw outcome.reason;
    }
  } finally {
    await Promise.all([scanner.close(), looks.close()]);
  }
  const unread = (among: boolean): string =>
    shorten(
      gaps
        .flatMap(({ page, gap }) => (!settled.has(page) && among === (gap === "some") ? [page.place] : []))
        .join(", "),
      80,
    );
  if (unread(false)) scanner.warnUnread(unread(false));
  if (unread(true)) warnOfPictures(file, unread(true));
  return { seen, wantsModel: scanner.wantedModel || (!file.readScan && unread(true) !== "") };
}
