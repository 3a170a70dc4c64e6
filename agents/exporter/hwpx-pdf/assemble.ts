import { buffer } from "node:stream/consumers";
import type SvgToPdf from "svg-to-pdfkit";
import { bundledFontPath } from "../../../formats/fonts.js";
import { fromPixels } from "../../../formats/units.js";
import { once } from "../../../support/memo.js";
import { requireVendored } from "../../../support/vendored.js";
import { embedFace } from "./embed.js";
import type { Face } from "./faces.js";
import type { Sheet } from "./sheet.js";

export interface Page {
  sheet: Sheet;
  /** PNG or JPEG as `data:` addresses, by their `href`. Undefined for one that could not be read. */
  pictures: Map<string, string | undefined>;
}

/** PDFKit derives the file's id from this date. A fixed one makes equal documents give equal bytes. */
const CREATED = new Date(Date.UTC(2000, 0, 1));

const svgLibrary = once(() => requireVendored<typeof SvgToPdf>("svg-to-pdfkit/source.js"));

function paint(pdf: PDFKit.PDFDocument, { sheet, pictures }: Page): void {
  const { width, height } = sheet.layout;
  pdf.addPage({ size: [width, height], margin: 0 });
  pdf.scale(fromPixels(1));
  for (const part of sheet.parts) {
    if (typeof part === "string") {
      pdf.page.write(Buffer.from(`${part}\n`, "latin1"));
      continue;
    }
    svgLibrary()(pdf, part.svg, 0, 0, {
      width: width / fromPixels(1),
      height: height / fromPixels(1),
      assumePt: true,
      // An address that is no picture of the page's must not reach PDFKit, which would look for it on the disk.
      imageCallback: (href) => pictures.get(href) ?? "data:;base64,",
      fontCallback: (_family, bold) => bundledFontPath("sans", bold),
      warningCallback: () => undefined,
    });
  }
}

/** Binds sheets into a PDF, each as it comes. */
export class Binder {
  private readonly fonts = new Map<Face, { font: PDFKit.PDFKitReference; texts: Map<number, string> }>();

  private constructor(private readonly pdf: PDFKit.PDFDocument) {}

  static async open(): Promise<Binder> {
    // Before Node 20.19, `require` cannot load it, and the bundle turns a static import into one.
    const { default: PdfDocument } = await import("pdfkit");
    const info = { Creator: "Dokkit", CreationDate: CREATED };
    return new Binder(new PdfDocument({ autoFirstPage: false, font: "", info }));
  }

  add(page: Page): this {
    const { pdf, fonts } = this;
    paint(pdf, page);
    for (const [face, texts] of page.sheet.glyphs) {
      const used = fonts.get(face) ?? { font: pdf.ref({}), texts: new Map<number, string>() };
      fonts.set(face, used);
      for (const [id, text] of texts) if (!used.texts.has(id)) used.texts.set(id, text);
      pdf.page.fonts[face] = used.font;
    }
    return this;
  }

  close(): Promise<Buffer> {
    for (const [face, { font, texts }] of this.fonts) embedFace(this.pdf, font, face, texts);
    this.pdf.end();
    return buffer(this.pdf);
  }
}
