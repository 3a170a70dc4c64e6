import type { Points } from "../../formats/units.js";
import type { SectionField } from "../analyzer/analysis.js";
import { contentText } from "../evidence/answers.js";
import type { Planning } from "./figure.js";
import { type Host, type Spot, wordingOf } from "./hosts.js";
import { best, shareIn, type Terms, termsOf } from "./terms.js";

export interface Place {
  field: string;
  after: string;
  width: Points;
  /** The section that it stands in. An image cell and a list have none. */
  host?: Host;
  /** The table that it is drawn from stands right above it. */
  underTable?: boolean;
}

/** The share of a text's terms that shows it to be the same table, or the same statement in other words. */
const SAME_TABLE = 0.6;
const SAME_STATEMENT = 0.45;
const SAME_TOPIC = 0.6;
const ANCHOR_WORDS = 5;

/** The first words of a spot that no spot before it holds. */
function anchorOf(host: Host, spot: Spot): string {
  const earlier = host.spots
    .slice(0, host.spots.indexOf(spot))
    .flatMap((one) => one.texts)
    .join("\n");
  const phrases = spot.texts.flatMap((text) => {
    const words = text.split(" ");
    return words
      .slice(0, Math.max(1, words.length - ANCHOR_WORDS + 1))
      .map((_, index) => words.slice(index, index + ANCHOR_WORDS).join(" "));
  });
  const unique = phrases.filter((phrase) => phrase && !earlier.includes(phrase));
  return unique.find((phrase) => phrase.length >= 6) ?? unique[0] ?? "";
}

function placeAt(host: Host, spot: Spot | undefined, { mask }: Planning): Place {
  const after = spot ? mask(anchorOf(host, spot)) : "";
  return { field: host.field.id, after, width: host.field.width, host, underTable: spot?.kind === "table" };
}

function unionOf(spots: Spot[]): Terms {
  return new Set(spots.flatMap((spot) => [...spot.terms]));
}

/** The last spot under the same sub-heading. */
function endOfTopic(host: Host, spot: Spot): Spot {
  return host.spots.findLast((one) => one.topic === spot.topic) ?? spot;
}

function nearest(hosts: Host[], score: (spot: Spot) => number, least: number): { host: Host; spot: Spot } | undefined {
  return best(
    hosts.flatMap((host) => host.spots.map((spot) => ({ host, spot }))),
    ({ spot }) => score(spot),
    least,
  );
}

/** After the paragraph or table that a writer quoted, loosely or word for word. */
export function placeAsAsked(host: Host, after: string, planning: Planning): Place {
  const wanted = termsOf(after);
  const quoted = host.spots.find((spot) => after && spot.texts.some((text) => text.includes(after)));
  const spot = quoted ?? best(host.spots, (one) => shareIn(wanted, one.terms), SAME_STATEMENT);
  return placeAt(host, spot?.kind === "heading" ? endOfTopic(host, spot) : spot, planning);
}

/** After the last of some statements, in the section that makes them. */
export function placeByStatements(statements: string[], planning: Planning): Place | undefined {
  const wanted = statements.map(termsOf);
  const found = planning.hosts
    .filter((host) => host.open)
    .map((host) => {
      const body = host.spots.filter((spot) => spot.kind !== "heading");
      // A writer may have split a sentence over a point and its sub-point.
      const pairs = body.map((spot, index) => ({ spot, both: unionOf(body.slice(Math.max(0, index - 1), index + 1)) }));
      const matches = wanted.flatMap((terms) => {
        const pair = best(
          pairs,
          ({ spot, both }) => (shareIn(terms, spot.terms) + shareIn(terms, both)) / 2,
          SAME_STATEMENT,
        );
        return pair ? [{ spot: pair.spot, share: shareIn(terms, pair.both) }] : [];
      });
      const last = host.spots.findLast((spot) => matches.some((match) => match.spot === spot));
      return { host, last, share: matches.reduce((sum, match) => sum + match.share, 0) / wanted.length };
    });
  const top = best(found, (one) => one.share, SAME_STATEMENT);
  return top && placeAt(top.host, top.last, planning);
}

/** At the end of the sub-heading that says the same as a heading of the sources. */
export function placeByHeading(heading: string, planning: Planning): Place | undefined {
  const wanted = termsOf(heading);
  const hosts = planning.hosts.filter((host) => host.open);
  const found = nearest(hosts, (spot) => shareIn(wanted, spot.topic), SAME_TOPIC);
  return found && { ...placeAt(found.host, endOfTopic(found.host, found.spot), planning), underTable: false };
}

/** In the section whose title or guide asks about a topic. */
export function placeByTopic(topic: string, planning: Planning): Place | undefined {
  const wanted = termsOf(topic);
  const hosts = planning.hosts.filter((host) => host.open);
  const host = best(hosts, (one) => shareIn(wanted, termsOf(wordingOf(one.field))), SAME_TOPIC);
  if (!host) return undefined;
  const spot = best(host.spots, (one) => (one.kind === "text" ? shareIn(wanted, one.terms) : 0), SAME_TOPIC);
  return placeAt(host, spot, planning);
}

/** After the paragraph that says most of what a caption says. */
export function placeByWords(words: string, planning: Planning): Place | undefined {
  const wanted = termsOf(words);
  const hosts = planning.hosts.filter((host) => host.open);
  const score = (spot: Spot): number =>
    spot.kind === "text" ? shareIn(wanted, spot.terms) + shareIn(wanted, spot.topic) / 4 : 0;
  const found = nearest(hosts, score, SAME_STATEMENT);
  return found && placeAt(found.host, found.spot, planning);
}

/** Under the form's own table that was filled from a source table, where that stands in the narrative. */
function placeByList(wanted: Terms, { analysis, answers, hosts }: Planning): Place | undefined {
  const forms = new Set(hosts.filter((host) => host.open).map((host) => host.field.form));
  let section: SectionField | undefined;
  const places = analysis.fields.flatMap((field) => {
    if (field.kind === "section") section = field.summary || field.place.kind !== "flow" ? undefined : field;
    const answer = answers.find((one) => one.field === field.id);
    if (section?.form !== field.form || !forms.has(field.form) || answer?.kind !== "list") return [];
    const terms = termsOf(contentText(answer));
    // One table may be spread over several lists, and a list may leave some of its columns out.
    const same = shareIn(terms, wanted) >= SAME_TABLE && shareIn(wanted, terms) >= 0.2;
    return same ? [{ field: field.id, after: "", width: section.width, underTable: true }] : [];
  });
  return places.at(-1);
}

/** Under the table that shows the same rows, wherever a writer put it. */
export function placeByTable(rows: string, planning: Planning): Place | undefined {
  const wanted = termsOf(rows);
  const hosts = planning.hosts.filter((host) => host.open);
  const found = nearest(hosts, (spot) => (spot.kind === "table" ? shareIn(wanted, spot.terms) : 0), SAME_TABLE);
  return found ? placeAt(found.host, found.spot, planning) : placeByList(wanted, planning);
}
