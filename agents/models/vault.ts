import { readPatterns } from "../../support/knowledge.js";
import type { Source } from "../ingestor/source.js";

type Kind = "RRN" | "CARD" | "ACCOUNT" | "NUMBER";

const { account: ACCOUNT_WORDS } = readPatterns<"account">("writing");
const BIRTH = "\\d\\d(?:0[1-9]|1[0-2])(?:0[1-9]|[12]\\d|3[01])";
const PHONE = /^(?:\d{1,3}-)?(?:0?1[016789]|0?2|0?[3-8]\d|050\d|\d{3}(?=-\d{3}-))-\d{3,4}-\d{4}$/;
/** A business registration number is public, and a run of dates is no number at all. */
const PUBLIC = /^\d{3}-\d\d-\d{5}$|^(?:19|20)\d\d-\d\d?-\d\d?(?:-|$)/;
const TOKEN = /\[{0,2}\b((?:RRN|CARD|ACCOUNT|NUMBER)-\d+)(?:\.(\d)(?=\]))?\b\]{0,2}/g;
const REACH = 30;

function digitsOf(text: string): string {
  return text.replace(/\D/g, "");
}

function passesLuhn(text: string): boolean {
  const values = [...digitsOf(text)].reverse().map((digit, index) => Number(digit) * (index % 2 ? 2 : 1));
  return values.reduce((sum, value) => sum + (value > 9 ? value - 9 : value), 0) % 10 === 0;
}

/** Hiding too much costs nothing, since the number comes back. Amounts stay readable for the model's sums. */
const SHAPES: [Kind, string, (match: string, announced: boolean) => boolean][] = [
  ["RRN", `${BIRTH}\\s?[-–]?\\s?[1-8]\\d{6}`, (match, announced) => announced || !/^\d+0{6}$/.test(match)],
  ["RRN", "\\d{3}-\\d\\d-\\d{4}(?!-\\d)", () => true],
  ["CARD", "\\d{4}(?:[ -]\\d{4}){3}(?!-\\d)|\\d{4}[ -]\\d{6}[ -]\\d{4,5}", (match) => !/^(?:20\d\d ?)+$/.test(match)],
  ["CARD", "\\d{14,19}", (match) => passesLuhn(match) && !match.endsWith("000000")],
  ["ACCOUNT", "[A-Z]{2}\\d\\d(?: ?[A-Z\\d]{4}){3,7}(?: ?\\d{1,3})?", (match) => digitsOf(match).length >= 10],
  [
    "ACCOUNT",
    "\\d+(?:[-–]\\d+)+",
    (match, announced) =>
      !PUBLIC.test(match) && digitsOf(match).length >= (announced ? 8 : 10) && (announced || !PHONE.test(match)),
  ],
  ["ACCOUNT", "\\d{3,}(?: \\d{2,}){0,4}", (match, announced) => announced && digitsOf(match).length >= 8],
];
const PATTERNS = SHAPES.map(([kind, shape, holds]) => ({
  kind,
  holds,
  regex: new RegExp(`(?<!\\d|\\d[-.])(?:${shape})(?!\\d)`, "g"),
}));

/** Forms often give each group of a number a blank of its own. */
function groupsOf(token: string, secret: string): string[] {
  const groups = secret.split(/[\s–-]+/);
  return groups.length === 1 && token.startsWith("RRN") ? [secret.slice(0, 6), secret.slice(6)] : groups;
}

/** Swaps resident registration, card and account numbers for tokens, and back. It lives in memory only. */
export class Vault {
  private readonly byDigits = new Map<string, string>();
  private readonly byToken = new Map<string, string>();

  /** Reads the sources first, because a table's header can tell what its digits alone do not. */
  constructor(sources: Source[] = []) {
    for (const block of sources.flatMap((source) => source.blocks)) {
      if (block.kind !== "table") this.collect(block.text, "");
      else {
        for (const row of [block.header, ...block.rows]) {
          for (const [at, cell] of row.entries()) this.collect(cell, `${row[at - 1] ?? ""}\n${block.header[at] ?? ""}`);
        }
      }
    }
  }

  hide(text: string): string {
    return this.collect(text, "").replace(/\d(?:[ –-]?\d){7,}/g, (run) => this.tokensIn(run));
  }

  /** `hide` for an answer, which may hold one group of a private number. */
  hidePart(text: string): string {
    return this.hide(text).replace(/\d{4,}/g, (digits) => {
      for (const [token, secret] of this.byToken) {
        const index = groupsOf(token, secret).indexOf(digits);
        // The first group of a resident number is a birth date, and four digits alone may be a year.
        if (index >= +token.startsWith("RRN") && (digits.length > 4 || digits === text))
          return `[[${token}.${index + 1}]]`;
      }
      return digits;
    });
  }

  /** An answer as a picture may show it: the same shape, with stars for its private digits. */
  cover(text: string): string {
    return this.hidePart(text).replace(TOKEN, (token) =>
      token.includes("NUMBER") ? this.restore(token) : this.restore(token).replace(/\d/g, "*"),
    );
  }

  /** Whether the text has a number that is known to be private, and not merely long. */
  findsPrivate(text: string): boolean {
    return /\[\[(?:RRN|CARD|ACCOUNT)-/.test(this.hide(text.replace(TOKEN, "")));
  }

  restore(text: string): string {
    return text.replace(TOKEN, (match, token: string, group?: string) => {
      const whole = this.byToken.get(token);
      const secret = group && whole ? groupsOf(token, whole)[Number(group) - 1] : whole;
      if (secret === undefined) return match;
      return match.startsWith("[[") && match.endsWith("]]") ? secret : match.replace(token, secret);
    });
  }

  /** A known number stays hidden however it is spaced, and whatever digits stand beside it. */
  private tokensIn(run: string): string {
    const groups = run.split(/([ –-])/);
    for (let first = 0; first < groups.length; first += 2) {
      for (let last = Math.min(groups.length, first + 40); last > first; last--) {
        const token = last % 2 ? this.byDigits.get(digitsOf(groups.slice(first, last).join(""))) : undefined;
        if (token) groups.splice(first, last - first, `[[${token}]]`);
        if (token) break;
      }
    }
    return groups.join("");
  }

  private collect(text: string, label: string): string {
    if (!/\d{3}/.test(text)) return text;
    return PATTERNS.reduce(
      (rest, { kind, regex, holds }) =>
        rest.replace(regex, (match, at: number) => {
          const before = rest.slice(Math.max(0, at - REACH), at).replace(/^.*(?:\n|\]\])/s, "");
          const announced = ACCOUNT_WORDS.test(before) || ACCOUNT_WORDS.test(label);
          // Unannounced, it may as well be a patent or a file number, and its token must not mislead.
          return holds(match, announced)
            ? this.tokenFor(kind === "ACCOUNT" && !announced ? "NUMBER" : kind, match)
            : match;
        }),
      text,
    );
  }

  private tokenFor(kind: Kind, secret: string): string {
    const token = this.byDigits.get(digitsOf(secret)) ?? `${kind}-${this.byToken.size + 1}`;
    if (!this.byToken.has(token)) this.byToken.set(token, secret);
    this.byDigits.set(digitsOf(secret), token);
    return `[[${token}]]`;
  }
}
