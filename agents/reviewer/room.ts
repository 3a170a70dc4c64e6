import { withCopies } from "../../formats/copies.js";
import { viewDocument } from "../../formats/open.js";
import type { Points } from "../../formats/units.js";
import type { Language } from "../../support/message.js";
import { Addresses } from "../analyzer/addresses.js";
import type { Analysis, SectionField } from "../analyzer/analysis.js";
import type { Answer } from "../evidence/answers.js";
import { render } from "../renderer/render.js";
import { AnswerStyles } from "../renderer/styles.js";
import { covered, pageAllowance } from "./gates/rules/pages.js";
import { formOf } from "./reading/alignment.js";
import { paginationOf } from "./reading/pagination.js";
import type { Pages } from "./reading/placement.js";
import { inspect } from "./reading/subject.js";

export interface RoomInput {
  template: Uint8Array;
  analysis: Analysis;
  /** Those to other fields than sections take room too. */
  answers: Answer[];
  /** Whether figures will share the pages. */
  figures: boolean;
  layOut?: (bytes: Uint8Array) => Promise<Pages | undefined>;
}

/** A character's width in ems, a line's height in ems, and how full lines are in text that has headings and bullets. */
const SETTING: Record<Language, { width: number; leading: number; fullness: number }> = {
  ko: { width: 0.86, leading: 1.7, fullness: 0.74 },
  en: { width: 0.5, leading: 1.35, fullness: 0.78 },
};
/** In pages: what the end of a chapter wastes, what a list still to be written adds, and the most that one section should take. */
const PAGES = { chapterEnd: 0.25, list: 0.12, mostForASection: 3 };
/** What figures leave to the text, under a limit of `LONG_LIMIT` pages or more. */
const BESIDE_FIGURES = 0.72;
const LONG_LIMIT = 5;
/** A lower cell was not drawn to the size of its answer, and is meant to grow. */
const DRAWN_BOX: Points = 110;

/** The pages that each section under a limit may have, from a layout of the form with one line in each section. */
async function pagesFor(input: RoomInput, sections: SectionField[]): Promise<Map<string, number>> {
  const { analysis, layOut } = input;
  const limits = analysis.rules.filter((rule) => rule.kind === "pages");
  const shares = new Map<string, number>();
  if (!layOut || limits.length === 0) return shares;
  const stubs = sections.map(
    ({ id }): Answer => ({ kind: "section", field: id, markdown: "0", author: "", confidence: "low", evidence: [] }),
  );
  const answers = [...input.answers.filter(({ kind }) => kind !== "section"), ...stubs];
  const { bytes } = render({ template: input.template, analysis, answers, pictures: [] }).value;
  const printed = await layOut(bytes);
  if (!printed) return shares;
  const blank = withCopies(input.template, analysis.copies);
  const subject = inspect({ bytes, analysis, template: formOf(blank, viewDocument(blank), analysis) });
  const { fills, parts } = paginationOf(subject, printed);
  for (const rule of limits) {
    const pages = covered(subject, rule, printed);
    if (!pages) continue;
    const own = sections.filter((section) => pages.fields.includes(section) && !section.summary);
    const lists = pages.fields.filter(({ kind, id }) => kind === "list" && !answers.some(({ field }) => field === id));
    const ends = parts.filter(({ last }) => last >= pages.first && last < pages.last).length;
    const filled = pages.size ?? fills.slice(pages.first, pages.last + 1).reduce((sum, fill) => sum + fill, 0);
    // A box that is still empty is room, though the page looks full.
    const addresses = new Addresses(viewDocument(blank));
    const boxes = own.reduce((sum, section) => sum + boxHeight(section, addresses) / analysis.page.height, 0);
    const used = Math.max(0, filled - boxes) + ends * PAGES.chapterEnd + lists.length * PAGES.list;
    const free = Math.max(0, pageAllowance(rule, analysis).target - used);
    const each = (free * (input.figures && rule.max >= LONG_LIMIT ? BESIDE_FIGURES : 1)) / own.length;
    for (const { id } of own) shares.set(id, Math.min(each, shares.get(id) ?? PAGES.mostForASection));
  }
  return shares;
}

function boxHeight({ place }: SectionField, addresses: Addresses): Points {
  const height = place.kind === "cell" ? (addresses.cells.get(place.cell)?.height ?? 0) : 0;
  return height >= DRAWN_BOX ? height : 0;
}

/** The characters that each section has room for in its own type: under a page limit, or else in the box drawn for it. */
export async function measureRoom(input: RoomInput): Promise<Record<string, number>> {
  const { analysis } = input;
  const sections = analysis.fields.filter((field) => field.kind === "section");
  const addresses = new Addresses(viewDocument(withCopies(input.template, analysis.copies)));
  const styles = new AnswerStyles(addresses, analysis.fields, analysis.language, { size: analysis.type?.size });
  const pages = await pagesFor(input, sections);
  const { width, leading, fullness } = SETTING[analysis.language];
  const entries = sections.flatMap((section) => {
    const share = pages.get(section.id);
    const height = share === undefined ? boxHeight(section, addresses) : share * analysis.page.height;
    const { size } = styles.inForm(section.place.kind === "cell" ? "box" : "flow", section.form);
    const characters = (section.width / (size * width)) * (height / (size * leading)) * fullness;
    return share === undefined && height === 0 ? [] : [[section.id, Math.floor(characters)]];
  });
  return Object.fromEntries(entries);
}
