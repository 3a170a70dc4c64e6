import { splitMarker } from "../lines.js";
import { type Matrix, multiply } from "./drawing.js";
import type { PdfPage } from "./open.js";
import { withSigns } from "./signs.js";

/** Text on one baseline, with no wide gap in it. */
export interface Run {
  text: string;
  left: number;
  right: number;
  baseline: number;
  size: number;
  bold: boolean;
  /** Whether a space is drawn after it; undefined on a page that draws no spaces. */
  spaceAfter?: boolean;
}

/** In ems. A wider gap parts two cells; a justified line's spaces stay under it. */
const CELL_GAP = 1.1;
/** Where spaces are drawn, a gap without one parts cells from this width on. */
const BARE_GAP = 0.5;
const BULLET_GAP = 4;
const WORD_GAP = 0.17;

/** Where a gap is a matter of type: between Hangul and other characters, and beside a narrow sign. */
export const LOOSE_JOINT: RegExp = /[가-힣][^가-힣]|[^가-힣][가-힣]|[-.,/@]/;

function fontName(page: PdfPage, font: string): string {
  return (page.commonObjs.has(font) && (page.commonObjs.get(font) as { name?: string }).name) || "";
}

/** The level text of a page in the order of drawing, which is the order of reading in files from word processors. */
export async function readRuns(page: PdfPage): Promise<Run[]> {
  const view = page.getViewport({ scale: 1 }).transform as Matrix;
  const runs: Run[] = [];
  for (const item of (await page.getTextContent()).items) {
    if (!("str" in item)) continue;
    const last = runs.at(-1);
    const font = fontName(page, item.fontName);
    // Hancom's PDFs give the space of some fonts the code 0.
    const text = withSigns(item.str.replace(/\0 ?/g, " "), font);
    if (!text.trim()) {
      if (last && text) last.text = `${last.text.trimEnd()} `;
      continue;
    }
    const [a, b, , d, left, baseline] = multiply(view, item.transform as Matrix);
    const slanted = Math.abs(b) > 0.2 * Math.abs(a) && Math.abs(a) > 0.2 * Math.abs(b);
    if (slanted) continue;
    // Bold is often faked by drawing the same text twice.
    if (last?.text.trim() === text.trim() && Math.hypot(last.left - left, last.baseline - baseline) < 1)
      last.bold = true;
    else {
      const size = Math.round(2 * Math.hypot(b, d)) / 2;
      runs.push({ text, left, right: left + item.width, baseline, size, bold: /bold|black|heavy/i.test(font) });
    }
  }
  return runs;
}

/** Some programs draw all the bullets of a list apart from its text. Each goes before the line that it stands by. */
export function withBulletsInPlace(drawn: Run[]): Run[] {
  const startsLine = (run: Run): boolean => !drawn.some((other) => onOneLine(run, other) && other.left < run.left);
  const runs = drawn.map((run) => (/^[✓✔➔]\s*$/.test(run.text) && startsLine(run) ? { ...run, text: "• " } : run));
  const ordered = [...runs];
  for (const [at, bullet] of runs.entries()) {
    const leads = (run: Run | undefined): boolean =>
      !!run &&
      run !== bullet &&
      onOneLine(bullet, run) &&
      run.left > bullet.left &&
      run.left - bullet.right < BULLET_GAP * run.size;
    if (!/^[•◦▪➢❖☐☑☒]\s*$/.test(bullet.text) || leads(runs[at + 1])) continue;
    const line = !/[☐☑☒]/.test(bullet.text) || startsLine(bullet) ? runs.find(leads) : undefined;
    if (line) ordered.splice(ordered.indexOf(bullet), 1);
    if (line) ordered.splice(ordered.indexOf(line), 0, bullet);
  }
  return ordered;
}

export function onOneLine(a: Run, b: Run): boolean {
  return Math.abs(a.baseline - b.baseline) < 0.5 * Math.max(a.size, b.size);
}

/** Joins the pieces that a change of font, a space or a bullet's tab has parted. */
export function joinRuns(runs: Run[], wholeLines = false): Run[] {
  const joined: Run[] = [];
  for (const run of runs) {
    const last = joined.at(-1);
    const gap = last ? (run.left - last.right) / run.size : 0;
    const leads = !!last && (splitMarker(`${last.text.trim()} x`)?.text === "x" || /(:|^\s*[☐☑☒])\s*$/.test(last.text));
    const widest = leads ? BULLET_GAP : last?.spaceAfter === false ? BARE_GAP : CELL_GAP;
    if (!last || !onOneLine(last, run) || gap < -1 || (gap > widest && !wholeLines)) {
      joined.push({ ...run });
      continue;
    }
    const onlyBullet = !/[\p{L}\d]/u.test(last.text);
    last.size = onlyBullet || run.text.length > last.text.length ? run.size : last.size;
    last.bold = run.bold && (last.bold || onlyBullet);
    const loose = last.spaceAfter === false && !leads && LOOSE_JOINT.test(last.text.slice(-1) + run.text.charAt(0));
    const apart = last.spaceAfter || gap > (loose ? BARE_GAP : WORD_GAP);
    last.text += (apart && !last.text.endsWith(" ") ? " " : "") + run.text;
    last.spaceAfter = run.spaceAfter;
    last.right = run.right;
  }
  return joined.map((run) => ({ ...run, text: run.text.trim() }));
}
