/** A document as it prints. */
export interface Printed {
  pdf: Uint8Array;
  /** The visible text of each page. Text that is clipped or lies off the page is left out. */
  pages: string[];
}
