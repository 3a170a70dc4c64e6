const MEGABYTE = 2 ** 20;

export const MAX_FILES = 2_000;
export const MAX_FILE_BYTES: number = 200 * MEGABYTE;
export const MAX_TEXT_BYTES: number = 20 * MEGABYTE;
export const MAX_PIXELS = 120_000_000;
export const MAX_CELLS = 1_000_000;
export const MAX_PDF_PAGES = 1_000;
/** What one stream of text, drawing or fonts may unpack to; all of them; and one picture. */
export const MAX_PDF_STREAM_BYTES: number = 32 * MEGABYTE;
export const MAX_PDF_BYTES: number = 256 * MEGABYTE;
export const MAX_PDF_IMAGE_BYTES: number = 200 * MEGABYTE;
export const MAX_PACKING = 3;
/** Marks such as `*` and `[` in one paragraph of Markdown. The parser's time grows with their square. */
export const MAX_MARKS = 2_000;
export const MAX_SCANNED_PAGES = 50;
export const MAX_NESTING = 200;
export const MAX_WORD_LENGTH = 2_000;

export function megabytes(bytes: number): string {
  return `${Math.round(bytes / MEGABYTE)} MB`;
}
