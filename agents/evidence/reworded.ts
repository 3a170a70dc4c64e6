import { slotIds } from "../analyzer/addresses.js";
import type { Analysis, Field, Removal } from "../analyzer/analysis.js";
import { isBlankWording } from "../analyzer/edits/words.js";
import { type Answer, contentText } from "./answers.js";

/** Plain wording of the form that an edit replaced or removed. A `restore` edit at `at` brings it back. */
export interface Reworded {
  at: string;
  before: string;
  after: string;
  /** A writer's name, or `user`. */
  by: string;
  why?: string;
}

function placeOf(part: Field | Removal): string[] {
  switch (part.kind) {
    case "value":
    case "choice":
      return part.slots.flatMap(slotIds);
    case "image":
      return [part.cell];
    case "list":
      return [part.table];
    case "section":
      return part.place.kind === "flow"
        ? part.stubs
        : [part.place.kind === "cell" ? part.place.cell : part.place.control];
    case "span":
    case "picture":
      return [part.paragraph];
    default:
      return part.blocks;
  }
}

export function rewordedIn({ fields, removals }: Analysis, answers: Answer[]): Reworded[] {
  return [...fields, ...removals].flatMap((part) => {
    const { was, by, why } = part;
    const answer = "id" in part ? answers.find(({ field }) => field === part.id) : undefined;
    const isKept =
      part.kind === "value"
        ? part.slots.every((slot) => "blank" in slot && isBlankWording(slot.blank, slot.kind === "span"))
        : part.kind === "section" || (part.kind === "image" && part.purpose !== "figure");
    if (!answer && isKept) return [];
    const before = part.kind === "picture" && by ? `(picture) ${part.text}`.trim() : was;
    return before && by
      ? [{ at: placeOf(part).join(" "), before, after: answer ? contentText(answer) : "", by, why }]
      : [];
  });
}
