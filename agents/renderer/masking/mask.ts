import type { Analysis, MaskedKind } from "../../analyzer/analysis.js";
import type { Source } from "../../ingestor/source.js";
import { corpusOf } from "./corpus.js";
import { nameFinders } from "./names.js";
import { employerFinders, schoolFinders } from "./organisations.js";
import { birthFinders, contactFinders, genderFinders } from "./particulars.js";
import { type Finder, type Hit, words } from "./words.js";

/** Two characters that no text holds. They fence each mask while the sentence around it is mended. */
const [OPEN, CLOSE] = ["\uFDD0", "\uFDD1"];
const LABEL = `(?:${words.birthLabel}|${words.genderLabel}|${words.contactLabel}|${words.nameLabel}|${words.born}|前)`;
const ONLY_MASKS = new RegExp(`^\\s*(?:${LABEL}?[\\s:：]*${OPEN}[^${CLOSE}]*${CLOSE}[\\s/·]*)+$`, "iu");

/** Each pair is a particle as it follows a vowel, and as it follows a consonant. */
const PARTICLES = [
  ["는", "은"],
  ["가", "이"],
  ["를", "을"],
  ["와", "과"],
  ["로", "으로"],
  ["라는", "이라는"],
] as const;
const PARTICLE_AFTER_MASK = new RegExp(`(.)${CLOSE}(${PARTICLES.flat().join("|")})(?![가-힣])`, "gu");

export function maskedKinds(analysis: Analysis): MaskedKind[] {
  return [...new Set(analysis.rules.flatMap((rule) => (rule.kind === "mask" ? rule.what : [])))];
}

/** Finds what the form orders hidden, in reading order and without overlaps. */
export function createPersonalFinder(analysis: Analysis, sources: Source[]): Finder {
  const kinds = maskedKinds(analysis);
  if (kinds.length === 0) return () => [];
  const corpus = corpusOf(sources);
  const people = nameFinders(corpus);
  const finders: Record<MaskedKind, () => Finder[]> = {
    name: () => people,
    birth: () => birthFinders(corpus, people),
    gender: () => genderFinders(corpus, people),
    school: () => schoolFinders(corpus),
    employer: () => employerFinders(corpus),
    contact: contactFinders,
  };
  const active = kinds.flatMap((kind) => finders[kind]());
  return (text) => {
    const kept: Hit[] = [];
    for (const hit of active.flatMap((find) => find(text)).sort((a, b) => a.start - b.start || b.end - a.end)) {
      if (hit.start >= (kept.at(-1)?.end ?? 0)) kept.push(hit);
    }
    return kept;
  };
}

/** An entry of a parenthesis that is all masks says nothing, and neither does a parenthesis of such entries. */
function dropEmptyAsides(text: string): string {
  return text.replace(/(?<=\S)( ?)\(([^()\n]*)\)/g, (all: string, space: string, inside: string) => {
    if (!inside.includes(OPEN)) return all;
    const kept = inside
      .split(new RegExp(`,(?!\\d)(?![^${OPEN}]*${CLOSE})`, "u"))
      .filter((entry) => !ONLY_MASKS.test(entry));
    return kept.length > 0 ? `${space}(${kept.join(",").trim()})` : "";
  });
}

/** `○` is read 공, so it takes the particles that follow a consonant. A final ㄹ takes 로, as a vowel does. */
function agreeParticles(text: string): string {
  return text.replace(PARTICLE_AFTER_MASK, (_all: string, last: string, particle: string) => {
    const final = /[가-힣]/.test(last) ? (last.charCodeAt(0) - 0xac00) % 28 : 1;
    const pair = PARTICLES.find((forms) => forms.some((form) => form === particle));
    return last + (pair?.[final === 0 || (final === 8 && pair[0] === "로") ? 0 : 1] ?? particle);
  });
}

/** Hides the personal information that the form's mask rule names. Without such a rule, text stays as it is. */
export function createMask(analysis: Analysis, sources: Source[]): (text: string) => string {
  const find = createPersonalFinder(analysis, sources);
  return (text) => {
    const hits = find(text);
    if (hits.length === 0) return text;
    const fenced = hits.reduceRight(
      (rest, hit) => rest.slice(0, hit.start) + OPEN + hit.mask + CLOSE + rest.slice(hit.end),
      text,
    );
    return agreeParticles(dropEmptyAsides(fenced)).replaceAll(OPEN, "").replaceAll(CLOSE, "");
  };
}
