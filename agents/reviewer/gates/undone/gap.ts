import type { Span } from "../../../../formats/model.js";
import type { Node } from "../../reading/counterparts.js";

/** A place that has no answer. Only the writer knows whether one is due. */
export type Vacancy = "blank" | "empty" | "boxes";
/** What is wrong whatever the facts are. */
export type Remnant = "beside" | "half" | "hint" | "picture";
export type GapKind = Vacancy | Remnant;

export const isVacancy = ({ kind }: Gap): boolean => kind === "blank" || kind === "empty" || kind === "boxes";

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
