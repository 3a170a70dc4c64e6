import type { Block, Paragraph } from "../../../formats/model.js";
import type { OutlineLevel } from "../analysis.js";

const BULLET = /^\s*([◦○ㅇoO◯●•·ㆍ▪▸▶❍∘□■*–—-])\s*$/u;

const NUMBER = /^\s*(?:\d|[가나다라마])\.\s*$/;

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
  const lead = guide?.kind === "paragraph" && stubs.length > 0 ? /^\s*([◦○ㅇ◯●❍])\s/u.exec(guide.text)?.[1] : undefined;
  const isSubLevel = stubs.every((stub) => /^\s*[-·ㆍ]\s*$/.test(stub.text));
  if (guide && lead && isSubLevel) levels.set(lead, { like: guide.id, bullet: lead });
  for (const stub of stubs.filter((one) => !NUMBER.test(one.text) && !isRuledLine(one))) {
    const typed = BULLET.exec(bare(stub))?.[1];
    const drawn = /^[-–•◦○ㅇ·▪]$/.test(stub.marker ?? "") ? stub.marker : undefined;
    const key = typed ?? stub.marker ?? "";
    if (!levels.has(key)) levels.set(key, { like: stub.id, bullet: typed ?? drawn ?? "" });
  }
  return [...levels.values()].slice(0, 3);
}
