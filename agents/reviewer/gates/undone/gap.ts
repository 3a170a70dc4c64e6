import type { Span } from "../../../../formats/model.js";
import type { Node } from "../../reading/counterparts.js";

export type GapKind = "blank" | "empty" | "boxes" | "beside" | "hint" | "picture";

/** Something in the finished document that looks undone. Whether it is excused is settled later. */
export interface Gap {
  kind: GapKind;
  /** Nodes of the finished document. The first names the place. */
  nodes: Node[];
  /** The part of the first node, where that is a paragraph. */
  span?: Span;
  /** The words that say what belongs there. */
  label: string;
}
