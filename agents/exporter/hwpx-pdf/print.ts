import { buffer } from "node:stream/consumers";
import { setImmediate } from "node:timers/promises";
import PdfDocument from "pdfkit";
import { fromPixels } from "../../../formats/units.js";
import { stripForbidden } from "../../../formats/xml.js";
import type { Message, WithWarnings } from "../../../support/message.js";
import { inPoints, readable } from "../page-text.js";
import type { PageLayout, Printed, PrintOptions } from "../pages.js";
import { codeOf } from "./faces.js";
import { withLayout } from "./layout.js";
import { blocksOn, cutOffDepth } from "./page-ends.js";
import { paintPage } from "./paint.js";
import { preparePictures } from "./pictures.js";
import { picturesIn, readScene } from "./scene.js";
import { readSpacing } from "./spacing.js";

/** PDFKit derives the file's id from this date. A fixed one makes equal documents give equal bytes. */
const CREATED = new Date(Date.UTC(2000, 0, 1));

function missingCharacters(characters: Set<string>): Message {
  const names = [...characters].slice(0, 10).map((character) => `${character} (U+${codeOf(character)})`);
  const list = names.join(", ") + (characters.size > names.length ? ", …" : "");
  return {
    en: `The PDF shows □ for characters that its fonts lack: ${list}. The document has them; save the PDF from Hangul if they matter.`,
    ko: `PDF 글꼴에 없는 문자는 □로 표시했습니다: ${list}. 문서에는 그대로 있으니, 필요하면 한글에서 PDF로 저장해 주세요.`,
  };
}

function missingPictures(pages: number[]): Message {
  return {
    en: `The PDF lacks a picture that could not be read, on page ${pages.join(", ")}. Save the PDF from Hangul if it matters.`,
    ko: `읽을 수 없는 그림이 PDF ${pages.join(", ")}쪽에서 빠졌습니다. 필요하면 한글에서 PDF로 저장해 주세요.`,
  };
}

/** Prints an HWPX or HWP with bundled fonts alone. */
export function printHwpx(bytes: Uint8Array, { signal, template }: PrintOptions): Promise<WithWarnings<Printed>> {
  return withLayout(bytes, template, async (document, edited) => {
    const pdf = new PdfDocument({ autoFirstPage: false, info: { Creator: "Dokkit", CreationDate: CREATED } });
    const pages: string[] = [];
    const layout: PageLayout[] = [];
    const missing = new Set<string>();
    const pictures = new Map<string, string | undefined>();
    const lackingPictures: number[] = [];
    for (let page = 0; page < document.pageCount(); page++) {
      await setImmediate(undefined, { signal });
      // The print profile leaves out what only the editor shows, such as the hints of empty click-here fields.
      const scene = readScene(stripForbidden(document.renderPageSvgWithProfile(page, "print")));
      if ((await preparePictures(scene, pictures)) > 0) lackingPictures.push(page + 1);
      const letters = paintPage(pdf, scene, readSpacing(document.getPageTextLayout(page)));
      for (const { character, shown } of letters) if (shown.missing) missing.add(character);
      const depth = cutOffDepth(document, page, edited);
      const { text, lines } = readable(
        letters.filter(({ matrix: [, , , , , baseline] }) => baseline > depth),
        fromPixels(1),
      );
      pages.push(text);
      layout.push({
        width: fromPixels(scene.width),
        height: fromPixels(scene.height),
        lines,
        pictures: picturesIn(scene).map((box) => inPoints(box, fromPixels(1))),
        ...blocksOn(document, page),
      });
    }
    pdf.end();
    const warnings = [
      ...(missing.size > 0 ? [missingCharacters(missing)] : []),
      ...(lackingPictures.length > 0 ? [missingPictures(lackingPictures)] : []),
    ];
    return { value: { pdf: await buffer(pdf), pages, layout }, warnings };
  });
}
