/** A document as it prints. */
export interface Printed {
  pdf: Uint8Array;
  /** The visible text of each page. Text that is clipped or lies off the page is left out. */
  pages: string[];
}

export interface PrintOptions {
  signal?: AbortSignal | undefined;
  /** Milliseconds that LibreOffice may take for one document. */
  timeout?: number | undefined;
  /** The blank HWPX that the documents were filled from. Its untouched cells then keep Hangul's own line breaks. */
  template?: Uint8Array | undefined;
}
