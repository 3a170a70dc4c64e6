import { symbolsIn } from "../../../formats/symbols.js";

const SIGN_FONT = /(Wingdings|Webdings)\W?([23])?/i;

/** A font of signs stores a bullet as `l` and a ticked box as `þ`. Its squares are bullets, and say nothing of a choice. */
export function withSigns(text: string, font: string): string {
  const [, family, number] = SIGN_FONT.exec(font) ?? [];
  if (!family) return text;
  return symbolsIn(number ? `${family} ${number}` : family, text)
    .replace(/[●■◆❖❑❒]/g, "•")
    .replaceAll("□", "☐")
    .replaceAll("⌧", "☒");
}
