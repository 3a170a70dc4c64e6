import { CHANNELS, drawPage, withPdf } from "../../formats/pdfium.js";
import type { Pixels } from "../../formats/units.js";
import type { WithWarnings } from "../../support/message.js";
import { keep, keyOf, recall } from "./cache.js";
import type { Printed, PrintOptions } from "./pages.js";
import { print } from "./print.js";

export interface PageImage {
  /** Counted from 0. */
  page: number;
  bytes: Uint8Array;
  width: Pixels;
  height: Pixels;
}

export interface ImageOptions extends PrintOptions {
  width: Pixels;
  /** Counted from 0; all by default. Those that the document does not have are left out. */
  pages?: number[] | undefined;
  /** PNG by default. WebP would be smaller than JPEG, and take longer than drawing the page. */
  format?: "png" | "jpeg";
  /** Draws and encodes in turns, which leaves the other core alone. */
  unhurried?: boolean;
}

/** Bitmaps that may wait for an encoder's thread. Each takes some 5 MB. */
const MOST_WAITING = 2;

/** Fitting the codes to a page would save a sixth of its size, and hold all of it in each of the encoder's threads. */
const JPEG = { quality: 70, optimiseCoding: false };

async function draw(
  pdf: Uint8Array,
  pages: number[] | undefined,
  { width, format, signal, unhurried }: ImageOptions,
  done = (image: PageImage): PageImage => image,
): Promise<PageImage[]> {
  const { default: sharp } = await import("sharp");
  // It would hold on to the buffers of its last hundred operations, none of which comes again.
  sharp.cache(false);
  const images: Promise<PageImage>[] = [];
  const spare: Uint8Array[] = [];
  try {
    await withPdf(pdf, async (open) => {
      for (const page of existing(pages, open.pageCount)) {
        signal?.throwIfAborted();
        const { pixels, height } = drawPage(open, page, width, spare.pop());
        const image = sharp(pixels, { raw: { width, height, channels: CHANNELS } });
        const encoded = (format === "jpeg" ? image.jpeg(JPEG) : image.png()).toBuffer().then((bytes) => {
          spare.push(pixels);
          return done({ page, bytes, width, height });
        });
        // It is awaited in its turn.
        encoded.catch(() => undefined);
        images.push(encoded);
        await images.at(unhurried ? -1 : -MOST_WAITING);
      }
    });
    return await Promise.all(images);
  } finally {
    await Promise.allSettled(images);
  }
}

function existing(pages: number[] | undefined, count: number): number[] {
  const all = Array.from({ length: count }, (_, index) => index);
  return pages?.filter((page) => page in all) ?? all;
}

/** Draws only the pages whose look is new. Those that were done before an abort are kept. */
async function imagesOf({ pdf, layout }: Printed, options: ImageOptions): Promise<PageImage[]> {
  if (!layout?.every(({ look }) => look)) return draw(pdf, options.pages, options);
  const { width, format = "png" } = options;
  const keyAt = (page: number): string => keyOf("image", layout[page]?.look, width, format);
  const pages = existing(options.pages, layout.length);
  const images = new Map(pages.map((page) => [page, recall<PageImage>(keyAt(page))]));
  const wanted = pages.filter((page) => !images.get(page));
  const drawn = wanted.length > 0 ? await draw(pdf, wanted, options, (image) => keep(keyAt(image.page), image)) : [];
  for (const image of drawn) images.set(image.page, image);
  return pages.map((page) => ({ ...(images.get(page) as PageImage), page }));
}

/** Pictures of a document's pages, or of a print's. Where it cannot be printed there are none, and a warning says why. */
export async function pageImages(
  from: Uint8Array | Printed,
  options: ImageOptions,
): Promise<WithWarnings<PageImage[]>> {
  const { value, warnings } = from instanceof Uint8Array ? await print(from, options) : { value: from, warnings: [] };
  return { value: value ? await imagesOf(value, options) : [], warnings };
}
