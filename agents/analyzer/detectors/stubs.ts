import type { Block, Paragraph } from "../../../formats/model.js";
import { readPatterns } from "../../../support/knowledge.js";
import { letters } from "../../../support/text.js";
import type { OutlineLevel } from "../analysis.js";
import type { Survey } from "../survey.js";

const OUTLINES = readPatterns<"bullet" | "topBullet" | "subBullet" | "drawnBullet" | "number" | "typeSize">(
  "outlines",
  "u",
);
const BULLET = new RegExp(`^\\s*(${OUTLINES.bullet.source})\\s*$`, "u");
const BULLETED = new RegExp(`^\\s*(${OUTLINES.bullet.source}|―)\\s`, "u");
const NUMBER = OUTLINES.number;

/** A template's loop repeats a bullet for each point: `{% for point in points %}`, then `◦ {{ point.text }}`. */
const LOOP_CODE = /\{%.*?%\}|\{#.*?#\}/g;
const LOOP_ITEM = /\{\{\s*\w+(?:\.\w+)+\s*\}\}/g;

function bare(paragraph: Paragraph): string {
  return paragraph.text.replace(LOOP_CODE, "").replace(LOOP_ITEM, "");
}

/** A bullet with nothing after it, typed or drawn by a list style. */
export function isStub(block: Block): boolean {
  if (block.kind !== "paragraph" || block.hasObjects || block.controls.length > 0) return false;
  return (
    BULLET.test(bare(block)) ||
    NUMBER.test(block.text) ||
    (block.marker !== undefined && !bare(block).trim() && !block.headingLevel)
  );
}

/** The bullet before a line's text, typed or drawn. */
export function bulletOf(paragraph: Paragraph): string | undefined {
  return BULLETED.exec(paragraph.text)?.[1] ?? (paragraph.marker === "1." ? undefined : paragraph.marker);
}

/** A template shows its outline with bullets that name their own font and size, the same under every heading. */
export function isSpecimen(survey: Survey, block: Block): boolean {
  if (block.kind !== "paragraph" || !OUTLINES.typeSize.test(block.text)) return false;
  const isTwin = (other: Paragraph): boolean => other !== block && letters(other.text) === letters(block.text);
  return (bulletOf(block) !== undefined || /^\s*※/.test(block.text)) && survey.paragraphs.some(isTwin);
}

/** A whole line of underscores, to write on. */
export function isRuledLine(block: Block): boolean {
  return block.kind === "paragraph" && /^\s*_{40,}\s*$/.test(block.text);
}

export function isSpacer(block: Block): boolean {
  return (
    block.kind === "paragraph" &&
    !block.text.replace(LOOP_CODE, "").trim() &&
    !block.hasObjects &&
    block.controls.length === 0
  );
}

/** The form's outline: one level for each different bullet, in the order in which they first appear. The guide may stand on the first level. */
export function outlineFrom(stubs: Paragraph[], guide?: Block): OutlineLevel[] {
  const levels = new Map<string, OutlineLevel>();
  const lead =
    guide?.kind === "paragraph" && stubs.length > 0 ? OUTLINES.topBullet.exec(guide.text)?.[0].trim() : undefined;
  const isSubLevel = stubs.every((stub) => OUTLINES.subBullet.test(stub.text));
  if (guide && lead && isSubLevel) levels.set(lead, { like: guide.id, bullet: lead });
  for (const stub of stubs.filter((one) => !NUMBER.test(one.text) && !isRuledLine(one))) {
    const typed = (BULLET.exec(bare(stub)) ?? BULLETED.exec(stub.text))?.[1];
    const drawn = OUTLINES.drawnBullet.test(stub.marker ?? "") ? stub.marker : undefined;
    const key = typed ?? stub.marker ?? "";
    const isNote = /^\s*[※*]\s*\S/.test(stub.text);
    if (!levels.has(key) && !isNote) levels.set(key, { like: stub.id, bullet: typed ?? drawn ?? "" });
  }
  return [...levels.values()].slice(0, 3);
}
