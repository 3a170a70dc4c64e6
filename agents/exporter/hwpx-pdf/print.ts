import { codeOf } from "../../../formats/symbols.js";
import type { Message, WithWarnings } from "../../../support/message.js";
import type { Printed, PrintOptions } from "../pages.js";
import { Binder, type Page } from "./assemble.js";
import { pictureEncoder } from "./pictures.js";
import type { Sheet } from "./sheet.js";
import { sheetsOf } from "./sheets.js";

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
export async function printHwpx(bytes: Uint8Array, options: PrintOptions): Promise<WithWarnings<Printed>> {
  const encode = pictureEncoder();
  const pageOf = async (sheet: Sheet, uris: Map<string, string>): Promise<Page> => {
    const encoded = [...sheet.pictures].map(
      async ([href, size]) => [href, await encode(uris.get(href) ?? "", size)] as const,
    );
    return { sheet, pictures: new Map(await Promise.all(encoded)) };
  };
  // Pictures are encoded, and pages bound, while the next pages are drawn.
  const begun: Promise<Page>[] = [];
  let bound = Binder.open();
  // A failure is reported below, once the pages are drawn.
  bound.catch(() => undefined);
  const laid = await sheetsOf(bytes, options, (sheet, uris) => {
    const page = pageOf(sheet, uris);
    begun.push(page);
    bound = bound.then(async (binder) => binder.add(await page));
    bound.catch(() => undefined);
  });
  const pages = await Promise.all(begun);
  const missing = new Set(pages.flatMap(({ sheet }) => sheet.missing));
  const lacking = pages.flatMap(({ pictures }, page) => ([...pictures.values()].includes(undefined) ? [page + 1] : []));
  const warnings = [
    ...(missing.size > 0 ? [missingCharacters(missing)] : []),
    ...(lacking.length > 0 ? [missingPictures(lacking)] : []),
  ];
  return { value: { pdf: await (await bound).close(), ...laid }, warnings };
}
