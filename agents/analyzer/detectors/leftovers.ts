import type { Block } from "../../../formats/model.js";
import { childrenOf, textOf } from "../../../formats/walk.js";
import { matchesOf } from "../../../support/knowledge.js";
import type { Survey } from "../survey.js";
import { BLANKS } from "../vocabulary.js";

function collect(survey: Survey, blocks: Block[]): void {
  for (const block of blocks.filter((candidate) => survey.isFree(candidate))) {
    if (!survey.guides.covers(block)) collect(survey, childrenOf(block));
    else survey.removals.push({ kind: "guide", blocks: [block.id], text: textOf([block]).trim() });
  }
}

/** Guide text that no field's answer replaces, and the code of a template language. */
export function detectGuidesToRemove(survey: Survey): void {
  collect(survey, [...survey.document.body, ...survey.document.margins]);
  for (const paragraph of survey.paragraphs) {
    const note = survey.isFree(paragraph) ? survey.guides.trailing(paragraph) : undefined;
    if (note && survey.isSpanFree(paragraph, note)) {
      const text = paragraph.text.slice(note.start).trim();
      survey.removals.push({ kind: "span", paragraph: paragraph.id, ...note, text });
    }
    for (const { 0: text, index: start } of matchesOf(BLANKS.templateCode, paragraph.text)) {
      const span = { start, end: start + text.length };
      if (survey.isSpanFree(paragraph, span))
        survey.removals.push({ kind: "span", paragraph: paragraph.id, ...span, text });
    }
  }
}
