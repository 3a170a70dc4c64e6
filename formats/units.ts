/** 1/72 inch. Every length in the document model is in points. */
export type Points = number;
/** 1/20 point, in DOCX text and tables. */
export type Twips = number;
/** 1/12700 point, in DOCX drawings. */
export type Emu = number;
/** 1/100 point, everywhere in HWPX. */
export type HwpUnit = number;
export type Pixels = number;

export const toTwips = (points: Points): Twips => Math.round(points * 20);
export const fromTwips = (twips: Twips): Points => twips / 20;
export const toEmu = (points: Points): Emu => Math.round(points * 12700);
export const fromEmu = (emu: Emu): Points => emu / 12700;
export const toHwpUnit = (points: Points): HwpUnit => Math.round(points * 100);
export const fromHwpUnit = (units: HwpUnit): Points => units / 100;
/** At 96 pixels to the inch. */
export const fromPixels = (pixels: Pixels): Points => pixels * 0.75;
