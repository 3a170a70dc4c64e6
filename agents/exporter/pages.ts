import type { WithWarnings } from "../../support/message.js";
import type { Rectangle } from "./geometry.js";

/** Legible letters that follow each other on one baseline, inside one cell or text box. */
export interface PrintedLine extends Rectangle {
  text: string;
  /** Where each UTF-16 unit of `text` starts. */
  starts: number[];
}

/** The part of a top-level paragraph, with its tables, that lies on a page. */
export interface PrintedBlock {
  section: number;
  /** Its index among the section's own paragraphs, empty ones included. */
  paragraph: number;
  top: number;
  bottom: number;
}

/** Where things stand on a page, in points from its upper left corner. */
export interface PageLayout {
  width: number;
  height: number;
  /** A digest of all that the page shows: pages with the same one look the same. */
  look?: string;
  /** In painting order. */
  lines: PrintedLine[];
  pictures: Rectangle[];
  /** Runs of letters that the edge of a cell or text box cuts into, each with where it starts. */
  clipped?: { text: string; x: number; y: number }[];
  /** The area inside the margins. HWPX only. */
  body?: Rectangle;
  /** HWPX only. */
  blocks?: PrintedBlock[];
}

/** A document's pages, without their looks. */
export interface LaidOut {
  /** The visible text of each page. Text that is clipped or lies off the page is left out. */
  pages: string[];
  layout: PageLayout[];
}

/** A document as it prints. */
export interface Printed {
  pdf: Uint8Array;
  /** The visible text of each page. Text that is clipped or lies off the page is left out. */
  pages: string[];
  /** Dokkit's own printers always give it. */
  layout?: PageLayout[];
}

/** Gives no pages, and a warning, where it cannot print. */
export type Print = (bytes: Uint8Array) => Promise<WithWarnings<Printed | undefined>>;

export interface PrintOptions {
  signal?: AbortSignal | undefined;
  /** Milliseconds that LibreOffice may take for one document. */
  timeout?: number | undefined;
  /** The blank HWPX that the documents were filled from. Its untouched cells then keep Hangul's own line breaks. */
  template?: Uint8Array | undefined;
}
