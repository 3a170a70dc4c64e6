import { readVocabulary } from "../../support/knowledge.js";

interface Lexicon {
  /** Synonyms, under the concepts that they stand for. */
  concepts: Record<string, string[]>;
  /** Syllables that end a Korean label and tell its kind: 공사명, 착공일. */
  suffixes: Record<string, string>;
  /** Kinds of value. A phone number is no answer to a date. */
  kinds: string[];
  /** Concepts that mark a few words as a label for a short fact. */
  labels: string[];
  /** Concepts that say little beside another word. */
  light: string[];
  /** Concepts that weigh nothing, but rule each other out: a person's name is no answer to a thing's. */
  markers: string[];
  /** A second reading for a label that is one ambiguous or shortened word. */
  readings: Record<string, string>;
  /** Labels that only pick the usual case of the label over them: the Korean title, the head office. */
  usual: string[];
  particles: string[];
  stopWords: string[];
}

const LEXICON = readVocabulary<Lexicon>("lexicon");
const STOP_WORDS = new Set(LEXICON.stopWords);
const PARTICLE = new RegExp(`(?<=^|..)(?:${LEXICON.particles.join("|")})$`);
const LONGEST_WORD = 10;
const LONGEST_PHRASE = 4;
const LONGEST_REMEMBERED = 200;
const MOST_REMEMBERED = 20_000;
const remembered = new Map<string, string[]>();
const concept = (name: string): string => `#${name}`;

const SYNONYMS = new Map<string, string[]>();
for (const [names, words] of Object.entries(LEXICON.concepts)) {
  for (const word of words)
    SYNONYMS.set(/[가-힣]/.test(word) ? word.replaceAll(" ", "") : word, names.split(" ").map(concept));
}

export const KINDS: Set<string> = new Set(LEXICON.kinds.map(concept));
export const LIGHT: Set<string> = new Set(LEXICON.light.map(concept));
export const MARKERS: Set<string> = new Set(LEXICON.markers.map(concept));
export const READINGS: Map<string, string> = new Map(Object.entries(LEXICON.readings));
export const USUAL: Set<string> = new Set(LEXICON.usual);
export const CONTACTS: string[] = ["#phone", "#email", "#fax", "#address"];
const LABELS = new Set(LEXICON.labels.map(concept));

function stem(word: string): string {
  const bare = word.replace(/ies$/, "y").replace(/(?<=...)(?:ation|ate|ated|ment|ing|ed|ly|(?<!s)s)$/, "");
  return bare
    .replace(/(?<=...)e$/, "")
    .replace(/(.)\1$/, "$1")
    .slice(0, 7);
}

/** `continuing` and `budgeted` mean what `continue` and `budget` do. A short or a cut stem is too easily another word's. */
const BY_STEM = new Map(
  [...SYNONYMS].flatMap(([word, concepts]) =>
    /^[a-z]{6,8}$/.test(word) && stem(word).length >= 5 ? [[stem(word), concepts] as const] : [],
  ),
);

function englishTerms(words: string[]): string[] {
  const terms: string[] = [];
  for (let index = 0; index < words.length; ) {
    let length = Math.min(LONGEST_PHRASE, words.length - index);
    while (length > 1 && !SYNONYMS.has(words.slice(index, index + length).join(" "))) length--;
    const phrase = words.slice(index, index + length).join(" ");
    terms.push(
      ...(SYNONYMS.get(phrase) ?? (STOP_WORDS.has(phrase) ? [] : (BY_STEM.get(stem(phrase)) ?? [stem(phrase)]))),
    );
    index += length;
  }
  return terms;
}

/** Syllables that the lexicon does not know are compared in pairs, since Korean compounds are spaced freely. */
function unknownTerms(syllables: string, followsWord: boolean): string[] {
  const suffix =
    syllables.length > 2 || (followsWord && syllables.length === 1)
      ? LEXICON.suffixes[syllables.at(-1) ?? ""]
      : undefined;
  const bare = suffix ? syllables.slice(0, -1) : syllables.replace(PARTICLE, "");
  const pairs = STOP_WORDS.has(bare) ? [] : [...bare].slice(1).map((_, index) => bare.slice(index, index + 2));
  return suffix ? [...pairs, concept(suffix)] : pairs;
}

/** A known word may run over spaces where it starts a word: `담당 업무` and `담당업무` are the same. */
function koreanTerms(words: string[]): string[] {
  const text = words.join("");
  const starts = new Set<number>();
  words.reduce((offset, word) => (starts.add(offset) ? offset + word.length : 0), 0);
  const terms: string[] = [];
  let pending = "";
  const flush = (end: number): void => {
    terms.push(
      ...unknownTerms(pending, terms.length > 0 && (!starts.has(end - pending.length) || end === text.length)),
    );
    pending = "";
  };
  for (let index = 0; index < text.length; ) {
    if (starts.has(index)) flush(index);
    let reach = 1;
    while (reach < LONGEST_WORD && index + reach < text.length && (starts.has(index) || !starts.has(index + reach)))
      reach++;
    while (reach > 0 && !SYNONYMS.has(text.slice(index, index + reach))) reach--;
    // One syllable is a word only alone or before a known word: 총 in 총사업비, but not in 총괄.
    const leadsOn =
      starts.has(index + 1) ||
      (text[index + 1] ?? "") in LEXICON.suffixes ||
      [2, 3, 4].some((length) => SYNONYMS.has(text.slice(index + 1, index + 1 + length)));
    if (reach === 1 && !(starts.has(index) && leadsOn)) reach = 0;
    // Compounds are made of pairs, so a word that starts one syllable in gives way to one that starts a syllable later.
    if (reach === 2 && pending.length === 1 && SYNONYMS.has(text.slice(index + 1, index + 3))) reach = 0;
    if (reach > 0) {
      flush(index);
      terms.push(...(SYNONYMS.get(text.slice(index, index + reach)) ?? []));
    } else pending += text[index];
    index += reach || 1;
  }
  flush(text.length);
  return terms;
}

/** A text as concepts (`#phone`), word stems and syllable pairs, so that two wordings can be compared. */
export function termsOf(text: string): string[] {
  if (text.length > LONGEST_REMEMBERED) return readTerms(text);
  if (remembered.size >= MOST_REMEMBERED) remembered.clear();
  const terms = remembered.get(text) ?? readTerms(text);
  remembered.set(text, terms);
  return terms;
}

function readTerms(text: string): string[] {
  if (/^[가-힣]$/.test(text)) return SYNONYMS.get(text) ?? [text];
  const stretches =
    text
      .replace(/(?<=[a-z]{2})(?=[A-Z][a-z])/g, " ")
      .toLowerCase()
      .match(/[가-힣]+(?: +[가-힣]+)*|[a-z]+(?:(?:\.?[ '’-]+)[a-z]+)*|\d+/g) ?? [];
  return stretches.flatMap((stretch) => {
    if (/^\d/.test(stretch)) return [stretch];
    return /^[a-z]/.test(stretch) ? englishTerms(stretch.split(/[ .'’-]+/)) : koreanTerms(stretch.split(/ +/));
  });
}

/** A few words that name a short fact, such as a name, a number or an address. */
export function isKnownLabel(text: string): boolean {
  const terms = termsOf(text.replace(/\(.*?\)/g, ""));
  return (
    new Set(terms).size <= 5 &&
    text.length <= 60 &&
    (LABELS.has(terms.at(-1) ?? "") || (/^[a-z]/i.test(text) && KINDS.has(terms[0] ?? "")))
  );
}

/** A name, a phone or an e-mail, and nothing more. */
export function isPersonsDetail(text: string): boolean {
  const terms = termsOf(text);
  return terms.length > 0 && terms.every((term) => ["#person", "#name", "#mobile", "#phone", "#email"].includes(term));
}

/** The label asks for a phone, a fax, an e-mail or an address. */
export function asksForContact(text: string): boolean {
  return termsOf(text).some((term) => CONTACTS.includes(term));
}
