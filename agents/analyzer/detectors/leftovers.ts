import type { Block } from "../../../formats/model.js";
import { childrenOf, textOf } from "../../../formats/walk.js";
import type { Survey } from "../survey.js";

function collect(survey: Survey, blocks: Block[]): void {
  for (const block of blocks.filter((candidate) => survey.isFree(candidate))) {
    if (!survey.guides.covers(block)) collect(survey, childrenOf(block));
    else survey.removals.push({ kind: "guide", blocks: [block.id], text: textOf([block]).trim() });
  }
}

/** Guide text that no field's answer replaces. */
export function detectGuidesToRemove(survey: Survey): void {
  collect(survey, [...survey.document.body, ...survey.document.margins]);
}
