import type { PDFiumDocument, PDFiumLibrary } from "@hyzyla/pdfium";
import { pdfiumPackage } from "../../../formats/pdfium.js";
import type { Run } from "./runs.js";

/** About 200 dots to the inch on A4, and enough for a slide's small print. */
const LONG_SIDE = 2400;
const CHANNELS = 4;

let library: Promise<PDFiumLibrary> | undefined;

/** Paints over a run in the colour that lies just before it. */
function cover(pixels: Uint8Array, width: number, scale: number, { left, right, baseline, size }: Run): void {
  const height = pixels.length / CHANNELS / width;
  const within = (value: number, most: number): number => Math.max(0, Math.min(most, Math.round(value * scale)));
  const [from, to] = [within(left - 1, width - 1), within(right + 1, width)];
  const words = new Uint32Array(pixels.buffer, pixels.byteOffset, width * height);
  for (let y = within(baseline - size, height); y < within(baseline + 0.3 * size, height); y++) {
    words.fill(words[y * width + from] ?? 0, y * width + from, y * width + to);
  }
}

/** Draws the pages of one PDF for those who must read them by eye. Close it after use. */
export class PageLooks {
  private document: Promise<PDFiumDocument> | undefined;

  constructor(private readonly pdf: Uint8Array) {}

  /**
   * A JPEG of a page, counted from 0, without the text that was `read` already: so nothing is read twice, and a private
   * number in that text does not leave as a picture. Undefined where nothing else is on the page.
   */
  async of(index: number, read: Run[]): Promise<Uint8Array | undefined> {
    library ??= pdfiumPackage().PDFiumLibrary.init();
    this.document ??= library.then((pdfium) => pdfium.loadDocument(this.pdf));
    const page = (await this.document).getPage(index);
    const { originalWidth, originalHeight } = page.getOriginalSize();
    const scale = LONG_SIDE / Math.max(originalWidth, originalHeight);
    const { data, width, height } = await page.render({ scale, render: "bitmap" });
    const pixels = new Uint8Array(data);
    for (const run of read) cover(pixels, width, scale, run);
    if (pixels.every((value, at) => value === pixels[at % CHANNELS])) return undefined;
    const { default: sharp } = await import("sharp");
    return sharp(pixels, { raw: { width, height, channels: CHANNELS } })
      .removeAlpha()
      .jpeg({ quality: 90 })
      .toBuffer();
  }

  async close(): Promise<void> {
    (await this.document?.catch(() => undefined))?.destroy();
  }
}
