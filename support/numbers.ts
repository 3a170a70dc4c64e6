export interface FoundNumber {
  value: number;
  start: number;
  end: number;
}

const SMALL: Record<string, number> = { 십: 10, 백: 100, 천: 1000 };
const LARGE: Record<string, number> = { 만: 1e4, 억: 1e8, 조: 1e12 };
const ENGLISH: Record<string, number> = { thousand: 1e3, million: 1e6, billion: 1e9, trillion: 1e12 };
const DIGIT_WORDS = "영일이삼사오육칠팔구";

const DIGITS = /\d{1,3}(?:,\d{3})+(?:\.\d+)?(?!\d)|\d+(?:\.\d+)?/;
const GROUP = new RegExp(`(${DIGITS.source})(?: ?(thousand|million|billion|trillion)\\b|([십백천]?)([만억조]?))`, "gi");

/** Drops the noise that binary fractions add to sums and products. */
export function rounded(value: number): number {
  return Number(value.toPrecision(14));
}

/** Korean counts in myriads: small units add up to a group, and 만, 억 or 조 multiplies the group. */
class Myriads {
  private total = 0;
  private group = 0;
  private small = Number.POSITIVE_INFINITY;
  private large = Number.POSITIVE_INFINITY;

  /** Units only descend within one number, so `3만 5만` is two. */
  accepts(small: number, large: number | undefined): boolean {
    return small < this.small && (large ?? 1) < this.large;
  }

  add(digits: number, small: number, large: number | undefined): void {
    this.group += digits * small;
    this.small = small;
    if (!large) return;
    this.total += (this.group || 1) * large;
    [this.group, this.small, this.large] = [0, Number.POSITIVE_INFINITY, large];
  }

  get value(): number {
    return rounded(this.total + this.group);
  }
}

/** The numbers written with digits in a text, with their scale words: `4,200억`, `4천2백억`, `1.2 million`. */
export function numbersIn(text: string): FoundNumber[] {
  const found: FoundNumber[] = [];
  let open: Myriads | undefined;
  for (const match of text.matchAll(GROUP)) {
    const [whole, digits = "", english, smallWord = "", largeWord = ""] = match;
    const [small, large] = [SMALL[smallWord] ?? 1, LARGE[largeWord]];
    const last = found.at(-1);
    const end = match.index + whole.length;
    const gap = text.slice(last?.end ?? 0, match.index);
    const scaled = smallWord + largeWord !== "";
    const joins = gap === "" || (gap === " " && (scaled || /^ ?원/.test(text.slice(end))));
    const sum = last && open && joins && open.accepts(small, large) ? open : new Myriads();
    sum.add(Number(digits.replaceAll(",", "")) * (ENGLISH[english?.toLowerCase() ?? ""] ?? 1), small, large);
    if (last && sum === open) Object.assign(last, { value: sum.value, end });
    else found.push({ value: sum.value, start: match.index, end });
    open = scaled ? sum : undefined;
  }
  return found;
}

function fromKoreanWords(text: string): number | undefined {
  const words = /^(?:일?금)?([일이삼사오육칠팔구십백천만억조]+)원정?$/.exec(text.replace(/\s/g, ""))?.[1];
  if (!words) return undefined;
  const sum = new Myriads();
  for (const [, digit = "", small = "", large = ""] of words.matchAll(
    /([일이삼사오육칠팔구]?)([십백천]?)([만억조]?)/g,
  )) {
    if (digit || small || large)
      sum.add(digit ? DIGIT_WORDS.indexOf(digit) : +(small !== ""), SMALL[small] ?? 1, LARGE[large]);
  }
  return sum.value;
}

/** The value of a text that states one amount, such as `90백만원`, `-1,200` or `일천팔백만 원`. Remarks in brackets are passed over. */
export function parseAmount(text: string): number | undefined {
  const bare = text.replace(/(?<=\S)\s*\([^)]*\)/g, "").trim();
  const [only, ...others] = numbersIn(bare);
  if (!only) return fromKoreanWords(bare);
  const [before, after] = [bare.slice(0, only.start), bare.slice(only.end)];
  if (others.length > 0 || before.length > 5 || after.trim().length > 7) return undefined;
  return /[-−△▲]\s*\p{Sc}?$/u.test(before) ? -only.value : only.value;
}

export function withCommas(value: number): string {
  // Intl would do this too, but loading its data takes longer than filling a short form's fields.
  return String(rounded(Number(value.toFixed(8)))).replace(/(?<!\..*)\B(?=(?:\d{3})+(?!\d))/g, ",");
}

/** A whole number as contracts spell it, with every 일 written: `일천팔백칠십만`. */
export function toKoreanWords(value: number): string {
  const digits = [...String(Math.round(Math.abs(value)))].reverse();
  const groups = ["", "만", "억", "조"].map((large, group) => {
    const places = ["", "십", "백", "천"].map((small, place) => {
      const digit = Number(digits[group * 4 + place] ?? 0);
      return digit ? `${DIGIT_WORDS[digit]}${small}` : "";
    });
    const words = places.reverse().join("");
    return words && words + large;
  });
  return groups.reverse().join("") || "영";
}

/** How many won a money unit stands for: 1,000 for `천원`. Undefined for any other unit. */
export function wonPerUnit(unit: string): number | undefined {
  const [whole, small = "", large = ""] = /^([십백천]?)([만억조]?) ?원$/.exec(unit.trim()) ?? [];
  return whole ? (SMALL[small] ?? 1) * (LARGE[large] ?? 1) : undefined;
}
