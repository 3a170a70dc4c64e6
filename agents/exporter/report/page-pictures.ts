import { PDFiumLibrary } from "@hyzyla/pdfium";
import sharp from "sharp";
import type { Pixels } from "../../../formats/units.js";

export interface PagePicture {
  /** A `data:` address. */
  uri: string;
  width: Pixels;
  height: Pixels;
}

/** About 130 dots to the inch on A4: eight-point type can be read. */
const LONG_SIDE: Pixels = 1500;

let library: Promise<PDFiumLibrary> | undefined;

/** Draws a PDF's pages with PDFium, which is WebAssembly and needs no system tool. */
export async function pagePictures(pdf: Uint8Array): Promise<PagePicture[]> {
  library ??= PDFiumLibrary.init();
  const document = await (await library).loadDocument(pdf);
  try {
    const pictures: PagePicture[] = [];
    for (const page of document.pages()) {
      const { originalWidth, originalHeight } = page.getOriginalSize();
      const scale = LONG_SIDE / Math.max(originalWidth, originalHeight);
      const { data, width, height } = await page.render({ scale, render: "bitmap" });
      const picture = sharp(data, { raw: { width, height, channels: 4 } }).removeAlpha();
      const webp = await picture.webp({ quality: 75, effort: 1 }).toBuffer();
      pictures.push({ uri: `data:image/webp;base64,${webp.toString("base64")}`, width, height });
    }
    return pictures;
  } finally {
    document.destroy();
  }
}
