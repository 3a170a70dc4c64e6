/** Drops all white space. Forms space their words out freely, so text is compared in this shape. */
export function squeeze(text: string): string {
  return text.replace(/\s+/g, "");
}

/** One space between words, none at the edges. */
export function tidy(text: string): string {
  return text.replace(/\s+/g, " ").trim();
}

/** Letters and digits alone, in lower case, to compare wording whatever its punctuation. */
export function letters(text: string): string {
  return text.replace(/[^\p{L}\d]/gu, "").toLowerCase();
}

export function shorten(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length - 1)}…` : text;
}

/** An estimate of a text's printed width in ems: Hangul and other wide characters count as one. */
export function emsOf(text: string): number {
  let ems = 0;
  for (const character of text) ems += character > "\u2000" ? 1 : 0.52;
  return ems;
}

/** `part` is what remains of `whole` when some characters are taken out. */
export function isSubsequence(part: string, whole: string): boolean {
  let at = 0;
  for (let index = 0; index < whole.length && at < part.length; index++) if (whole[index] === part[at]) at++;
  return at === part.length;
}
