import iconv from "iconv-lite";
import { matchesOf } from "../../support/knowledge.js";
import { count } from "./lines.js";
import { words } from "./words.js";

export interface Guess {
  encoding: string;
  /** It is Korean that reads well. Every other code page is a guess, of which the user is told. */
  sure: boolean;
}

const SAMPLE_BYTES = 64 * 1024;
/** Windows, Excel for Mac, and DOS, which Windows still uses for the names in a ZIP file. */
const WESTERN = ["Windows-1252", "Macintosh", "CP850"];
/** From this share of high bytes among the letters on, a text is in another script than Latin. */
const OTHER_SCRIPT = 0.3;
const LEAST_CONFIDENCE = 30;
const ACCENT = "[à-öø-ÿßœăąćčďęěğıłńňőřśşšťţůűźżž]";
const CAPITAL = "[À-ÖØ-ÞŁŚŠŻŽČİŞ]";
/** An accented letter or a sign where Western text has them. */
const IN_PLACE = new RegExp(
  `(?<=\\p{L})${ACCENT}|(?<!\\p{L})${ACCENT}(?!\\p{Lu})|(?<!\\p{L})${CAPITAL}(?=\\p{L})|(?<=\\p{Lu})${CAPITAL}(?!\\p{Ll})|(?<=\\p{L})’|[£€°±§©®™•–—…½¼×]+(?!\\p{Ll})|(?<!\\p{L})[“‘«¿¡]|[”»](?!\\p{L})`,
  "gu",
);

/** Almost any bytes are valid CP949, but Korean text keeps to the syllables and signs of its older core. */
function isKorean(buffer: Buffer, asKorean: string): boolean {
  const pairs = buffer.toString("latin1").match(/[\x81-\xfe][\s\S]/g) ?? [];
  const common = pairs.filter((pair) => /[\xa1-\xac\xb0-\xc8][\xa1-\xfe]/.test(pair)).length;
  return common > 0.75 * pairs.length && count(asKorean, /\ufffd/g) <= 0.01 * pairs.length;
}

/** Chinese and Japanese text is valid in that core too, but gives syllables that Korean seldom uses. */
function readsWell(asKorean: string): boolean {
  const syllables = count(asKorean, /[가-힣]/g);
  const usual = syllables < 10 || matchesOf(words.commonSyllable, asKorean).length > 0.12 * syllables;
  return usual && count(asKorean, /[ㄱ-ㆎ]/g) <= syllables && !asKorean.includes("\ufffd");
}

function misplaced(sample: Buffer, encoding: string): number {
  return count(iconv.decode(sample, encoding).replace(IN_PLACE, "a"), /[\u0080-\u009f\u00a1-\uffff]/g);
}

/** The code page of bytes that are not UTF-8. chardet needs a few lines, so short Korean and Western text go first. */
export async function guessCodePage(buffer: Buffer): Promise<Guess> {
  const asKorean = iconv.decode(buffer, "cp949");
  const korean = isKorean(buffer, asKorean);
  if (korean && readsWell(asKorean)) return { encoding: "CP949", sure: true };
  const start = Math.max(
    0,
    buffer.lastIndexOf(
      "\n",
      buffer.findIndex((byte) => byte > 127),
    ),
  );
  const sample = buffer.subarray(start, start + SAMPLE_BYTES);
  const { analyse } = await import("chardet");
  const matches = analyse(sample).filter(({ name }) => iconv.encodingExists(name) && !/^(utf|ascii)/i.test(name));
  // chardet's EUC-KR lacks the syllables that Windows added.
  const names = matches.map(({ name }) => (name === "EUC-KR" ? "CP949" : name));
  const latin = sample.toString("latin1");
  if (count(latin, /[\x80-\xff]{2}/g) * 2 > OTHER_SCRIPT * count(latin, /[a-z\x80-\xff]/gi) || korean) {
    const sound = names.find(
      (name) => !/8859-[129]$|125[024]/.test(name) && count(iconv.decode(sample, name), /\ufffd/g) < 2,
    );
    const plain = korean && (matches[0]?.confidence ?? 0) < LEAST_CONFIDENCE;
    if (sound || korean) return { encoding: plain || !sound ? "CP949" : sound, sure: false };
  }
  const eastern = names
    .slice(0, 1)
    .filter((name) => /8859-[29]$|125[04]/.test(name) && (matches[0]?.confidence ?? 0) >= LEAST_CONFIDENCE);
  const ranked = [...eastern, ...WESTERN, "Windows-1250"].map((encoding) => ({
    encoding,
    odd: misplaced(sample, encoding),
  }));
  const [best] = ranked.sort((a, b) => a.odd - b.odd);
  const hangul = count(asKorean, /[가-힣]{2}/g) > 0 && !asKorean.includes("\ufffd") && (best?.odd ?? 0) > 0;
  return { encoding: hangul ? "CP949" : (best?.encoding ?? "Windows-1252"), sure: false };
}
