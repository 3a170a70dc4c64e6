import type { Image } from "../../formats/model.js";
import type { Points } from "../../formats/units.js";
import type { Analysis } from "../analyzer/analysis.js";
import type { Answer } from "../evidence/answers.js";

/** A picture with its place. The renderer numbers the captions, and sizes it from the measured pixels. */
export interface PlacedPicture {
  /** An image field, a section, or a list, whose table it then follows. */
  field: string;
  /** In a section, a few words of the paragraph or table that it follows. Without a match it comes last. */
  after: string;
  caption: string;
  alt: string;
  image: Image;
  /** The printed width that it was drawn for. It is never enlarged past this. */
  width?: Points;
}

/** What the printed pages showed to be needed. Ids are those of the template's blocks. */
export interface PageFlow {
  /** They start a page, which the blank form reaches without a page break. */
  starts: string[];
  /** They stay on the page of what follows them. */
  kept: string[];
  /** Stretches of top-level blocks that keep only a share of their spare room. */
  tightened: { from: string; to: string; share: number /** Their answers are set smaller too. */; compact?: boolean }[];
}

/** All that a finished form depends on. The same input gives the same bytes. */
export interface RenderInput {
  /** A DOCX or HWPX. */
  template: Uint8Array;
  analysis: Analysis;
  answers: Answer[];
  pictures: PlacedPicture[];
  /** Page numbers for `analysis.contents`, by paragraph id. */
  pageNumbers?: Record<string, number>;
  /** Tables that must be allowed to run over the end of a page, by id, beyond those that the renderer foresees. */
  breakTables?: string[];
  flow?: PageFlow;
}

/** Text that the renderer wrote, as it is spelled in the document: one entry for each value, cell or paragraph. */
export interface WrittenText {
  field: string;
  text: string;
  /** The outermost table of the template that holds it. */
  table?: string;
}

export interface Rendered {
  bytes: Uint8Array;
  written: WrittenText[];
}
