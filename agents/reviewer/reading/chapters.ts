import type { Block } from "../../../formats/model.js";
import type { Points } from "../../../formats/units.js";
import { paragraphsIn, textOf } from "../../../formats/walk.js";
import type { Printed } from "../../exporter/pages.js";
import type { Subject } from "./subject.js";
import { letters } from "./text.js";
import { words } from "./words.js";

/** What lies between two forced page breaks. Dropping text saves a page only by emptying a chapter's last one. */
export interface Chapter {
  fields: Set<string>;
  pages: number;
  /** How much of its last page is used, from 0 to 1. */
  lastFill: number;
}

const OPENING = 12;
/** Letters of a running header or footer that may come before a page's own text. */
const HEADER = 120;

/** How far down each page the text reaches. Figures count too, since their captions stand under them. */
async function fillsOf({ pdf, pages }: Printed, height: Points): Promise<number[]> {
  if (pdf.length === 0) return pages.map(({ length }) => length / Math.max(1, ...pages.map((page) => page.length)));
  const document = await (await import("unpdf")).getDocumentProxy(Uint8Array.from(pdf));
  const fills: number[] = [];
  for (let number = 1; number <= document.numPages; number++) {
    const page = await document.getPage(number);
    const margin = (page.getViewport({ scale: 1 }).height - height) / 2;
    const items = (await page.getTextContent()).items.flatMap((item) =>
      "str" in item && letters(item.str) ? [item] : [],
    );
    const baselines = items
      .filter(({ str }) => !words.pageNumber.test(str))
      .map(({ transform }) => Number(transform[5]));
    const lowest = Math.min(margin + height, ...baselines.filter((y) => y >= margin));
    fills.push(1 - (lowest - margin) / height);
  }
  await document.loadingTask.destroy();
  return fills;
}

function splitAtBreaks(body: Block[]): Block[][] {
  const groups: Block[][] = [];
  for (const [index, block] of body.entries()) {
    if (index === 0 || block.breakBefore || body[index - 1]?.breakAfter) groups.push([]);
    groups.at(-1)?.push(block);
  }
  return groups;
}

export async function chaptersOf({ document, lines }: Subject, printed: Printed): Promise<Chapter[]> {
  const pages = printed.pages.map(letters);
  const fieldAt = new Map(lines.map(({ paragraph, field }) => [paragraph, field?.id]));
  const starts: { page: number; fields: Set<string> }[] = [];
  for (const blocks of splitAtBreaks(document.body)) {
    const opening = letters(textOf(blocks)).slice(0, OPENING);
    const previous = starts.at(-1);
    const page = previous
      ? pages.findIndex(
          (text, index) => index > previous.page && opening !== "" && text.slice(0, HEADER).includes(opening),
        )
      : 0;
    // A chapter that cannot be found in the print counts as part of the one before.
    if (page >= 0) starts.push({ page, fields: new Set() });
    for (const paragraph of paragraphsIn(blocks)) starts.at(-1)?.fields.add(fieldAt.get(paragraph) ?? "");
  }
  const fills = await fillsOf(printed, document.page.height);
  return starts.map(({ page, fields }, index) => {
    const end = starts[index + 1]?.page ?? pages.length;
    return { fields, pages: end - page, lastFill: fills[end - 1] ?? 1 };
  });
}
