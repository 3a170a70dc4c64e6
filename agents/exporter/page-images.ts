import type { PDFiumLibrary } from "@hyzyla/pdfium";
import type { Pixels } from "../../formats/units.js";
import type { WithWarnings } from "../../support/message.js";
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
  /** PNG by default. */
  format?: "png" | "webp";
}

let library: Promise<PDFiumLibrary> | undefined;

/** Draws with PDFium, which is WebAssembly and needs no system tool. */
async function draw(pdf: Uint8Array, options: ImageOptions): Promise<PageImage[]> {
  library ??= import("@hyzyla/pdfium").then(({ PDFiumLibrary }) => PDFiumLibrary.init());
  const { default: sharp } = await import("sharp");
  const document = await (await library).loadDocument(pdf);
  try {
    const all = Array.from({ length: document.getPageCount() }, (_, index) => index);
    const images: PageImage[] = [];
    for (const page of options.pages?.filter((one) => one in all) ?? all) {
      options.signal?.throwIfAborted();
      const sheet = document.getPage(page);
      const { originalWidth, originalHeight } = sheet.getOriginalSize();
      const size = { width: options.width, height: Math.round((options.width * originalHeight) / originalWidth) };
      const { data, width, height } = await sheet.render({ ...size, render: "bitmap" });
      const image = sharp(data, { raw: { width, height, channels: 4 } }).removeAlpha();
      const encoded = options.format === "webp" ? image.webp({ quality: 75, effort: 1 }) : image.png();
      images.push({ page, bytes: await encoded.toBuffer(), width, height });
    }
    return images;
  } finally {
    document.destroy();
  }
}

/** Pictures of a document's pages, or of a print's. Where it cannot be printed there are none, and a warning says why. */
export async function pageImages(
  from: Uint8Array | Printed,
  options: ImageOptions,
): Promise<WithWarnings<PageImage[]>> {
  const { value, warnings } = from instanceof Uint8Array ? await print(from, options) : { value: from, warnings: [] };
  return { value: value ? await draw(value.pdf, options) : [], warnings };
}
