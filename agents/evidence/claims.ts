import { type DateClaim, takeDates } from "./dates.js";
import { type Quantity, quantitiesIn } from "./quantities.js";
import { anyOf, erased, pattern, vocabulary } from "./vocabulary.js";

/** What one line states that code can check. Sources and answers are read by the same function. */
export interface Claims {
  /** E-mail and web addresses, and codes such as `IP65`. */
  codes: string[];
  /** Phone, registration and account numbers. */
  serials: string[];
  dates: DateClaim[];
  quantities: Quantity[];
  /** The line with all but its quantities and words erased. */
  rest: string;
}

const MASKED = /[\w.@+-]{0,40}[○◯][○◯\w.@-]*/g;
const ADDRESS = /[\w.+-]{1,64}@[\w-]+(?:\.[\w-]+)+|(?:https?:\/\/|www\.)[\w./:%#?&=~+@-]*[\w/]/g;
/** Letters before digits in groups of three are a currency's, as in `N3,120,000`. */
const PRICE = `(?:${anyOf(vocabulary.currencyPrefixes)}|x)\\d|[A-Za-z]{1,3}\\d{1,3}(?:,\\d{3})+(?!\\d)`;
const CODE = new RegExp(`(?<![A-Za-z\\d])(?!${PRICE})(?:[A-Z]+-|[A-Za-z]+)\\d(?:[A-Za-z\\d]|[.-](?=\\d))*`, "g");
const CHAPTER = /^[\s#*]*\d(?:-\d){2}\.(?=\s)/;
const SERIAL =
  /(?<![\d,.])(?:\+\d{1,3}[ -])?(?:\(\d{2,4}\)\s?\d{3,4}[ -]\d{4}|\d+(?:-\d+){2,}|\d{6}-\d{7}|0\d{1,2}[ .]\d{3,4}[ .]\d{4}|0\d{8,10})(?!\d)/g;
const NUMBERING = /^[\s#>*◦○●•·□■-]*(?:\(?\d{1,2}(?:[.-]\d{1,2}){0,2}[.)]|\[\d{1,2}\])(?=\s|\*|$)|\(\d\)/g;
const ORDINAL = pattern("ordinal", "giu");

function take(text: string, regex: RegExp, into: string[]): string {
  return text.replace(regex, (match) => {
    into.push(match);
    return erased(match);
  });
}

export function claimsIn(line: string): Claims {
  const codes: string[] = [];
  const serials: string[] = [];
  const plain = line.replaceAll("**", "").replace(/\\(?=[^\p{L}\d\s])/gu, "");
  const unmasked = /[○◯]/.test(plain) ? plain.replace(/^\s*[○◯](?![○◯])/, " ").replace(MASKED, erased) : plain;
  const { dates, rest: undated } = takeDates(take(unmasked, ADDRESS, codes).replace(CHAPTER, erased));
  const rest = take(take(undated, CODE, codes), SERIAL, serials)
    .replace(NUMBERING, erased)
    .replace(ORDINAL, erased);
  return { codes, serials, dates, quantities: quantitiesIn(rest), rest };
}
